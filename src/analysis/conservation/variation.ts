/** A search for data on which one step increases the total variation, Σ |u[j+1] − u[j]|. */

import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { Random } from "../../numerics/random.js";
import { bisect } from "../../numerics/scalar.js";
import { meetsAssumptions } from "../fourier/admissible.js";
import type { Values } from "../fourier/modes.js";
import { numericFormula, type ScalarStep } from "./step.js";

/** Gives values, constant beyond both ends, on which the variation grows; undefined if it finds none. */
export type GrowthSearch = (values: Values) => readonly number[] | undefined;

const SLOPES = [1, 2, 4, 20, 500, -1];
const RANDOM_PROFILES = 120;
/** Added to the data, so that no ratio of differences is 0/0. */
const NOISE = 1e-13;
const LEAST_GROWTH = 1e-9;
const SMALLEST_VALUE = 1e-3;
const LARGEST_VALUE = 16;
const BISECTIONS = 13;

export function growthSearch(step: ScalarStep): GrowthSearch {
  const formula = numericFormula(step, step.next);
  const width = step.offsets.length;
  const random = new Random();
  const trials = profilesOf(step, random).map((profile) => {
    const padded = [...Array(width).fill(profile[0]), ...profile, ...Array(width).fill(profile.at(-1))];
    const size = variationOf(profile);
    return { profile, size, data: padded.map((value) => value + size * random.uniform(-NOISE, NOISE)) };
  });
  return (values) => {
    checkDeadline();
    const next = formula(values);
    const grows = ({ data, size }: (typeof trials)[number]): boolean =>
      variationOf(range(data.length - width + 1).map((j) => next(data.slice(j, j + width)))) >
      size * (1 + LEAST_GROWTH);
    return trials.find(grows)?.profile;
  };
}

function variationOf(data: readonly number[]): number {
  return data.reduce((total, value, j) => total + Math.abs(value - (data[j - 1] ?? value)), 0);
}

/** Jumps, ramps and peaks of a few cells, the simplest first. Bounded data are fitted into parts of their range. */
function profilesOf({ bounds }: ScalarStep, random: Random): number[][] {
  const randomSlope = (): number => (random.uniform() < 0.2 ? -1 : 1) * 10 ** random.uniform(-1.5, 1.5);
  const slopes = [
    [1],
    ...cartesianProduct([SLOPES, SLOPES]),
    ...range(RANDOM_PROFILES).map((k) => range(3 + (k % 3)).map(randomSlope)),
  ];
  return slopes.flatMap((list) =>
    [1, -1].flatMap((sign) => {
      const profile = [0];
      for (const slope of list) profile.push(profile[profile.length - 1] + sign * slope);
      if (!bounds) return [profile];
      const [least, most] = [Math.min(...profile), Math.max(...profile)];
      const ranges = [bounds, [0.9, 1], [bounds[0], bounds[0] + 0.1]];
      return ranges.map(([low, high]) =>
        profile.map((value) => low + ((high - low) * (value - least)) / (most - least)),
      );
    }),
  );
}

/** How far from zero the one parameter can go, in one direction, before the search finds growth. Null is no limit. */
export function sampledLimit(step: ScalarStep, search: GrowthSearch, sign: number): number | null {
  const fails = (size: number): boolean => {
    const values = new Map([[step.parameters[0], sign * size]]);
    return !meetsAssumptions(step.assumptions, values) || search(values) !== undefined;
  };
  let high = SMALLEST_VALUE;
  while (high < LARGEST_VALUE && !fails(high)) high *= 4;
  if (high === SMALLEST_VALUE) return 0;
  if (high >= LARGEST_VALUE) return null;
  const { inside } = bisect((size) => !fails(size), high / 4, high, BISECTIONS);
  return sign * Number(inside.toPrecision(3));
}
