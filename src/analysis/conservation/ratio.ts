/**
 * The dispersion–dissipation ratio of Hu, Tritschler, Pirozzoli and Adams, r = (|d Re K/d(kh) − 1| + ε)/(−Im K + ε),
 * for the modified wavenumber K: how far a spurious wave packet drifts, in cells, before it decays by a factor e.
 */
import { range } from "../../algebra/combinatorics.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { findRoot, minimizeScalar } from "../../numerics/scalar.js";
import { inDeclaredGroups } from "../fourier/relation.js";
import { approximateRelation, type MeasuredWave, needsApproximateRelation } from "./approximate.js";
import { type DerivativeStencil, derivativeStencilOf, speedOf, wavenumberOf } from "./derivative.js";

export interface DispersionDissipation {
  /** Null if some wave grows. */
  readonly maxRatio: number | null;
  /** The kh of the largest ratio, or of the fastest growth. */
  readonly wavenumber: number;
  /** The bands of kh in which the ratio exceeds 10. */
  readonly underdamped: readonly { readonly min: number; readonly max: number }[];
  /** `measured` is from the approximate dispersion relation of a nonlinear scheme. */
  readonly basis: "sampled" | "measured";
  /** The stencil leans to the right, and the ratio is that for waves that move to the left. */
  readonly mirrored?: true;
}

export interface RatioCurve {
  readonly waves: readonly MeasuredWave[];
  /** For a linear scheme, the wave at any kh. */
  readonly at?: (kh: number) => MeasuredWave;
  readonly mirrored: boolean;
  /** What the curve of a nonlinear scheme was measured with. */
  readonly values?: ReadonlyMap<string, number>;
}

export const EPSILON = 1e-3;
export const ADVISED_RATIO = 10;
const SAMPLES = 512;
const ROUNDING = 1e-12;
/** A nonlinear scheme may feed a wave a little from its harmonics. */
const MEASURED_GROWTH = EPSILON / 2;

export function ratioOf({ wavenumber, groupSpeed }: MeasuredWave): number {
  return (Math.abs(groupSpeed - 1) + EPSILON) / (EPSILON - wavenumber.im);
}

/** The sign of the speed, if the scheme is for an equation and its assumptions give one. */
export function directionOf(scheme: Scheme): number | undefined {
  const speed = scheme.form === "operator" ? undefined : speedOf(scheme);
  const { change, signs } = inDeclaredGroups(scheme, scheme.time?.semiDiscrete ?? scheme);
  return speed && signs.of(change.apply(speed));
}

/** Without a direction, the stencil is taken for the one in which it damps. */
export function stencilCurve(stencil: DerivativeStencil, direction?: number): RatioCurve {
  const modified = wavenumberOf(stencil);
  const stops = range(SAMPLES).map((k) => (Math.PI * (k + 1)) / SAMPLES);
  const mirrored = direction ? direction < 0 : leansRight(stops.map((kh) => modified(kh).value.im));
  const at = (kh: number): MeasuredWave => {
    const { value, slope } = modified(kh);
    return { kh, wavenumber: mirrored ? value.conj() : value, groupSpeed: slope.re };
  };
  return { waves: stops.map(at), at, mirrored };
}

function leansRight(growths: readonly number[]): boolean {
  return growths.reduce((a, b) => a + b, 0) > ROUNDING * growths.length;
}

/** Of the differences in space of a scheme for u_t + c·u_x = 0 or D = c·u_x; undefined for other schemes. */
export function ratioCurveOf(scheme: Scheme): RatioCurve | undefined {
  const discretization = scheme.time?.semiDiscrete ?? scheme;
  if (discretization.form === "discrete" || discretization.form === "steady" || !speedOf(scheme)) return undefined;
  if (!needsApproximateRelation(scheme)) {
    const stencil = derivativeStencilOf(scheme);
    return stencil && stencilCurve(stencil, directionOf(scheme));
  }
  const { waves, values } = approximateRelation(scheme, discretization);
  const mirrored = !directionOf(scheme) && leansRight(waves.map(({ wavenumber }) => wavenumber.im));
  const turned = waves.map((wave) => ({ ...wave, wavenumber: wave.wavenumber.conj() }));
  return { waves: mirrored ? turned : waves, mirrored, values };
}

/** The largest value of a measure over the curve, refined between the samples where that is possible. */
export function peakOf({ waves, at }: RatioCurve, measure: (wave: MeasuredWave) => number): MeasuredWave {
  const best = waves.reduce((found, wave, k) => (measure(wave) > measure(waves[found]) ? k : found), 0);
  if (!at || best === waves.length - 1) return waves[best];
  const refined = at(minimizeScalar((kh) => -measure(at(kh)), waves[best - 1]?.kh ?? 0, waves[best + 1].kh).at);
  return measure(refined) > measure(waves[best]) ? refined : waves[best];
}

export function summarizeRatio(curve: RatioCurve): DispersionDissipation {
  const common = {
    basis: curve.at ? "sampled" : "measured",
    ...(curve.mirrored && { mirrored: true as const }),
  } as const;
  const fastest = peakOf(curve, ({ wavenumber }) => wavenumber.im);
  if (fastest.wavenumber.im > (curve.at ? ROUNDING : MEASURED_GROWTH))
    return { maxRatio: null, wavenumber: fastest.kh, underdamped: [], ...common };
  const peak = peakOf(curve, ratioOf);
  return { maxRatio: ratioOf(peak), wavenumber: peak.kh, underdamped: bandsAbove(curve, ADVISED_RATIO), ...common };
}

export function bandsAbove({ waves, at }: RatioCurve, target: number): { min: number; max: number }[] {
  const excess = (wave: MeasuredWave): number => ratioOf(wave) - target * (1 + 1e-9);
  const ends = waves.flatMap((wave, k) => {
    const before = waves[k - 1];
    if (excess(wave) > 0 === (k > 0 && excess(before) > 0)) return [];
    if (k === 0) return [0];
    return [at ? findRoot((kh) => excess(at(kh)), before.kh, wave.kh) : (before.kh + wave.kh) / 2];
  });
  return range(Math.ceil(ends.length / 2)).map((k) => ({ min: ends[2 * k], max: ends[2 * k + 1] ?? Math.PI }));
}
