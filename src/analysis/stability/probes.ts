/** Values of the free parameters on both sides of the edge of the stable set, for runs that test it. */
import { intervalsOf } from "../../algebra/cad/solution-set.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Values } from "../fourier/modes.js";
import { decideStability } from "./decide.js";
import type { Decision } from "./decision.js";
import { along, type Crossing, crossings, sampledIntervals } from "./survey.js";

export interface Probe {
  readonly inside: Readonly<Record<string, number>>;
  readonly outside: Readonly<Record<string, number>>;
  /** The mode that grows fastest at `outside`, one kh per axis, and its factor per application of the scheme. */
  readonly wavenumber: readonly number[];
  readonly growth: number;
}

/**
 * Pairs that lie the fraction `margin` inside and outside the edge: with one parameter one at each end, the highest
 * first; with more, up to `count`. There are none if the verdict is the same everywhere.
 */
export function stabilityProbes(scheme: Scheme, margin = 0.05, count = 3): Probe[] {
  const decision = decideStability(scheme);
  const { sampler, problem } = decision;
  if (problem.parameters.length === 0) return [];
  const pairs =
    problem.parameters.length === 1 ? aroundEnds(decision, margin) : aroundEdge(decision, margin, 2 * count);
  const digits = 3 - Math.floor(Math.log10(margin));
  const rounded = (values: Values): Values =>
    new Map([...values].map(([name, value]) => [name, Number(value.toPrecision(digits))]));
  return pairs
    .map(({ inside, outside }) => ({ inside: rounded(inside), outside: rounded(outside) }))
    .filter(({ inside, outside }) => sampler.inDomain(inside) && sampler.inDomain(outside))
    .filter(({ inside, outside }) => sampler.isStable(inside) && !sampler.isStable(outside))
    .slice(0, problem.parameters.length === 1 ? undefined : count)
    .map(({ inside, outside }) => {
      const { kh, value } = sampler.growth(outside);
      return {
        inside: Object.fromEntries(inside),
        outside: Object.fromEntries(outside),
        wavenumber: kh,
        growth: value,
      };
    });
}

function aroundEnds({ problem, set, sampler }: Decision, margin: number): Crossing[] {
  const at = (value: number): Values => new Map([[problem.parameters[0], value]]);
  const intervals = set
    ? intervalsOf(set).intervals.map(({ low, high }) => [low?.value.toNumber(), high?.value.toNumber()])
    : sampledIntervals(sampler).map(({ low, high }) => [low?.value, high?.value]);
  return intervals.toReversed().flatMap(([low, high]) => {
    const width = (high ?? Number.POSITIVE_INFINITY) - (low ?? Number.NEGATIVE_INFINITY);
    return [high, low].flatMap((end, k) => {
      if (end === undefined) return [];
      const shift = (k === 0 ? 1 : -1) * margin * Math.min(width, Math.abs(end) || 1);
      return [{ inside: at(end - shift), outside: at(end + shift) }];
    });
  });
}

/** Along the ray from the origin where that crosses the edge, because it scales the time step; else along the line searched. */
function aroundEdge({ sampler, survey }: Decision, margin: number, count: number): Crossing[] {
  const halvings = 10 - Math.floor(Math.log2(margin));
  const size = (values: Values): number => Math.hypot(...values.values());
  const pairs = crossings(sampler, survey(), count, halvings).map(({ inside, outside }) => {
    const origin = new Map([...inside].map(([name]) => [name, 0]));
    const scaled = { inside: along(origin, inside, 1 - margin), outside: along(origin, inside, 1 + margin) };
    if (sampler.isStable(scaled.inside) && !sampler.isStable(scaled.outside)) return { ...scaled, rank: 0 };
    const gap = Math.hypot(...[...inside].map(([name, value]) => value - (outside.get(name) ?? value)));
    const reach = (margin * size(inside)) / gap;
    return { inside: along(inside, outside, -reach), outside: along(inside, outside, reach), rank: 1 };
  });
  return pairs.sort((a, b) => a.rank - b.rank);
}
