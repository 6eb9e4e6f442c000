/** The kinds of file that ask for a closed form, a series or the invariants of a lattice. */
import { type Document, entryText } from "../language/document.js";
import { methodName } from "../model/method.js";
import type { Kind } from "./kind.js";

/** A semi-discrete scheme that approximates no stated equation. */
function isLattice({ entries }: Document): boolean {
  const scheme = entries.get("scheme");
  if (!scheme || ["pde", "ode", "find"].some((key) => entries.has(key))) return false;
  return entries.has("derive") || /_t+\s*\[/.test(entryText(scheme));
}

export const EXPANSION_KINDS: readonly Kind[] = [
  {
    noun: "the Laplace method",
    matches: (document) => methodName(document) === "laplace",
    verbs: {
      analyze: () => import("./laplace/derive.js"),
      derive: () => import("./laplace/derive.js"),
      plot: () => import("./laplace/run.js"),
      verify: () => import("./laplace/run.js"),
      run: () => import("./laplace/run.js"),
    },
  },
  {
    noun: "a lattice",
    matches: isLattice,
    verbs: {
      analyze: () => import("./lattice/derive.js"),
      derive: () => import("./lattice/derive.js"),
      plot: () => import("./lattice/run.js"),
      verify: () => import("./lattice/run.js"),
      run: () => import("./lattice/run.js"),
    },
  },
  {
    noun: "a perturbation series",
    matches: ({ entries }) => entries.has("state") || (entries.has("potential") && entries.has("expand")),
    verbs: {
      analyze: () => import("./quantum/derive.js"),
      derive: () => import("./quantum/derive.js"),
      plot: () => import("./quantum/run.js"),
      verify: () => import("./quantum/run.js"),
      run: () => import("./quantum/run.js"),
    },
  },
  {
    noun: "a long-wave expansion",
    matches: ({ entries }) =>
      entries.has("pde") &&
      !entries.has("scheme") &&
      (entries.has("expand") || (entries.has("flux") && !entries.has("method"))),
    verbs: {
      analyze: () => import("./long-wave/derive.js"),
      derive: () => import("./long-wave/derive.js"),
      plot: () => import("./long-wave/run.js"),
      verify: () => import("./long-wave/run.js"),
      run: () => import("./long-wave/run.js"),
    },
  },
  {
    noun: "a series",
    matches: ({ entries }) => entries.has("series"),
    verbs: {
      analyze: () => import("./series/derive.js"),
      derive: () => import("./series/derive.js"),
    },
  },
];
