/** Images and modes as real formulas. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatExpanded, formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { abs } from "../../algebra/integer.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Ball } from "../../numerics/ball.js";
import type { Interval, Modes } from "./modes.js";
import { distinctTimes, TIME } from "./pieces.js";
import { exponential, type ImageTerm, splitComplex } from "./transform.js";

const MAX_DEGREE_FACTORED = 14;

/** How the numbers of one arithmetic are written. */
export interface Writer<T> {
  readonly isExact: boolean;
  /** The real and the imaginary part, each times a whole number. */
  readonly parts: (value: T, weight: number) => RationalFunction[];
  /** A number times a factor, fit to be a term of a sum. */
  readonly term: (value: RationalFunction, factor?: string) => string;
}

export const EXACTLY: Writer<RationalFunction> = {
  isExact: true,
  parts: (value, weight) => splitComplex(value.scale(Rational.of(weight))),
  term: formatTerm,
};

/** With so many significant digits. A part that may be zero is zero. */
export function inDecimals(digits: number): Writer<Ball> {
  return {
    isExact: false,
    parts: (ball, weight) =>
      ball.parts().map((part, k) => {
        const isLost = abs(k === 0 ? ball.re : ball.im) <= ball.radius;
        return RationalFunction.constant(isLost ? Rational.zero : part.mul(Rational.of(weight)));
      }),
    term: (value, factor) => {
      const text = decimal(value.numerator.leadingCoefficient(), digits);
      if (!factor) return text;
      return /^-?1$/.test(text) ? text.replace("1", factor) : `${text}*${factor}`;
    },
  };
}

/** A fraction rounded to significant digits, without trailing zeros. */
function decimal(value: Rational, digits: number): string {
  if (value.isZero()) return "0";
  const ten = Rational.of(10);
  let exponent = `${abs(value.numerator)}`.length - `${value.denominator}`.length;
  if (value.abs().compare(ten.pow(exponent)) < 0) exponent--;
  const rounded = `${value
    .abs()
    .mul(ten.pow(digits - 1 - exponent))
    .add(Rational.of(1, 2))
    .floor()}`;
  exponent += rounded.length - digits;
  const figures = rounded.replace(/0+$/, "");
  const pointAfter = (count: number): string =>
    figures.length > count ? `${figures.slice(0, count)}.${figures.slice(count)}` : figures.padEnd(count, "0");
  const sign = value.sign() < 0 ? "-" : "";
  if (exponent < -5 || exponent >= digits) return `${sign}${pointAfter(1)}e${exponent}`;
  return sign + (exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${figures}` : pointAfter(exponent + 1));
}

/** One unknown on one interval. A pair of roots σ ± iω with coefficient c gives 2·exp(σs)·(Re c·cos ωs − Im c·sin ωs). */
export function formatModes<T>(
  { poles }: Modes<T>,
  { origin, polynomials }: Interval<T>,
  unknown: number,
  writer: Writer<T>,
): string {
  const elapsed = origin.isZero() ? TIME : `(${formatSum([TIME, formatTerm(origin.neg())])})`;
  const terms = poles.flatMap(({ root, real }, j) => {
    const [sigma, omega] = writer.parts(root, 1);
    const growth = sigma.isZero() ? [] : [`exp(${writer.term(sigma, elapsed)})`];
    return polynomials[unknown][j].flatMap((coefficient, k) => {
      const [cosine, sine] = writer.parts(coefficient, real ? 1 : 2);
      const power = k === 0 ? [] : [k === 1 ? elapsed : `${elapsed}^${k}`];
      const term = (value: RationalFunction, wave?: string): string[] => {
        const factors = [...power, ...growth, ...(wave ? [`${wave}(${writer.term(omega, elapsed)})`] : [])];
        return value.isZero() ? [] : [writer.term(value, factors.join("*"))];
      };
      return real ? term(cosine) : [...term(cosine, "cos"), ...term(sine.neg(), "sin")];
    });
  });
  return formatSum(terms);
}

/** Σ exp(−delay·p)·fraction, in which the imaginary parts have cancelled. */
export function formatImage(terms: readonly ImageTerm[], variable: string): string {
  const parts = distinctTimes(terms.map(({ delay }) => delay)).map((delay) => {
    const own = terms.filter((term) => term.delay.equals(delay));
    const [fraction] = splitComplex(
      RationalFunction.sum(own.map((term) => term.fraction.mul(exponential(term.phase)))),
    );
    const lag: Expr = expr.product(toExpr(delay.neg()), expr.symbol(variable));
    const label = delay.isZero() ? [] : [`exp(${formatExpr(lag)})`];
    if (fraction.denominator.degree(variable) <= MAX_DEGREE_FACTORED) return formatTerm(fraction, ...label);
    return [`(${formatExpanded(fraction.numerator)})/(${formatExpanded(fraction.denominator)})`, ...label].join("*");
  });
  return formatSum(parts);
}
