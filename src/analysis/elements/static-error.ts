/** The relative error (exact − discrete)/exact of the nodal deflection under a load exp(i·k·x), as a series. */
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Element } from "../../model/element/element.js";
import { type ExactSeries, Expansion, type Limit, leadingTerm } from "./expansion.js";
import { type Decoupled, type DifferentialEquation, expandDecoupled } from "./limit-equations.js";

/** The error is (term)·(1 + O(ε)), the term being of this power in ε. */
export interface LeadingError {
  readonly order: number;
  readonly term: RationalFunction;
}

/** The error as numerator/denominator, both known to `terms` powers of ε beyond the first term of the denominator. */
export function staticErrorSeries(
  element: Element,
  decoupled: Decoupled,
  exact: DifferentialEquation,
  limit: Limit,
  terms: number,
): { numerator: ExactSeries; denominator: ExactSeries } {
  const [operator, forcing] = [exact.left, exact.right].map((side) => [...side.values()][0]);
  const lowest = [decoupled.operator, forcing].reduce((sum, each) => sum + leadingTerm(element, limit, each).power, 0);
  const own = { ...element, loads: element.loads.slice(0, 1) };
  const { left, right } = expandDecoupled(own, decoupled, limit, lowest + terms);
  const expansion = new Expansion(element, limit, lowest + terms);
  const [exactLeft, exactRight] = [operator, forcing].map((side) => expansion.of(side));
  const denominator = left.mul(exactRight);
  return { numerator: denominator.sub(right[0].mul(exactLeft)), denominator };
}

/** The first term of the error for the first load; undefined if there is none up to `highestOrder`. */
export function leadingStaticError(
  element: Element,
  decoupled: Decoupled,
  exact: DifferentialEquation,
  limit: Limit,
  highestOrder: number,
): LeadingError | undefined {
  for (const order of [2, 4, highestOrder]) {
    const { numerator, denominator } = staticErrorSeries(element, decoupled, exact, limit, order + 1);
    if (numerator.isZero()) continue;
    const [above, below] = [numerator, denominator].map((series) => series.valuation());
    return { order: above - below, term: numerator.coefficients[above].div(denominator.coefficients[below]) };
  }
  return undefined;
}

/** Whether the continuum responds to the first load, so that a relative error has a meaning. */
export function isLoaded({ right }: DifferentialEquation): boolean {
  return ![...right.values(), RationalFunction.zero][0].isZero();
}
