import { SingularMatrixError } from "./errors.js";
import { type LinearOperator, type LinearSolver, swapEntries } from "./vector.js";

/** A square matrix with `lower` diagonals below the main one and `upper` above it. In a cyclic one they wrap around. */
export class BandedMatrix implements LinearOperator {
  /** Row by row, offsets −lower…upper. */
  readonly entries: Float64Array;

  constructor(
    readonly size: number,
    readonly lower: number,
    readonly upper: number,
    readonly cyclic = false,
  ) {
    this.entries = new Float64Array(size * (lower + upper + 1));
  }

  /** Adds to the entry in column row + offset. */
  add(row: number, offset: number, value: number): void {
    if (offset < -this.lower || offset > this.upper || this.columnOf(row, offset) < 0) {
      throw new RangeError(`offset ${offset} of row ${row} lies outside the band`);
    }
    this.entries[this.placeOf(row, offset)] += value;
  }

  at(row: number, offset: number): number {
    return this.entries[this.placeOf(row, offset)];
  }

  /** The column at an offset from the diagonal, or −1 past the edge of a matrix that is not cyclic. */
  columnOf(row: number, offset: number): number {
    const column = row + offset;
    if (column >= 0 && column < this.size) return column;
    return this.cyclic ? ((column % this.size) + this.size) % this.size : -1;
  }

  apply(x: Float64Array, result: Float64Array): void {
    for (let row = 0; row < this.size; row++) {
      let total = 0;
      for (let offset = -this.lower; offset <= this.upper; offset++) {
        const column = this.columnOf(row, offset);
        if (column >= 0) total += this.at(row, offset) * x[column];
      }
      result[row] = total;
    }
  }

  private placeOf(row: number, offset: number): number {
    return row * (this.lower + this.upper + 1) + this.lower + offset;
  }
}

/** The fill of a cyclic matrix decays geometrically; cutting it off here keeps slow subnormal numbers out. */
const NEGLIGIBLE = 1e-120;

/**
 * LU of a banded matrix with partial pivoting. Numbering the unknowns 0, n − 1, 1, n − 2, … turns a cyclic band into
 * a plain one of twice the width, so it needs no diagonal dominance either. After construction nothing is allocated.
 */
export class BandedLU implements LinearSolver {
  private readonly below: number;
  private readonly above: number;
  /** Entry (i, j) is at i·stride + j + below. */
  private readonly stride: number;
  private readonly entries: Float64Array;
  private readonly swaps: Int32Array;
  private readonly positions: Int32Array;
  private readonly work: Float64Array;

  constructor(private readonly matrix: BandedMatrix) {
    const { size, lower, upper, cyclic } = matrix;
    this.below = cyclic ? 2 * Math.max(lower, upper) : lower;
    this.above = this.below + (cyclic ? this.below : upper);
    this.stride = this.below + this.above;
    this.entries = new Float64Array(size * (this.stride + 1));
    this.swaps = new Int32Array(size);
    this.positions = new Int32Array(size).map((_, i) => (cyclic ? Math.min(2 * i, 2 * (size - i) - 1) : i));
    this.work = new Float64Array(cyclic ? size : 0);
    this.refactor();
  }

  /** Factors the matrix again after its entries have changed. Throws `SingularMatrixError` at a zero pivot. */
  refactor(): void {
    const { matrix, entries, positions } = this;
    entries.fill(0);
    for (let row = 0; row < matrix.size; row++) {
      for (let offset = -matrix.lower; offset <= matrix.upper; offset++) {
        const column = matrix.columnOf(row, offset);
        if (column >= 0) entries[this.rowStart(positions[row]) + positions[column]] += matrix.at(row, offset);
      }
    }
    for (let k = 0; k < matrix.size; k++) this.eliminate(k);
  }

  solve(right: Float64Array): void {
    const { work, positions } = this;
    for (let i = 0; i < work.length; i++) work[positions[i]] = right[i];
    this.substitute(this.matrix.cyclic ? work : right);
    for (let i = 0; i < work.length; i++) right[i] = work[positions[i]];
  }

  private rowStart(row: number): number {
    return row * this.stride + this.below;
  }

  private eliminate(k: number): void {
    const { entries } = this;
    const lastRow = Math.min(k + this.below, this.matrix.size - 1);
    const lastColumn = Math.min(k + this.above, this.matrix.size - 1);
    let best = k;
    for (let i = k + 1; i <= lastRow; i++) {
      if (Math.abs(entries[this.rowStart(i) + k]) > Math.abs(entries[this.rowStart(best) + k])) best = i;
    }
    this.swaps[k] = best;
    const pivotRow = this.rowStart(k);
    const pivot = entries[this.rowStart(best) + k];
    if (pivot === 0) throw new SingularMatrixError(this.positions.indexOf(k));
    for (let j = k; j <= lastColumn; j++) {
      swapEntries(entries, pivotRow + j, this.rowStart(best) + j);
      if (Math.abs(entries[pivotRow + j]) < NEGLIGIBLE * Math.abs(pivot)) entries[pivotRow + j] = 0;
    }
    for (let i = k + 1; i <= lastRow; i++) {
      const row = this.rowStart(i);
      const ratio = entries[row + k] / pivot;
      const multiplier = Math.abs(ratio) < NEGLIGIBLE ? 0 : ratio;
      entries[row + k] = multiplier;
      for (let j = k + 1; j <= lastColumn; j++) entries[row + j] -= multiplier * entries[pivotRow + j];
    }
  }

  private substitute(x: Float64Array): void {
    const { entries, swaps } = this;
    const last = this.matrix.size - 1;
    for (let k = 0; k <= last; k++) {
      if (swaps[k] !== k) swapEntries(x, k, swaps[k]);
      for (let i = Math.min(k + this.below, last); i > k; i--) x[i] -= entries[this.rowStart(i) + k] * x[k];
    }
    for (let k = last; k >= 0; k--) {
      const row = this.rowStart(k);
      let value = x[k];
      for (let j = Math.min(k + this.above, last); j > k; j--) value -= entries[row + j] * x[j];
      x[k] = value / entries[row + k];
    }
  }
}
