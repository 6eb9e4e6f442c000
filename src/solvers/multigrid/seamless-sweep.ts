/** A Gauss–Seidel sweep round a periodic grid that has no first point, and so treats every point as an infinite grid would. */
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";
import type { Level } from "./hierarchy.js";

const MAX_LAPS = 50;
const TOLERANCE = 1e-8;

/** The entries of the operator that reach the unknowns which a sweep in this direction has just passed. */
export function passedEntries({ grid, matrix }: Level, direction: 1 | -1): SparseMatrix {
  const { cells, points } = grid;
  const kinds = matrix.rows / points.length;
  const builder = new SparseBuilder(matrix.rows, matrix.rows);
  for (let row = 0; row < matrix.rows; row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const column = matrix.indices[k];
      const [from, to] = [row, column].map((unknown) => points[Math.floor(unknown / kinds)]);
      const offsets = to.map((place, axis) => ((place - from[axis] + 1.5 * cells) % cells) - cells / 2);
      const ahead = offsets.findLast((offset) => offset !== 0) ?? column - row;
      if (direction * ahead < 0) builder.add(row, column, matrix.values[k]);
    }
  }
  return builder.build();
}

/** The change δ with (D/ω + L)·δ = defect, where L holds the passed entries. The sweep goes round until δ has settled. */
export function seamlessChange(
  { starts, indices, values }: SparseMatrix,
  diagonal: Float64Array,
  defect: Float64Array,
  { damping, direction }: { damping: number; direction: 1 | -1 },
): Float64Array {
  const change = new Float64Array(defect.length);
  for (let lap = 0; lap < MAX_LAPS; lap++) {
    let [moved, size] = [0, 0];
    for (let step = 0; step < change.length; step++) {
      const row = direction > 0 ? step : change.length - 1 - step;
      let rest = defect[row];
      for (let k = starts[row]; k < starts[row + 1]; k++) rest -= values[k] * change[indices[k]];
      const value = (damping * rest) / diagonal[row];
      moved += Math.abs(value - change[row]);
      size += Math.abs(value);
      change[row] = value;
    }
    if (!(moved > TOLERANCE * size)) break;
  }
  return change;
}
