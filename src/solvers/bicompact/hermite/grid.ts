/** Arrays that hold a value and its mixed first derivatives at each node: along every axis, value, slope, value, …. */
import { range } from "../../../algebra/combinatorics.js";
import type { Expr } from "../../../algebra/expression.js";
import { sizeOf } from "../../../codegen/layout.js";
import { lineOperator } from "../line-operator.js";
import { distinctNodes, type Line, lineStarts, placesOf, strideOf, valuesAt } from "../mesh.js";
import { hermiteProbes, meanProbes, type Probe, type Sampler, samplerOf } from "../sampling.js";

/** A variation below this share of the values is the error of the iteration. */
const FLAT = 1e-6;

export class HermiteGrid {
  readonly names: readonly string[];
  readonly shape: readonly number[];
  readonly size: number;
  readonly strides: readonly number[];
  readonly starts: readonly Int32Array[];
  /** The places of the values at the nodes. */
  readonly nodes: Int32Array;
  /** M along each axis. */
  readonly mass: readonly Float64Array[];

  constructor(readonly lines: readonly Line[]) {
    const shape = lines.map((line) => 2 * distinctNodes(line).length);
    this.names = lines.map(({ axis }) => axis);
    this.shape = shape;
    this.size = sizeOf(shape);
    this.strides = lines.map((_, axis) => strideOf(shape, axis));
    this.starts = lines.map((_, axis) => lineStarts(shape, axis));
    this.nodes = placesOf(
      shape,
      shape.map((slots) => range(slots / 2).map((j) => 2 * j)),
    );
    this.mass = lines.map(({ widths }) => lineOperator("hermite", widths, [1]));
  }

  probes(): Probe[][] {
    return this.lines.map((line) => hermiteProbes(distinctNodes(line)));
  }

  /** A formula at t = 0, with its derivatives. */
  sample(formula: Expr): Float64Array {
    const state = new Float64Array(this.size);
    samplerOf(formula, this.names, this.probes())(0, state);
    return state;
  }

  /** Φ: the means over the cells of a source and of its mixed derivatives, in the slots of the equations. */
  sourceSampler(formula: Expr): Sampler {
    const none: Probe = { points: [], weights: [] };
    const probes = this.lines.map(({ nodes, widths, periodic }) => {
      const means = meanProbes(nodes, formula, this.names);
      const rows = [...widths].flatMap((width, j): Probe[] => [
        means[2 * j + 1],
        { points: [nodes[j], nodes[j + 1]], weights: [-1 / width, 1 / width] },
      ]);
      return periodic ? rows : [none, ...rows, none];
    });
    return samplerOf(formula, this.names, probes);
  }

  /** The values at the nodes, or the derivatives there along an axis. */
  nodalValues(state: Float64Array, axis?: number): Float64Array {
    return valuesAt(state.subarray(axis === undefined ? 0 : this.strides[axis]), this.nodes);
  }

  /** Σ|Δu − h·(v_j + v_j+1)/2| over Σ|Δu|, on all edges: about (k·h)²/12 for a wave, and near 1 if the slopes are wrong. */
  slopeDefect(state: Float64Array): number {
    let [defect, variation] = [0, 0];
    for (const [axis, { widths }] of this.lines.entries()) {
      const [stride, length] = [this.strides[axis], this.shape[axis]];
      for (const at of this.nodes) {
        const slot = Math.floor(at / stride) % length;
        if (slot + 2 === length) continue;
        const rise = state[at + 2 * stride] - state[at];
        defect += Math.abs(rise - (widths[slot / 2] * (state[at + stride] + state[at + 3 * stride])) / 2);
        variation += Math.abs(rise) + FLAT * Math.abs(state[at]);
      }
    }
    return variation > 0 ? defect / variation : 0;
  }

  /** into ← keep·into + (the rows of each cell)·from along an axis, with `keep` 0 or 1. The arrays may be the same. */
  applyAlong(axis: number, rows: Float64Array, from: Float64Array, into: Float64Array, keep: 0 | 1): void {
    const [stride, starts] = [this.strides[axis], this.starts[axis]];
    const { periodic } = this.lines[axis];
    const [shift, last] = [periodic ? 0 : stride, (this.shape[axis] - 1) * stride];
    for (let line = 0; line < starts.length; line++) {
      const start = starts[line];
      const firstValue = from[start];
      const firstSlope = from[start + stride];
      let value = firstValue;
      let slope = firstSlope;
      for (let k = 0, at = start; k < rows.length; k += 8, at += 2 * stride) {
        const wraps = periodic && k + 8 === rows.length;
        const nextValue = wraps ? firstValue : from[at + 2 * stride];
        const nextSlope = wraps ? firstSlope : from[at + 3 * stride];
        const upper = rows[k] * value + rows[k + 1] * slope + rows[k + 2] * nextValue + rows[k + 3] * nextSlope;
        const lower = rows[k + 4] * value + rows[k + 5] * slope + rows[k + 6] * nextValue + rows[k + 7] * nextSlope;
        into[at + shift] = keep ? into[at + shift] + upper : upper;
        into[at + shift + stride] = keep ? into[at + shift + stride] + lower : lower;
        value = nextValue;
        slope = nextSlope;
      }
      if (periodic) continue;
      into[start] = 0;
      into[start + last] = 0;
    }
  }
}
