/** Minors in floating point, and the search for the least value of a function of the wavenumbers. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Axis } from "../../model/jets.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import type { Values } from "../fourier/modes.js";
import { type Trigonometric, tangentVariable } from "./schur-cohn.js";

export type WaveFunction = (kh: ArrayLike<number>) => number;

export interface WaveSample {
  readonly kh: readonly number[];
  readonly value: number;
}

/** A minor at given parameter values. In powers of tan(kh/2) it suffers no cancellation at long waves. */
export interface NumericMinor {
  readonly absolute: WaveFunction;
  /** The value over the sum of the sizes of its terms. It lies in [−1, 1] and does not tend to 0 with kh. */
  readonly relative: WaveFunction;
  /** It is zero at every wavenumber, to rounding. */
  readonly vanishes: boolean;
}

/** A relative value above minus this is taken for zero. */
export const ROUNDING = 1e-13;

export function numericMinor(minor: Trigonometric, axes: readonly Axis[]): (values: Values) => NumericMinor {
  const groups = minor.polynomial.collect(axes.map(tangentVariable));
  const scale = minor.polynomial.content().abs().inverse();
  const terms = groups.map(({ coefficient }) =>
    coefficient.terms().map((term) => ({ number: term.coefficient.mul(scale).toNumber(), powers: [...term.powers] })),
  );
  const names = minor.polynomial.variables.filter((name) => !axes.map(tangentVariable).includes(name));
  const lengths = minor.degrees.map((degree) => 2 * degree + 1);
  const exponents = range(axes.length).map((axis) => Int32Array.from(groups, (group) => group.exponents[axis]));
  const tables = lengths.map((length) => new Float64Array(length));
  return (values) => {
    const known = new Map(
      names.map((name) => [name, values.get(name) ?? toNumber(RationalFunction.variable(name), values)]),
    );
    const [weights, sizes] = [new Float64Array(groups.length), new Float64Array(groups.length)];
    for (const [k, list] of terms.entries()) {
      for (const { number, powers } of list) {
        const term = powers.reduce((total, [name, power]) => total * (known.get(name) ?? Number.NaN) ** power, number);
        weights[k] += term;
        sizes[k] += Math.abs(term);
      }
    }
    const sum = (kh: ArrayLike<number>, relative: boolean): number => {
      for (let axis = 0; axis < tables.length; axis++) fillHalfAnglePowers(tables[axis], kh[axis]);
      let [value, size] = [0, 0];
      for (let k = 0; k < weights.length; k++) {
        let basis = 1;
        for (let axis = 0; axis < tables.length; axis++) basis *= tables[axis][exponents[axis][k]];
        value += weights[k] * basis;
        size += sizes[k] * Math.abs(basis);
      }
      return relative && size > 0 ? value / size : value;
    };
    return {
      absolute: (kh) => sum(kh, false),
      relative: (kh) => sum(kh, true),
      vanishes: weights.every((weight, k) => Math.abs(weight) <= ROUNDING * sizes[k]),
    };
  };
}

/** table[k] = sin^k(kh/2)·cos^(n−k)(kh/2), with n + 1 the length. */
function fillHalfAnglePowers(table: Float64Array, kh: number): void {
  const [sine, cosine] = [Math.sin(kh / 2), Math.cos(kh / 2)];
  for (let k = 0, power = 1; k < table.length; k++, power *= sine) table[k] = power;
  for (let k = table.length - 1, power = 1; k >= 0; k--, power *= cosine) table[k] *= power;
}

/** Points along each axis, by the number of axes. Multiples of π/2 are among them. */
const GRID_POINTS = [1, 128, 24, 12];

/** Long waves are searched on spheres of these radii. */
const LONG_WAVES = [0.1, 0.01, 1e-4, 1e-7];

const grids = new Map<number, { grid: number[][]; directions: number[][] }>();

function searchPoints(dimensions: number): { grid: number[][]; directions: number[][] } {
  const count = GRID_POINTS[dimensions];
  const line = range(count).map((k) => (2 * Math.PI * (k % 2 === 1 ? (k + 1) / 2 : -k / 2)) / count + 0);
  const grid = grids.get(dimensions)?.grid ?? cartesianProduct(range(dimensions).map(() => line));
  const directions =
    grids.get(dimensions)?.directions ?? grid.filter((kh) => kh.some((each) => Math.abs(each - Math.PI) < 1e-9));
  grids.set(dimensions, { grid, directions });
  return { grid, directions };
}

/** The least value on a grid and at long waves, polished off the grid. It stops early at a value below `enough`. */
export function minimizeOverWaves(f: WaveFunction, dimensions: number, enough = Number.NEGATIVE_INFINITY): WaveSample {
  if (dimensions === 0) return { kh: [], value: f([]) };
  const { grid, directions } = searchPoints(dimensions);
  const spacing = (2 * Math.PI) / GRID_POINTS[dimensions];
  const rings = LONG_WAVES.map((radius) => ({
    points: [1, -1].flatMap((side) => directions.map((kh) => kh.map((each) => (side * radius * each) / Math.PI))),
    step: (radius * spacing) / Math.PI,
  }));
  const shortWaves = grid.filter((kh) => Math.hypot(...kh) > 3 * spacing);
  const starts: (WaveSample & { step: number })[] = [];
  for (const { points, step } of [
    { points: grid, step: spacing / 2 },
    { points: shortWaves, step: spacing / 2 },
    ...rings,
  ]) {
    const start = least(points.map((kh) => ({ kh, value: f(kh) })));
    if (start.value < enough) return start;
    if (!starts.some(({ kh }) => kh === start.kh)) starts.push({ ...start, step });
  }
  return least([...starts, ...starts.map((start) => polish(f, start.kh, start.step))]);
}

/** The first of the samples that are least to within rounding. */
export function least<T extends { readonly value: number }>(samples: readonly T[]): T {
  return samples.reduce((best, other) =>
    Number.isNaN(best.value) || other.value < best.value - 1e-14 * Math.abs(other.value) ? other : best,
  );
}

/** A local minimum near a wavenumber, brought back into (−π, π]. */
export function polish(f: WaveFunction, start: readonly number[], step: number): WaveSample {
  const place = (offset: ArrayLike<number>): number[] => start.map((each, axis) => each + step * offset[axis]);
  const options = { step: 1, tolerance: 1e-6, maxEvaluations: 100 * start.length };
  const { point, value } = nelderMead((offset) => f(place(offset)), new Float64Array(start.length), options);
  return { kh: place(point).map((each) => each - 2 * Math.PI * Math.ceil(each / (2 * Math.PI) - 0.5 - 1e-9)), value };
}
