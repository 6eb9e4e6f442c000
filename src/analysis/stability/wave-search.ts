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

/** The number of the lowest dips of the grid that are searched locally. */
const DIPS = 3;

interface SearchPlan {
  /** The grid, then one ring for each distance of long waves. */
  readonly points: readonly (readonly number[])[];
  readonly spacing: number;
  /** For each point of the grid, the numbers of those next to it along the axes. */
  readonly neighbours: readonly (readonly number[])[];
  /** For each distance of long waves, the numbers of its points. */
  readonly rings: readonly (readonly number[])[];
}

const plans = new Map<number, SearchPlan>();

export function searchPlan(dimensions: number): SearchPlan {
  const plan = plans.get(dimensions) ?? newPlan(dimensions);
  plans.set(dimensions, plan);
  return plan;
}

function newPlan(dimensions: number): SearchPlan {
  const count = GRID_POINTS[dimensions];
  const spacing = (2 * Math.PI) / count;
  const places = cartesianProduct(range(dimensions).map(() => range(count)));
  const numberOf = (place: readonly number[]): number =>
    place.reduce((total, k) => total * count + ((k + count) % count), 0);
  const neighbours = places.map((place) =>
    place.flatMap((k, axis) => [-1, 1].map((side) => numberOf(place.with(axis, k + side)))),
  );
  const grid = places.map((place) => place.map((k) => spacing * (2 * k > count ? k - count : k)));
  const faces = grid.filter((_, k) => places[k].includes(count / 2));
  const ring = (radius: number): number[][] =>
    [1, -1].flatMap((side) => faces.map((kh) => kh.map((each) => (side * radius * each) / Math.PI)));
  const rings = LONG_WAVES.map((_, k) =>
    range(2 * faces.length).map((place) => grid.length + 2 * k * faces.length + place),
  );
  return { points: [...grid, ...LONG_WAVES.flatMap(ring)], spacing, neighbours, rings };
}

export interface SearchOptions {
  /** The search stops at the first value below this. */
  readonly enough?: number;
  /** The accuracy of the wavenumber, as a fraction of the grid's spacing. */
  readonly accuracy?: number;
}

export function minimizeOverWaves(f: WaveFunction, dimensions: number, options: SearchOptions = {}): WaveSample {
  const { enough = Number.NEGATIVE_INFINITY, accuracy = 1e-6 } = options;
  const plan = searchPlan(dimensions);
  const values = new Float64Array(plan.points.length);
  for (let point = 0; point < values.length; point++) {
    values[point] = f.atPoint ? f.atPoint(point) : f.at(plan.points[point]);
    if (values[point] < enough) return { kh: plan.points[point], value: values[point] };
  }
  const starts = startsOf(plan, values);
  const followed: (WaveSample & { step: number })[] = [];
  for (const start of starts) {
    const { kh, value } = least([start, polish(f, start.kh, start.step, ROUGH)]);
    if (value < enough) return { kh, value };
    followed.push({ kh, value, step: start.step });
  }
  const rough = least(followed);
  return least([...starts, rough, polish(f, rough.kh, 3 * ROUGH * rough.step, accuracy / (3 * ROUGH))]);
}

/** The lowest local minima of the grid, images of each other included, each followed off the grid. */
export function localMinima(f: WaveFunction, dimensions: number, count: number): WaveSample[] {
  const { points, neighbours, spacing } = searchPlan(dimensions);
  const values = Float64Array.from(neighbours, (_, point) => f.atPoint?.(point) ?? f.at(points[point]));
  const dips = range(values.length).filter((point) => isDip(values, point, neighbours[point]));
  return dips
    .sort((a, b) => values[a] - values[b])
    .slice(0, count)
    .map((point) => least([{ kh: points[point], value: values[point] }, polish(f, points[point], spacing / 2)]));
}

/** The longest waves that are searched, in all directions. */
export function longestWaves(dimensions: number): (readonly number[])[] {
  const { points, rings } = searchPlan(dimensions);
  return rings[rings.length - 1].map((point) => points[point]);
}

/** The same mode with each kh in (−π, π]. */
export function wrapped(kh: readonly number[]): number[] {
  return kh.map((each) => each - 2 * Math.PI * Math.ceil(each / (2 * Math.PI) - 0.5 - 1e-9));
}

/** The lowest local minima of the grid that are not images of each other, and the lowest point of each ring. */
function startsOf(
  { points, spacing, neighbours, rings }: SearchPlan,
  values: Float64Array,
): (WaveSample & { step: number })[] {
  let dips: number[] = [];
  for (let point = 0; point < neighbours.length; point++) if (isDip(values, point, neighbours[point])) dips.push(point);
  const lowest = (among: readonly number[]): number =>
    among.reduce((best, point) => (isLower(values[point], values[best]) ? point : best));
  const starts: { point: number; step: number }[] = [];
  while (starts.length < DIPS && dips.length > 0) {
    const point = lowest(dips);
    starts.push({ point, step: spacing / 2 });
    dips = dips.filter((other) => Math.abs(values[other] - values[point]) > 1e-11 * Math.abs(values[point]));
  }
  for (const [k, radius] of rings[0].length > 0 ? LONG_WAVES.entries() : []) {
    starts.push({ point: lowest(rings[k]), step: (radius * spacing) / Math.PI });
  }
  return starts.map(({ point, step }) => ({ kh: points[point], value: values[point], step }));
}

function isDip(values: Float64Array, point: number, neighbours: readonly number[]): boolean {
  for (const other of neighbours) if (isLower(values[other], values[point])) return false;
  return true;
}

function isLower(value: number, than: number): boolean {
  return (Number.isNaN(than) && !Number.isNaN(value)) || value < than - 1e-14 * Math.abs(value);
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
  return { kh: wrapped(kh), value };
}
