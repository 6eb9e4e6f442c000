/** Fraction-free arithmetic for elementary weights: coefficients over one denominator, and no gcd until a value is asked for. */
import { toNumber } from "../../algebra/evaluate.js";
import { bitLength, lcm } from "../../algebra/integer.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";

/** An exact value that is brought to lowest terms only on demand. */
export interface Residual {
  readonly isZero: boolean;
  readonly exact: () => RationalFunction;
  /** NaN if it holds a free parameter. */
  readonly number: () => number;
}

export interface Arithmetic<T> {
  readonly of: (whole: bigint | number) => T;
  readonly mul: (a: T, b: T) => T;
  readonly sum: (terms: readonly T[]) => T;
  /** A common denominator of the values, and the function that multiplies one of them by it. */
  readonly cleared: (values: readonly RationalFunction[]) => { scale: T; scaled: (value: RationalFunction) => T };
  /** 1 − top/bottom. */
  readonly residual: (top: T, bottom: T) => Residual;
}

export function residualOf(value: RationalFunction): Residual {
  return { isZero: value.isZero(), exact: () => value, number: () => toNumber(value) };
}

function quotient(top: bigint, bottom: bigint): number {
  const [up, down] = [top, bottom].map((value) => Math.max(0, bitLength(value) - 64));
  return (Number(top >> BigInt(up)) / Number(bottom >> BigInt(down))) * 2 ** (up - down);
}

/** For rational coefficients. */
export const INTEGERS: Arithmetic<bigint> = {
  of: BigInt,
  mul: (a, b) => a * b,
  sum: (terms) => terms.reduce((total, term) => total + term, 0n),
  cleared: (values) => {
    const scale = values.reduce((common, value) => lcm(common, value.toRational()?.denominator ?? 1n), 1n);
    const scaled = (value: RationalFunction): bigint => {
      const { numerator, denominator } = value.numerator.leadingCoefficient();
      return numerator * (scale / denominator);
    };
    return { scale, scaled };
  },
  residual: (top, bottom) => ({
    isZero: top === bottom,
    exact: () => RationalFunction.of(bottom - top, bottom),
    number: () => quotient(bottom - top, bottom),
  }),
};

/** For coefficients with radicals or free parameters. */
export const POLYNOMIALS: Arithmetic<Polynomial> = {
  of: (whole) => Polynomial.of(whole),
  mul: (a, b) => reduceRadicals(a.mul(b)),
  sum: (terms) => Polynomial.sum(terms),
  cleared: (values) => {
    const scale = RationalFunction.overCommonDenominator(values).denominator;
    return { scale, scaled: ({ numerator, denominator }) => numerator.mul(scale.div(denominator)) };
  },
  residual: (top, bottom) => {
    const exact = (): RationalFunction => RationalFunction.from(bottom.sub(top), bottom);
    return { isZero: top.equals(bottom), exact, number: () => toNumber(exact()) };
  },
};
