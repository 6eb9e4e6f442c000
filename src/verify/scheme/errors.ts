/** The size of a run's error, and where it sits. */
import type { KernelAxis } from "../../codegen/kernel.js";
import type { Snapshot } from "../../solvers/grid/simulation.js";
import { placeOf } from "../../solvers/solution.js";
import type { ErrorNorms } from "../result.js";
import type { Reference } from "./reference.js";

export interface ErrorField extends ErrorNorms {
  /** The coordinates of the largest error. */
  readonly worst: readonly number[];
  /** The largest error in the middle half of each bounded axis. */
  readonly inner: number;
  /** The largest modulus of the solution. */
  readonly size: number;
}

/** The length that each point stands for: from the middle of the gap on one side to that on the other. */
function weightsOf(line: Float64Array, { low, high, periodic }: KernelAxis): Float64Array {
  const last = line.length - 1;
  const [before, after] = periodic
    ? [line[last] - (high - low), line[0] + (high - low)]
    : [2 * low - line[0], 2 * high - line[last]];
  return line.map((_, j) => ((j < last ? line[j + 1] : after) - (j > 0 ? line[j - 1] : before)) / 2);
}

export function errorOf(
  unknown: string,
  snapshot: Snapshot,
  reference: Reference,
  axes: readonly KernelAxis[],
): ErrorField {
  const { values, imaginary, time, axes: lines } = snapshot;
  const exact = reference.at(unknown, time, lines);
  const weights = lines.map((line, k) => weightsOf(line, axes[k]));
  const [point, weight] = [axes.map(() => 0), axes.map(() => 0)];
  const isInner = ({ low, high, periodic }: KernelAxis, k: number): boolean =>
    periodic || Math.abs(point[k] - (low + high) / 2) <= (high - low) / 4;
  let [l1, l2, max, inner, size, worst] = [0, 0, 0, 0, 0, [...point]];
  for (let index = 0; index < values.length; index++) {
    const [re, im] = [values[index] - exact[2 * index], (imaginary?.[index] ?? 0) - exact[2 * index + 1]];
    const error = Math.sqrt(re * re + im * im);
    placeOf(index, lines, point);
    placeOf(index, weights, weight);
    const volume = weight.reduce((a, b) => a * b);
    l1 += volume * error;
    l2 += volume * error * error;
    size = Math.max(size, Math.abs(exact[2 * index]), Math.abs(exact[2 * index + 1]));
    if (error > max) worst = [...point];
    max = Math.max(max, error);
    if (error > inner && axes.every(isInner)) inner = error;
  }
  return { l1, l2: Math.sqrt(l2), max, worst, inner, size };
}
