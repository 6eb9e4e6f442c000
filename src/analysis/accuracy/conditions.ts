/** The conditions on a scheme's free coefficients for an order of accuracy. */
import * as expr from "../../algebra/expression.js";
import { contentIn } from "../../algebra/gcd.js";
import { meaningOf } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetsIn, spaceOrderOf } from "../../model/continuous.js";
import { jetOf } from "../../model/jets.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Expansion } from "./expansion.js";
import { refinementPath } from "./path.js";
import { continuousProblem, schemeProblem } from "./problems.js";
import { orderAlong, partsOf } from "./step-powers.js";

/** What the exact solution leaves in the scheme's equations, for one product of derivatives. */
export interface Defect {
  readonly derivatives: number;
  /** The equation that it is left in. */
  readonly row: number;
  /** In steps and parameters, free coefficients included. It is not scaled: it has the factor that the equation was typed with. */
  readonly value: RationalFunction;
}

/** The nonzero defects with up to so many derivatives. Unlike the modified equation, they need no consistent scheme. */
export function defectsOf(scheme: Scheme, derivatives: number): Defect[] {
  const expansion = new Expansion(schemeProblem(scheme), new Expansion(continuousProblem(scheme)));
  expansion.extendTo(derivatives);
  const varies = (variable: string): boolean =>
    expr
      .symbolsOf(meaningOf(variable))
      .some((name) => /^[txyz]$/.test(name) || jetOf(name, scheme.continuous.unknowns));
  return expansion.defects.flatMap((rows, weight) =>
    rows.flatMap((defect, row) => {
      const scale = RationalFunction.from(
        contentIn(defect.denominator, ...defect.denominator.variables.filter(varies)),
      );
      const parts = defect.numerator.collect(defect.numerator.variables.filter(varies));
      return parts.map(({ coefficient }) => ({
        derivatives: weight,
        row,
        value: RationalFunction.from(coefficient).div(scale),
      }));
    }),
  );
}

/**
 * Polynomials in the free coefficients, steps and parameters that all vanish if the scheme has this overall order.
 * They also vanish where the equation itself does, so a solution must be checked with `accuracyOf`.
 */
export function orderConditions(scheme: Scheme, order: number): Polynomial[] {
  const own = spaceOrderOf(scheme.continuous);
  const { exponent, change } = refinementPath(scheme);
  if (hasOneOrder(scheme)) {
    return defectsOf(scheme, own + order - 1)
      .map(({ value }) => change.apply(value).numerator)
      .filter((each) => !each.isZero());
  }
  // With terms of several orders in the equation, the number of derivatives does not tell the order, but the steps do.
  const defects = defectsOf(scheme, own + Math.ceil((order - 1) * Math.max(1, own / exponent)));
  const scales = rowScales(scheme, exponent);
  return defects.flatMap(({ row, value }) => {
    const byOrder = new Map<number, RationalFunction>();
    for (const { time, space, value: part } of partsOf(change.apply(value))) {
      const size = exponent * time + space - scales[row];
      if (size < order) byOrder.set(size, part.add(byOrder.get(size) ?? RationalFunction.zero));
    }
    return [...byOrder.values()].map(({ numerator }) => numerator);
  });
}

/** Whether all terms of the continuous problem have the same number of space derivatives. */
export function hasOneOrder(scheme: Scheme): boolean {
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
  const own = spaceOrderOf(scheme.continuous);
  const { exponent, change } = refinementPath(scheme);
  const scales = rowScales(scheme, exponent);
  const [factor = RationalFunction.one] = equationFactors(scheme);
  return defectsOf(scheme, own + Math.ceil(order * Math.max(1, own / exponent))).map(({ row, value }) => {
    const parts = partsOf(value).filter(({ time, space }) => exponent * time + space - scales[row] === order);
    return change.apply(RationalFunction.sum(parts.map((part) => part.value)).div(factor));
  });
}

/** For a scheme of one equation, the factor that it has on the continuous problem: where that is zero it says nothing. */
export function equationFactors(scheme: Scheme): RationalFunction[] {
  const [slopes, another] = rowSlopes(scheme);
  return another ? [] : slopes.slice(0, 1);
}

/** The order in dx of the factor that each equation has on the left side of the continuous problem. */
function rowScales(scheme: Scheme, exponent: number): number[] {
  return rowSlopes(scheme).map((slopes) => Math.min(...slopes.map((slope) => orderAlong(slope, exponent))));
}

/** How each equation's defects change with a source added to the continuous problem, the fewest derivatives first. */
function rowSlopes(scheme: Scheme): RationalFunction[][] {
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
