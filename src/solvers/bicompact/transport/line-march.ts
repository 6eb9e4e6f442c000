/** One factor of the factorised iteration for transport: a march with 2 × 2 matrices along the lines of an axis. */
import { lineOperator } from "../line-operator.js";
import type { TransportAxis } from "./cells.js";

export class LineMarch {
  /** For each cell, the mean and then the downstream node, each as weights of the two right sides and the upstream node. */
  private readonly weights: Float64Array;
  /** On a periodic line, the solution without a right side that starts from 1. */
  private readonly free: Float64Array | undefined;

  /** For the matrix mass·M + weight·a·G. */
  constructor({ speed, widths, periodic }: TransportAxis, mass: number, weight: number) {
    this.weights = lineOperator("means", widths, [mass, weight * speed]);
    for (let at = 0; at < this.weights.length; at += 6) {
      const [upper, a, b, lower, c, d] = this.weights.subarray(at, at + 6);
      const inverse = [d, -b, b * lower - d * upper, -c, a, c * upper - a * lower];
      this.weights.set(
        inverse.map((entry) => entry / (a * d - b * c)),
        at,
      );
    }
    if (!periodic) return;
    this.free = new Float64Array(2 * widths.length + 1);
    this.sweepLine(this.free, 0, 1);
  }

  /**
   * Solves the lines from…to − 1 of a tensor in place, with zero at the inflow, or with both ends equal. Lines that lie
   * side by side in memory are marched together, so that the cost per cell does not grow when the mesh leaves the cache.
   */
  solve(data: Float64Array, stride: number, from: number, to: number): void {
    const slots = this.weights.length / 3 + 1;
    for (let line = from; line < to; ) {
      const across = line % stride;
      const start = across + (line - across) * slots;
      const count = Math.min(stride - across, to - line);
      if (stride === 1) this.sweepLine(data, start, 0);
      else this.sweepBundle(data, start, stride, count);
      this.closeLoops(data, start, stride, count);
      line += count;
    }
  }

  private sweepLine(data: Float64Array, start: number, first: number): void {
    const { weights } = this;
    let node = first;
    data[start] = first;
    for (let k = 0, at = start + 1; k < weights.length; k += 6, at += 2) {
      const upper = data[at];
      const lower = data[at + 1];
      data[at] = weights[k] * upper + weights[k + 1] * lower + weights[k + 2] * node;
      node = weights[k + 3] * upper + weights[k + 4] * lower + weights[k + 5] * node;
      data[at + 1] = node;
    }
  }

  private sweepBundle(data: Float64Array, start: number, stride: number, count: number): void {
    const { weights } = this;
    data.fill(0, start, start + count);
    for (let k = 0, row = start + stride; k < weights.length; k += 6, row += 2 * stride) {
      for (let at = row; at < row + count; at++) {
        const upper = data[at];
        const lower = data[at + stride];
        const node = data[at - stride];
        data[at] = weights[k] * upper + weights[k + 1] * lower + weights[k + 2] * node;
        data[at + stride] = weights[k + 3] * upper + weights[k + 4] * lower + weights[k + 5] * node;
      }
    }
  }

  /** On periodic lines, adds the multiple of the free solution that makes both ends equal. */
  private closeLoops(data: Float64Array, start: number, stride: number, count: number): void {
    const { free } = this;
    if (!free) return;
    const last = free.length - 1;
    for (let at = start; at < start + count; at++) data[at] = data[at + last * stride] / (1 - free[last]);
    for (let slot = 1; slot <= last; slot++)
      for (let at = start; at < start + count; at++) data[at + slot * stride] += data[at] * free[slot];
  }
}
