/** Whether initial values suit a periodic axis, where its two ends meet. */
import { differentiate } from "../../algebra/calculus.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isPiecewise } from "../../algebra/functions.js";
import { samplePoints } from "../../model/problem/solution.js";
import type { Interval, Problem } from "../../model/problem.js";

/** The share of its size by which a formula may differ at the ends, as the tails of a pulse do. */
const MISMATCH = 0.1;

/** Whether smooth initial values, or their slopes, differ at the ends of an axis. Piecewise ones may be meant to. */
export function breaksAtSeam({ initial, domain }: Problem, { axis, low, high }: Interval): boolean {
  const differs = (formula: Expr): boolean => {
    const points = samplePoints([], domain, 0);
    const [first, last] = [low, high].map((end) => points.map((at) => evaluate(formula, new Map(at).set(axis, end))));
    const size = Math.max(...[...first, ...last, ...points.map((at) => evaluate(formula, at))].map(Math.abs));
    return first.some((value, k) => Math.abs(value - last[k]) > MISMATCH * size);
  };
  const smooth = [...initial.values()].filter((formula) => !expr.nodesOf(formula).some(isPiecewise));
  return smooth.some((formula) => differs(formula) || differs(differentiate(formula, expr.symbol(axis))));
}
