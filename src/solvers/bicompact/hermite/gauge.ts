/** The constants in the mixed derivatives, which the equations leave free between Dirichlet or periodic faces. */
import { range, subsets } from "../../../algebra/combinatorics.js";
import { placesOf } from "../mesh.js";
import type { HermiteGrid } from "./grid.js";

/**
 * A copy of a state in which each u_ab is shifted, plane by plane, to agree in the mean with the differences of u_a
 * along b. No value or first derivative changes, but the spline between the nodes needs it.
 */
export function withMixedDerivativesFixed(grid: HermiteGrid, state: Float64Array): Float64Array {
  const { lines, shape } = grid;
  const fixed = state.slice();
  const free = range(lines.length).filter((axis) => lines[axis].faces.every((face) => !face?.slope));
  const slotsOf = (axis: number, parity: number): number[] => range(shape[axis] / 2).map((j) => 2 * j + parity);
  // The third derivatives come last, since they are compared with the second ones.
  for (const parity of range(lines.length - 1)) {
    for (const [first, second] of subsets(free, 2)) {
      const across = shape.map((_, axis) => (axis === first || axis === second ? [0] : slotsOf(axis, parity)));
      const starts = placesOf(
        shape,
        shape.map((_, axis) => (axis === first ? slotsOf(axis, 1) : [0])),
      );
      for (const plane of placesOf(shape, across)) shiftPlane(grid, fixed.subarray(plane), starts, second);
    }
  }
  return fixed;
}

/** Shifts the slopes on the lines of an axis by one constant, so that the trapezoidal rule gives their increments. */
function shiftPlane(
  { lines, shape, strides }: HermiteGrid,
  data: Float64Array,
  starts: Int32Array,
  axis: number,
): void {
  const { widths, low, high } = lines[axis];
  const [length, stride] = [shape[axis], strides[axis]];
  let gap = 0;
  for (const start of starts) {
    const at = (slot: number): number => data[start + (slot % length) * stride];
    for (const [j, width] of widths.entries())
      gap += at(2 * j + 2) - at(2 * j) - (width * (at(2 * j + 1) + at(2 * j + 3))) / 2;
  }
  const shift = gap / (starts.length * (high - low));
  for (const start of starts) for (let slot = 1; slot < length; slot += 2) data[start + slot * stride] += shift;
}
