/** The problems that integrators are tested on, and the solutions that runs are compared with. */

import { range } from "../../algebra/combinatorics.js";
import { checkDeadline, LimitError, TimeLimitError } from "../../algebra/limits.js";
import { coefficientSpread, uncertainMethod } from "../../analysis/integrators/precision.js";
import { implicitnessOf } from "../../analysis/integrators/structure.js";
import { catalogFile } from "../../catalog/catalog.js";
import { readDocument } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import { type Integrator, readIntegrator } from "../../model/integrators/read-integrator.js";
import { jetOf } from "../../model/jets.js";
import type { OdeProblem } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { exactSolutionOf, type Reference } from "../../solvers/ode/compiled-problem.js";
import { startMarch, stepControlOf } from "../../solvers/ode/simulate.js";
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

/** The solution of a linear problem with constant coefficients, unless it needs a quadrature at each time. */
async function closedFormOf({ asLinear, names }: OdeProblem): Promise<Reference | undefined> {
  try {
    const ode = asLinear?.();
    if (!ode) return undefined;
    const { solveLinearOde } = await import("../../expansions/laplace/closed-form.js");
    const { images, sampler } = await solveLinearOde(ode);
    const jets = names.flatMap((name) => jetOf(name, ode.unknowns) ?? []);
    const orders = range(1 + Math.max(...jets.map(({ variables }) => variables.length))).map(sampler);
    const reference: Reference = (t) => {
      const derivatives = orders.map((at) => at(t));
      return Float64Array.from(
        jets,
        ({ unknown, variables }) => derivatives[variables.length][ode.unknowns.indexOf(unknown)],
      );
    };
    return images.remainders.length === 0 ? reference : undefined;
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    if (error instanceof LimitError && !(error instanceof TimeLimitError)) return undefined;
    throw error;
  }
}

/**
 * The problem of the file, or else a built-in one with a known solution; and a sentence that says which. A problem that
 * asks for adaptive steps may need very many equal ones, so it is studied only if the caller has numbers of steps.
 */
export async function studyOf(
  input: Input,
  integrator: Integrator,
  hasCounts: boolean,
): Promise<Study & { readonly note: string; readonly isOwn: boolean }> {
  const own = statesOdeProblem(input.document) ? readOdeProblem(input) : undefined;
  const control = own?.step && stepControlOf(own, integrator);
  const hasStart = own?.initial.some((value) => value);
  const isOwn = own !== undefined && hasStart === true && (hasCounts || !control || "dt" in control);
  const name = integrator.method.family === "nystrom" ? "forced-springs" : "forced-pair";
  const problem = isOwn ? own : catalogProblem(input, name);
  const { until } = problem;
  if (!until) throw new InputError("the final time is missing", problem.span, "Add a line such as until: 10.");
  const typed = exactSolutionOf(problem);
  const exact = typed ?? (await closedFormOf(problem));
  const floor = Math.max(exact ? ROUNDING_FLOOR : REFERENCE_FLOOR, 10 * coefficientSpread(uncertainMethod(integrator)));
  const steps = control && "dt" in control ? until / control.dt : undefined;
  const study = { integrator, problem, until, floor, steps, isOwn };
  if (exact) {
    const known = `Errors are against the ${typed ? "known solution" : "closed form from the Laplace transform"}.`;
    const other = `The test problem is ${name}${own?.step ? "; give --cells to study the file's own with equal steps" : ""}.`;
    return { ...study, reference: () => exact, note: isOwn ? known : other };
  }
  const accurate = readIntegrator(
    builtIn(input, implicitnessOf(integrator.method) === "explicit" ? "dopri5" : "radau5"),
  );
  const reference = (): Reference => {
    const march = startMarch(accurate, problem, { tolerance: REFERENCE_TOLERANCE });
    return (t) => {
      for (; march.t < t; checkDeadline()) march.advance(t);
      return march.state;
    };
  };
  const note = `Errors are against a run of ${accurate.name} with the tolerance ${REFERENCE_TOLERANCE}.`;
  return { ...study, reference, note };
}
