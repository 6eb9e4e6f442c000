/** Order conditions for coefficients that may vary under refinement, as those of a stencil for advection and diffusion do. */
import { DivisionByZeroError } from "../../algebra/field.js";
import { substituteInto } from "../../algebra/normal-form.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { type PolynomialSystem, solveLinear } from "../../algebra/polynomial-system.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import {
  type Defect,
  defectsBelow,
  equationFactors,
  orderConditions,
  rowScales,
  rowSlopes,
} from "../../analysis/accuracy/conditions.js";
import { refinementPath } from "../../analysis/accuracy/path.js";
import { orderAlong } from "../../analysis/accuracy/step-powers.js";
import { spaceOrderOf } from "../../model/continuous.js";
import type { Scheme } from "../../model/scheme/scheme.js";

/**
 * Conditions that suffice for an order which no fixed coefficients reach. The defects are made to vanish exactly, the
 * fewest derivatives first, until all others are small enough. Undefined if fixed ones will do, or if that fails.
 */
export function matchedConditions(
  scheme: Scheme,
  order: number,
  unknowns: readonly string[],
): Polynomial[] | undefined {
  const nonzero = equationFactors(scheme).map(({ numerator }) => numerator);
  const solve = (equations: readonly Polynomial[]): PolynomialSystem | undefined =>
    solveLinear({ free: unknowns, equations, nonzero, values: new Map() });
  if (solve(orderConditions(scheme, order))) return undefined;

  const pending = defectsBelow(scheme, order);
  const firstLarge = largeDefectTest(scheme, order);
  const conditions: Polynomial[] = [];
  try {
    for (let solved = solve([]); solved?.equations.length === 0; solved = solve(conditions)) {
      const large = firstLarge(solved.values);
      if (!large) return conditions;
      const index = pending.findIndex(({ row, product }) => row === large.row && product === large.product);
      if (index < 0) break;
      conditions.push(pending.splice(index, 1)[0].value.numerator);
    }
  } catch (error) {
    if (!(error instanceof DivisionByZeroError)) throw error;
  }
  return undefined;
}

/** For values of the coefficients, the first defect that keeps the scheme below the order. */
function largeDefectTest(
  scheme: Scheme,
  order: number,
): (values: ReadonlyMap<string, RationalFunction>) => Defect | undefined {
  const { exponent } = refinementPath(scheme);
  // The coefficients may grow as the steps shrink, which brings in terms with more derivatives.
  const defects = defectsBelow(scheme, order, spaceOrderOf(scheme.continuous));
  const slopes = rowSlopes(scheme);
  return (values) => {
    const put = (list: readonly RationalFunction[]): RationalFunction[] =>
      list.map((value) => substituteInto(value, values)).filter((value) => !value.isZero());
    const scales = rowScales(slopes.map(put), exponent);
    return defects.find(({ row, value }) =>
      put([value]).some((each) => orderAlong(each, exponent) - scales[row] < order),
    );
  };
}
