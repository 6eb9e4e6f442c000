/** The problems that integrators are tested on, and the solutions that runs are compared with. */
import { catalogFile } from "../../catalog/catalog.js";
import { toNumber } from "../../algebra/evaluate.js";
import { checkDeadline } from "../../algebra/limits.js";
import { uncertainMethod } from "../../analysis/integrators/precision.js";
import { implicitnessOf } from "../../analysis/integrators/structure.js";
import { readDocument } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import { coefficientsOf } from "../../model/integrators/methods.js";
import { type Integrator, readIntegrator } from "../../model/integrators/read-integrator.js";
import type { OdeProblem } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { exactSolutionOf, type Reference } from "../../solvers/ode/compiled-problem.js";
import { startMarch } from "../../solvers/ode/simulate.js";
import type { Study } from "./convergence.js";

const REFERENCE_TOLERANCE = 1e-14;
const ROUNDING_FLOOR = 2e-13;
const REFERENCE_FLOOR = 1e-10;

function builtIn(input: Input, name: string): Input {
  return { ...input, document: readDocument(catalogFile(name)), settings: [] };
}

export function catalogProblem(input: Input, name: string): OdeProblem {
  return readOdeProblem(builtIn(input, name));
}

/** The problem of the file, or else a built-in one with a known solution; and a sentence that says which. */
export function studyOf(input: Input, integrator: Integrator): Study & { readonly note: string } {
  const isOwn = statesOdeProblem(input.document);
  const name = integrator.method.family === "nystrom" ? "forced-springs" : "forced-pair";
  const problem = isOwn ? readOdeProblem(input) : catalogProblem(input, name);
  const { until } = problem;
  if (!until) throw new InputError("the final time is missing", problem.span, "Add a line such as until: 10.");
  const exact = exactSolutionOf(problem);
  const coefficients = uncertainMethod(integrator).map(coefficientsOf);
  const spreads = coefficients.count === 0 ? [] : coefficients.value.map((_, k) => coefficients.spread((list) => toNumber(list[k])) || 0);
  const floor = Math.max(exact ? ROUNDING_FLOOR : REFERENCE_FLOOR, ...spreads.map((spread) => 10 * spread));
  if (exact) {
    const note = isOwn ? "Errors are against the known solution." : `The test problem is ${name}, which has a known solution.`;
    return { integrator, problem, until, floor, reference: () => exact, note };
  }
  const accurate = readIntegrator(builtIn(input, implicitnessOf(integrator.method) === "explicit" ? "dopri5" : "radau5"));
  const reference = (): Reference => {
    const march = startMarch(accurate, problem, { tolerance: REFERENCE_TOLERANCE });
    return (t) => {
      for (; march.t < t; checkDeadline()) march.advance(t);
      return march.state;
    };
  };
  const note = `Errors are against a run of ${accurate.name} with the tolerance ${REFERENCE_TOLERANCE}.`;
  return { integrator, problem, until, floor, reference, note };
}
