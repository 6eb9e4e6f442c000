/** Exact integrals of polynomials, and the exact values that quadrature rules give them. */
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";

/** ∫ from `low` to `high` of a value that is a polynomial in `name`. */
export function integratePolynomial(
  value: RationalFunction,
  name: string,
  low: RationalFunction = RationalFunction.of(-1),
  high: RationalFunction = RationalFunction.one,
): RationalFunction {
  if (value.denominator.has(name)) throw new RangeError(`the integrand is not a polynomial in ${name}`);
  const terms = value.numerator.collect([name]).map(({ exponents: [k], coefficient }) => {
    const moment = high.pow(k + 1).sub(low.pow(k + 1));
    return moment.isZero() ? moment : RationalFunction.from(coefficient).mul(moment.scale(Rational.of(1, k + 1)));
  });
  return RationalFunction.sum(terms).div(RationalFunction.from(value.denominator));
}

/** Pₙ, from k·Pₖ = (2k − 1)·x·Pₖ₋₁ − (k − 1)·Pₖ₋₂. */
function legendrePolynomial(degree: number, name: string): Polynomial {
  let [before, current] = [Polynomial.zero, Polynomial.one];
  for (let k = 1; k <= degree; k++) {
    const raised = current.mul(Polynomial.variable(name)).scale(Rational.of(2 * k - 1, k));
    [before, current] = [current, raised.sub(before.scale(Rational.of(k - 1, k)))];
  }
  return current;
}

/** A rule on [−1, 1] by its family and its number of points. */
export interface Rule {
  readonly family: "gauss" | "lobatto";
  readonly points: number;
}

/**
 * What a rule gives for ∫₋₁¹ of a polynomial in `name`: the integral of its remainder by the polynomial whose zeros are
 * the nodes, Pₙ for Gauss and (1 − x²)·Pₙ₋₁′ for Lobatto. No node is computed, so the result stays rational.
 */
export function integrateByRule(value: RationalFunction, name: string, { family, points }: Rule): RationalFunction {
  const ends = Polynomial.one.sub(Polynomial.variable(name, 2));
  const nodal =
    family === "gauss"
      ? legendrePolynomial(points, name)
      : legendrePolynomial(points - 1, name)
          .derivative(name)
          .mul(ends);
  const monic = nodal.scale(nodal.leadingCoefficient().inverse());
  let remainder = value.numerator;
  for (let degree = remainder.degree(name); degree >= points; degree = remainder.degree(name)) {
    const quotient = remainder.coefficientsIn(name)[degree].mul(Polynomial.variable(name, degree - points));
    remainder = remainder.sub(quotient.mul(monic));
  }
  return integratePolynomial(RationalFunction.from(remainder, value.denominator), name);
}
