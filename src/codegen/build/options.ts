import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { writeOut } from "../../model/definitions.js";
import type { Axis } from "../../model/jets.js";
import type { Interval, Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";

export interface KernelOptions {
  /** Gives the domain, boundaries, sources and initial values. Without it the grid is periodic. */
  readonly problem?: Problem;
  /** The domain if there is no problem; [0, 1] along each axis by default. */
  readonly domain?: readonly Interval[];
  /** The order of accuracy that boundary closures and the start-up keep; at least 2, which is the default. */
  readonly order?: number;
  /** Formulas for arbitrary functions, each in the arguments that the equations declare: u²/2 for `f(u)`. */
  readonly functions?: ReadonlyMap<string, Expr>;
  /** Runs the scheme's `uneven` equations. Each formula takes a node of the even grid to its place, as x + sin(2πx)/10. */
  readonly mesh?: ReadonlyMap<Axis, Expr>;
  /** Complex arrays even if the scheme and the problem are real. */
  readonly complex?: boolean;
}

const TYPICAL_PARAMETER = 1.37;

/** The value of a formula for typical parameters and a state of ones, for decisions about the shape of a scheme. */
export function typicalValue(formula: Expr, scheme: Scheme, steps: { dt: number; dx: number }): number {
  const plain = writeOut(formula, scheme.parameters.constants);
  const values = new Map(expr.symbolsOf(plain).map((name) => [name, TYPICAL_PARAMETER]));
  for (const value of expr.gridValuesOf(plain)) values.set(expr.gridKey(value), 1);
  for (const axis of scheme.axes) values.set(axis, 0.5).set(`d${axis}`, steps.dx);
  return evaluate(plain, values.set("dt", steps.dt).set("pi", Math.PI));
}
