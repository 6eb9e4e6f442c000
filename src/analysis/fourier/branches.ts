/** The physical roots of a scheme along a ray of wavenumbers, each beside the exact wave that it stands for. */
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { NotApplicableError } from "../../model/errors.js";
import { Complex } from "../../numerics/complex.js";
import { horner } from "../../numerics/horner.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { followRoot, nearestRoot, type PathPoint } from "./continuation.js";
import { coefficientsOf, complexValue, type Values } from "./modes.js";
import { type DispersionRelation, waveVariable } from "./relation.js";
import { ROOT, shiftVariable } from "./symbol.js";

/** Roots are matched to exact waves at a wavenumber so small that a step changes a wave by less than this. */
const LONG_WAVE = 0.01;
/** Relative to the size of its terms, a value below this is taken for zero. */
const NEGLIGIBLE = 1e-11;
/** Implicit differentiation needs a simple root: ∂χ/∂g must be at least this large, relatively. */
const SIMPLE_ROOT = 1e-6;
const DIFFERENCE_STEP = 1e-3;

/** One wave at one wavenumber. It varies like exp(rate·n), or for an operator is multiplied by the rate. */
export interface WavePoint {
  readonly root: Complex;
  /** log(g)/stride with a continuous phase; without time levels, the root itself. */
  readonly rate: Complex;
  /** The derivative of the rate along the ray. */
  readonly slope: Complex;
  readonly exactRate: Complex;
  readonly exactSlope: Complex;
}

export interface Spectrum {
  /** For each exact wave, its values at the stops. The wave that moves fastest to the right comes first. */
  readonly physical: readonly (readonly WavePoint[])[];
  /** At each stop, the other roots. They are computed on demand. */
  readonly parasitic: () => Complex[][];
}

/** A polynomial along the ray kh = distance·direction: its coefficients, and their derivatives by the distance. */
interface Family {
  readonly coefficients: (distance: number) => Complex[];
  readonly slopes: (distance: number) => Complex[];
}

/** The roots at kh = stop·direction, for positive, ascending stops. */
export function spectrumAlong(
  relation: DispersionRelation,
  values: Values,
  direction: readonly number[],
): (stops: readonly number[]) => Spectrum {
  const [own, exact] = [
    schemeFamily(relation, values, direction),
    exactFamily(exactTerms(relation, values), direction),
  ];
  const discrete = relation.form === "discrete";
  const longWave = discrete ? longWaveOf(exact) : LONG_WAVE;
  return (stops) => {
    const at = Math.min(longWave, stops[0]);
    const roots = rootsOf(own, at);
    if (roots.length === 0 || !roots.every((root) => root.isFinite()))
      throw new NotApplicableError("with these values the scheme does not determine long waves");
    const rates = rootsOf(exact, at).sort((a, b) => (isTie(a, b) ? b.re - a.re : a.im - b.im));
    const physical = rates.map((rate) => {
      const { root } = nearestRoot(roots, discrete ? rate.scale(relation.stride).exp() : rate);
      const path = pathOf(own, { at, root, angle: root.arg() }, stops);
      const exactPath = pathOf(exact, { at, root: rate, angle: rate.arg() }, stops);
      return path.map((point, k) => ({
        root: point.root,
        ...(discrete ? logarithmOf(point, relation.stride) : { rate: point.root, slope: point.slope }),
        exactRate: exactPath[k].root,
        exactSlope: exactPath[k].slope,
      }));
    });
    const parasitic = (): Complex[][] =>
      stops.map((stop, k) =>
        physical.reduce(
          (rest, branch) => {
            const { root } = nearestRoot(rest, branch[k].root);
            return root.sub(branch[k].root).abs() > SIMPLE_ROOT ? rest : rest.filter((other) => other !== root);
          },
          rootsOf(own, stop),
        ),
      );
    return { physical, parasitic };
  };
}

/** The exact rates at any wavenumbers. */
export function exactRatesOf(relation: DispersionRelation, values: Values): (kh: readonly number[]) => Complex[] {
  const terms = exactTerms(relation, values);
  return (kh) => rootsOf(exactFamily(terms, kh), 1);
}

/** The scheme's frequency over the exact one; null where the exact wave stands still or the scheme removes the wave. */
export function phaseSpeedOf({ rate, exactRate }: WavePoint): number | null {
  return ratioOfFrequencies(rate, exactRate);
}

/** The same for the derivatives of the frequencies along the ray. */
export function groupSpeedOf({ slope, exactSlope }: WavePoint): number | null {
  return ratioOfFrequencies(slope, exactSlope);
}

function ratioOfFrequencies(own: Complex, exact: Complex): number | null {
  const ratio = own.im / exact.im;
  return Math.abs(exact.im) > NEGLIGIBLE * exact.abs() && Number.isFinite(ratio) ? ratio + 0 : null;
}

function isTie(a: Complex, b: Complex): boolean {
  return Math.abs(a.im - b.im) <= NEGLIGIBLE * (a.abs() + b.abs());
}

