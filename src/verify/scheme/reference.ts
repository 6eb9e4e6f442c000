/** Solutions to measure a run against. */
import { complexParts } from "../../algebra/complex-parts.js";
import * as expr from "../../algebra/expression.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { compile } from "../../codegen/compile.js";
import type { Axis } from "../../model/jets.js";
import { placeOf } from "../../solvers/solution.js";
import type { Formulas } from "./samples.js";

/** The coordinates of a grid's points along each axis. */
export type Lines = readonly Float64Array[];

export interface Reference {
  /** An unknown on a grid, the first axis running fastest, as re, im, re, im, … */
  readonly at: (unknown: string, t: number, lines: Lines) => Float64Array;
  /** A bound on its own error, once it has been used. */
  readonly accuracy: () => number;
}

export function pointCount(lines: Lines): number {
  return lines.reduce((count, line) => count * line.length, 1);
}

export function formulaReference(formulas: Formulas, axes: readonly Axis[], values: Values): Reference {
  const at: Reference["at"] = (unknown, t, lines) => {
    const formula = compile([...axes, "t"], complexParts()(formulas.get(unknown) ?? expr.zero), values);
    const result = new Float64Array(2 * pointCount(lines));
    const [point, value] = [new Float64Array(axes.length + 1).fill(t), new Float64Array(2)];
    for (let index = 0; 2 * index < result.length; index++) {
      placeOf(index, lines, point);
      formula(point, value);
      result[2 * index] = value[0];
      result[2 * index + 1] = value[1];
    }
    return result;
  };
  return { at, accuracy: () => 0 };
}
