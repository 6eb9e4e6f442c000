/** Series in kh of the physical root, in one dimension. They are computed in K = i·kh, which keeps them real. */
import { range } from "../../algebra/combinatorics.js";
import { factor } from "../../algebra/factor.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT, realAndImaginary } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { exactRoot, nthRoot } from "../../algebra/roots.js";
import { liftRoot, Series } from "../../algebra/series.js";
import { complexValue, type Values } from "./modes.js";
import { type DispersionRelation, waveVariable } from "./relation.js";
import { ROOT, shiftVariable } from "./symbol.js";

type Expansion = Series<RationalFunction>;

export const I = RationalFunction.variable(IMAGINARY_UNIT);
/** A series is shown to this many terms after its first. */
const CORRECTIONS = 2;
const LENGTHS = [6, 9, 14, 20];

/** Per step, or over the exact speed. A speed is null where the exact wave stands still. */
export interface LongWaves {
  readonly amplitude?: string;
  readonly phaseSpeed: string | null;
  readonly groupSpeed: string | null;
}

export function realAndImaginaryParts({ numerator, denominator }: RationalFunction): RationalFunction[] {
  return realAndImaginary(numerator).map((part) => RationalFunction.from(part, denominator));
}

/** The rate of the exact wave that moves fastest to the right at the sample values, if every wave has a formula. */
export function exactBranch({ exact, axes }: DispersionRelation, sample: Values): RationalFunction | undefined {
  const waves = axes.map(waveVariable);
  const factors = exact.degree(ROOT) === 1 ? [exact] : factor(exact).factors.map((each) => each.factor);
  const roots = factors.map((each) => rootsInClosedForm(each, waves, sample));
  if (roots.includes(undefined)) return undefined;
  const longWave = new Map(waves.map((name) => [name, I.scale(Rational.of(1, 100))]));
  const ranked = roots.flatMap((list) =>
    (list ?? []).map((root) => ({ root, rate: complexValue(root.substitute(longWave), sample) })),
  );
  return ranked.sort((a, b) => a.rate.im - b.rate.im || b.rate.re - a.rate.re).at(0)?.root;
}

function rootsInClosedForm(
  polynomial: Polynomial,
  waves: readonly string[],
  sample: Values,
): RationalFunction[] | undefined {
  const [c, b, a, ...higher] = polynomial.coefficientsIn(ROOT).map((each) => RationalFunction.from(each));
  if (!b) return [];
  if (!a) return [c.neg().div(b)];
  const [term, ...others] = b
    .pow(2)
    .sub(a.mul(c).scale(Rational.of(4)))
    .collect(waves);
  if (higher.length > 0 || others.length > 0 || term.exponents.some((exponent) => exponent % 2 === 1)) return undefined;
  const { re, im } = complexValue(term.coefficient, sample);
  if (im !== 0) return undefined;
  const positive = re < 0 ? term.coefficient.neg() : term.coefficient;
  const root = waves.reduce(
    (product, name, k) => product.mul(RationalFunction.variable(name).pow(term.exponents[k] / 2)),
    (exactRoot(positive, 2) ?? nthRoot(positive, 2)).mul(re < 0 ? I : RationalFunction.one),
  );
  return [root, root.neg()].map((each) => each.sub(b).div(a.scale(Rational.of(2))));
}

function seriesOf(value: RationalFunction, name: string, length: number): Expansion {
  const [top, bottom] = [value.numerator, value.denominator].map((each) =>
    Series.of(RationalFunction, RationalFunction.from(each).coefficientsIn(name), length),
  );
  return top.div(bottom);
}

/** Σ c_p·exp(p·K/subdivision). */
function shiftSeries(polynomial: Polynomial, { axes, subdivision }: DispersionRelation, length: number): Expansion {
  const terms = polynomial.collect([shiftVariable(axes[0])]);
  let factorial = Rational.one;
  const coefficients = range(length).map((k) => {
    factorial = factorial.mul(Rational.of(Math.max(k, 1)));
    const moments = terms.map(({ exponents, coefficient }) =>
      k === 0 ? coefficient : coefficient.scale(Rational.of(exponents[0], subdivision).pow(k)),
    );
    return RationalFunction.from(Polynomial.sum(moments).scale(factorial.inverse()));
  });
  return new Series(RationalFunction, coefficients);
}

