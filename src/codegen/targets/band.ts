/**
 * Numbers the unknowns of a system so that its matrix is one narrow band. The coupled axes run fastest, so separate
 * lines make separate blocks. Along a periodic axis the points go 0, N−1, 1, N−2, …, which keeps neighbours at most two
 * apart and so turns a cyclic system into a plain one. Numbers in the bounding box that no row claims get the identity.
 */
import type { Kernel, Solve } from "../kernel.js";
import { bracketed, plus } from "./lines.js";

export interface Band {
  readonly solve: Solve;
  /** The identifier of its matrix. */
  readonly name: string;
  /** Integer formulas in the cell counts: the number of unknowns, and how far an entry may lie from the diagonal. */
  readonly size: string;
  readonly width: string;
  /** The number, from 0, of an array's value at these indices. */
  readonly unknown: (array: string, indices: readonly string[], offsets: readonly number[]) => string;
}

export function bandOf(solve: Solve, name: string, kernel: Kernel, cells: readonly string[]): Band {
  const { arrays, rows } = solve;
  const order = [...solve.axes, ...[...kernel.axes.keys()].filter((axis) => !solve.axes.includes(axis))];
  const axes = order.map((axis) => {
    const folds = kernel.axes[axis].periodic && solve.axes.includes(axis);
    const bounds = rows.flatMap(({ region }) => [region[axis].first, region[axis].last]);
    const first = Math.min(0, ...bounds.filter(({ fromEnd }) => !fromEnd).map(({ offset }) => offset));
    const last = Math.max(-1, ...bounds.filter(({ fromEnd }) => fromEnd).map(({ offset }) => offset));
    const reach = Math.max(0, ...rows.flatMap(({ terms }) => terms.map(({ offsets }) => Math.abs(offsets[axis]))));
    return {
      axis,
      folds,
      first,
      count: bracketed(plus(cells[axis], folds ? 0 : last - first + 1)),
      reach: folds ? 2 * reach : reach,
    };
  });
  const times = (...factors: (string | number)[]): string =>
    factors.filter((factor) => factor !== 1).join(" * ") || "1";
  const strideOf = (k: number): (string | number)[] => axes.slice(0, k).map(({ count }) => count);
  const reaches = axes.flatMap(({ reach }, k) => (reach > 0 ? [times(arrays.length * reach, ...strideOf(k))] : []));

  return {
    solve,
    name,
    size: times(arrays.length, ...strideOf(axes.length)),
    width: plus(reaches.join(" + "), arrays.length - 1),
    unknown: (array, indices, offsets) => {
      const places = axes.map(({ axis, folds, first }) =>
        folds
          ? `fold(${plus(indices[axis], offsets[axis])}, ${cells[axis]})`
          : plus(indices[axis], offsets[axis] - first),
      );
      const point = places.reduceRight((outer, place, k) => `${place} + ${axes[k].count} * ${bracketed(outer)}`);
      return plus(arrays.length === 1 ? point : `${arrays.length} * ${bracketed(point)}`, arrays.indexOf(array));
    },
  };
}
