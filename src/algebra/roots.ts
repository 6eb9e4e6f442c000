/** Principal roots of rational functions, as canonical radicals. */
import { squareFreeFactors } from "./factor.js";
import { inverseMod, smallFactors } from "./integer.js";
import { Polynomial } from "./polynomial.js";
import { defineRadical, hasRadicals, IMAGINARY_UNIT } from "./radicals.js";
import type { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";

/** The root of a prime as a product of towers of prime degree: 2^(1/6) = sqrt(2)·2^(2/3)/2. */
function rootOfPrime(prime: bigint, degree: number): RationalFunction {
  let result = RationalFunction.one;
  let excess = -1;
  for (const [factor, height] of smallFactors(BigInt(degree))) {
    let tower = Polynomial.of(prime);
    for (let k = 0; k < height; k++) tower = defineRadical(tower, Number(factor));
    const part = Number(factor) ** height;
    const exponent = Number(inverseMod(BigInt(degree / part), BigInt(part)));
    result = result.mul(RationalFunction.from(tower.pow(exponent)));
    excess += (exponent * degree) / part;
  }
  return result.div(RationalFunction.of(prime).pow(excess / degree));
}

function rootOfInteger(value: bigint, degree: number): RationalFunction {
  let result = RationalFunction.one;
  for (const [prime, exponent] of smallFactors(value)) {
    const whole = RationalFunction.of(prime).pow(Math.floor(exponent / degree));
    result = result.mul(whole).mul(rootOfPrime(prime, degree).pow(exponent % degree));
  }
  return result;
}

function rootOfPositive(value: Rational, degree: number): RationalFunction {
  return rootOfInteger(value.numerator, degree).div(rootOfInteger(value.denominator, degree));
}

/**
 * value^(1/degree): the real root for an odd degree, and i·sqrt(−value) for the square root of a negative number.
 * Factors with variables stay under the root, since their signs are unknown.
 */
export function nthRoot(value: RationalFunction, degree: number): RationalFunction {
  if (degree === 1 || value.isZero()) return value;
  const content = value.numerator.content().abs();
  const outside = rootOfPositive(content, degree);
  const inside = value.numerator.scale(content.inverse());
  if (!value.isPolynomial()) {
    const scale = value.denominator;
    return outside.mul(RationalFunction.from(defineRadical(inside.mul(scale.pow(degree - 1)), degree, scale), scale));
  }
  if (inside.isOne()) return outside;
  if (inside.isConstant() && degree % 2 === 1) return outside.neg();
  if (inside.isConstant() && degree === 2) return outside.mul(RationalFunction.variable(IMAGINARY_UNIT));
  return outside.mul(RationalFunction.from(defineRadical(inside, degree)));
}

/** A rational function r with r^degree = value, if there is one. For an even degree −r is another. */
export function exactRoot(value: RationalFunction, degree: number): RationalFunction | undefined {
  if (value.isZero()) return value;
  const [top, bottom] = [value.numerator, value.denominator].map((polynomial) => {
    const { constant, factors } = squareFreeFactors(polynomial);
    const number = nthRoot(RationalFunction.constant(constant), degree);
    if (hasRadicals(number.numerator) || factors.some(({ multiplicity }) => multiplicity % degree !== 0))
      return undefined;
    return factors.reduce((root, each) => root.mul(each.factor.pow(each.multiplicity / degree)), number.numerator);
  });
  return top && bottom && RationalFunction.from(top, bottom);
}
