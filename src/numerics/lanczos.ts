/** The lowest eigenvalues of K·x = λ·M·x for sparse symmetric matrices, by shift-and-invert Lanczos (Ericsson and Ruhe). */
import { range } from "../algebra/combinatorics.js";
import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import { Random } from "./random.js";
import { SparseMatrix } from "./sparse.js";
import { SymmetricSolver } from "./symmetric-solver.js";
import { tridiagonalEigen } from "./tridiagonal-eigen.js";
import { addMultiple, dot, scaleVector } from "./vector.js";

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** The relative residual of a Ritz pair. The error of its eigenvalue is about the square. */
const TOLERANCE = 1e-8;
/** A vector that orthogonalisation shrinks this much was in the span already. */
const EXHAUSTED = 1e-10;
const LEAST_SEPARATION = 1e-6;
const MOST_STEPS = 600;

/** A vector of unit length in the inner product of B = K + shift·M, and its product with B. */
interface Direction {
  readonly vector: Float64Array;
  readonly image: Float64Array;
}

/**
 * Up to `count` eigenpairs above −shift, ascending and with their multiplicities. The matrices have one pattern, and
 * K + shift·M is semidefinite once any constraints in it hold. M may be singular or indefinite: only K + shift·M is factored.
 */
export function lowestEigenpairs(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  count: number,
  shift: number,
): Eigenpair[] {
  const { rows, starts, indices, values } = stiffness;
  const shifted = new SparseMatrix(
    rows,
    rows,
    starts,
    indices,
    values.map((value, k) => value + shift * mass.values[k]),
  );
  const lanczos = new Lanczos(shifted, mass, shift);
  const found: (Direction & { inverse: number })[] = [];
  // One Krylov space holds one vector of each eigenvalue, so the search goes on in the complement of what it has found.
  for (let wanted = count; ; wanted = 1) {
    const least = found[count - 1]?.inverse ?? EXHAUSTED * (found[0]?.inverse ?? 0);
    const more = lanczos.largest(wanted, found, least).filter(({ inverse }) => inverse > least * (1 + TOLERANCE));
    if (more.length === 0) break;
    found.push(...more);
    found.sort((a, b) => b.inverse - a.inverse);
  }
  return found
    .slice(0, count)
    .map(({ vector }) => ({ value: formOf(stiffness, vector) / formOf(mass, vector), vector }))
    .sort((a, b) => a.value - b.value);
}

/** xᵀ·A·x. */
export function formOf(matrix: SparseMatrix, vector: Float64Array): number {
  return dot(vector, times(matrix, vector));
}

function times(matrix: SparseMatrix, vector: Float64Array): Float64Array {
  const result = new Float64Array(vector.length);
  matrix.apply(vector, result);
  return result;
}

/** The iteration with B⁻¹·M, whose eigenvalues are 1/(λ + shift), reorthogonalised in full. */
class Lanczos {
  private readonly solver: SymmetricSolver;
  private readonly random = new Random();

  constructor(
    private readonly shifted: SparseMatrix,
    private readonly mass: SparseMatrix,
    private readonly shift: number,
  ) {
    this.solver = new SymmetricSolver(shifted);
  }

  /** The largest eigenpairs orthogonal to `known`; none once it is clear that the largest is below `least`. */
  largest(count: number, known: readonly Direction[], least: number): (Direction & { inverse: number })[] {
    const basis: Direction[] = [];
    const [diagonal, offDiagonal]: number[][] = [[], []];
    let next = this.step(this.random.vector(this.mass.rows), known).direction;
    while (next) {
      checkDeadline();
      if (basis.length === MOST_STEPS)
        throw new ConvergenceError(`the eigenvalues did not converge in ${MOST_STEPS} Lanczos steps`);
      basis.push(next);
      const { direction, length, projection } = this.step(next.vector, [...known, ...basis]);
      diagonal.push(projection);
      offDiagonal.push(length);
      next = direction;
      const { values, components } = tridiagonalEigen(diagonal, offDiagonal, [basis.length - 1]);
      const top = largestIndices(values, count);
      const residuals = top.map((k) => length * Math.abs(components[0][k]));
      if (top.length === count && top.every((k, j) => residuals[j] <= this.allowedResidual(values[k]))) break;
      if (residuals[0] < Math.sqrt(TOLERANCE) * (least - values[top[0]]) * this.separation(least)) return [];
    }
    const { values, components } = tridiagonalEigen(diagonal, offDiagonal, range(basis.length));
    return largestIndices(values, count)
      .filter((k) => values[k] > EXHAUSTED * Math.max(...values.map(Math.abs)))
      .map((k) => {
        const vector = new Float64Array(this.mass.rows);
        for (const [j, each] of basis.entries()) addMultiple(vector, components[j][k], each.vector);
        return { vector, image: times(this.shifted, vector), inverse: values[k] };
      });
  }

  private allowedResidual(inverse: number): number {
    return TOLERANCE * Math.abs(inverse) * this.separation(inverse);
  }

  /** λ/(λ + shift). Eigenvalues far below the shift crowd together when they are inverted, and need more care. */
  private separation(inverse: number): number {
    return Math.max(Math.abs(1 - this.shift * inverse), LEAST_SEPARATION);
  }

  /** B⁻¹·M·vector made orthogonal to some directions: its length then, and its projection on the last of them. */
  private step(
    from: Float64Array,
    others: readonly Direction[],
  ): { direction?: Direction; length: number; projection: number } {
    const force = times(this.mass, from);
    const vector = force.slice();
    this.solver.solve(vector);
    const [before, projection] = [Math.sqrt(Math.abs(dot(vector, force))), dot(from, force)];
    for (let pass = 0; pass < 2; pass++) {
      for (const other of others) addMultiple(vector, -dot(vector, other.image), other.vector);
    }
    const image = times(this.shifted, vector);
    const length = Math.sqrt(dot(vector, image));
    if (others.length >= vector.length || !(length > EXHAUSTED * before)) return { length: 0, projection };
    for (const each of [vector, image]) scaleVector(each, 1 / length);
    return { direction: { vector, image }, length, projection };
  }
}

function largestIndices(values: Float64Array, count: number): number[] {
  return [...values.keys()].sort((a, b) => values[b] - values[a]).slice(0, count);
}
