/** The search for the least value of a function of the wavenumbers: on a grid, at long waves, and then locally. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { nelderMead } from "../../numerics/nelder-mead.js";

export interface WaveFunction {
  readonly at: (kh: ArrayLike<number>) => number;
  /** The value at the search point with this number, if there is a faster way to it. */
  readonly atPoint?: (point: number) => number;
}

export interface WaveSample {
  readonly kh: readonly number[];
  readonly value: number;
}

/** Points along each axis, by the number of axes. Multiples of π/2 are among them. */
const GRID_POINTS = [1, 128, 24, 12];

/** Long waves are searched in all directions at these distances from kh = 0. */
const LONG_WAVES = [0.02, 1e-7];

/** Every start is followed to this accuracy, and the best of them further. */
const ROUGH = 0.03;

interface SearchPlan {
  readonly points: readonly (readonly number[])[];
  /** Runs of points, each of which gives one start for a local search with this first step. */
  readonly zones: readonly { readonly end: number; readonly step: number }[];
}

const plans = new Map<number, SearchPlan>();

export function searchPlan(dimensions: number): SearchPlan {
  const plan = plans.get(dimensions) ?? newPlan(dimensions);
  plans.set(dimensions, plan);
  return plan;
}

function newPlan(dimensions: number): SearchPlan {
  const spacing = (2 * Math.PI) / GRID_POINTS[dimensions];
  const line = range(GRID_POINTS[dimensions]).map((k) => spacing * (k % 2 === 1 ? (k + 1) / 2 : -k / 2) + 0);
  const grid = cartesianProduct(range(dimensions).map(() => line));
  const faces = grid.filter((kh) => kh.some((each) => Math.abs(each - Math.PI) < 1e-9));
  const isLong = (kh: readonly number[]): boolean => Math.hypot(...kh) < 3 * spacing;
  const lists = [
    { points: grid.filter(isLong), step: spacing / 2 },
    { points: grid.filter((kh) => !isLong(kh)), step: spacing / 2 },
    ...LONG_WAVES.map((radius) => ({
      points: [1, -1].flatMap((side) => faces.map((kh) => kh.map((each) => (side * radius * each) / Math.PI))),
      step: (radius * spacing) / Math.PI,
    })),
  ].filter(({ points }) => points.length > 0);
  return {
    points: lists.flatMap(({ points }) => points),
    zones: lists.map(({ step }, k) => ({ end: lists.slice(0, k + 1).flatMap(({ points }) => points).length, step })),
  };
}

export interface SearchOptions {
  /** The search stops at the first value below this. */
  readonly enough?: number;
  /** The accuracy of the wavenumber, as a fraction of the grid's spacing. */
  readonly accuracy?: number;
}

export function minimizeOverWaves(f: WaveFunction, dimensions: number, options: SearchOptions = {}): WaveSample {
  const { enough = Number.NEGATIVE_INFINITY, accuracy = 1e-6 } = options;
  const { points, zones } = searchPlan(dimensions);
  const samples: WaveSample[] = [];
  let point = 0;
  for (const { end } of zones) {
    let best: WaveSample = { kh: points[point], value: Number.NaN };
    for (; point < end; point++) {
      const value = f.atPoint ? f.atPoint(point) : f.at(points[point]);
      if (isLower(value, best.value)) best = { kh: points[point], value };
      if (value < enough) return best;
    }
    samples.push(best);
  }
  const rough = least(
    zones.map(({ step }, k) => ({ ...least([samples[k], polish(f, samples[k].kh, step, ROUGH)]), step })),
  );
  if (rough.value < enough) return rough;
  return least([...samples, rough, polish(f, rough.kh, 3 * ROUGH * rough.step, accuracy / (3 * ROUGH))]);
}

function isLower(value: number, than: number): boolean {
  return Number.isNaN(than) || value < than - 1e-14 * Math.abs(value);
}

/** The first of the samples that are least to within rounding. */
export function least<T extends { readonly value: number }>(samples: readonly T[]): T {
  return samples.reduce((best, other) => (isLower(other.value, best.value) ? other : best));
}

/** A local minimum near a wavenumber, brought back into (−π, π]. */
export function polish(f: WaveFunction, start: readonly number[], step: number, accuracy = 1e-6): WaveSample {
  const kh = [...start];
  if (kh.length === 0) return { kh, value: f.at(kh) };
  const objective = (offset: Float64Array): number => {
    for (let axis = 0; axis < kh.length; axis++) kh[axis] = start[axis] + step * offset[axis];
    return f.at(kh);
  };
  const maxEvaluations = Math.ceil(-6 * kh.length * Math.log(accuracy));
  const { point } = nelderMead(objective, new Float64Array(kh.length), {
    step: 1,
    tolerance: accuracy,
    maxEvaluations,
  });
  const value = objective(point);
  return { kh: kh.map((each) => each - 2 * Math.PI * Math.ceil(each / (2 * Math.PI) - 0.5 - 1e-9)), value };
}
