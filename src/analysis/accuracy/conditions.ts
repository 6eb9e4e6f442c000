/** The conditions on a scheme's free coefficients for an order of accuracy. */
import * as expr from "../../algebra/expression.js";
import { contentIn } from "../../algebra/gcd.js";
import { meaningOf } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetsIn, spaceOrderOf } from "../../model/continuous.js";
import { jetOf } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Expansion } from "./expansion.js";
import { refinementPath } from "./path.js";
import { continuousProblem, schemeProblem } from "./problems.js";
import { steadyDefects } from "./steady.js";
import { orderAlong, partsOf } from "./step-powers.js";

/** What the exact solution leaves in the scheme's equations, for one product of derivatives. */
export interface Defect {
  readonly derivatives: number;
  /** The equation that it is left in. */
  readonly row: number;
  /** Tells the products apart. With a source or a term without derivatives, one product arises at several counts. */
  readonly product: string;
  /** In steps and parameters, free coefficients included. It is not scaled: it has the factor that the equation was typed with. */
  readonly value: RationalFunction;
}

/** The nonzero defects with up to so many derivatives. Unlike the modified equation, they need no consistent scheme. */
export function defectsOf(scheme: Scheme, derivatives: number): Defect[] {
  const varies = (variable: string): boolean =>
    expr
      .symbolsOf(meaningOf(variable))
      .some((name) => /^[txyz]$/.test(name) || jetOf(name, scheme.continuous.unknowns));
  return defectsByWeight(scheme, derivatives).flatMap((rows, weight) =>
    rows.flatMap((defect, row) => {
      const scale = RationalFunction.from(
        contentIn(defect.denominator, ...defect.denominator.variables.filter(varies)),
      );
      const varying = defect.numerator.variables.filter(varies);
      const below = RationalFunction.from(defect.denominator).div(scale);
      return defect.numerator.collect(varying).map(({ exponents, coefficient }) => ({
        derivatives: weight,
        row,
        product: `${Polynomial.monomial(new Map(varying.map((name, k) => [name, exponents[k]])))} over ${below}`,
        value: RationalFunction.from(coefficient).div(scale),
      }));
    }),
  );
}

function defectsByWeight(scheme: Scheme, derivatives: number): RationalFunction[][] {
  if (scheme.form === "steady") return steadyDefects(scheme, derivatives).map((defect) => [defect]);
  const expansion = new Expansion(schemeProblem(scheme), new Expansion(continuousProblem(scheme)));
  expansion.extendTo(derivatives);
  return expansion.defects;
}

/** One defect for each product of derivatives that matters below this order, or has `spare` derivatives more, on the path. */
export function defectsBelow(scheme: Scheme, order: number, spare = 0): Defect[] {
  const own = spaceOrderOf(scheme.continuous);
  const { exponent, change } = refinementPath(scheme);
  const perOrder = scheme.form === "discrete" ? Math.max(1, own / exponent) : 1;
  const sums = new Map<string, Defect>();
  for (const defect of defectsOf(scheme, own + Math.ceil((order - 1) * perOrder) + spare)) {
    const key = `${defect.row} ${defect.product}`;
    const earlier = sums.get(key);
    sums.set(key, earlier ? { ...earlier, value: earlier.value.add(defect.value) } : defect);
  }
  return [...sums.values()].map((defect) => ({ ...defect, value: change.apply(defect.value) }));
}

/**
 * Polynomials in the free coefficients, steps and parameters that all vanish if the scheme has this overall order with
 * coefficients that stay fixed under refinement. They also vanish where the equation itself does, so a solution must be
 * checked with `accuracyOf`.
 */
