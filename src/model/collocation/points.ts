/** The points at which rows are written, in a cell or on a face that runs from −1 to 1 along each axis. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { gaussLegendre } from "../../numerics/quadrature.js";

export interface Site {
  readonly point: readonly number[];
  /** The weight of its rows. The squares average 1 over a set. */
  readonly weight: number;
}

/** The place of the outermost points in the sets that have no Gauss rule. */
const USUAL_REACH = 0.6;
const MOST_PER_AXIS = 12;

/** `count` Gauss points along each axis. With `reach` they are stretched to end there, and all count alike. */
export function latticeSites(dimension: number, count: number, reach?: number): Site[] {
  const { nodes, weights } = gaussLegendre(count);
  const stretch = reach === undefined || count === 1 ? 1 : reach / nodes[count - 1];
  return cartesianProduct(range(dimension).map(() => range(count))).map((indices) => ({
    point: indices.map((k) => stretch * nodes[k]),
    weight: reach === undefined ? Math.sqrt(indices.reduce((total, k) => (total * weights[k] * count) / 2, 1)) : 1,
  }));
}

/** The sets of collocation points by their size: a lattice, the points ±ω on the axes, or those and the corners ±ω. */
export function cellSets(dimension: number, omega?: number): Map<number, () => Site[]> {
  const reach = omega ?? USUAL_REACH;
  const onAxes = (): Site[] =>
    range(dimension).flatMap((axis) =>
      [-reach, reach].map((place) => ({ point: range(dimension).map((k) => (k === axis ? place : 0)), weight: 1 })),
    );
  return new Map([
    [2 * dimension, onAxes],
    [2 * dimension + 2 ** dimension, () => [...onAxes(), ...latticeSites(dimension, 2, reach)]],
    ...range(MOST_PER_AXIS).map((k) => [(k + 1) ** dimension, () => latticeSites(dimension, k + 1, omega)] as const),
  ]);
}

/**
 * The sets of matching points by their number on all faces together. A set lists the points of the low and of the high
 * face, along the axes that follow the face's own in cyclic order. The set of 12 takes one diagonal of each.
 */
export function faceSets(dimension: number, zeta?: number): Map<number, () => Site[][]> {
  const sets = new Map<number, () => Site[][]>(
    range(MOST_PER_AXIS).map((k) => [
      2 * dimension * (k + 1) ** (dimension - 1),
      () => [0, 1].map(() => latticeSites(dimension - 1, k + 1, zeta)),
    ]),
  );
  const diagonals = (): Site[][] =>
    [-1, 1].map((sign) => latticeSites(2, 2, zeta ?? USUAL_REACH).filter(({ point: [a, b] }) => sign * a * b > 0));
  return dimension === 3 ? sets.set(12, diagonals) : sets;
}
