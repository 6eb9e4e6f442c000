/** A semi-discrete scheme with polynomial right sides and constant coefficients. */
import type { Expr, ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { LimitError } from "../../algebra/limits.js";
import { normalForm } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Span } from "../../language/source.js";
import { writeOut } from "../definitions.js";
import { type Equation, isolate, mapSides, residualOf } from "../equation.js";
import { NotApplicableError } from "../errors.js";
import { AXES } from "../jets.js";
import { claimName } from "../names.js";
import { located, type Parameters } from "../parameters.js";
import { mapGridValues, shiftBetween, shifted } from "../scheme/shift.js";
import { isSite, siteName, siteVariable } from "./sites.js";

const MAX_FIELDS = 8;

/** A name on one sub-lattice, or one of its time derivatives below the highest. */
export interface LatticeField {
  readonly name: string;
  readonly position: readonly Rational[];
  readonly rate: number;
}

/** The time derivative of each field is rates[field] / divisor. */
export interface Lattice {
  readonly fields: readonly LatticeField[];
  readonly indexLetters: readonly string[];
  /** In the variables of `sites.ts` and the parameters. */
  readonly rates: readonly Polynomial[];
  /** In the parameters. */
  readonly divisor: Polynomial;
}

/** Writes out fluxes and other stages. Throws `NotApplicableError` if what is left is not of this class. */
export function latticeOf(
  typed: readonly Equation[],
  { constants }: Pick<Parameters, "constants">,
  indexLetters: readonly string[],
): Lattice {
  const equations = typed.map((each) => located(each.span, () => mapSides(each, (side) => writeOut(side, constants))));
  const highestIn = (equation: Equation): ExprOf<"grid"> | undefined =>
    expr.gridValuesOf(residualOf(equation)).sort((a, b) => b.rate - a.rate)[0];
  const solved = equations.map((equation) => {
    const highest = highestIn(equation);
    const target = highest?.rate ? highest : expr.gridValuesOf(equation.left)[0];
    const value = target && isolate(equation, target);
    if (!target || !value || target.level)
      refuse("this does not give one value or time derivative explicitly", equation.span);
    return { target, value, span: equation.span };
  });
  const evolving = solved.filter(({ target }) => target.rate > 0);
  if (evolving.length === 0) refuse("the scheme has no time derivative", typed[0].span);
  const repeated = evolving.find(({ target }, k) =>
    evolving.slice(0, k).some((other) => sameArray(other.target, target)),
  );
  if (repeated) refuse(`${repeated.target.field} has two equations`, repeated.span);
  const fields = evolving.flatMap(({ target }) =>
    Array.from({ length: target.rate }, (_, rate) => ({ name: target.field, position: positionOf(target), rate })),
  );
  if (fields.length > MAX_FIELDS) throw new LimitError(`the search for invariants takes at most ${MAX_FIELDS} fields`);

  const inSites = (value: Expr, span: Span, depth: number): Expr =>
    mapGridValues(value, (node) => {
      const field = fields.findIndex(
        ({ name, position, rate }) => rate === node.rate && sameArray({ field: name, offsets: position }, node),
      );
      if (field >= 0)
        return expr.symbol(siteName({ field, offsets: node.offsets.map((each) => Number(each.floor())) }));
      const stage = solved.find(({ target }) => target.rate === node.rate && sameArray(target, node));
      const text = formatGridValue(node, indexLetters);
      if (!stage) refuse(`${text} has no equation`, span);
      if (depth > solved.length) refuse(`${text} is given only implicitly`, span);
      return inSites(shifted(stage.value, [], shiftBetween(stage.target, node)), stage.span, depth + 1);
    });
  const origin = indexLetters.map(() => 0);
  const rates = fields.map(({ name, position, rate }, index) => {
    const own = evolving.find(
      ({ target }) => target.rate === rate + 1 && sameArray(target, { field: name, offsets: position }),
    );
    if (!own) return RationalFunction.from(siteVariable(index + 1, origin));
    const atOrigin = expr.grid({ ...own.target, offsets: position });
    const formula = inSites(atOrigin, own.span, 0);
    checkPolynomial(formula, indexLetters, own.span);
    return located(own.span, () => normalForm(formula));
  });
  const { numerators, denominator } = RationalFunction.overCommonDenominator(rates);
  return { fields, indexLetters, rates: numerators, divisor: denominator };
}

/** The grid value that a site stands for. */
export function gridValueAt({ fields }: Pick<Lattice, "fields">, field: number, offsets: readonly number[]): GridValue {
  const { name, position, rate } = fields[field];
  return { field: name, offsets: position.map((each, k) => each.add(Rational.of(offsets[k]))), level: null, rate };
}

/** `u`, `u_t`, and `u_mid` for a second array of one name. */
export function fieldNames({ fields }: Pick<Lattice, "fields">): string[] {
  const taken = new Set<string>();
  return fields.map(({ name, position, rate }) => {
    const isSecond =
      position.some((each) => !each.isZero()) &&
      fields.some((other) => other.name === name && `${other.position}` !== `${position}`);
    return claimName(`${name}${isSecond ? "_mid" : ""}${rate > 0 ? `_${"t".repeat(rate)}` : ""}`, taken);
  });
}

type Placed = Pick<GridValue, "field" | "offsets">;

function positionOf({ offsets }: Placed): Rational[] {
  return offsets.map((offset) => offset.fractionalPart());
}

function sameArray(a: Placed, b: Placed): boolean {
  return a.field === b.field && `${positionOf(a)}` === `${positionOf(b)}`;
}

/** It looks at the formula as typed, since expanding one that is no polynomial may take long. */
function checkPolynomial(formula: Expr, indexLetters: readonly string[], span: Span): void {
  const holdsSite = expr.memoized<boolean>((node, self) =>
    node.kind === "symbol" ? isSite(node.name) : expr.argumentsOf(node).some(self),
  );
  const isWhole = (node: Expr): boolean => node.kind === "number" && node.value.isInteger() && node.value.sign() > 0;
  const isOther = (node: Expr): boolean => node.kind === "call" || (node.kind === "power" && !isWhole(node.args[1]));
  if (expr.nodesOf(formula).some((node) => isOther(node) && holdsSite(node))) {
    refuse("the right side is not a polynomial in the grid values", span);
  }
  const varying = expr
    .symbolsOf(formula)
    .find((name) => name !== "i" && ["t", ...AXES, ...indexLetters].includes(name));
  if (varying) refuse(`the right side depends on ${varying}`, span);
}

function refuse(reason: string, span: Span): never {
  const hint =
    "Invariants are sought for u_t[j] = a polynomial with constant coefficients; a change of variables may give one.";
  throw new NotApplicableError(reason, span, hint);
}
