/** Values between the nodes of a tensor mesh. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { cellOf, POSITION } from "../../analysis/bicompact/cells.js";
import { withMixedDerivativesFixed } from "./hermite/gauge.js";
import type { HermiteGrid } from "./hermite/grid.js";
import { distinctNodes, type Line, strideOf } from "./mesh.js";

type Weights = readonly { readonly slot: number; readonly weight: number }[];

/** A quintic, whose error is below that of the schemes. */
const LAGRANGE_NODES = 6;

/** The spline of an array of values and slopes. It has a continuous gradient. */
export function splineAt(grid: HermiteGrid, state: Float64Array, point: readonly number[]): number {
  const { basis, derivatives } = cellOf("hermite");
  const { lines, shape } = grid;
  const weights = lines.map(({ nodes, widths }, axis) => {
    const cell = cellAt(nodes, point[axis]);
    const place = new Map([[POSITION, (point[axis] - nodes[cell]) / widths[cell]]]);
    return basis.map((cardinal, k) => ({
      slot: (2 * cell + k) % shape[axis],
      weight: toNumber(cardinal, place) * widths[cell] ** derivatives[k],
    }));
  });
  return contract(withMixedDerivativesFixed(grid, state), shape, weights);
}

/** The polynomial through the nearest of the values at the distinct nodes. */
export function nodalAt(values: Float64Array, lines: readonly Line[], point: readonly number[]): number {
  const shape = lines.map((line) => distinctNodes(line).length);
  const weights = lines.map(({ nodes, periodic, low, high }, axis) => {
    const length = shape[axis];
    const count = Math.min(LAGRANGE_NODES, length);
    const centred = cellAt(nodes, point[axis]) - ((count - 1) >> 1);
    const first = periodic ? centred : Math.min(Math.max(centred, 0), length - count);
    const slots = range(count).map((k) => (first + k + length) % length);
    const places = slots.map((slot, k) => nodes[slot] + Math.floor((first + k) / length) * (high - low));
    return places.map((own, k) => ({
      slot: slots[k],
      weight: places.reduce(
        (product, other) => (other === own ? product : (product * (point[axis] - other)) / (own - other)),
        1,
      ),
    }));
  });
  return contract(values, shape, weights);
}

function cellAt(nodes: Float64Array, place: number): number {
  return Math.max(
    0,
    nodes.subarray(0, -1).findLastIndex((node) => node <= place),
  );
}

function contract(array: Float64Array, shape: readonly number[], weights: readonly Weights[]): number {
  return cartesianProduct(weights).reduce((total, chosen) => {
    const at = chosen.reduce((place, { slot }, axis) => place + slot * strideOf(shape, axis), 0);
    return total + chosen.reduce((product, { weight }) => product * weight, array[at]);
  }, 0);
}
