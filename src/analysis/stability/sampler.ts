/** Stability at given parameter values, in floating point. */
import { satisfies } from "../../algebra/cad/solution-set.js";
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { squareFreePart } from "../../algebra/factor.js";
import { gcd } from "../../algebra/integer.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Complex } from "../../numerics/complex.js";
import { coefficientsOf, complexValue, mergedRoots, type Values } from "../fourier/modes.js";
import { ROOT, shiftVariable } from "../fourier/symbol.js";
import { numericMinor, ROUNDING } from "./numeric-minor.js";
import type { StabilityProblem } from "./problem.js";
import type { Characteristic, RootCondition } from "./root-condition.js";
import {
  least,
  localMinima,
  longestWaves,
  minimizeOverWaves,
  polish,
  type WaveFunction,
  type WaveSample,
  wrapped,
} from "./wave-search.js";

/** Computed roots are this accurate even where two of them meet. */
export const ROOT_ACCURACY = 1e-7;

/** Below this, the wavenumber that fails first is the limit of long waves. */
const LONG_WAVE = 0.03;

/** The value at a minimum is far more accurate than its place, so the place need not be sought long. */
const SIGN_SEARCH = { enough: -ROUNDING, accuracy: 2e-3 };

/** Local minima of a minor that are examined, and points between two of them that are tested for a gap. */
const [MAX_DIPS, GAP_SAMPLES] = [16, 16];

/** Relative to the growth beyond 1. */
const SAME_GROWTH = 1e-3;

type Roots = Pick<Characteristic, "axes" | "time" | "polynomial">;

/** The roots as factors per application; if time is continuous, exp(λ·dt). A root at infinity is left out. */
export function rootFactors(symbol: Roots): (values: Values) => (kh: ArrayLike<number>) => Complex[] {
  const { polynomial, time } = symbol;
  const coefficients = coefficientsOf(polynomial.degree(ROOT) > 1 ? squareFreePart(polynomial) : polynomial, symbol);
  return (values) => {
    const at = coefficients(values);
    return (kh) => {
      const list = at(Array.from(kh));
      const roots = list.every((each) => each.isFinite()) ? mergedRoots(list) : [];
      return time === "discrete" ? roots : roots.map((root) => root.exp());
    };
  };
}

/** The largest root modulus and its wavenumber. The search also starts from the hints. */
export function largestRoot(
  roots: (kh: ArrayLike<number>) => Complex[],
  dimensions: number,
  hints: readonly (readonly number[])[] = [],
): WaveSample {
  const decay: WaveFunction = { at: (kh) => -Math.max(0, ...roots(kh).map((root) => root.abs())) };
  const polished = hints.map((kh) => polish(decay, kh, Math.hypot(...kh) / 10));
  const { kh, value } = least([minimizeOverWaves(decay, dimensions), ...polished]);
  return { kh: tidy(kh), value: -value };
}

/** Wavenumbers within the accuracy of a search from a multiple of π/12 are that multiple. */
function tidy(kh: readonly number[]): number[] {
  return kh.map((each) => {
    const nearest = (Math.round((12 * each) / Math.PI) * Math.PI) / 12;
    if (Math.abs(each - nearest) > 1e-5) return each;
    return nearest === -Math.PI ? Math.PI : nearest + 0;
  });
}

/** For each axis, s if the stencil holds only every s-th point. Its symbol then has the period 2π/s. */
function spacingsOf({ polynomial, axes }: Roots): number[] {
  return axes.map(shiftVariable).map((name) => {
    const powers = polynomial.collect([name]).map(({ exponents }) => exponents[0]);
    return Number(powers.reduce((common, power) => gcd(common, BigInt(power - powers[0])), 0n)) || 1;
  });
}

function numberAt(polynomial: Polynomial, values: Values): number {
  return complexValue(RationalFunction.from(polynomial), values).re;
}

export class Sampler {
  private readonly dimensions: number;
  private readonly cases: readonly {
    readonly guards: readonly Polynomial[];
    readonly minors: readonly ReturnType<typeof numericMinor>[] | undefined;
    readonly roots: ReturnType<typeof rootFactors>;
    readonly spacings: readonly number[];
    readonly isReal: boolean;
  }[];
  /** The next test is often close by, and then fails at the same wavenumber. */
  private lastFailure: readonly number[] | undefined;

  /** Without the minors of the root conditions, the moduli of the roots decide, and growth below 1e-7 goes unseen. */
  constructor(
    readonly problem: StabilityProblem,
    conditions?: readonly RootCondition[],
  ) {
    const { axes } = problem.actual;
    this.dimensions = axes.length;
    this.cases = problem.cases.map(({ guards, symbol }, k) => ({
      guards,
      minors: conditions?.[k].minors.map((minor) => numericMinor(minor, axes)),
      roots: rootFactors(symbol),
      spacings: spacingsOf(symbol),
      isReal: !symbol.polynomial.has("i"),
    }));
  }

  inDomain(values: Values): boolean {
    return this.problem.domain.every(({ polynomial, relation }) =>
      satisfies(Math.sign(numberAt(polynomial, values)), relation),
    );
  }

