import { checkDeadline } from "../algebra/limits.js";
import { SingularMatrixError } from "./errors.js";
import { addMultiple, dot, type LinearSolver, norm, scaleVector, swapEntries } from "./vector.js";

/** P·A = L·U with partial pivoting, for matrices stored row by row. After construction nothing is allocated. */
export class DenseLU implements LinearSolver {
  private readonly entries: Float64Array;
  private readonly swaps: Int32Array;

  constructor(readonly size: number) {
    this.entries = new Float64Array(size * size);
    this.swaps = new Int32Array(size);
  }

  /** Factors a copy of the matrix, in place of the one before. Throws `SingularMatrixError` at a zero pivot. */
  factor(matrix: ArrayLike<number>): this {
    const { size, entries } = this;
    entries.set(matrix);
    for (let k = 0; k < size; k++) {
      if (k % 128 === 127) checkDeadline();
      this.raisePivot(k);
      const pivotRow = k * size;
      for (let row = pivotRow + size; row < entries.length; row += size) {
        const multiplier = entries[row + k] / entries[pivotRow + k];
        entries[row + k] = multiplier;
        if (multiplier === 0) continue;
        for (let j = k + 1; j < size; j++) entries[row + j] -= multiplier * entries[pivotRow + j];
      }
    }
    return this;
  }

  /** Overwrites the `size` entries from `offset` on with the solution. */
  solve(right: Float64Array, offset = 0): void {
    const { size, entries, swaps } = this;
    for (let i = 0; i < size; i++) {
      swapEntries(right, offset + i, offset + swaps[i]);
      let value = right[offset + i];
      for (let j = 0; j < i; j++) value -= entries[i * size + j] * right[offset + j];
      right[offset + i] = value;
    }
    for (let i = size - 1; i >= 0; i--) {
      let value = right[offset + i];
      for (let j = i + 1; j < size; j++) value -= entries[i * size + j] * right[offset + j];
      right[offset + i] = value / entries[i * size + i];
    }
  }

  determinant(): number {
    let product = 1;
    for (let k = 0; k < this.size; k++) product *= (this.swaps[k] === k ? 1 : -1) * this.entries[k * this.size + k];
    return product;
  }

  /** A⁻¹, row by row. */
  inverse(result: Float64Array = new Float64Array(this.size ** 2)): Float64Array {
    const { size } = this;
    result.fill(0);
    for (let k = 0; k < size; k++) {
      result[k * size + k] = 1;
      this.solve(result, k * size);
    }
    for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) swapEntries(result, i * size + j, j * size + i);
    return result;
  }

  private raisePivot(k: number): void {
    const { size, entries } = this;
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(entries[i * size + k]) > Math.abs(entries[best * size + k])) best = i;
    }
    if (entries[best * size + k] === 0) throw new SingularMatrixError(k);
    this.swaps[k] = best;
    if (best !== k) for (let j = 0; j < size; j++) swapEntries(entries, k * size + j, best * size + j);
  }
}

/** A column counts as dependent when this fraction of its length, or less, lies outside the span of those before it. */
const DEPENDENCE = 8 * Number.EPSILON;

/** Minimises |A·x − b| by Householder's QR, for a tall matrix stored row by row. After construction nothing is allocated. */
export class LeastSquares {
  /** Column k holds R above the diagonal. */
  private readonly triangle: Float64Array[];
  /** The unit vectors v of the reflections I − 2vvᵀ. */
  private readonly reflectors: Float64Array[];
  private readonly work: Float64Array;

  constructor(
    readonly rows: number,
    readonly columns: number,
  ) {
    this.triangle = Array.from({ length: columns }, () => new Float64Array(columns));
    this.reflectors = Array.from({ length: columns }, () => new Float64Array(rows));
    this.work = new Float64Array(rows);
  }

  /** Throws `SingularMatrixError` if the columns are dependent. */
  factor(matrix: ArrayLike<number>): this {
    const { rows, columns, triangle } = this;
    for (let k = 0; k < columns; k++) {
      if (k % 128 === 127) checkDeadline();
      const column = this.reflectors[k];
      for (let i = 0; i < rows; i++) column[i] = matrix[i * columns + k];
      const length = norm(column);
      this.reflect(column, k);
      for (let i = 0; i < k; i++) triangle[k][i] = column[i];
      column.fill(0, 0, k);
      const remainder = norm(column);
      if (remainder <= DEPENDENCE * length) throw new SingularMatrixError(k);
      triangle[k][k] = column[k] > 0 ? -remainder : remainder;
      column[k] -= triangle[k][k];
      scaleVector(column, 1 / norm(column));
    }
    return this;
  }

  /** The minimiser x, written into `solution`. */
  solve(right: ArrayLike<number>, solution: Float64Array = new Float64Array(this.columns)): Float64Array {
    const { work, triangle } = this;
    work.set(right);
    this.reflect(work, this.columns);
    for (let k = this.columns - 1; k >= 0; k--) {
      solution[k] = work[k] / triangle[k][k];
      for (let i = 0; i < k; i++) work[i] -= triangle[k][i] * solution[k];
    }
    return solution;
  }

  private reflect(vector: Float64Array, count: number): void {
    for (let k = 0; k < count; k++) addMultiple(vector, -2 * dot(this.reflectors[k], vector), this.reflectors[k]);
  }
}
