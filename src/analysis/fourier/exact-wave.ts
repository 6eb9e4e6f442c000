/** Amplitude and speeds at one wavenumber as exact formulas, for a scheme with one root. */
import { DivisionByZeroError } from "../../algebra/field.js";
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { substituteInto } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { resultant } from "../../algebra/resultant.js";
import { nthRoot } from "../../algebra/roots.js";
import { singleRoot, timesConjugate } from "./amplification.js";
import { I, realAndImaginaryParts } from "./long-waves.js";
import { complexValue } from "./modes.js";
import { type DispersionRelation, waveVariable } from "./relation.js";
import { ROOT, shiftVariable } from "./symbol.js";
import { inSinesAndCosines, wavenumberName } from "./trigonometric.js";

export interface WaveFormulas {
  readonly amplitude?: string;
  readonly phaseSpeed?: string;
  readonly groupSpeed?: string;
}

/** The value of work that divides by zero at exceptional wavenumbers, where it has none. */
function unlessSingular<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}

function atWavenumber(
  { axes }: DispersionRelation,
  kh: readonly RationalFunction[],
  value: RationalFunction,
): RationalFunction {
  return substituteInto(value, new Map(axes.map((axis, k) => [wavenumberName(axis, axes), kh[k]])));
}

/** The derivative along the ray through kh, without its factor i: Σ kh·E·∂/∂E. */
function alongRay(
  { axes, subdivision }: DispersionRelation,
  kh: readonly RationalFunction[],
  polynomial: Polynomial,
): Polynomial {
  const { numerators, denominator } = RationalFunction.overCommonDenominator(kh);
  if (!denominator.isOne()) throw new DivisionByZeroError();
  const terms = axes
    .map(shiftVariable)
    .map((name, k) => polynomial.derivative(name).mul(Polynomial.variable(name)).mul(numerators[k]));
  return Polynomial.sum(terms).scale(Rational.of(1, subdivision));
}

/** For the one root g = top/bottom: g itself, |g|², and the derivative of the rate's imaginary part along the ray. */
function rootAt(
  relation: DispersionRelation,
  kh: readonly RationalFunction[],
): { root: RationalFunction; square: RationalFunction; slope?: RationalFunction } | undefined {
  const single = singleRoot(relation.polynomial);
  if (!single) return undefined;
  const { top, bottom } = single;
  const product = (a: Polynomial, b: Polynomial): RationalFunction =>
    atWavenumber(relation, kh, timesConjugate(a, b, relation));
  const over = (a: Polynomial, b: Polynomial): RationalFunction => product(a, b).div(product(b, b));
  return unlessSingular(() => {
    const root = over(top, bottom);
    const slope = unlessSingular(() => {
      const [above, below] = [top, bottom].map((each) => alongRay(relation, kh, each));
      if (relation.form !== "discrete")
        return realAndImaginaryParts(over(above, bottom).sub(root.mul(over(below, bottom))))[0];
      return realAndImaginaryParts(over(above, top).sub(over(below, bottom)))[0].scale(Rational.of(1, relation.stride));
    });
    return { root, square: product(top, top).div(product(bottom, bottom)), slope };
  });
}

/** `phase` is the continuous angle of g, where it is known; without it the formula gives the principal angle. */
export function waveFormulas(
  relation: DispersionRelation,
  branch: RationalFunction | undefined,
  kh: readonly RationalFunction[],
  phase?: number,
): WaveFormulas {
  const own = rootAt(relation, kh);
  if (!own) return {};
  const discrete = relation.form === "discrete";
  const amplitude = discrete ? { amplitude: format(nthRoot(own.square, 2 * relation.stride)) } : {};
  const waves = relation.axes.map(waveVariable);
  const frequencyOf = (rate: RationalFunction): RationalFunction | undefined => {
    const value = unlessSingular(
      () => realAndImaginaryParts(rate.substitute(new Map(waves.map((name, k) => [name, kh[k].mul(I)]))))[1],
    );
    return value?.isZero() ? undefined : value;
  };
  if (!branch || own.root.isZero()) return amplitude;
  const exact = frequencyOf(branch);
  const exactSlope = frequencyOf(
    RationalFunction.sum(waves.map((name) => branch.derivative(name).mul(RationalFunction.variable(name)))),
  );
  const phaseSpeed =
    exact &&
    (discrete
      ? formatAngleOver(own.root, exact.scale(Rational.of(relation.stride)), phase)
      : format(realAndImaginaryParts(own.root)[1].div(exact)));
  return {
    ...amplitude,
    ...(phaseSpeed && { phaseSpeed }),
    ...(exactSlope && own.slope && { groupSpeed: format(own.slope.div(exactSlope)) }),
  };
}

/** arg(g)/divisor. */
function formatAngleOver(g: RationalFunction, divisor: RationalFunction, phase: number | undefined): string {
  const [re, im] = realAndImaginaryParts(g);
  if (phase === undefined) return formatTerm(divisor.inverse().neg(), `atan2(${format(im.neg())}, ${format(re)})`);
  const pi = RationalFunction.variable("pi");
  if (re.isZero() || im.isZero() || re.pow(2).equals(im.pow(2)))
    return format(pi.scale(Rational.of(Math.round((4 * phase) / Math.PI), 4)).div(divisor));
  const tangent = complexValue(im.div(re)).re;
  const sign = Rational.of(Math.sign(tangent));
  const halfTurns = Math.round((phase - Math.atan(tangent)) / Math.PI);
  const angle = formatTerm(divisor.inverse().scale(sign), `atan(${format(im.div(re).scale(sign))})`);
  return halfTurns === 0 ? angle : formatSum([format(pi.scale(Rational.of(halfTurns)).div(divisor)), angle]);
}

/** The multiple of π/4 or π/6 that a numerical zero of the group speed is, if exact arithmetic confirms it. */
export function exactReversal(relation: DispersionRelation, kh: number): string | undefined {
  const twelfths = Math.round((12 * kh) / Math.PI);
  if (twelfths === 0 || Math.abs(kh - (twelfths * Math.PI) / 12) > 1e-7) return undefined;
  const angle = RationalFunction.variable("pi").scale(Rational.of(twelfths, 12));
  const { polynomial } = relation;
  const slope = singleRoot(polynomial) ? rootAt(relation, [angle])?.slope : stationaryAt(relation, angle);
  return slope?.isZero() ? format(angle) : undefined;
}

/** Zero if some root does not move with kh there: the resultant of χ and ∂χ/∂kh. */
function stationaryAt(relation: DispersionRelation, angle: RationalFunction): RationalFunction {
  const { polynomial } = relation;
  const [own, slope] = [polynomial, alongRay(relation, [RationalFunction.one], polynomial)].map(
    (each) => atWavenumber(relation, [angle], inSinesAndCosines(each, [0], relation)).numerator,
  );
  return slope.isZero() ? RationalFunction.zero : RationalFunction.from(reduceRadicals(resultant(own, slope, ROOT)));
}
