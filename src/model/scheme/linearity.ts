import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isPiecewise } from "../../algebra/functions.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { isCoordinate } from "../jets.js";
import type { Scheme } from "./scheme.js";

/**
 * Whether every term is one grid value times a smooth function of the parameters and steps, as typed.
 * It is a quick test on the shape of the equations; `stencilOf` says more, at the cost of differentiating them.
 */
export function isPlainLinear({ equations, parameters }: Scheme): boolean {
  const degree = expr.memoized<number>((node: Expr, self) => {
    if (node.kind === "grid") return 1;
    if (node.kind === "symbol") return isCoordinate(node.name) ? Number.NaN : 0;
    const degrees = expr.argumentsOf(node).map(self);
    if (node.kind === "product") return degrees.reduce((a, b) => a + b);
    if (node.kind === "sum") return degrees.every((each) => each === degrees[0]) ? degrees[0] : Number.NaN;
    const piecewise = isPiecewise(node);
    return !piecewise && degrees.every((each) => each === 0) ? 0 : Number.NaN;
  });
  return equations.every((equation) => degree(writeOut(residualOf(equation), parameters.constants)) === 1);
}
