/** A refinement study in the number of steps. */

import { InputError } from "../../language/errors.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import type { OdeProblem } from "../../model/ode/ode-problem.js";
import type { Reference } from "../../solvers/ode/compiled-problem.js";
import { DivergenceError } from "../../solvers/ode/march.js";
import { ErrorIntegrals } from "../../solvers/ode/observers.js";
import { marchUntil, startMarch } from "../../solvers/ode/simulate.js";
import type { VerifyRun } from "../result.js";

export interface Study {
  readonly integrator: Integrator;
  readonly problem: OdeProblem;
  readonly until: number;
  /** A fresh pass through the solution. */
  readonly reference: () => Reference;
  /** Errors below this fraction of the solution's size come from rounding, or from the reference. */
  readonly floor: number;
  /** The number of steps that the problem itself asks for. */
  readonly steps?: number;
}

export interface MeasuredRun extends VerifyRun {
  /** The largest error of any component at any step; infinite if the run diverged. */
  readonly error: number;
  readonly isNoise: boolean;
  /** The error is finite, but comparable to the solution. */
  readonly isLost: boolean;
}

const FIRST_STEPS = 8;
const MOST_STEPS = 2 ** 16;
/** Two successive orders this close to the predicted one end the study. */
const SETTLED = 0.1;
/** Errors above this share of the solution no longer follow the leading error term. */
const LOST = 0.1;

async function measureRun(
  { integrator, problem, until, reference, floor }: Study,
  steps: number,
): Promise<MeasuredRun> {
  const errors = new ErrorIntegrals(problem.names.length, reference());
  try {
    await marchUntil(startMarch(integrator, problem, { dt: until / steps }), until, (t, state) => errors.add(t, state));
  } catch (error) {
    const isTooLong = error instanceof InputError && error.reason.includes("assumption") && steps < MOST_STEPS;
    if (!(error instanceof DivergenceError || isTooLong)) throw error;
    return { cells: steps, errors: {}, error: Number.POSITIVE_INFINITY, isNoise: false, isLost: false };
  }
  const norms = Object.fromEntries(problem.names.map((name, k) => [name, errors.norms(k)]));
  const { max: error, scale } = errors;
  return { cells: steps, errors: norms, error, isNoise: error <= floor * scale, isLost: error > LOST * scale };
}

/** The order between the last two runs; NaN if there are fewer. */
export function lastOrder(runs: readonly MeasuredRun[]): number {
  const [coarse, fine] = runs.slice(-2);
  return fine ? Math.log(coarse.error / fine.error) / Math.log(fine.cells / coarse.cells) : Number.NaN;
}

/** Runs the given numbers of steps, or else ever more until the order has settled or the errors are those of rounding. */
export async function refine(study: Study, order: number, counts?: readonly number[]): Promise<MeasuredRun[]> {
  const runs: MeasuredRun[] = [];
  for (const steps of counts ?? []) runs.push(await measureRun(study, steps));
  const growth = order <= 3 ? 2 : order <= 5 ? Math.SQRT2 : 2 ** 0.25;
  const most = Math.max(MOST_STEPS, 4 * (study.steps ?? 0));
  for (let size = FIRST_STEPS; !counts && size < 1.1 * most; size *= growth) {
    const run = await measureRun(study, Math.round(size));
    if (run.isNoise) return runs.length < 2 ? [...runs, run] : runs;
    runs.push(run);
    const orders = [runs, runs.slice(0, -1)].map(lastOrder);
    if (orders.every((each) => Math.abs(each - order) <= SETTLED) && (order > 0 || size > 1000)) break;
  }
  return runs;
}
