import { type LinearSolver, swapEntries } from "./vector.js";

/** A column counts as dependent when no more than this share of its diagonal entry is left. */
const DEPENDENCE = 1e-13;

/**
 * Pᵀ·A·P = L·Lᵀ for a symmetric, positive semidefinite matrix, with the largest relative pivot first. For A = BᵀB,
 * Lᵀ is the triangle of B's QR factorisation with column pivoting. Unknowns beyond the rank are solved as zero.
 */
export class PivotedCholesky implements LinearSolver {
  rank = 0;
  /** Row i of L begins at i·(i + 1)/2. */
  private readonly lower: Float64Array;
  private readonly order: Int32Array;

  constructor(readonly size: number) {
    this.lower = new Float64Array((size * (size + 1)) / 2);
    this.order = new Int32Array(size);
  }

  /** The matrix is stored row by row. */
  factor(matrix: Float64Array): this {
    const { size, order, lower } = this;
    // For each unknown, the share of its diagonal entry that the columns so far leave.
    const shares = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      order[i] = i;
      shares[i] = matrix[i * size + i] > 0 ? 1 : 0;
    }
    for (this.rank = 0; this.rank < size; this.rank++) {
      const k = this.rank;
      const pivotRow = (k * (k + 1)) / 2;
      let best = k;
      for (let i = k + 1; i < size; i++) if (shares[order[i]] > shares[order[best]]) best = i;
      if (shares[order[best]] <= DEPENDENCE) break;
      swapEntries(order, k, best);
      for (let j = 0; j < k; j++) swapEntries(lower, pivotRow + j, (best * (best + 1)) / 2 + j);
      const pivot = Math.sqrt(shares[order[k]] * matrix[order[k] * (size + 1)]);
      lower[pivotRow + k] = pivot;
      for (let i = k + 1, row = pivotRow + k + 1; i < size; row += ++i) {
        let entry = matrix[order[k] * size + order[i]];
        for (let j = 0; j < k; j++) entry -= lower[row + j] * lower[pivotRow + j];
        entry /= pivot;
        lower[row + k] = entry;
        if (entry !== 0) shares[order[i]] -= (entry * entry) / matrix[order[i] * (size + 1)];
      }
    }
    return this;
  }

  solve(right: Float64Array): void {
    const { size, rank, order, lower } = this;
    for (let i = 0, row = 0; i < rank; row += ++i) {
      let value = right[order[i]];
      for (let j = 0; j < i; j++) value -= lower[row + j] * right[order[j]];
      right[order[i]] = value / lower[row + i];
    }
    for (let i = rank; i < size; i++) right[order[i]] = 0;
    for (let i = rank - 1; i >= 0; i--) {
      const row = (i * (i + 1)) / 2;
      const value = right[order[i]] / lower[row + i];
      right[order[i]] = value;
      for (let j = 0; j < i; j++) right[order[j]] -= lower[row + j] * value;
    }
  }
}