function rootsOf({ coefficients }: Family, distance: number): Complex[] {
  return polynomialRoots(coefficients(distance));
}

function longWaveOf(exact: Family): number {
  const size = (distance: number): number => Math.max(0, ...rootsOf(exact, distance).map((root) => root.abs()));
  let distance = LONG_WAVE;
  while (distance > 1e-9 && Math.abs(size(distance) - size(0)) > LONG_WAVE) distance /= 2;
  return distance;
}

function logarithmOf(
  { root, angle, slope }: PathPoint & { slope: Complex },
  stride: number,
): Pick<WavePoint, "rate" | "slope"> {
  if (root.abs() < NEGLIGIBLE)
    return { rate: new Complex(Number.NEGATIVE_INFINITY, Number.NaN), slope: new Complex(Number.NaN, Number.NaN) };
  return { rate: new Complex(Math.log(root.abs()), angle).scale(1 / stride), slope: slope.div(root).scale(1 / stride) };
}

/** The root at each stop with its slope −χ′/χ_g. At a multiple root the slope is the limit from the left. */
function pathOf(family: Family, start: PathPoint, stops: readonly number[]): (PathPoint & { slope: Complex })[] {
  const follow = (to: readonly number[]): PathPoint[] => followRoot((at) => rootsOf(family, at), start, to);
  return follow(stops).map((point) => {
    const coefficients = family.coefficients(point.at);
    const byRoot = horner(coefficients, point.root).slope;
    const size = coefficients.reduce((sum, c, k) => (k === 0 ? 0 : sum + k * c.abs() * point.root.abs() ** (k - 1)), 0);
    const earlier = [4, 3, 2, 1].map((count) => point.at - count * DIFFERENCE_STEP);
    if (byRoot.abs() > SIMPLE_ROOT * size || earlier[0] < start.at)
      return { ...point, slope: horner(family.slopes(point.at), point.root).value.div(byRoot).neg() };
    const before = follow(earlier).map(({ root }) => root);
    const extrapolated = (weights: readonly number[]): Complex =>
      before.reduce((sum, root, k) => sum.add(root.scale(weights[k])), Complex.zero);
    // The cubic through the four earlier points. It misses the root where the slope is infinite.
    const root = extrapolated([-1, 4, -6, 4]);
    if (root.sub(point.root).abs() > SIMPLE_ROOT) return { ...point, slope: new Complex(Number.NaN, Number.NaN) };
    const angle = point.angle + root.mul(point.root.conj()).arg();
    return { ...point, root, angle, slope: extrapolated([-11, 42, -57, 26]).scale(1 / (6 * DIFFERENCE_STEP)) };
  });
}

function schemeFamily(relation: DispersionRelation, values: Values, direction: readonly number[]): Family {
  const { polynomial, axes, subdivision } = relation;
  const unit = direction.map((component) => component / subdivision);
  const along = (each: Polynomial): Family["coefficients"] => {
    const at = coefficientsOf(each, relation)(values);
    return (distance) => at(unit.map((component) => component * distance));
  };
  const byAxis = axes
    .map(shiftVariable)
    .map((name) => along(polynomial.derivative(name).mul(Polynomial.variable(name))));
  return {
    coefficients: along(polynomial),
    slopes: (distance) => {
      const total = new Array<Complex>(polynomial.degree(ROOT) + 1).fill(Complex.zero);
      for (const [axis, slopes] of byAxis.entries()) {
        for (const [k, slope] of slopes(distance).entries())
          total[k] = total[k].add(slope.mul(new Complex(0, unit[axis])));
      }
      return total;
    },
  };
}

/** weight·root^power·∏ (i·kh)^inSpace. */
interface ExactTerm {
  readonly weight: Complex;
  readonly power: number;
  readonly inSpace: readonly number[];
}

function exactTerms({ exact, axes }: DispersionRelation, values: Values): ExactTerm[] {
  return exact.collect([ROOT, ...axes.map(waveVariable)]).map(({ exponents: [power, ...inSpace], coefficient }) => ({
    weight: complexValue(RationalFunction.from(coefficient), values),
    power,
    inSpace,
  }));
}

function exactFamily(terms: readonly ExactTerm[], direction: readonly number[]): Family {
  const degreeOf = ({ inSpace }: ExactTerm): number => inSpace.reduce((a, b) => a + b, 0);
  const table = Array.from({ length: Math.max(...terms.map(({ power }) => power)) + 1 }, () =>
    new Array<Complex>(Math.max(...terms.map(degreeOf)) + 1).fill(Complex.zero),
  );
  for (const term of terms) {
    const along = term.inSpace.reduce(
      (product, exponent, axis) => product.mul(new Complex(0, direction[axis]).pow(exponent)),
      term.weight,
    );
    table[term.power][degreeOf(term)] = table[term.power][degreeOf(term)].add(along);
  }
  return {
    coefficients: (distance) => table.map((row) => horner(row, new Complex(distance)).value),
    slopes: (distance) => table.map((row) => horner(row, new Complex(distance)).slope),
  };
}