  /** No root lies outside the circle. */
  isStable(values: Values): boolean {
    checkDeadline();
    const minors = this.caseAt(values).minors?.map((minor) => minor(values));
    if (!minors || minors.some(({ vanishes }) => vanishes)) return this.growth(values).value <= 1 + ROOT_ACCURACY;
    return minors.every(({ relative }) => {
      if (this.lastFailure && relative.at(this.lastFailure) < -ROUNDING) return false;
      const { kh, value } = minimizeOverWaves(relative, this.dimensions, SIGN_SEARCH);
      if (value < -ROUNDING) this.lastFailure = kh;
      return value >= -ROUNDING;
    });
  }

  /** The minor that is most negative relative to its terms: the wavenumber, the value, and the minor there as a function of the parameters. */
  weakestMinor(values: Values): (WaveSample & { readonly at: (values: Values) => number }) | undefined {
    const samples = (this.caseAt(values).minors ?? []).map((minor) => {
      const sample = minimizeOverWaves(minor(values).relative, this.dimensions, { accuracy: SIGN_SEARCH.accuracy });
      return { ...sample, at: (other: Values) => minor(other).absolute.at(sample.kh) };
    });
    return samples.length > 0 ? least(samples) : undefined;
  }

  roots(values: Values): (kh: ArrayLike<number>) => Complex[] {
    return this.caseAt(values).roots(values);
  }

  growth(values: Values): WaveSample {
    const hints = this.failures(values).map(({ kh }) => kh);
    const { kh, value } = largestRoot(this.roots(values), this.dimensions, hints);
    return { kh: this.oriented(value > 1 + ROUNDING ? kh : (hints[0] ?? kh), values), value };
  }

  /** The wavenumber that grows fastest at values just outside the stable set. */
  criticalWavenumber(values: Values): number[] {
    const { kh } = this.failures(values).at(0) ?? this.growth(values);
    return this.rounded(kh, values);
  }

  /**
   * The wavenumbers that fail together with the critical one: those that grow as fast, those in a band of their own,
   * and the modes that a stencil which skips points cannot tell from any of these.
   */
  otherCriticalWavenumbers(values: Values, critical: readonly number[]): number[][] {
    const { minors = [], spacings } = this.caseAt(values);
    const [numeric, roots] = [minors.map((minor) => minor(values)), this.roots(values)];
    const fails = (kh: readonly number[]): boolean => numeric.some(({ relative }) => relative.at(kh) < -ROUNDING);
    const excess = (kh: readonly number[]): number => Math.max(...roots(kh).map((root) => root.abs())) - 1;
    const areApart = (from: readonly number[], to: readonly number[]): boolean =>
      range(GAP_SAMPLES).some(
        (k) => !fails(from.map((each, axis) => each + ((k + 0.5) / GAP_SAMPLES) * (to[axis] - each))),
      );
    const dips = numeric.flatMap(({ absolute }) =>
      localMinima(absolute, this.dimensions, MAX_DIPS).map(({ kh }) => kh),
    );
    const found = [critical];
    for (const failing of [...dips.filter(fails), ...longestWaves(this.dimensions).filter(fails).slice(0, 1)]) {
      const kh = this.rounded(failing, values);
      const isTie = Math.abs(excess(kh) / excess(critical) - 1) < SAME_GROWTH;
      if (isTie || found.every((other) => areApart(other, kh))) found.push(kh);
    }
    const aliases = cartesianProduct(spacings.map((count) => range(count).map((k) => (2 * Math.PI * k) / count)));
    const images = found.flatMap((kh) =>
      aliases.map((shift) => this.rounded(wrapped(kh.map((each, axis) => each + shift[axis])), values)),
    );
    const isSame = (a: readonly number[], b: readonly number[]): boolean =>
      a.every((each, axis) => Math.abs(each - b[axis]) < LONG_WAVE);
    return images.filter((kh, k) => ![critical, ...images.slice(0, k)].some((earlier) => isSame(earlier, kh)));
  }

  /** A wavenumber that a search found, as it is reported. */
  private rounded(kh: readonly number[], values: Values): number[] {
    const { spacings } = this.caseAt(values);
    const nearest = (each: number, axis: number): number => {
      const multiple = Math.round((each * spacings[axis]) / Math.PI);
      if (Math.abs(each * spacings[axis] - multiple * Math.PI) >= LONG_WAVE) return each;
      return multiple === -spacings[axis] ? Math.PI : (multiple / spacings[axis]) * Math.PI + 0;
    };
    return this.oriented(tidy(kh).map(nearest), values);
  }

  /** Where each minor that fails is most negative. */
  private failures(values: Values): WaveSample[] {
    return (this.caseAt(values).minors ?? []).flatMap((minor) => {
      const { relative, absolute } = minor(values);
      const { kh, value } = minimizeOverWaves(relative, this.dimensions);
      if (value >= -ROUNDING) return [];
      return [least([minimizeOverWaves(absolute, this.dimensions), polish(absolute, kh, Math.hypot(...kh) / 10)])];
    });
  }

  /** With real coefficients kh and −kh behave alike, and the first that is not 0 or π is made positive. */
  private oriented(kh: readonly number[], values: Values): number[] {
    const isEnd = (each: number): boolean => each === 0 || each === Math.PI;
    const flip = this.caseAt(values).isReal && (kh.find((each) => !isEnd(each)) ?? 0) < 0;
    return kh.map((each) => (flip && !isEnd(each) ? -each : each));
  }

  private caseAt(values: Values): Sampler["cases"][number] {
    return this.cases.find(({ guards }) => guards.every((guard) => numberAt(guard, values) >= 0)) ?? this.cases[0];
  }
}
