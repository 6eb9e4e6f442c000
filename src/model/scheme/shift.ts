import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { type Axis, stepOf } from "../jets.js";

/** A displacement in steps. */
export interface Shift {
  readonly offsets: readonly Rational[];
  readonly level: Rational | null;
}

/** The displacement that takes one grid value to another. */
export function shiftBetween(from: Shift, to: Shift): Shift {
  const level = from.level && to.level ? to.level.sub(from.level) : null;
  return { offsets: to.offsets.map((offset, k) => offset.sub(from.offsets[k])), level };
}

/** x + offset·dx. */
export function coordinateAt(variable: string, offset: Rational): Expr {
  return expr.sum(expr.symbol(variable), expr.product(expr.number(offset), expr.symbol(stepOf(variable))));
}

/** The same formula at another point and time: grid values and coordinates move together. */
export function shifted(value: Expr, axes: readonly Axis[], { offsets, level }: Shift): Expr {
  const along = (k: number): Rational => offsets[k] ?? Rational.zero;
  return expr.rewrite(value, (node) => {
    if (node.kind === "grid") {
      const moved = node.offsets.map((offset, k) => offset.add(along(k)));
      return expr.grid({ ...node, offsets: moved, level: node.level && level ? node.level.add(level) : node.level });
    }
    if (node.kind !== "symbol") return undefined;
    if (node.name === "t") return coordinateAt("t", level ?? Rational.zero);
    const k = (axes as readonly string[]).indexOf(node.name);
    return k < 0 ? undefined : coordinateAt(node.name, along(k));
  });
}

/** Replaces each grid value for which `change` gives an expression. */
export function mapGridValues(value: Expr, change: (node: Expr & GridValue) => Expr | undefined): Expr {
  return expr.rewrite(value, (node) => (node.kind === "grid" ? change(node) : undefined));
}
