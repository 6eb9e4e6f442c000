/** Formulas with `abs`, `min`, `max`, `minmod`, `sign` and `if`, as rational functions on open sets. */
import type { Expr, ExprOf } from "../expression.js";
import * as expr from "../expression.js";
import { checkDeadline, LimitError } from "../limits.js";
import { normalForm, toExpr } from "../normal-form.js";
import type { Polynomial } from "../polynomial.js";
import type { RationalFunction } from "../rational-function.js";
import { COMPARISONS, isRealPolynomial } from "./condition.js";
import { OpenSet } from "./open-set.js";

export interface Piece {
  /** The piece is where all of these are positive. */
  readonly where: readonly Polynomial[];
  readonly values: readonly RationalFunction[];
}

interface Branch {
  readonly where: readonly Expr[];
  readonly value: Expr;
}

const SWITCHES = ["abs", "sign", "min", "max", "minmod", ...COMPARISONS];
const MAX_PIECES = 600;

/** A polynomial with the sign of the value. */
export function signPolynomialOf({ numerator, denominator }: RationalFunction): Polynomial {
  const polynomial = numerator.mul(denominator);
  if (!isRealPolynomial(polynomial)) throw new LimitError("the formula is not piecewise rational");
  return polynomial;
}

/**
 * Pieces that cover the set where `within` is positive, but for their edges. They may overlap. Switches that hold none
 * of the `variables` are taken first, since they often remove others.
 */
export function piecesOf(roots: readonly Expr[], variables: readonly string[], within: readonly Polynomial[]): Piece[] {
  const varies = expr.memoized<boolean>((node, self) =>
    node.kind === "symbol" ? variables.includes(node.name) : expr.argumentsOf(node).some(self),
  );
  const pieces: Piece[] = [];
  const split = (formulas: readonly Expr[], where: readonly Polynomial[]): void => {
    checkDeadline();
    const switches = expr.nodesOf(...formulas).filter(isSwitch);
    const next = switches.find((node) => !varies(node)) ?? switches.at(0);
    if (!next) {
      if (pieces.push({ where, values: formulas.map(normalForm) }) > MAX_PIECES)
        throw new LimitError(`the formula has more than ${MAX_PIECES} pieces`);
      return;
    }
    for (const branch of branchesOf(next)) {
      const added = branch.where.map((gap) => signPolynomialOf(normalForm(gap)));
      if (!areCompatible(where, added)) continue;
      split(
        formulas.map((formula) => withBranch(formula, next, branch.value, varies)),
        [...where, ...added.filter((each) => !each.isConstant())],
      );
    }
  };
  split(roots, within);
  return pieces;
}

function isSwitch(node: Expr): node is ExprOf<"call"> {
  return node.kind === "call" && SWITCHES.includes(node.name);
}

/** False only if the polynomials cannot all be positive. */
function areCompatible(known: readonly Polynomial[], added: readonly Polynomial[]): boolean {
  const names = added.flatMap((each) => each.variables);
  const related = [...known.filter((each) => names.some((name) => each.has(name))), ...added];
  return !new OpenSet(related, [...new Set(related.flatMap((each) => each.variables))]).isEmptyAt();
}

/** The formula with a switch replaced, and with the tests and the coefficients that this settles worked out. */
function withBranch(formula: Expr, chosen: Expr, value: Expr, varies: (node: Expr) => boolean): Expr {
  return expr.rewrite(formula, (node, self) => {
    if (node === chosen) return value;
    if (node.kind === "call" && node.name === "if") {
      const test = self(node.args[0]);
      return test.kind === "number" ? self(node.args[test === expr.zero ? 2 : 1]) : undefined;
    }
    const changed = expr.withArguments(node, expr.argumentsOf(node).map(self));
    const isLogical = node.kind === "call" && (node.name === "and" || node.name === "or");
    const isSettled = (node.kind === "sum" || isLogical) && !varies(changed) && !expr.nodesOf(changed).some(isSwitch);
    return isSettled ? toExpr(normalForm(changed)) : changed;
  });
}

function branchesOf({ name, args }: ExprOf<"call">): Branch[] {
  const rivals = [...new Set(args.map((arg) => toExpr(normalForm(arg))))];
  const extreme = (sign: number): Branch[] =>
    rivals.map((value) => ({
      value,
      where: rivals.flatMap((other) => (other === value ? [] : [signed(sign, expr.difference(value, other))])),
    }));
  if (name === "min" || name === "max") return extreme(name === "max" ? 1 : -1);
  if (name === "minmod") {
    if (rivals.includes(expr.zero)) return [{ where: [], value: expr.zero }];
    return [1, -1].flatMap((sign) => [
      ...extreme(-sign).map(({ value, where }) => ({ value, where: [signed(sign, value), ...where] })),
      ...rivals.slice(1).map((other) => ({ value: expr.zero, where: [signed(sign, rivals[0]), signed(-sign, other)] })),
    ]);
  }
  const gap = args.length === 1 ? args[0] : expr.difference(args[0], args[1]);
  const valueFor = (sign: number): Expr => {
    if (name === "abs") return signed(sign, gap);
    return toExpr(normalForm(expr.call(name, [expr.number(sign), expr.zero].slice(0, args.length))));
  };
  if (normalForm(gap).isZero()) return [{ where: [], value: valueFor(0) }];
  if (valueFor(1) === valueFor(-1)) return [{ where: [], value: valueFor(1) }];
  return [1, -1].map((sign) => ({ where: [signed(sign, gap)], value: valueFor(sign) }));
}

function signed(sign: number, value: Expr): Expr {
  return expr.product(expr.number(sign), value);
}
