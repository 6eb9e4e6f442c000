import type { LinearSolver } from "./vector.js";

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

  /** Factors a matrix stored row by row, and overwrites it. */
  factor(matrix: Float64Array): this {
    const { size, order, lower } = this;
    const diagonal = Array.from(order, (_, i) => matrix[i * size + i]);
    const left = diagonal.slice();
    const share = (i: number): number => left[order[i]] / diagonal[order[i]] || 0;
    for (let i = 0; i < size; i++) order[i] = i;
    // Until the order is known, entry k of the row of L for unknown i is kept in the matrix at (i, order[k]).
    const pivotRow = new Float64Array(size);
    for (this.rank = 0; this.rank < size; this.rank++) {
      const k = this.rank;
      let best = k;
      for (let i = k + 1; i < size; i++) if (share(i) > share(best)) best = i;
      if (share(best) <= DEPENDENCE) break;
      [order[k], order[best]] = [order[best], order[k]];
      const pivot = order[k];
      for (let j = 0; j < k; j++) pivotRow[j] = matrix[pivot * size + order[j]];
      pivotRow[k] = Math.sqrt(left[pivot]);
      lower.set(pivotRow.subarray(0, k + 1), (k * (k + 1)) / 2);
      for (let i = k + 1; i < size; i++) {
        const row = order[i] * size;
        let entry = matrix[row + pivot];
        for (let j = 0; j < k; j++) entry -= matrix[row + order[j]] * pivotRow[j];
        matrix[row + pivot] = entry / pivotRow[k];
        left[order[i]] -= matrix[row + pivot] ** 2;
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
