import type { ProblemSpectrum } from "../../analysis/integrators/result.js";
import { problemSpectrum } from "../../analysis/integrators/spectrum.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { startOf } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { differenceJacobian } from "../../numerics/jacobian.js";
import { firstOrderTerm } from "../../solvers/ode/compiled-problem.js";
import { stepControlOf } from "../../solvers/ode/simulate.js";

const MAX_SIZE = 200;

/** The method on the file's problem, linearised at its start; undefined, with a warning, where numbers are lacking. */
export function spectrumIn(input: Input, integrator: Integrator): ProblemSpectrum | undefined {
  const problem = readOdeProblem(input);
  const size = problem.names.length;
  const control = problem.step && stepControlOf(problem, integrator);
  try {
    if (size > MAX_SIZE) throw new InputError(`it has more than ${MAX_SIZE} components`);
    const [{ rate, jacobian }, start] = [firstOrderTerm(problem), startOf(problem)];
    const matrix = differenceJacobian((state, result) => rate(0, state, result), start, size);
    jacobian?.(0, start, matrix);
    if (!matrix.every(Number.isFinite)) throw new InputError("its right side has no derivative at the start");
    return problemSpectrum(integrator, matrix, control && "dt" in control ? control.dt : undefined);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    input.warn(`the problem is not linearised: ${error.reason}`);
    return undefined;
  }
}
