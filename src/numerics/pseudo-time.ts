import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import type { VectorFunction } from "./jacobian.js";
import { type Iterate, iterateAt } from "./newton.js";
import type { LinearSolver } from "./vector.js";

/** The steady states of M·x′ + F(x) = 0. */
export interface TransientSystem {
  readonly residual: VectorFunction;
  /** A solver for M/step + ∂F/∂x, with M scaled so that a step near 1 is what an explicit method could take. */
  readonly linearize: (x: Float64Array, step: number) => LinearSolver;
  /** Whether one step may go from the first state to the second. */
  readonly permits: (from: Float64Array, to: Float64Array) => boolean;
}

const FIRST_STEP = 10;
const SMALLEST_STEP = 1e-3;
/** A step this long is a step of Newton's method. */
const LAST_STEP = 1e6;
const GROWTH = 2.5;
const CUT = 0.2;
const MOST_STEPS = 200;
/** A transient may raise the residual, but not by more than this factor in one step. */
const MOST_RISE = 3;
const LEAST_DAMPING = 1 / 16;

/** Linearly implicit Euler steps of growing length, until Newton's method can take over. */
export function marchInPseudoTime(
  system: TransientSystem,
  start: Float64Array,
): { readonly solution: Float64Array; readonly steps: number } {
  let current: Iterate = iterateAt(system, start);
  const history = [current.residual];
  let step = FIRST_STEP;
  for (let steps = 0; steps < MOST_STEPS && step >= SMALLEST_STEP; steps++) {
    if (step > LAST_STEP) return { solution: current.x, steps };
    checkDeadline();
    const next = advance(system, current, step);
    if (!next) {
      step *= CUT;
      continue;
    }
    const fall = current.residual / next.residual;
    step *= next.damping < 1 ? Math.sqrt(next.damping) : GROWTH * Math.min(fall, GROWTH);
    current = next;
    history.push(current.residual);
  }
  throw new ConvergenceError("steps in pseudo-time reached no steady state", history);
}

function advance(system: TransientSystem, from: Iterate, step: number): (Iterate & { damping: number }) | undefined {
  const change = from.values.slice();
  try {
    system.linearize(from.x, step).solve(change);
  } catch (error) {
    if (error instanceof ConvergenceError) return undefined;
    throw error;
  }
  for (let damping = 1; damping >= LEAST_DAMPING; damping /= 2) {
    const x = from.x.map((entry, i) => entry - damping * change[i]);
    const trial = system.permits(from.x, x) ? iterateAt(system, x) : undefined;
    if (trial && trial.residual <= MOST_RISE * from.residual) return { ...trial, damping };
  }
  return undefined;
}
