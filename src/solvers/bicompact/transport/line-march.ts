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
    this.sweep(this.free, 0, 1, 1);
  }

  /** Solves a line in place, with zero at its inflow, or with both ends equal. */
  solve(data: Float64Array, start: number, stride: number): void {
    const { free } = this;
    const last = this.sweep(data, start, stride, 0);
    if (!free) return;
    const first = last / (1 - free[free.length - 1]);
    for (let slot = 0; slot < free.length; slot++) data[start + slot * stride] += first * free[slot];
  }

  /** Gives the value at the far end. */
  private sweep(data: Float64Array, start: number, stride: number, first: number): number {
    const { weights } = this;
    let node = first;
    data[start] = first;
    for (let k = 0, at = start + stride; k < weights.length; k += 6, at += 2 * stride) {
      const upper = data[at];
      const lower = data[at + stride];
      data[at] = weights[k] * upper + weights[k + 1] * lower + weights[k + 2] * node;
      node = weights[k + 3] * upper + weights[k + 4] * lower + weights[k + 5] * node;
      data[at + stride] = node;
    }
    return node;
  }
}