export function orderConditions(scheme: Scheme, order: number): Polynomial[] {
  const { exponent, change } = refinementPath(scheme);
  if (hasOneOrder(scheme)) {
    return defectsOf(scheme, spaceOrderOf(scheme.continuous) + order - 1)
      .map(({ value }) => change.apply(value).numerator)
      .filter((each) => !each.isZero());
  }
  // With terms of several orders in the equation, the number of derivatives does not tell the order, but the steps do.
  const scales = rowScales(rowSlopes(scheme), exponent);
  return defectsBelow(scheme, order).flatMap(({ row, value }) =>
    [...partsByOrder(value, exponent)].flatMap(([size, part]) => (size - scales[row] < order ? [part.numerator] : [])),
  );
}

/** Whether `orderConditions` misses no coefficients that vary under refinement, because no defect mixes powers of the step. */
export function scalesUniformly(scheme: Scheme, order: number): boolean {
  const { exponent } = refinementPath(scheme);
  return (
    hasOneOrder(scheme) || defectsBelow(scheme, order).every(({ value }) => partsByOrder(value, exponent).size <= 1)
  );
}

/** The parts of a value by their power of dx, where dt is proportional to dx^exponent. */
function partsByOrder(value: RationalFunction, exponent: number): Map<number, RationalFunction> {
  const byOrder = new Map<number, RationalFunction>();
  for (const { time, space, value: part } of partsOf(value)) {
    const size = exponent * time + space;
    byOrder.set(size, part.add(byOrder.get(size) ?? RationalFunction.zero));
  }
  return byOrder;
}

/** Whether the continuous problem gives its unknowns by terms that all have the same number of space derivatives. */
function hasOneOrder(scheme: Scheme): boolean {
  if (scheme.form === "steady") return false;
  const own = spaceOrderOf(scheme.continuous);
  const inSpace = jetsIn(scheme.continuous).filter(
    ({ unknown, variables }) => !variables.includes("t") && !scheme.continuous.outputs.includes(unknown),
  );
  return inSpace.every(({ variables }) => variables.length === own || variables.length === 0) && !hasPlainTerm(scheme);
}

/** Whether the continuous problem has a term without derivatives. */
function hasPlainTerm(scheme: Scheme): boolean {
  const exact = new Expansion(continuousProblem(scheme));
  exact.extendTo(1);
  return exact.hasSource || scheme.continuous.outputs.some((output) => !exact.series(output, 0)[0].isZero());
}

/** The coefficients of the error terms of this order, in a scheme that has none of a lower one. */
export function leadingErrorTerms(scheme: Scheme, order: number): RationalFunction[] {
  const { exponent, change } = refinementPath(scheme);
  const scales = rowScales(rowSlopes(scheme), exponent);
  const [factor = RationalFunction.one] = equationFactors(scheme);
  return defectsBelow(scheme, order + 1).map(({ row, value }) =>
    (partsByOrder(value, exponent).get(order + scales[row]) ?? RationalFunction.zero).div(change.apply(factor)),
  );
}

/** For a scheme of one equation, the factor that it has on the continuous problem: where that is zero it says nothing. */
export function equationFactors(scheme: Scheme): RationalFunction[] {
  const [slopes, another] = rowSlopes(scheme);
  return another ? [] : slopes.slice(0, 1);
}

/** The order in dx of the factor that each equation has on the left side of the continuous problem. */
export function rowScales(rows: readonly (readonly RationalFunction[])[], exponent: number): number[] {
  return rows.map((slopes) => Math.min(...slopes.map((slope) => orderAlong(slope, exponent))));
}

/** How each equation's defects change with a source added to the continuous problem, the fewest derivatives first. */
export function rowSlopes(scheme: Scheme): RationalFunction[][] {
  const { continuous } = scheme;
  const probe = expr.symbol("#probe");
  const equations = continuous.equations.map((equation) => ({ ...equation, right: expr.sum(equation.right, probe) }));
  const defects = defectsOf({ ...scheme, continuous: { ...continuous, equations } }, 2);
  return schemeProblem(scheme).residuals.map((_, row) =>
    defects
      .filter((defect) => defect.row === row)
      .map(({ value }) => value.derivative("#probe"))
      .filter((slope) => !slope.isZero()),
  );
}
