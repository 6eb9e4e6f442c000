import { checkDeadline } from "../algebra/limits.js";
import { LeastSquares } from "./dense.js";
import { differenceJacobian, type VectorFunction } from "./jacobian.js";
import { maxNorm, norm } from "./vector.js";

/** Residuals F(x) whose sum of squares is to be least. There may be fewer of them than unknowns. */
export interface FittingProblem {
  readonly count: number;
  readonly residual: VectorFunction;
  /** The Jacobian, row by row. By default, differences. */
  readonly jacobian?: (x: Float64Array) => ArrayLike<number>;
}

export interface FittingOptions {
  /** Stop when |F| is this small. By default 0: go on as long as it falls. */
  readonly tolerance?: number;
  /** Stop at a step that does not lower |F| and changes no unknown by more than this. By default 0. */
  readonly leastStep?: number;
  /** By default 200. */
  readonly maxIterations?: number;
}

export interface Fit {
  readonly solution: Float64Array;
  /** |F| there. It tells a root from a mere minimum. */
  readonly residual: number;
  readonly iterations: number;
  /** False if the iterations ran out, or F or its Jacobian was not finite. */
  readonly converged: boolean;
}

/** Bounds on √μ over the largest entry of J. Near the least, the step is that of Gauss and Newton. */
const [LEAST_DAMPING, FIRST_DAMPING, MOST_DAMPING] = [1e-10, 1e-2, 1e9];

/** Levenberg–Marquardt: x ← x − d, where d minimises |J·d − F|² + μ·|d|² and μ shrinks with each step that lowers |F|. */
export function levenbergMarquardt(
  problem: FittingProblem,
  start: ArrayLike<number>,
  options: FittingOptions = {},
): Fit {
  const { tolerance = 0, leastStep = 0, maxIterations = 200 } = options;
  const { count } = problem;
  const size = start.length;
  const solver = new LeastSquares(count + size, size);
  const augmented = new Float64Array((count + size) * size);
  const jacobian = augmented.subarray(0, count * size);
  let current = fitAt(problem, new Float64Array(start));
  let damping = FIRST_DAMPING;
  for (let iterations = 0; ; iterations++) {
    const { solution, residual, values } = current;
    const finished = (converged: boolean): Fit => ({ solution, residual, iterations, converged });
    if (residual <= tolerance) return finished(true);
    checkDeadline();
    jacobian.set(problem.jacobian?.(solution) ?? differenceJacobian(problem.residual, solution, count));
    const scale = maxNorm(jacobian) || 1;
    if (iterations === maxIterations || !Number.isFinite(residual + norm(jacobian))) return finished(false);
    while (!(current.residual < residual)) {
      if (damping > MOST_DAMPING) return finished(true);
      for (let k = 0; k < size; k++) augmented[(count + k) * size + k] = damping * scale;
      const step = solver.factor(augmented).solve(values);
      current = fitAt(
        problem,
        solution.map((entry, k) => entry - step[k]),
      );
      if (!(current.residual < residual) && maxNorm(step) <= leastStep) return finished(true);
      damping = current.residual < residual ? Math.max(LEAST_DAMPING, damping / 3) : 2 * damping;
    }
  }
}

/** F(x), padded with a zero for each row of the damping. */
function fitAt(
  problem: FittingProblem,
  solution: Float64Array,
): { solution: Float64Array; values: Float64Array; residual: number } {
  const values = new Float64Array(problem.count + solution.length);
  problem.residual(solution, values.subarray(0, problem.count));
  return { solution, values, residual: norm(values) };
}
