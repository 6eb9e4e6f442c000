/** Rigorous bounds on a spectral radius over the low frequencies, by Bernstein subdivision of root conditions. */
import { type Box, isNonnegativeOn } from "../../algebra/cad/bernstein.js";
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { range } from "../../algebra/combinatorics.js";
import { determinant } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { Axis } from "../../model/jets.js";
import { ROOT, shiftVariable } from "../fourier/symbol.js";
import { isNonnegativeOnCube } from "../stability/enclosure.js";
import { schurCohnMinors, tangentVariable } from "../stability/schur-cohn.js";
import type { WaveSample } from "../stability/wave-search.js";
import { cosineVariable, inCosines } from "./exact.js";
import type { Spectrum } from "./spectra.js";

/** The narrower enclosure is tried first. */
const DIGITS = [5, 3];
/** Beyond these degrees the conditions are too large to subdivide. */
const MAX_DEGREE = { real: 4, complex: 2 };
const UNIT = { low: Rational.zero, high: Rational.one };

/** What can be shown about the roots of one polynomial. */
interface RootTest {
  /** No root is ever outside this radius. */
  readonly staysWithin: (radius: Rational) => boolean;
  /** At the witness, or next to it, a root is on or outside this radius. */
  readonly reaches: (radius: Rational) => boolean;
}

/** Bounds on either side of the worst sample, which serves as the witness for the lower one. */
export function enclosureOf(
  { axes, root, polynomials }: Spectrum,
  worst: WaveSample,
): { min: number; max: number } | undefined {
  const allowed = [ROOT, ...axes.map(shiftVariable)];
  const tests = polynomials().map((polynomial) => {
    if (polynomial.variables.some((name) => !allowed.includes(name))) return undefined;
    const real = inCosines(polynomial, axes);
    if (polynomial.degree(ROOT) > MAX_DEGREE[real ? "real" : "complex"]) return undefined;
    return real ? hurwitzTest(real, axes, worst.kh) : schurCohnTest(polynomial, axes, worst.kh);
  });
  if (!tests.every((test) => test !== undefined)) return undefined;
  for (const digits of DIGITS) {
    const unit = Rational.of(10).pow(Math.ceil(Math.log10(Math.max(worst.value, 1))) - digits);
    const nearest = Math.round(worst.value / unit.toNumber());
    const [low, high] = [Math.max(0, nearest - 1), nearest + 1].map((count) => unit.mul(Rational.of(count)));
    const isReached = low.isZero() || tests.some((test) => test.reaches(low.pow(root)));
    if (isReached && tests.every((test) => test.staysWithin(high.pow(root))))
      return { min: low.toNumber(), max: high.toNumber() };
  }
  return undefined;
}

function rounded(value: number): Polynomial {
  return Polynomial.of(Math.round(value * 1e12), 1e12);
}

function signAt(polynomial: Polynomial, point: ReadonlyMap<string, Polynomial>): number {
  return polynomial.substitute(point).leadingCoefficient().sign();
}

/** For complex coefficients: the Schur–Cohn minors, in tan(kh/2). */
function schurCohnTest(polynomial: Polynomial, axes: readonly Axis[], kh: readonly number[]): RootTest {
  const witness = new Map(axes.map((axis, k) => [tangentVariable(axis), rounded(Math.tan(kh[k] / 2))]));
  const minorsAt = (radius: Rational): Polynomial[] => {
    const scaled = polynomial.at(ROOT, Polynomial.variable(ROOT).scale(radius)).primitive();
    return schurCohnMinors(scaled, axes, AlgebraicPoint.empty).map((minor) => minor.polynomial);
  };
  return {
    staysWithin: (radius) => minorsAt(radius).every((minor) => isNonnegativeOnCube(minor, axes)),
    reaches: (radius) => minorsAt(radius).some((minor) => signAt(minor, witness) < 0),
  };
}

/**
 * For real coefficients in the cosines. Where the conditions are nowhere negative and none is the zero polynomial,
 * they are positive on a dense set, and the roots are continuous.
 */
function hurwitzTest(inCosine: Polynomial, axes: readonly Axis[], kh: readonly number[]): RootTest {
  const names = axes.map(cosineVariable);
  // Each variable becomes 1 − c, or 1 − c² where that halves the degree. Both vanish at kh = 0.
  const strides = names.map((name) =>
    inCosine.coefficientsIn(name).every((each, k) => k % 2 === 0 || each.isZero()) ? 2 : 1,
  );
  const polynomial = names.reduce((each, name, v) => {
    const thinned = each.coefficientsIn(name).filter((_, k) => k % strides[v] === 0);
    return Polynomial.fromCoefficients(name, thinned).at(name, Polynomial.one.sub(Polynomial.variable(name)));
  }, inCosine);
  const witness = new Map(names.map((name, v) => [name, rounded(1 - Math.cos(kh[v]) ** strides[v])]));
  const coefficients = polynomial.coefficientsIn(ROOT);
  const sign = Rational.of(signAt(coefficients[coefficients.length - 1], witness));
  const normalized = coefficients.map((each) => each.scale(sign));
  return {
    staysWithin: (radius) =>
      lienardChipart(normalized, radius).every((each) => !each.isZero() && isNonnegativeNearCorner(each, names)),
    reaches: (radius) =>
      lienardChipart(
        normalized.map((each) => each.substitute(witness)),
        radius,
      ).some((each) => each.leadingCoefficient().sign() < 0),
  };
}

/**
 * All positive exactly if every root is inside the radius, for a positive leading coefficient: the coefficients after
 * λ = radius·(1 + w)/(1 − w), and every other Hurwitz determinant of them.
 */
function lienardChipart(coefficients: readonly Polynomial[], radius: Rational): Polynomial[] {
  const degree = coefficients.length - 1;
  const w = Polynomial.variable(ROOT);
  const [above, below] = [Polynomial.one.add(w).scale(radius), Polynomial.one.sub(w)];
  const mapped = Polynomial.sum(
    coefficients.map((each, k) => each.mul(above.pow(k)).mul(below.pow(degree - k))),
  ).coefficientsIn(ROOT);
  const entry = (k: number): Polynomial => mapped[k] ?? Polynomial.zero;
  const sizes = range(degree).filter((size) => size > 1 && (degree - size) % 2 === 1);
  const minors = sizes.map((size) =>
    determinant(
      Polynomial,
      range(size).map((i) => range(size).map((j) => entry(2 * j + 1 - i))),
    ),
  );
  return [...range(degree + 1).map(entry), ...minors];
}

/** On the unit cube. A zero at the origin is divided out of each pyramid in which one variable is the largest. */
function isNonnegativeNearCorner(polynomial: Polynomial, names: readonly string[]): boolean {
  const cube: Box = new Map(names.map((name) => [name, UNIT]));
  if (signAt(polynomial, new Map(names.map((name) => [name, Polynomial.zero]))) !== 0)
    return isNonnegativeOn(polynomial, cube) === true;
  return names.every((largest) => {
    const others = names.filter((name) => name !== largest);
    const scaled = polynomial.substitute(
      new Map(others.map((name) => [name, Polynomial.variable(name).mul(Polynomial.variable(largest))])),
    );
    return isNonnegativeOn(scaled.div(Polynomial.monomial(scaled.commonPowers())), cube) === true;
  });
}
