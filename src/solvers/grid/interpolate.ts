/** Values between the points of a grid, by tensor products of Lagrange polynomials. */
import { range } from "../../algebra/combinatorics.js";
import type { KernelAxis } from "../../codegen/kernel.js";
import { sizeOf } from "../../codegen/layout.js";

const ON_A_POINT = 1e-9;

/**
 * Takes values on evenly spaced points to other points, one axis at a time. Each new value comes from the `count` nearest
 * old ones: round the ends of a periodic axis, and from one side at a boundary.
 */
export function interpolate(
  values: Float64Array,
  from: readonly Float64Array[],
  to: readonly Float64Array[],
  axes: readonly KernelAxis[],
  count: number,
): Float64Array {
  const shape = from.map(({ length }) => length);
  return axes.reduce((old, { periodic }, axis) => {
    const [points, targets] = [from[axis], to[axis]];
    if (points.length === targets.length && points[0] === targets[0]) return old;
    const [inner, outer] = [sizeOf(shape.slice(0, axis)), sizeOf(shape.slice(axis + 1))];
    const result = new Float64Array(inner * targets.length * outer);
    for (const [target, place] of targets.entries()) {
      for (const { index, weight } of weightsAt(place, points, periodic, count)) {
        for (let block = 0; block < outer; block++) {
          const [into, source] = [(block * targets.length + target) * inner, (block * points.length + index) * inner];
          for (let k = 0; k < inner; k++) result[into + k] += weight * old[source + k];
        }
      }
    }
    shape[axis] = targets.length;
    return result;
  }, values);
}

function weightsAt(
  place: number,
  points: Float64Array,
  periodic: boolean,
  wanted: number,
): { index: number; weight: number }[] {
  const { length } = points;
  const position = ((place - points[0]) / (points[length - 1] - points[0])) * (length - 1);
  const count = Math.abs(position - Math.round(position)) < ON_A_POINT ? 1 : Math.min(wanted, length);
  const centred = Math.round(position - (count - 1) / 2);
  const first = periodic ? centred : Math.min(Math.max(centred, 0), length - count);
  const nodes = range(count).map((k) => first + k);
  return nodes.map((node) => ({
    index: (node + length * count) % length,
    weight: nodes.reduce(
      (product, other) => (other === node ? product : (product * (position - other)) / (node - other)),
      1,
    ),
  }));
}