/**
 * The root that starts like the exact wave. With g = 1 + K^m·w (without time levels, K^m·w), where the exact rate is
 * c·K^m + …, roots that coincide at K = 0 come apart, and Newton's iteration lifts the one with w(0) = c.
 */
function physicalRoot(relation: DispersionRelation, exact: Expansion): Expansion | undefined {
  const { polynomial, form, stride } = relation;
  const { length } = exact;
  const base = form === "discrete" ? Polynomial.one : Polynomial.zero;
  const moved = polynomial.at(ROOT, Polynomial.variable(ROOT).add(base)).coefficientsIn(ROOT);
  const lifted = (power: number, start: RationalFunction): Expansion | undefined => {
    const scaled = moved.map((each, k) => shiftSeries(each, relation, length + power * moved.length).shift(power * k));
    const lowest = Math.min(...scaled.map((each) => each.valuation()));
    const equation = scaled.map((each) => each.shift(-lowest).resize(length - power));
    const leading = equation.map((each) => each.coefficients[0]);
    const value = RationalFunction.sum(leading.map((each, k) => each.mul(start.pow(k))));
    const slope = RationalFunction.sum(
      leading.slice(1).map((each, k) => each.mul(start.pow(k)).scale(Rational.of(k + 1))),
    );
    return value.isZero() && !slope.isZero() ? liftRoot(equation, start).shift(power) : undefined;
  };
  const power = exact.valuation();
  if (power === 0 || power === length) return undefined;
  const start = exact.coefficients[power].scale(Rational.of(form === "discrete" ? stride : 1));
  const root = lifted(0, RationalFunction.zero) ?? lifted(power, start);
  return root?.add(Series.of(RationalFunction, [RationalFunction.from(base)], length));
}

/** The rate of the scheme and the exact rate as series in kh, each longer than the one before. */
export function* rateSeries(
  relation: DispersionRelation,
  branch: RationalFunction,
): Generator<{ rate: Expansion; exact: Expansion }> {
  const name = waveVariable(relation.axes[0]);
  if (branch.denominator.at(name, Rational.zero).isZero()) return;
  const inWavenumber = (series: Expansion): Expansion => series.map((coefficient, k) => coefficient.mul(I.pow(k)));
  for (const length of LENGTHS) {
    const exact = seriesOf(branch, name, length);
    const root = physicalRoot(relation, exact);
    if (!root) return;
    const rate = relation.form === "discrete" ? root.log().scale(RationalFunction.of(1, relation.stride)) : root;
    yield { rate: inWavenumber(rate), exact: inWavenumber(exact) };
  }
}

export function hasEnoughTerms(series: Expansion): boolean {
  return series.coefficients.filter((coefficient) => !coefficient.isZero()).length > CORRECTIONS;
}

/** The first terms of a series in kh. */
export function formatSeries(series: Expansion): string {
  const terms = series.coefficients.flatMap((coefficient, k) => {
    if (coefficient.isZero()) return [];
    if (k === 0 || coefficient.toRational()) return format(coefficient.mul(RationalFunction.variable("kh").pow(k)));
    return formatTerm(coefficient, k === 1 ? "kh" : `kh^${k}`);
  });
  return formatSum(terms.slice(0, CORRECTIONS + 1));
}

/** Ever longer series of amplitude and speeds. It stops once the error of the rate has shown its first terms. */
export function* longWaves(relation: DispersionRelation, branch: RationalFunction): Generator<LongWaves> {
  for (const { rate, exact } of rateSeries(relation, branch)) {
    const [growth, frequency] = [0, 1].map((part) =>
      rate.map((coefficient) => realAndImaginaryParts(coefficient)[part]),
    );
    const exactFrequency = exact.map((coefficient) => realAndImaginaryParts(coefficient)[1]);
    const moves = !exactFrequency.isZero() && frequency.valuation() >= exactFrequency.valuation();
    const amplitude = relation.form === "discrete" ? growth.exp() : undefined;
    const phase = moves ? frequency.div(exactFrequency) : undefined;
    const shown = [amplitude, phase].flatMap((series) => series ?? []);
    if (shown.length === 0) return;
    yield {
      ...(amplitude && { amplitude: formatSeries(amplitude) }),
      phaseSpeed: phase ? formatSeries(phase) : null,
      groupSpeed: phase ? formatSeries(frequency.derivative().div(exactFrequency.derivative())) : null,
    };
    if (rate.length > LENGTHS[0] ? shown.some(hasEnoughTerms) : shown.every(hasEnoughTerms)) return;
  }
}
