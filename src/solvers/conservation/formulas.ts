/** Short forms for the formulas of numerical fluxes. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";

export type Vector = readonly Expr[];

export function times(factor: number, ...values: Expr[]): Expr {
  return expr.product(expr.number(factor), ...values);
}

export function mean(a: Expr, b: Expr): Expr {
  return a === b ? a : times(0.5, expr.sum(a, b));
}

export function differences(a: Vector, b: Vector): Expr[] {
  return a.map((value, k) => (value === b[k] ? expr.zero : expr.difference(value, b[k])));
}

export function absolute(value: Expr): Expr {
  return value.kind === "number" ? expr.number(value.value.abs()) : expr.call("abs", [value]);
}

export function largest(values: Vector): Expr {
  return extreme("max", values);
}

export function smallest(values: Vector): Expr {
  return extreme("min", values);
}

export function minmod(...values: Expr[]): Expr {
  return values.includes(expr.zero) ? expr.zero : expr.call("minmod", values);
}

/** `yes` where a < b, and `no` elsewhere. */
export function ifLess(a: Expr, b: Expr, yes: Expr, no: Expr): Expr {
  return expr.call("if", [expr.call("<", [a, b]), yes, no]);
}

/** a/b, and 0 where b = 0. */
export function ratioOrZero(a: Expr, b: Expr): Expr {
  return expr.call("if", [expr.call("=", [b, expr.zero]), expr.zero, expr.quotient(a, b)]);
}

/** Σ weights[k]·vectors[k]. */
export function combination(weights: Vector, vectors: readonly Vector[]): Expr[] {
  return vectors[0].map((_, i) =>
    expr.dot(
      weights,
      vectors.map((vector) => vector[i]),
    ),
  );
}

/** |z|, rounded off to (z² + δ²)/(2δ) where |z| < δ: Harten's entropy fix. */
export function entropyFixed(speed: Expr, delta: Expr): Expr {
  if (delta === expr.zero) return absolute(speed);
  const rounded = expr.quotient(expr.sum(expr.power(speed, 2), expr.power(delta, 2)), times(2, delta));
  return ifLess(absolute(speed), delta, rounded, absolute(speed));
}

function extreme(name: "min" | "max", values: Vector): Expr {
  const numbers = values.filter((value) => value.kind === "number").sort((a, b) => a.value.compare(b.value));
  const best = name === "min" ? numbers.slice(0, 1) : numbers.slice(-1);
  const distinct = [...new Set([...best, ...values.filter(({ kind }) => kind !== "number")])];
  return distinct.length === 1 ? distinct[0] : expr.call(name, distinct);
}
