import type { ProblemSpectrum } from "../../analysis/integrators/result.js";
import { problemSpectrum } from "../../analysis/integrators/spectrum.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { type OdeProblem, startOf } from "../../model/ode/ode-problem.js";
import { readOdeProblem } from "../../model/ode/read-problem.js";
import { differenceJacobian } from "../../numerics/jacobian.js";
import { firstOrderTerm } from "../../solvers/ode/compiled-problem.js";
import { stepControlOf } from "../../solvers/ode/simulate.js";

const MAX_SIZE = 60;

/** The method on a problem that is linearised at its start, or the reason why it cannot be. */
export function spectrumOf(
  problem: OdeProblem,
  integrator: Integrator,
  step: number | undefined,
): ProblemSpectrum | string {
  const size = problem.names.length;
  if (size > MAX_SIZE) return `it has more than ${MAX_SIZE} components`;
  try {
    const [{ rate, jacobian }, start] = [firstOrderTerm(problem), startOf(problem)];
    const matrix = differenceJacobian((state, result) => rate(0, state, result), start, size);
    jacobian?.(0, start, matrix);
    return matrix.every(Number.isFinite)
      ? problemSpectrum(integrator, matrix, step)
      : "its right side has no derivative at the start";
  } catch (error) {
    if (error instanceof InputError && !error.reason.includes("assumption")) return error.reason;
    throw error;
  }
}

export function spectrumIn(input: Input, integrator: Integrator): ProblemSpectrum | undefined {
  const problem = readOdeProblem(input);
  const control = problem.step && stepControlOf(problem, integrator);
  const spectrum = spectrumOf(problem, integrator, control && "dt" in control ? control.dt : undefined);
  if (typeof spectrum !== "string") return spectrum;
  input.warn(`the problem is not linearised: ${spectrum}`);
  return undefined;
}
