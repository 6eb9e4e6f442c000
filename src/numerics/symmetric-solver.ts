import { Random } from "./random.js";
import { SparseMatrix } from "./sparse.js";
import { SparseLU } from "./sparse-lu.js";
import { type LinearSolver, norm } from "./vector.js";

/** Added to the unit diagonal, so that a semidefinite matrix can be factored. It is about the rounding of an entry. */
const REGULARIZATION = 2 * Number.EPSILON;
const SINGULAR = 1e14;

/**
 * A direct solver for a sparse symmetric matrix whose unknowns have different units, such as deflections, rotations and
 * stresses. It factors D·A·D with a unit diagonal, on which the pivots of a definite matrix stay on the diagonal.
 */
export class SymmetricSolver implements LinearSolver {
  private readonly scales: Float64Array;
  private readonly factors: SparseLU;

  constructor(matrix: SparseMatrix) {
    const { rows, starts, indices, values } = matrix;
    const own = new Float64Array(rows).map((_, row) => Math.sqrt(Math.abs(matrix.at(row, row))));
    // The row of a constraint has no diagonal, and is scaled by its largest entry.
    this.scales = own.map((size, row) => {
      let largest = size;
      for (let k = starts[row]; size === 0 && k < starts[row + 1]; k++)
        largest = Math.max(largest, Math.abs(values[k]) / (own[indices[k]] || 1));
      return 1 / (largest || 1);
    });
    const scaled = values.slice();
    for (let row = 0; row < rows; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++)
        scaled[k] = values[k] * this.scales[row] * this.scales[indices[k]] + (indices[k] === row ? REGULARIZATION : 0);
    }
    this.factors = new SparseLU(new SparseMatrix(rows, rows, starts, indices, scaled));
  }

  solve(right: Float64Array): void {
    for (let i = 0; i < right.length; i++) right[i] *= this.scales[i];
    this.factors.solve(right);
    for (let i = 0; i < right.length; i++) right[i] *= this.scales[i];
  }

  /** Whether the scaled matrix is singular to working precision, by two steps of inverse iteration. */
  isSingular(): boolean {
    const probe = new Random().vector(this.scales.length);
    this.factors.solve(probe);
    const before = norm(probe);
    this.factors.solve(probe);
    return !(norm(probe) < SINGULAR * before);
  }
}
