/** What the stability plots show with one free parameter, and with none. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { coefficientsOf, parametersOf } from "../fourier/modes.js";
import { decideStability } from "./decide.js";
import type { StableInterval } from "./result.js";
import type { Pair } from "./tracer.js";

const CURVE_POINTS = 120;

/** Wavenumbers along each axis, by the number of axes. */
const LOCUS_POINTS = [1, 240, 32, 10];

/** A range of the parameter that shows every finite end with some room beyond it. */
export function parameterRange(intervals: readonly StableInterval[]): Pair {
  const ends = intervals.flatMap(({ min, max }) => [min, max]).filter((end) => end !== null);
  const [low, high] = [Math.min(0, ...ends), Math.max(0, ...ends)];
  return high > low ? [low - 0.3 * (high - low), high + 0.3 * (high - low)] : [-2, 2];
}

/** The largest root modulus against the free parameter, where the assumptions allow it. The `marks` are among the values. */
export function growthCurve(scheme: Scheme, [low, high]: Pair, marks: readonly number[]): Pair[] {
  const { sampler, problem } = decideStability(scheme);
  const evenly = range(CURVE_POINTS + 1).map((k) => low + ((high - low) * k) / CURVE_POINTS);
  return [...evenly, ...marks]
    .sort((a, b) => a - b)
    .map((value) => {
      const values = new Map([[problem.parameters[0], value]]);
      return [value, sampler.inDomain(values) ? sampler.growth(values).value : Number.NaN];
    });
}

/** The roots in the complex plane at evenly spaced wavenumbers. For a semi-discrete scheme they are λ·dt. */
export function rootLocus(scheme: Scheme): Pair[] {
  const { actual, cases } = decideStability(scheme).problem;
  const { polynomial } = parametersOf(actual, actual.polynomial).length === 0 ? actual : cases[0].symbol;
  const coefficients = coefficientsOf(polynomial, actual)(new Map());
  const count = LOCUS_POINTS[actual.axes.length];
  const line = range(count).map((k) => (2 * Math.PI * k) / count);
  return cartesianProduct(actual.axes.map(() => line))
    .flatMap((kh) => polynomialRoots(coefficients(kh)))
    .map(({ re, im }) => [re, im]);
}
