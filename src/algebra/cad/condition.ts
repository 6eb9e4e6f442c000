/** Conditions typed by a user, such as `abs(p) + abs(q) <= 1 and r > 0`, evaluated exactly. */
import { cartesianProduct } from "../combinatorics.js";
import type { Expr } from "../expression.js";
import * as expr from "../expression.js";
import { meaningOf, normalForm } from "../normal-form.js";
import type { Polynomial } from "../polynomial.js";
import { type AlgebraicPoint, isRealRadical } from "./point.js";
import { type Relation, satisfies } from "./solution-set.js";

/** Comparisons joined by `and` and `or`. */
export type Condition = Expr;

export const COMPARISONS: readonly string[] = ["<", "<=", "=", "!="];

export function isCondition(node: Expr): boolean {
  if (node.kind !== "call") return false;
  return node.name === "and" || node.name === "or" ? node.args.every(isCondition) : COMPARISONS.includes(node.name);
}

/** Whether a polynomial's variables are symbols and real numbers in radicals. */
export function isRealPolynomial({ variables }: Polynomial): boolean {
  return variables.every(
    (name) => isRealRadical(name) || (!["pi", "i"].includes(name) && meaningOf(name).kind === "symbol"),
  );
}

/** A polynomial with the sign of the value, wherever that is defined. */
function signPolynomial(value: Expr): Polynomial {
  const { numerator, denominator } = normalForm(value);
  return numerator.mul(denominator);
}

/** The value for each way in which the `abs`, `min` and `max` in it can turn out, with what decides between them. */
function branches(node: Expr): { values: Expr[]; gaps: Expr[] } {
  const parts = expr.argumentsOf(node).map(branches);
  const gaps = parts.flatMap((part) => part.gaps);
  const choices = cartesianProduct(parts.map((part) => part.values));
  if (node.kind !== "call" || !["abs", "min", "max"].includes(node.name))
    return { values: parts.length === 0 ? [node] : choices.map((args) => expr.withArguments(node, args)), gaps };
  const rivals = choices.map((args) => (node.name === "abs" ? [args[0], expr.negate(args[0])] : args));
  const between = rivals.flatMap((args) => args.flatMap((a, k) => args.slice(0, k).map((b) => expr.difference(a, b))));
  return { values: [...new Set(rivals.flat())], gaps: [...gaps, ...between] };
}

/** Polynomials on whose signs alone the condition depends; undefined if it is not of that kind. */
export function conditionPolynomials(condition: Condition): Polynomial[] | undefined {
  const polynomials = expr.nodesOf(condition).flatMap((node) => {
    if (node.kind !== "call" || !COMPARISONS.includes(node.name)) return [];
    const { values, gaps } = branches(expr.difference(node.args[0], node.args[1]));
    return [...values, ...gaps].map(signPolynomial);
  });
  return polynomials.every(isRealPolynomial) ? polynomials : undefined;
}

/** The truth of a condition that has `conditionPolynomials`. */
export function conditionAt(condition: Condition, point: AlgebraicPoint): boolean {
  const compare = (a: Expr, b: Expr): number => point.sign(signPolynomial(expr.difference(a, b)));
  const decided = expr.rewrite(condition, (node, self) => {
    if (node.kind !== "call") return undefined;
    const args = node.args.map(self);
    if (node.name === "abs") return compare(args[0], expr.zero) < 0 ? expr.negate(args[0]) : args[0];
    if (node.name === "min" || node.name === "max") return args.toSorted(compare).at(node.name === "min" ? 0 : -1);
    if (node.name === "and") return expr.number(Number(args.every((each) => each === expr.one)));
    if (node.name === "or") return expr.number(Number(args.includes(expr.one)));
    if (!COMPARISONS.includes(node.name)) return undefined;
    return expr.number(Number(satisfies(compare(args[0], args[1]), node.name as Relation)));
  });
  return decided === expr.one;
}
