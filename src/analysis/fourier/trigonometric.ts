/** Polynomials in the shifts exp(i·kh), written in sines and cosines. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factor } from "../../algebra/factor.js";
import { formatSum, formatTerm } from "../../algebra/format.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { attempt } from "../../algebra/limits.js";
import { normalForm } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT, realAndImaginary, reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Axis } from "../../model/jets.js";
import type { DispersionRelation } from "./relation.js";
import { shiftVariable } from "./symbol.js";

export type Shifts = Pick<DispersionRelation, "axes" | "subdivision">;

const I = Polynomial.variable(IMAGINARY_UNIT);
const SECONDS_TO_FACTOR = 1;
/** A constant part with more terms than this is kept in brackets. */
const MOST_LOOSE_TERMS = 3;

/** What results call the wavenumber times the step. */
export function wavenumberName(axis: Axis, axes: readonly Axis[]): string {
  return axes.length > 1 ? `kh_${axis}` : "kh";
}

/** The middle of the range of powers of each shift. */
export function centreOf(polynomial: Polynomial, { axes }: Shifts): number[] {
  return axes
    .map(shiftVariable)
    .map((name) => (polynomial.degree(name) + (polynomial.commonPowers().get(name) ?? 0)) / 2);
}

/** A sum of coefficient·exp(i·Σ multiples·angles). Each angle is kh, or the largest fraction of it that serves. */
interface Harmonics {
  readonly angles: readonly Expr[];
  readonly terms: readonly { readonly multiples: readonly number[]; readonly coefficient: Polynomial }[];
}

function harmonicsOf(polynomial: Polynomial, centre: readonly number[], { axes, subdivision }: Shifts): Harmonics {
  const terms = polynomial.collect(axes.map(shiftVariable));
  const multipleOf = (exponents: readonly number[], k: number): number => (exponents[k] - centre[k]) / subdivision;
  const parts = axes.map((_, k) => {
    let count = 1;
    const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-9;
    while (!terms.every(({ exponents }) => isWhole(count * multipleOf(exponents, k)))) count++;
    return count;
  });
  return {
    angles: axes.map((axis, k) => expr.quotient(expr.symbol(wavenumberName(axis, axes)), expr.number(parts[k]))),
    terms: terms.map(({ exponents, coefficient }) => ({
      coefficient,
      multiples: parts.map((count, k) => Math.round(count * multipleOf(exponents, k))),
    })),
  };
}

/** Writes exp(i·multiple·angle) as a polynomial whose variables are named by their formulas. */
type Spelling = (multiple: number, angle: Expr) => Polynomial;

function named(name: "sin" | "cos", angle: Expr): Polynomial {
  return Polynomial.variable(formatExpr(expr.call(name, [angle])));
}

const inMultipleAngles: Spelling = (multiple, angle) => {
  if (multiple === 0) return Polynomial.one;
  const whole = expr.product(expr.number(Math.abs(multiple)), angle);
  return named("cos", whole).add(I.mul(named("sin", whole)).scale(Rational.of(Math.sign(multiple))));
};

/** T_m(cosine) + i·sine·U_(m−1)(cosine), by the recurrence that both Chebyshev polynomials share. */
function chebyshevForm(multiple: number, cosine: Polynomial, sine: Polynomial): Polynomial {
  let [previous, current] = [cosine.sub(I.mul(sine).scale(Rational.of(Math.sign(multiple)))), Polynomial.one];
  for (let k = 0; k < Math.abs(multiple); k++)
    [previous, current] = [current, current.mul(cosine).scale(Rational.of(2)).sub(previous)];
  return current;
}

const inVersines: Spelling = (multiple, angle) => {
  const versine = Polynomial.variable(`(1 - ${named("cos", angle)})`);
  return chebyshevForm(multiple, Polynomial.one.sub(versine), named("sin", angle));
};

const inSines: Spelling = (multiple, angle) => {
  const [cosine, sine] = [named("cos", angle), named("sin", angle)];
  const square = Polynomial.one.sub(sine.pow(2));
  const powers = chebyshevForm(multiple, cosine, sine).coefficientsIn(`${cosine}`);
  return Polynomial.sum(powers.map((each, k) => each.mul(square.pow(k >> 1)).mul(cosine.pow(k % 2))));
};

