/** A design problem, or one family of its solutions, handed to the search. */
import { evaluator, toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { meaningOf, substituteInto, toExpr } from "../algebra/normal-form.js";
import type { Polynomial } from "../algebra/polynomial.js";
import { RationalFunction } from "../algebra/rational-function.js";
import type { Assumption } from "../model/parameters.js";
import type { Candidate } from "./candidate.js";
import type { DesignProblem } from "./problem.js";
import { type SearchProblem, searchFromStarts } from "./search.js";

/** A search keeps this far from the edge of a strict inequality. */
const MARGIN = 1e-8;
const DIGITS = 16;

/** For each start in turn, a new solution or nothing. The family's formulas are kept, and its free unknowns are sought. */
export function* searchWithin(family: Candidate, problem: DesignProblem): Generator<Candidate | undefined, never> {
  const starts = searchFromStarts(searchProblem(family, problem));
  for (;;) {
    const point = starts.next().value;
    const rounded = (k: number, found: Float64Array): number => Number(found[k].toPrecision(DIGITS));
    yield point && { ...family, found: new Map(family.free.map((name, k) => [name, rounded(k, point)])) };
  }
}

function searchProblem(
  family: Candidate,
  { conditions, inequalities: given, objective }: DesignProblem,
): SearchProblem {
  const formulas = new Map([...family.values].map(([name, value]) => [name, toExpr(value)]));
  const compile = (values: readonly Expr[]): ((point: Float64Array) => number[]) =>
    evaluator(
      values.map((value) => expr.substitute(value, formulas)),
      family.free,
    );
  const divisors = family.nonzero.map((each): Assumption => ({ value: RationalFunction.from(each), relation: "!=" }));
  const inequalities = [...given, ...(family.inequalities ?? []), ...divisors];
  const bounds = inequalities.filter(({ relation }) => relation !== "!=");
  const margins = bounds.map(({ value, relation }) =>
    expr.sum(toExpr(value), expr.number(relation === ">" ? -MARGIN : 0)),
  );
  const nonzero = compile(inequalities.filter(({ relation }) => relation === "!=").map(({ value }) => toExpr(value)));
  const inputs = compile((objective?.symbols ?? []).map((name) => expr.symbol(name)));
  return {
    box: family.free.map((name) => intervalOf(name, bounds)),
    equations: compile(conditions.filter((each) => !substituteInto(each, family.values).isZero()).map(balanced)),
    bounds: compile(margins),
    admits: (point) => nonzero(point).every((value) => Math.abs(value) > MARGIN),
    ...(objective ? { objective: (point: Float64Array) => objective.at(inputs(point)) } : {}),
  };
}

/** The condition with its largest coefficient 1, in Horner's form, which is several times quicker to evaluate. */
function balanced({ numerator, denominator }: RationalFunction): Expr {
  const nested = (polynomial: Polynomial): Expr => {
    const name = polynomial.variables.at(-1);
    if (name === undefined) return expr.number(polynomial.leadingCoefficient());
    const coefficients = polynomial.coefficientsIn(name).map(nested);
    return coefficients.reduceRight((total, each) => expr.sum(expr.product(total, meaningOf(name)), each));
  };
  const [above, below] = [numerator, denominator].map((polynomial) => {
    const sizes = polynomial.terms().map(({ coefficient }) => coefficient.abs());
    return nested(polynomial.scale(sizes.reduce((a, b) => (a.compare(b) < 0 ? b : a)).inverse()));
  });
  return expr.quotient(above, below);
}

/** What the bounds that are linear in this unknown alone say about it. */
function intervalOf(name: string, bounds: readonly Assumption[]): [number, number] {
  let [low, high] = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const { value } of bounds) {
    if (!value.isPolynomial() || value.numerator.degree(name) !== 1) continue;
    const [constant, slope] = value.coefficientsIn(name).map((each) => toNumber(each));
    if (Number.isNaN(constant + slope)) continue;
    if (slope > 0) low = Math.max(low, -constant / slope);
    else high = Math.min(high, -constant / slope);
  }
  return [low, high];
}
