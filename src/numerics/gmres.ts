import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import { addMultiple, dot, type LinearOperator, type LinearSolver, norm, scaleVector } from "./vector.js";

export interface GmresOptions {
  /** A fixed linear map close to A⁻¹. It acts from the right, so the residuals are those of the system itself. */
  readonly preconditioner?: LinearSolver;
  readonly start?: Float64Array;
  /** Stop when |b − A·x| ≤ tolerance·|b|. By default 1e-10. */
  readonly tolerance?: number;
  /** Iterations between restarts. By default 50. */
  readonly restart?: number;
  /** By default 2000. */
  readonly maxIterations?: number;
}

export interface GmresResult {
  readonly solution: Float64Array;
  readonly iterations: number;
  /** |b − A·x| at the start and after each cycle. */
  readonly history: readonly number[];
}

/** Solves A·x = b by restarted GMRES (Saad and Schultz). Throws `ConvergenceError` when it stalls or runs out. */
export function gmres(operator: LinearOperator, right: Float64Array, options: GmresOptions = {}): GmresResult {
  const { preconditioner, start, tolerance = 1e-10, restart = 50, maxIterations = 2000 } = options;
  const target = tolerance * norm(right);
  const solution = start && target > 0 ? start.slice() : new Float64Array(right.length);
  const basis = [new Float64Array(right.length)];
  const history: number[] = [];
  for (let iterations = 0; ; ) {
    operator.apply(solution, basis[0]);
    scaleVector(basis[0], -1);
    addMultiple(basis[0], 1, right);
    const residual = norm(basis[0]);
    const isFalling = residual < (history.at(-1) ?? Number.POSITIVE_INFINITY);
    history.push(residual);
    if (residual <= target) return { solution, iterations, history };
    if (!isFalling || iterations >= maxIterations) {
      throw new ConvergenceError(`GMRES did not converge in ${iterations} iterations`, history);
    }
    const weights = cycle(operator, preconditioner, basis, Math.min(restart, maxIterations - iterations), target);
    const correction = new Float64Array(right.length);
    for (const [k, weight] of weights.entries()) addMultiple(correction, weight, basis[k]);
    preconditioner?.solve(correction);
    addMultiple(solution, 1, correction);
    iterations += weights.length;
  }
}

/** Grows an orthonormal Krylov basis from the residual in basis[0], and returns the weights that minimise the residual. */
function cycle(
  operator: LinearOperator,
  preconditioner: LinearSolver | undefined,
  basis: Float64Array[],
  steps: number,
  target: number,
): number[] {
  const problem = new HessenbergLeastSquares(norm(basis[0]));
  const work = new Float64Array(basis[0].length);
  let length = problem.residual;
  for (let k = 0; k < steps && length > 0 && problem.residual > target; k++) {
    checkDeadline();
    scaleVector(basis[k], 1 / length);
    work.set(basis[k]);
    preconditioner?.solve(work);
    basis[k + 1] ??= new Float64Array(work.length);
    operator.apply(work, basis[k + 1]);
    const column: number[] = [];
    for (let i = 0; i <= k; i++) {
      column.push(dot(basis[i], basis[k + 1]));
      addMultiple(basis[k + 1], -column[i], basis[i]);
    }
    length = norm(basis[k + 1]);
    problem.addColumn(column, length);
  }
  return problem.solve();
}

/** min |β·e₁ − H·y| for a Hessenberg matrix that grows by columns, kept triangular by Givens rotations. */
class HessenbergLeastSquares {
  private readonly columns: number[][] = [];
  private readonly rotations: { readonly cos: number; readonly sin: number }[] = [];
  private readonly right: number[];

  constructor(beta: number) {
    this.right = [beta];
  }

  get residual(): number {
    return Math.abs(this.right[this.columns.length]);
  }

  addColumn(column: number[], subdiagonal: number): void {
    for (const [i, { cos, sin }] of this.rotations.entries()) {
      [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
    }
    const k = this.columns.length;
    const length = Math.hypot(column[k], subdiagonal);
    if (length === 0) return;
    const [cos, sin] = [column[k] / length, subdiagonal / length];
    this.rotations.push({ cos, sin });
    this.columns.push(column.with(k, length));
    this.right.push(-sin * this.right[k]);
    this.right[k] *= cos;
  }

  solve(): number[] {
    const weights = this.right.slice(0, -1);
    for (let k = weights.length - 1; k >= 0; k--) {
      weights[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) weights[i] -= this.columns[k][i] * weights[k];
    }
    return weights;
  }
}