const inCosines: Spelling = (multiple, angle) =>
  chebyshevForm(
    multiple,
    normalForm(expr.call("cos", [angle])).numerator,
    normalForm(expr.call("sin", [angle])).numerator,
  );

function spelled({ angles, terms }: Harmonics, spelling: Spelling): Polynomial {
  const products = terms.map(({ multiples, coefficient }) =>
    multiples.reduce((product, multiple, k) => product.mul(spelling(multiple, angles[k])), coefficient),
  );
  return reduceRadicals(Polynomial.sum(products));
}

/** polynomial/shifts^centre in powers of cos(kh), and of degree one in each sin(kh). The form is canonical. */
export function inSinesAndCosines(polynomial: Polynomial, centre: readonly number[], shifts: Shifts): RationalFunction {
  return RationalFunction.from(spelled(harmonicsOf(polynomial, centre, shifts), inCosines));
}

/** The complex conjugate times shifts^degrees, which keeps it a polynomial. */
export function reflected(polynomial: Polynomial, degrees: readonly number[], { axes }: Shifts): Polynomial {
  const names = axes.map(shiftVariable);
  const terms = polynomial
    .collect(names)
    .map(({ exponents, coefficient }) =>
      coefficient.mul(Polynomial.monomial(new Map(names.map((name, k) => [name, degrees[k] - exponents[k]])))),
    );
  return Polynomial.sum(terms).at(IMAGINARY_UNIT, I.neg());
}

/** A fraction counts as longer than it is. */
export function shortest(texts: readonly string[]): string {
  const sizeOf = (text: string): number => text.length + 2 * (text.match(/\/\d/g)?.length ?? 0);
  return texts.reduce((best, text) => (sizeOf(text) < sizeOf(best) ? text : best));
}

/** The terms of scale·polynomial/shifts^centre, in powers of 1 − cos(kh) unless another spelling is clearly shorter. */
export function trigonometricTerms(
  polynomial: Polynomial,
  centre: readonly number[],
  shifts: Shifts,
  scale: RationalFunction = RationalFunction.one,
): string[] {
  const harmonics = harmonicsOf(polynomial, centre, shifts);
  const candidates = [inVersines, inMultipleAngles, inSines].map((spelling) => {
    const form = spelled(harmonics, spelling);
    const names = form.variables.filter((name) => !polynomial.has(name) && name !== IMAGINARY_UNIT);
    return termsIn(RationalFunction.from(form).mul(scale), names);
  });
  const isClearlyShorter = (terms: string[], than: string[]): boolean =>
    formatSum(terms).length < 0.85 * formatSum(than).length;
  return candidates.reduce((best, terms) => (isClearlyShorter(terms, best) ? terms : best));
}

