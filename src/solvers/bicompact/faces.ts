/** Boundary data on the faces of an array. They include the derivatives or the means along the face. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { FaceCondition } from "../../model/bicompact/bicompact.js";
import { placesOf, strideOf } from "./mesh.js";
import { following, type Probe, samplerOf, valueProbe } from "./sampling.js";

export interface FacePlace {
  readonly axis: number;
  /** The slot of its values along that axis. Slopes are in the next one. */
  readonly slot: number;
  readonly coordinate: number;
}

const NOT_SMOOTH = ["abs", "sign", "floor", "min", "max", "minmod", "if"];

/**
 * Changing one of the two numbers at a node meets the condition and keeps those of the other faces, where the data agree.
 * So at an edge or a corner just an independent set of the conditions is imposed.
 */
export class Face {
  private readonly places: Int32Array;
  private readonly toSlope: number;
  private readonly data: (t: number) => Float64Array;
  private readonly rates: (t: number) => Float64Array;
  private readonly isSmooth: boolean;

  constructor(
    private readonly condition: FaceCondition,
    { axis, slot, coordinate }: FacePlace,
    names: readonly string[],
    probes: readonly (readonly Probe[])[],
  ) {
    const shape = probes.map(({ length }) => length);
    this.places = placesOf(shape, shape.map(range).with(axis, [slot]));
    this.toSlope = condition.slope === 0 ? 0 : strideOf(shape, axis);
    const onFace = probes.with(axis, [valueProbe(coordinate)]);
    const follow = (formula: Expr): ((t: number) => Float64Array) =>
      following(formula, samplerOf(formula, names, onFace), new Float64Array(this.places.length));
    this.data = follow(condition.data);
    this.rates = follow(differentiate(condition.data, expr.symbol("t")));
    this.isSmooth = isSmoothInTime(condition.data);
  }

  /** Makes a state meet the condition. */
  impose(t: number, state: Float64Array): void {
    const data = this.data(t);
    for (let k = 0; k < data.length; k++) this.set(state, k, data[k]);
  }

  /**
   * Gives the slope of a stage the rate of the data, which keeps the order of the integrator. Data with a jump or a kink
   * in time have no such rate, and are met by the stage known + weight·slope itself.
   */
  imposeRate(t: number, weight: number, known: Float64Array, slope: Float64Array): void {
    const usesRate = this.isSmooth || weight === 0;
    const data = usesRate ? this.rates(t) : this.data(t);
    for (let k = 0; k < data.length; k++) {
      this.set(slope, k, usesRate ? data[k] : (data[k] - this.get(known, k)) / weight);
    }
  }

  private get(array: Float64Array, k: number): number {
    const at = this.places[k];
    return this.condition.value * array[at] + this.condition.slope * array[at + this.toSlope];
  }

  private set(array: Float64Array, k: number, target: number): void {
    const { value, slope } = this.condition;
    const at = this.places[k];
    array[at + this.toSlope] = slope === 0 ? target / value : (target - value * array[at]) / slope;
  }
}

/** A kink under a power above 2, as in max(0, s)^6, is taken to be smoothed by it. A root may have no finite rate. */
function isSmoothInTime(formula: Expr): boolean {
  const isSmooth = expr.memoized<boolean>((node, self) => {
    if (!expr.symbolsOf(node).includes("t")) return true;
    if (node.kind === "call" && NOT_SMOOTH.includes(node.name)) return false;
    if (node.kind === "power" && node.args[1].kind === "number") {
      const [base, exponent] = [node.args[0], node.args[1].value.toNumber()];
      if (exponent > 2 && base.kind === "call" && ["abs", "min", "max"].includes(base.name))
        return base.args.every(self);
      if (exponent > 0 && exponent < 1 && base === expr.symbol("t")) return false;
    }
    return expr.argumentsOf(node).every(self);
  });
  return isSmooth(formula);
}
