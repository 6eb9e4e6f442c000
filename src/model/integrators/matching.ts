/** Tells the files about ordinary differential equations from all others, before anything is parsed. */
import { findInCatalog } from "../../catalog/catalog.js";
import { type Document, entryText } from "../../language/document.js";

const FOREIGN_KEYS = ["pde", "operator", "element", "derive", "expand", "state"];
/** `f(…)`, `f[n]`, `f_{n+1}`, `hf_n`, `y'[n]`. */
const USES_RIGHT_SIDE = /(?<![A-Za-z\\])h?[fFL]\s*[([_^]|'\s*[[_]/;
const ARBITRARY_RIGHT_SIDE = /=\s*[A-Za-z]\([^()]*\)\s*(?:\+\s*[A-Za-z]\([^()]*\)\s*)?$/;
const SPACE_INDEX = /[[_{(]\s*[ij]\b/;

/** Whether a file gives the coefficients or the equations of an integrator. */
export function statesIntegrator({ entries }: Document): boolean {
  if (entries.has("pde") || entries.has("operator")) return false;
  const [ode, scheme] = ["ode", "scheme"].map((key) => entries.get(key)).map((entry) => entry && entryText(entry));
  if (entries.has("tableau") || entries.has("nystrom")) return true;
  if (scheme === undefined) return false;
  if (ode === undefined) return USES_RIGHT_SIDE.test(scheme) && !SPACE_INDEX.test(scheme);
  return USES_RIGHT_SIDE.test(scheme) || ARBITRARY_RIGHT_SIDE.test(ode);
}

/** Whether it gives an equation or a potential to be integrated from initial values. */
export function statesOdeProblem(document: Document): boolean {
  const has = (key: string): boolean => document.entries.has(key);
  const hasStart = ["initial", "exact", "manufactured"].some(has);
  const ode = document.entries.get("ode");
  if (!ode || hasStart) return has("potential") || has("ode");
  return !statesIntegrator(document) && (has("let") || !ARBITRARY_RIGHT_SIDE.test(entryText(ode)));
}

export function isAboutOdes(document: Document): boolean {
  const has = (key: string): boolean => document.entries.has(key);
  const method = document.entries.get("method");
  if (FOREIGN_KEYS.some(has) || (method && findInCatalog(entryText(method))?.family !== "integrators")) return false;
  if (statesIntegrator(document)) return true;
  return !has("scheme") && (has("ode") || has("time") || (has("potential") && has("initial")));
}
