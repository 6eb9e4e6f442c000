import { checkDeadline } from "../algebra/limits.js";
import { DenseLU } from "./dense.js";
import { ConvergenceError } from "./errors.js";
import { differenceJacobian, type VectorFunction } from "./jacobian.js";
import { type LinearSolver, maxNorm, norm } from "./vector.js";

/** The equations F(x) = 0. */
export interface NonlinearSystem {
  readonly residual: VectorFunction;
  /** A solver for the Jacobian at x: dense, banded, sparse or iterative. By default, differences and a dense LU. */
  readonly linearize?: (x: Float64Array) => LinearSolver;
}

export interface NewtonOptions {
  /** Stop when |F| is this small. By default 0, which leaves it to the size of the step. */
  readonly tolerance?: number;
  /** Stop after a step this small, relative to the largest unknown. By default 1e-12. */
  readonly stepTolerance?: number;
  /** By default 50. */
  readonly maxIterations?: number;
  /** Hears of each residual norm, for progress reports. */
  readonly onIteration?: (iteration: number, residual: number) => void;
}

export interface NewtonResult {
  readonly solution: Float64Array;
  readonly iterations: number;
  /** The Euclidean norm of F at each iterate. */
  readonly history: readonly number[];
}

const SUFFICIENT_DECREASE = 1e-4;
const LEAST_DAMPING = 2 ** -30;
/** A step this small, relative to x, that does not lower the residual has met the rounding errors of F. */
const ROUNDING_STEP = 1e-9;
/** So have such steps if this many of them do not halve it. */
const STAGNANT_STEPS = 4;
/** For a root at 0, steps are measured against this fraction of the first guess. */
const LEAST_SIZE = 1e-4;

export interface Iterate {
  readonly x: Float64Array;
  readonly values: Float64Array;
  readonly residual: number;
}

/** Damped Newton: x ← x − λ·J⁻¹·F, with λ halved from 1 until |F| falls. Throws `ConvergenceError` with the history. */
export function newton(system: NonlinearSystem, start: ArrayLike<number>, options: NewtonOptions = {}): NewtonResult {
  const { tolerance = 0, stepTolerance = 1e-12, maxIterations = 50, onIteration } = options;
  let current = iterateAt(system, new Float64Array(start));
  const leastSize = LEAST_SIZE * maxNorm(current.x);
  const history: number[] = [];
  const failure = (reason: string): Error => new ConvergenceError(`Newton's method ${reason}`, history);
  for (let iterations = 0, isSettled = false; ; iterations++) {
    history.push(current.residual);
    onIteration?.(iterations, current.residual);
    if (!Number.isFinite(current.residual)) throw failure("began where the equations have no finite value");
    if (isSettled || current.residual <= tolerance) return { solution: current.x, iterations, history };
    if (iterations === maxIterations) throw failure(`did not converge in ${iterations} steps`);
    checkDeadline();
    const step = newtonStep(system, current, failure);
    const relativeStep = maxNorm(step) / Math.max(maxNorm(current.x), leastSize);
    const isSmall = relativeStep <= Math.max(ROUNDING_STEP, stepTolerance);
    const next = dampedIterate(system, current, step, relativeStep <= stepTolerance ? 1 : LEAST_DAMPING);
    if (!next && !isSmall) throw failure("stalled: no step along its direction lowers the residual");
    const isStagnant = isSmall && current.residual > (history.at(-STAGNANT_STEPS) ?? Number.POSITIVE_INFINITY) / 2;
    isSettled = !next || relativeStep <= stepTolerance || isStagnant;
    current = next ?? current;
  }
}

export function iterateAt(system: Pick<NonlinearSystem, "residual">, x: Float64Array): Iterate {
  const values = new Float64Array(x.length);
  system.residual(x, values);
  return { x, values, residual: norm(values) };
}

/** J⁻¹·F. */
function newtonStep(system: NonlinearSystem, { x, values }: Iterate, failure: (reason: string) => Error): Float64Array {
  const step = values.slice();
  try {
    const solver =
      system.linearize?.(x) ?? new DenseLU(x.length).factor(differenceJacobian(system.residual, x, x.length));
    solver.solve(step);
  } catch (error) {
    throw error instanceof ConvergenceError ? failure(`could not take a step (${error.message})`) : error;
  }
  return step;
}

function dampedIterate(system: NonlinearSystem, from: Iterate, step: Float64Array, least: number): Iterate | undefined {
  for (let damping = 1; damping >= least; damping /= 2) {
    const trial = iterateAt(
      system,
      from.x.map((entry, i) => entry - damping * step[i]),
    );
    if (trial.residual <= (1 - SUFFICIENT_DECREASE * damping) * from.residual) return trial;
  }
  return undefined;
}
