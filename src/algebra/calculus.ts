import type { Expr } from "./expression.js";
import * as expr from "./expression.js";
import { builtIns } from "./functions.js";

/** The derivation that takes each symbol and grid value to `slopeOf` it, extended by the chain rule. */
export function derivation(slopeOf: (leaf: Expr) => Expr): (node: Expr) => Expr {
  return expr.memoized<Expr>((node, self) => {
    if (node.kind === "number") return expr.zero;
    if (node.kind === "symbol" || node.kind === "grid") return slopeOf(node);
    const args: readonly Expr[] = node.args;
    const slopes = args.map(self);
    if (slopes.every((slope) => slope === expr.zero)) return expr.zero;
    if (node.kind === "sum") return expr.sum(...slopes);
    if (node.kind === "product") return expr.sum(...slopes.map((slope, k) => expr.product(...args.with(k, slope))));
    if (node.kind === "power") {
      const [base, exponent] = args;
      return expr.sum(
        expr.product(exponent, expr.power(base, expr.difference(exponent, expr.one)), slopes[0]),
        expr.product(node, expr.call("log", [base]), slopes[1]),
      );
    }
    const builtIn = builtIns.get(node.name);
    if (builtIn) return builtIn.derivative(args, slopes);
    const partial = (k: number): Expr => expr.call(node.name, args, [...node.partials, k].sort());
    return expr.sum(...slopes.map((slope, k) => expr.product(partial(k), slope)));
  });
}

/** The partial derivative by a symbol or a grid value. */
export function differentiate(node: Expr, variable: Expr): Expr {
  return derivation((leaf) => (leaf === variable ? expr.one : expr.zero))(node);
}
