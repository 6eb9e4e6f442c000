/** Passes along a periodic axis between values with slopes and values with midpoints, which share one array. */
import { evaluator, toNumber } from "../../../algebra/evaluate.js";
import { toExpr } from "../../../algebra/normal-form.js";
import { RationalFunction } from "../../../algebra/rational-function.js";
import { cellOf, nodeFormulas, POSITION } from "../../../analysis/bicompact/cells.js";
import type { HermiteGrid } from "../hermite/grid.js";

/** The slots of a node and of its two neighbours. */
const REACH = 6;

export class Transfers {
  /** For each axis and node, the weights of the slots within reach. */
  private readonly midpoints: readonly Float64Array[];
  private readonly slopes: readonly Float64Array[];
  private readonly curvatures: readonly Float64Array[];
  private readonly line: Float64Array;

  constructor(private readonly grid: HermiteGrid) {
    const { basis, derivatives } = cellOf("hermite");
    const atMiddle = basis.map((cardinal) => toNumber(cardinal, new Map([[POSITION, 1 / 2]])));
    const formulas = nodeFormulas(RationalFunction.variable("left"), RationalFunction.variable("right"));
    const [slope, curvature] = [formulas.slope, formulas.curvature].map((each) =>
      evaluator(each.map(toExpr), ["left", "right"]),
    );
    const byNode = (weightsOf: (widths: number[]) => number[]): Float64Array[] =>
      grid.lines.map(({ widths }) =>
        Float64Array.from([...widths].flatMap((right, j) => weightsOf([widths.at(j - 1) ?? right, right]))),
      );
    this.midpoints = byNode(([, right]) => [0, 0, ...atMiddle.map((weight, k) => weight * right ** derivatives[k])]);
    this.slopes = byNode((widths) => [...slope(widths), 0]);
    this.curvatures = byNode(curvature);
    this.line = new Float64Array(Math.max(...grid.shape) + REACH - 2);
  }

  /** Each slope gives way to the value of the Hermite cubic at the next midpoint. */
  toPoints(field: Float64Array): void {
    for (const [axis, weights] of this.midpoints.entries()) this.pass(axis, weights, field, field, 0, 1);
  }

  /** Each midpoint gives way to the slope, at the node before it, of the quartic through five points. */
  toHermite(field: Float64Array): void {
    for (const [axis, weights] of this.slopes.entries()) this.pass(axis, weights, field, field, 0, 1);
  }

  /** component ← component + factor·∂p along an axis. Its slopes need p″, from the Hermite quintic on three nodes. */
  addDerivative(component: Float64Array, factor: number, pressure: Float64Array, axis: number): void {
    const stride = this.grid.strides[axis];
    for (let block = 0; block < component.length; block += 2 * stride) {
      for (let at = block; at < block + stride; at++) component[at] += factor * pressure[at + stride];
    }
    this.pass(axis, this.curvatures[axis], pressure, component, 1, factor);
  }

  /** The odd slots of `into` ← keep·themselves + factor·Σ weights·from. */
  private pass(
    axis: number,
    weights: Float64Array,
    from: Float64Array,
    into: Float64Array,
    keep: number,
    factor: number,
  ): void {
    const { line } = this;
    const [length, stride] = [this.grid.shape[axis], this.grid.strides[axis]];
    for (const start of this.grid.starts[axis]) {
      for (let i = 0; i < length; i++) line[i + 2] = from[start + i * stride];
      for (let i = 0; i < 2; i++) {
        line[i] = line[length + i];
        line[length + 2 + i] = line[2 + i];
      }
      for (let i = 0, k = 0, at = start + stride; i < length; i += 2, at += 2 * stride) {
        let total = 0;
        for (let m = 0; m < REACH; m++) total += weights[k++] * line[i + m];
        into[at] = keep * into[at] + factor * total;
      }
    }
  }
}
