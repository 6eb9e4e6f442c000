/** The stable set from samples: the last resort, and the check of conditions that are proved only to be necessary. */
import { range } from "../../algebra/combinatorics.js";
import { Random } from "../../numerics/random.js";
import type { Values } from "../fourier/modes.js";
import type { Sampler } from "./sampler.js";

/** Two points close together, one on each side of the edge of the stable set. */
export interface Crossing {
  readonly inside: Values;
  readonly outside: Values;
}

export interface Survey {
  readonly stable: readonly Values[];
  readonly unstable: readonly Values[];
}

/** The point at this fraction of the way. */
export function along(from: Values, to: Values, fraction: number): Map<string, number> {
  return new Map([...from].map(([name, value]) => [name, value + fraction * ((to.get(name) ?? value) - value)]));
}

export function bisect(isInside: (values: Values) => boolean, start: Crossing, halvings: number): Crossing {
  let { inside, outside } = start;
  for (let k = 0; k < halvings; k++) {
    const middle = along(inside, outside, 0.5);
    if (isInside(middle)) inside = middle;
    else outside = middle;
  }
  return { inside, outside };
}

const SURVEY_POINTS = 120;
const SURVEY_SCALES = [1, 0.3, 2, 0.05, 1, 10, 0.5, 200];

/** Seeded random points of the domain, on several scales. */
export function survey(sampler: Sampler): Survey {
  const { parameters } = sampler.problem;
  const random = new Random();
  const points: Values[] = [];
  for (let k = 0; points.length < SURVEY_POINTS && k < 100 * SURVEY_POINTS; k++) {
    const scale = SURVEY_SCALES[k % SURVEY_SCALES.length];
    const draw = (): number => Number((scale * random.uniform(k % 3 === 0 ? 0 : -1, 1)).toPrecision(3));
    const point = new Map(parameters.map((name) => [name, draw()]));
    if (sampler.inDomain(point)) points.push(point);
  }
  const verdicts = points.map((point) => sampler.isStable(point));
  return { stable: points.filter((_, k) => verdicts[k]), unstable: points.filter((_, k) => !verdicts[k]) };
}

/** Points of the edge of the stable set, on lines from stable points of a survey to unstable ones. */
export function crossings(sampler: Sampler, { stable, unstable }: Survey, count: number, halvings: number): Crossing[] {
  const size = (values: Values): number => Math.hypot(...values.values());
  const near = unstable.toSorted((a, b) => size(a) - size(b)).slice(0, Math.ceil(0.7 * unstable.length));
  return range(stable.length > 0 && near.length > 0 ? count : 0)
    .map((k) => ({ inside: stable[k % stable.length], outside: near[(7 * k) % near.length] }))
    .map((start) => bisect((values) => sampler.isStable(values), start, halvings))
    .filter(({ inside, outside }) => sampler.inDomain(inside) && sampler.inDomain(outside));
}

/** An end of a sampled interval; `outside` is absent where the domain ends. */
export interface SampledEnd {
  readonly value: number;
  readonly outside?: number;
}

const LINE = [0.001, 0.01, ...range(40).map((k) => 0.0371 + 0.1 * k), 4.7, 5.9, 7.3, 9.7, 15.1, 31, 101, 1001, 1e5];
const DIGITS = 7;

/** The stable intervals of one parameter. An absent end is unbounded, as far as the samples go. */
export function sampledIntervals(sampler: Sampler): { low?: SampledEnd; high?: SampledEnd }[] {
  const [name] = sampler.problem.parameters;
  const at = (value: number): Values => new Map([[name, value]]);
  const isInside = (values: Values): boolean => sampler.inDomain(values) && sampler.isStable(values);
  const line = [...LINE.map((value) => -value).reverse(), ...LINE];
  const inside = line.map((value) => isInside(at(value)));
  const end = (from: number, to: number): SampledEnd => {
    const crossing = bisect(isInside, { inside: at(line[from]), outside: at(line[to]) }, 34);
    const [value] = crossing.inside.values();
    const beyond = value + 1e-6 * (to - from) * Math.max(1, Math.abs(value));
    const rounded = Number(Number(value.toFixed(DIGITS + 1)).toPrecision(DIGITS)) + 0;
    return { value: rounded, ...(sampler.inDomain(at(beyond)) && { outside: beyond }) };
  };
  return line.flatMap((_, first) => {
    if (!inside[first] || inside[first - 1]) return [];
    const after = inside.indexOf(false, first);
    return [{ ...(first > 0 && { low: end(first, first - 1) }), ...(after > 0 && { high: end(after - 1, after) }) }];
  });
}
