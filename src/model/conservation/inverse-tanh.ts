/** artanh, the usual φ of a Lagrange–Bürmann flux. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { SyntaxOf } from "../../language/syntax.js";

export const INVERSE_TANH: readonly string[] = ["artanh", "atanh", "arctanh"];

/** artanh x = (log(1 + x) − log(1 − x))/2; undefined for a call of anything else. */
export function inverseTanh({ name }: SyntaxOf<"call">, args: readonly Expr[]): Expr | undefined {
  if (!INVERSE_TANH.includes(name) || args.length !== 1) return undefined;
  const [above, below] = [args[0], expr.negate(args[0])].map((x) => expr.call("log", [expr.sum(expr.one, x)]));
  return expr.product(expr.number(0.5), expr.difference(above, below));
}
