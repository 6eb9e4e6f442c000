/** The supremum of a spectrum with no free parameter: exact if it can be, else enclosed, else sampled. */
import { exactForm } from "../../algebra/cad/format-set.js";
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { attempt, checkDeadline, secondsLeft } from "../../algebra/limits.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import type { Values } from "../fourier/modes.js";
import type { WaveSample } from "../stability/wave-search.js";
import { enclosureOf } from "./enclosure.js";
import { exactSupremum } from "./exact.js";
import type { Spectrum } from "./spectra.js";

export interface Finding {
  /** Null if it is unbounded. */
  readonly value: number | null;
  readonly basis: "proved" | "enclosed" | "sampled";
  readonly exact?: string;
  /** Rigorous, for an enclosed value. */
  readonly enclosure?: { readonly min: number; readonly max: number };
}

const SECONDS_TO_PROVE = 20;
/** Intervals across the low frequencies of one axis, by the number of axes. */
const INTERVALS = [0, 64, 12, 6];
const POLISHED = 3;
/** A peak below this share of the highest sample is not polished. */
const RIVAL = 0.7;
const POLISH_TOLERANCE = 1e-5;
/** The symbols are singular at θ = 0, so samples keep this far from it. */
const NEAREST = 1e-3;
/** A sample that grows by this factor from 10·NEAREST to NEAREST, or that passes LARGEST, marks a pole. */
const [POLE_GROWTH, LARGEST] = [5, 1e8];
const SAMPLED_DIGITS = 7;

export function supremumOf(spectrum: Spectrum): Finding {
  const prove = <T>(work: () => T): T | undefined => attempt(Math.min(SECONDS_TO_PROVE, secondsLeft() / 2), work);
  const exact = prove((): Finding | undefined => {
    const supremum = exactSupremum(spectrum);
    const value = supremum?.valueAt();
    return supremum && { value: value?.toNumber() ?? null, basis: "proved", exact: value && exactForm(value) };
  });
  if (exact) return exact;
  const worst = sampledSupremum(spectrum, new Map());
  if (!Number.isFinite(worst.value)) return { value: null, basis: "sampled" };
  const enclosure = prove(() => enclosureOf(spectrum, worst));
  return {
    value: Number(worst.value.toPrecision(SAMPLED_DIGITS)),
    ...(enclosure ? { basis: "enclosed", enclosure } : { basis: "sampled" }),
  };
}

/** The largest value on a grid of low frequencies and around θ = 0, polished off the grid unless a rough one will do. */
export function sampledSupremum(spectrum: Spectrum, values: Values, isRough = false): WaveSample {
  const sample = spectrum.sample(values);
  const spacing = Math.PI / INTERVALS[spectrum.axes.length];
  const line = range(INTERVALS[spectrum.axes.length] + 1).map((k) => k * spacing - Math.PI / 2);
  // The coefficients are real, so θ and −θ have the same value.
  const grid = cartesianProduct(spectrum.axes.map((_, axis) => (axis === 0 ? line.slice(line.length >> 1) : line)));
  const ring = grid
    .filter((kh) => Math.max(...kh.map(Math.abs)) > Math.PI / 2 - spacing / 2)
    .map((kh) => kh.map((each) => each * NEAREST));
  const at = (point: ArrayLike<number>): WaveSample => {
    checkDeadline();
    const clamped = Array.from(point, (each) => Math.max(-Math.PI / 2, Math.min(Math.PI / 2, each)));
    const size = Math.hypot(...clamped);
    const kh = size >= NEAREST ? clamped : clamped.map((each) => (size > 1e-12 ? (each * NEAREST) / size : NEAREST));
    return { kh, value: sample(kh) };
  };
  const descending = (a: WaveSample, b: WaveSample): number => b.value - a.value || 0;
  const [highest, nearZero] = [grid, ring].map((points) => points.map(at).sort(descending));
  const isPeak = ({ kh }: WaveSample, k: number): boolean =>
    highest.slice(0, k).every((other) => other.kh.some((each, axis) => Math.abs(each - kh[axis]) > 1.5 * spacing));
  const starts = [...highest.filter(isPeak).slice(0, POLISHED), nearZero[0]].filter(
    ({ value }) => !(value < RIVAL * highest[0].value),
  );
  const polished = (isRough ? [] : starts).map(({ kh }) => {
    const step = -Math.min(spacing, Math.hypot(...kh)) / 2;
    const options = { step, tolerance: POLISH_TOLERANCE, maxEvaluations: 100 * kh.length };
    return at(nelderMead((point) => -at(point).value, kh, options).point);
  });
  const [worst] = [...starts, ...polished].sort(descending);
  const isPole =
    Math.hypot(...worst.kh) < 2 * NEAREST &&
    worst.value > 1 &&
    worst.value > POLE_GROWTH * sample(worst.kh.map((each) => 10 * each));
  return isPole || worst.value > LARGEST ? { ...worst, value: Number.POSITIVE_INFINITY } : worst;
}
