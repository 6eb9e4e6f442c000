import { differentiate } from "../algebra/calculus.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { normalForm } from "../algebra/normal-form.js";
import type { Span } from "../language/source.js";

export interface Equation {
  readonly left: Expr;
  readonly right: Expr;
  readonly span: Span;
}

export function residualOf({ left, right }: Equation): Expr {
  return expr.difference(left, right);
}

/** The equation with both sides changed alike. */
export function mapSides<E extends Equation>(equation: E, change: (side: Expr) => Expr): E {
  return { ...equation, left: change(equation.left), right: change(equation.right) };
}

/** The value of a symbol or grid value that the equation holds linearly, in a form close to what was typed. */
export function isolate(equation: Equation, unknown: Expr): Expr | undefined {
  const holds = expr.memoized<boolean>((node, self) => node === unknown || expr.argumentsOf(node).some(self));
  const residual = residualOf(equation);
  const slope = differentiate(residual, unknown);
  if (holds(slope) || normalForm(slope).isZero()) return undefined;

  // Undo the sums and products round the unknown, as on paper, for as long as it stands in one place.
  let [side, value] = holds(equation.left) ? [equation.left, equation.right] : [equation.right, equation.left];
  while (!holds(value) && (side.kind === "sum" || side.kind === "product")) {
    const [inner, ...more] = side.args.filter(holds);
    const others = side.args.filter((arg) => !holds(arg));
    if (more.length > 0) break;
    value = side.kind === "sum" ? moveTerms(value, others) : expr.quotient(value, expr.product(...others));
    side = inner;
  }
  if (side === unknown && !holds(value)) return value;
  if (expr.nodesOf(residual).some((node) => node.kind === "call" && holds(node))) return undefined;
  const rest = expr.rewrite(residual, (node) => (node === unknown ? expr.zero : undefined));
  return expr.quotient(expr.negate(rest), slope);
}

function moveTerms(value: Expr, terms: readonly Expr[]): Expr {
  return expr.sum(...terms.map(expr.negate), value);
}
