/** The options of `method: bicompact`, and its integrator. */
import { toNumber } from "../../algebra/evaluate.js";
import { withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../input.js";
import { asGeneralLinear, partsOf, symbolsIn } from "../integrators/methods.js";
import type { Integrator } from "../integrators/read-integrator.js";
import { readTimeIntegrator } from "../integrators/time-stepper.js";
import type { MethodOptions } from "../method.js";
import { type BicompactEquation, type BicompactMethod, type MeshAxis, SOLVERS, type SolverName } from "./bicompact.js";

type Family = BicompactEquation["family"];

const ITERATION = ["solver", "tolerance", "iterations"];
const OPTIONS_BY_FAMILY: Readonly<Record<Family, readonly string[]>> = {
  transport: ["cells", ...ITERATION, "threads"],
  "convection-diffusion": ["cells", ...ITERATION],
  "conservation-law": ["cells", "limiter", "margin"],
  "navier-stokes": ["cells", ...ITERATION, "limiter", "margin", "relaxation"],
};
export const BICOMPACT_OPTIONS: readonly string[] = [...new Set(Object.values(OPTIONS_BY_FAMILY).flat())];

const USUAL_ITERATIONS = 2000;
const USUAL_MARGIN = 0.2;
const MOST_THREADS = 256;

export function readBicompactMethod(
  options: MethodOptions,
  family: Family,
  axes: readonly MeshAxis[],
): BicompactMethod {
  const own = OPTIONS_BY_FAMILY[family];
  const stray = BICOMPACT_OPTIONS.find((name) => options.syntax(name) && !own.includes(name));
  if (stray) {
    const reason = `${stray} does not apply to the ${family} scheme`;
    throw new InputError(reason, options.syntax(stray)?.span, `Its options are ${own.join(", ")}.`);
  }
  const threads = options.whole("threads", 1, MOST_THREADS) ?? 1;
  const iterates = ["tolerance", "iterations", "relaxation"].some((name) => options.syntax(name));
  const possible = solversFor(family, axes, threads).filter((name) => !iterates || name === "factorised");
  const solver = options.word("solver", SOLVERS) ?? possible[0];
  if (!possible.includes(solver)) {
    const hint =
      "marching is for transport with inflow; fourier for a uniform periodic mesh on one thread; " +
      "only factorised takes a tolerance, iterations or a relaxation.";
    throw new InputError(`${solver} cannot solve this problem`, options.syntax("solver")?.span, hint);
  }
  return {
    solver,
    tolerance: options.positive("tolerance"),
    iterations: options.whole("iterations", 1, 1e7) ?? USUAL_ITERATIONS,
    threads,
    limiter: options.number("limiter", (value) => value >= 0, "zero or more") ?? 0,
    margin: options.positive("margin") ?? USUAL_MARGIN,
    relaxation: options.positive("relaxation"),
    cells: options.whole("cells", 1, 1e8),
  };
}

/** The direct solvers come first. `axes` are those along which the equation has a derivative. */
function solversFor(family: Family, axes: readonly MeshAxis[], threads: number): SolverName[] {
  if (family === "transport" && axes.every(({ periodic }) => !periodic)) return ["marching", "factorised"];
  const isUniform = axes.every(({ periodic, stretch }) => periodic && !stretch);
  if (!isUniform || threads > 1) return ["factorised"];
  return axes.length > 1 ? ["fourier", "factorised"] : ["factorised", "fourier"];
}

/** The stages must be solvable one by one, and only one that needs no other may be explicit. */
export function readIntegratorFor(input: Input, family: Family): Integrator {
  const usual = { name: "time", text: family === "transport" ? "sdirk54" : "sdirk2" };
  const entry = input.document.entries.get("time") ?? withEntry(input.document, "time", usual).entries.get("time");
  if (!entry) throw new RangeError("the entry that was just added is missing");
  const integrator = readTimeIntegrator(input, entry);
  const { method, name } = integrator;
  const [free] = symbolsIn(method);
  if (free) throw new InputError(`${name} depends on ${free}, which has no fixed value`, entry.span);
  const stages = method.family === "nystrom" || partsOf(method) > 1 ? [] : asGeneralLinear(method).stages;
  const rows = stages.map(({ slopes }) => slopes.map((weight) => toNumber(weight)));
  const isSolvable = (row: number[], i: number): boolean =>
    row.every((weight, j) => weight === 0 || (j <= i && row[i] > 0));
  if (!rows.every(isSolvable) || !rows.some((row, i) => row[i] > 0)) {
    const hint = "Bicompact schemes are stiff on every mesh. Choose sdirk2, sdirk54, esdirk75 or backward-euler, say.";
    throw new InputError(`${name} is not diagonally implicit`, entry.span, hint);
  }
  return integrator;
}
