import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import type { SparseMatrix } from "./sparse.js";
import type { LinearSolver } from "./vector.js";

/** The preconditioner ILU(0): L·U agrees with A on the pattern of A, and has no other entries in its factors. */
export class IncompleteLU implements LinearSolver {
  private readonly values: Float64Array;
  private readonly diagonal: Int32Array;

  constructor(private readonly matrix: SparseMatrix) {
    const { rows, starts, indices } = matrix;
    const values = matrix.values.slice();
    const diagonal = new Int32Array(rows).map((_, row) => matrix.placeOf(row, row));
    const places = new Int32Array(rows).fill(-1);
    for (let row = 0; row < rows; row++) {
      if (row % 1024 === 1023) checkDeadline();
      for (let k = starts[row]; k < starts[row + 1]; k++) places[indices[k]] = k;
      for (let k = starts[row]; k < diagonal[row]; k++) {
        const pivotRow = indices[k];
        values[k] /= values[diagonal[pivotRow]];
        for (let j = diagonal[pivotRow] + 1; j < starts[pivotRow + 1]; j++) {
          const place = places[indices[j]];
          if (place >= starts[row]) values[place] -= values[k] * values[j];
        }
      }
      if (diagonal[row] < 0 || values[diagonal[row]] === 0) {
        throw new ConvergenceError(`the incomplete factorisation met a zero pivot in row ${row + 1}`);
      }
    }
    this.values = values;
    this.diagonal = diagonal;
  }

  solve(right: Float64Array): void {
    const { rows, starts, indices } = this.matrix;
    const { values, diagonal } = this;
    for (let row = 0; row < rows; row++) {
      let value = right[row];
      for (let k = starts[row]; k < diagonal[row]; k++) value -= values[k] * right[indices[k]];
      right[row] = value;
    }
    for (let row = rows - 1; row >= 0; row--) {
      let value = right[row];
      for (let k = diagonal[row] + 1; k < starts[row + 1]; k++) value -= values[k] * right[indices[k]];
      right[row] = value / values[diagonal[row]];
    }
  }
}