/** The constant first, then the real and the imaginary terms, each from long waves to short. */
function termsIn(value: RationalFunction, names: readonly string[]): string[] {
  const multiples = names.map((name) => Number(/\((\d+)\*kh/.exec(name)?.[1] ?? 1));
  const terms = value.collect(names).map(({ exponents, coefficient }) => {
    const factors = names.flatMap((name, k) =>
      exponents[k] === 0 ? [] : exponents[k] === 1 ? name : `${name}^${exponents[k]}`,
    );
    const degree = exponents.reduce((total, exponent, k) => total + exponent * (multiples[k] + k / 100), 0);
    return { factors, coefficient, degree, isImaginary: degree > 0 && coefficient.has(IMAGINARY_UNIT) };
  });
  terms.sort((a, b) => Number(a.isImaginary) - Number(b.isImaginary) || a.degree - b.degree);
  return terms.flatMap(({ factors, coefficient }) => {
    const parts = coefficient.numerator.terms().map((term) => Polynomial.fromTerms([term]));
    if (factors.length > 0 || parts.length > MOST_LOOSE_TERMS) return formatTerm(coefficient, factors.join("*"));
    const loose = parts.reverse().map((part) => RationalFunction.from(part, coefficient.denominator));
    return loose.sort((a, b) => a.variables.length - b.variables.length).map((part) => formatTerm(part));
  });
}

/** Terms as one factor of a product. */
export function bracketed(terms: readonly string[]): string {
  return terms.length > 1 ? `(${formatSum(terms)})` : formatSum(terms);
}

/** The scales that make a polynomial look simple: 1 at kh = dt = 0, or whole coefficients with a real, positive first term. */
export function scalesOf(polynomial: Polynomial, shifts: Shifts): RationalFunction[] {
  const constant = polynomial.substitute(new Map(shifts.axes.map((axis) => [shiftVariable(axis), Polynomial.one])));
  const atZero = constant.coefficientsIn("dt").find((each) => !each.isZero()) ?? constant;
  const centre = centreOf(polynomial, shifts);
  const [real] = realAndImaginary(inSinesAndCosines(polynomial, centre, shifts).numerator);
  const size = RationalFunction.from((real.isZero() ? I : Polynomial.one).scale(polynomial.content().inverse()));
  const signed = trigonometricTerms(polynomial, centre, shifts, size)[0].startsWith("-") ? size.neg() : size;
  const whole = [signed.scale(Rational.of(1, 2)), signed];
  if (atZero.termCount !== 1) return whole;
  const startsImaginary = atZero.has(IMAGINARY_UNIT) && !real.isZero();
  const unit = RationalFunction.from(atZero).inverse();
  return [unit, ...whole.filter((scale) => !startsImaginary && !scale.equals(unit))];
}

/** top/bottom as a textbook prints it: centred, and in factors where that is shorter. */
export function formatQuotient(top: Polynomial, bottom: Polynomial, shifts: Shifts): string {
  const centre = centreOf(bottom, shifts);
  // Half angles suit a symmetric stencil such as the box, and whole ones a lopsided one such as implicit upwinding.
  const centres = centre.every(Number.isInteger) ? [centre] : [centre, centre.map(Math.floor), centre.map(Math.ceil)];
  const plain = scalesOf(bottom, shifts).flatMap((scale) =>
    centres.map((middle) => {
      const [above, below] = [top, bottom].map((each) => trigonometricTerms(each, middle, shifts, scale));
      if (formatSum(below) === "1") return formatSum(above);
      return `${bracketed(above)}/${/^\w+$/.test(formatSum(below)) ? below[0] : `(${formatSum(below)})`}`;
    }),
  );
  const balanced = !top.isZero() && centreOf(top, shifts).every((middle, k) => middle === centre[k]);
  const product = balanced ? attempt(SECONDS_TO_FACTOR, () => formatProduct(top, bottom, shifts)) : undefined;
  return shortest(product ? [...plain, product] : plain);
}

/** A quotient of factors that are each centred, as for a split scheme. Undefined if there is nothing to split. */
function formatProduct(top: Polynomial, bottom: Polynomial, shifts: Shifts): string | undefined {
  const names = shifts.axes.map(shiftVariable);
  const [above, below] = [top, bottom].map((polynomial) => {
    const { constant, factors } = factor(polynomial);
    let outside = RationalFunction.constant(constant);
    const texts = factors.flatMap(({ factor: part, multiplicity }) => {
      const varies = names.some((name) => part.has(name));
      if (varies && part.termCount === 1) return [];
      const scale = varies ? scalesOf(part, shifts)[0] : RationalFunction.from(part).inverse();
      outside = outside.div(scale.pow(multiplicity));
      const text = `(${formatSum(trigonometricTerms(part, centreOf(part, shifts), shifts, scale))})`;
      return varies ? (multiplicity > 1 ? `${text}^${multiplicity}` : text) : [];
    });
    return { outside, texts };
  });
  if (above.texts.length < 2 && below.texts.length < 2) return undefined;
  const numerator = formatTerm(above.outside.div(below.outside), above.texts.join("*"));
  return below.texts.length === 0 ? numerator : `${numerator}/(${below.texts.join("*")})`;
}
