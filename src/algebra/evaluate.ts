/** Floating-point values of exact objects. */
import type { Expr } from "./expression.js";
import * as expr from "./expression.js";
import { builtIns } from "./functions.js";
import { toExpr } from "./normal-form.js";
import type { RationalFunction } from "./rational-function.js";

/** base^exponent, with the real root of a negative base where the exponent's denominator is odd. */
function realPower(base: number, exponent: number, exact: Expr): number {
  if (base >= 0 || exact.kind !== "number" || exact.value.denominator % 2n === 0n) return base ** exponent;
  return (exact.value.numerator % 2n === 0n ? 1 : -1) * (-base) ** exponent;
}

/** The real value; NaN if it is complex, or if a symbol, a grid value or an arbitrary function has no value. */
export function evaluate(root: Expr, values: ReadonlyMap<string, number> = new Map()): number {
  return expr.memoized<number>((node, self) => {
    switch (node.kind) {
      case "number":
        return node.value.toNumber();
      case "symbol":
        return values.get(node.name) ?? (node.name === "pi" ? Math.PI : Number.NaN);
      case "grid":
        return values.get(expr.gridKey(node)) ?? Number.NaN;
      case "sum":
        return node.args.reduce((total, term) => total + self(term), 0);
      case "product":
        return node.args.reduce((total, factor) => total * self(factor), 1);
      case "power":
        return realPower(self(node.args[0]), self(node.args[1]), node.args[1]);
      default: {
        const args = node.args.map(self);
        const needed = node.name === "if" ? args.slice(0, 1) : args;
        return needed.some(Number.isNaN) ? Number.NaN : (builtIns.get(node.name)?.value(...args) ?? Number.NaN);
      }
    }
  })(root);
}

/** The real value of a rational function; see `evaluate`. */
export function toNumber(value: RationalFunction, values?: ReadonlyMap<string, number>): number {
  return value.toRational()?.toNumber() ?? evaluate(toExpr(value), values);
}
