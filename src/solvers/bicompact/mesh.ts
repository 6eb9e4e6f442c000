/** A tensor mesh, and arrays on it with the first axis fastest. */
import { range } from "../../algebra/combinatorics.js";
import { sizeOf } from "../../codegen/layout.js";
import { InputError } from "../../language/errors.js";
import type { Bicompact, MeshAxis } from "../../model/bicompact/bicompact.js";

/** One axis of the mesh. The nodes include both ends, also where it is periodic. */
export interface Line extends MeshAxis {
  readonly nodes: Float64Array;
  readonly widths: Float64Array;
}

const USUAL_CELLS = [64, 32, 16];

/** The cells along each axis. Without a number, an axis whose nodes are listed keeps them. */
export function cellCounts({ axes, method }: Bicompact, cells = method.cells): number[] {
  return axes.map((axis) => cells ?? axis.cells ?? USUAL_CELLS[axes.length - 1]);
}

export function lineOf(axis: MeshAxis, cells: number): Line {
  const { low, high, stretch } = axis;
  const nodes = Float64Array.from(range(cells + 1), (j) => stretch?.(j / cells) ?? low + ((high - low) * j) / cells);
  const widths = Float64Array.from(range(cells), (j) => (stretch ? nodes[j + 1] - nodes[j] : (high - low) / cells));
  if (!widths.every((width) => width > 0))
    throw new InputError(`the nodes of the mesh do not ascend along ${axis.axis}`);
  return { ...axis, nodes, widths };
}

/** The nodes that carry their own values: on a periodic axis, all but the last. */
export function distinctNodes({ nodes, periodic }: Line): Float64Array {
  return periodic ? nodes.subarray(0, -1) : nodes;
}

/** The volume that each distinct node stands for in the trapezoidal rule. */
export function nodeVolumes(lines: readonly Line[]): Float64Array {
  return lines.reduce((inner, line) => {
    const { widths, periodic } = line;
    const before = periodic ? widths[widths.length - 1] : 0;
    const own = distinctNodes(line).map((_, j) => ((j > 0 ? widths[j - 1] : before) + (widths[j] ?? 0)) / 2);
    const volumes = new Float64Array(inner.length * own.length);
    return volumes.map((_, k) => inner[k % inner.length] * own[Math.floor(k / inner.length)]);
  }, Float64Array.of(1));
}

export function shortestCell({ widths }: Pick<Line, "widths">): number {
  return widths.reduce((least, width) => Math.min(least, width));
}

export function strideOf(shape: readonly number[], axis: number): number {
  return sizeOf(shape.slice(0, axis));
}

/** Where each line along an axis begins. */
export function lineStarts(shape: readonly number[], axis: number): Int32Array {
  const stride = strideOf(shape, axis);
  const starts = new Int32Array(sizeOf(shape) / shape[axis]);
  return starts.map((_, line) => (line % stride) + Math.floor(line / stride) * stride * shape[axis]);
}

/** The places in an array of all the entries that have one of the given indices along each axis. */
export function placesOf(shape: readonly number[], indices: readonly (readonly number[])[]): Int32Array {
  return indices.reduce((inner, own, axis) => {
    const stride = strideOf(shape, axis);
    const places = new Int32Array(inner.length * own.length);
    return places.map((_, k) => inner[k % inner.length] + stride * own[Math.floor(k / inner.length)]);
  }, Int32Array.of(0));
}

export function valuesAt(array: Float64Array, places: Int32Array): Float64Array {
  return new Float64Array(places.length).map((_, k) => array[places[k]]);
}

/** The largest absolute value at some places; NaN if any is. */
export function largestAt(array: Float64Array, places: Int32Array): number {
  let largest = 0;
  for (let k = 0; k < places.length; k++) largest = Math.max(largest, Math.abs(array[places[k]]));
  return largest;
}
