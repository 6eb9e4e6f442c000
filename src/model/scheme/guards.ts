import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";

/** A number this small beside grid values is read as a guard against division by zero. */
const LARGEST_GUARD = 1e-5;

export function withoutGuards(root: Expr): Expr {
  const holds = (node: Expr): boolean => expr.gridValuesOf(node).length > 0;
  const isGuard = (node: Expr): boolean => node.kind === "number" && node.value.abs().toNumber() <= LARGEST_GUARD;
  return expr.rewrite(root, (node, self) => {
    if ((node.kind !== "sum" && node.kind !== "call") || !holds(node)) return undefined;
    return expr.withArguments(
      node,
      node.args.map((arg) => (isGuard(arg) ? expr.zero : self(arg))),
    );
  });
}
