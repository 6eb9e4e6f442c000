/** The time step on each grid of a refinement study. */
import { toNumber } from "../../algebra/evaluate.js";
import { attempt } from "../../algebra/limits.js";
import type { Substitution } from "../../algebra/substitution.js";
import { refinementPath } from "../../analysis/accuracy/path.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { type DispersionRelation, dispersionRelation } from "../../analysis/fourier/relation.js";
import { excessGrowth, isStable, roundedDown, safeScale } from "../../analysis/fourier/safe-scale.js";
import { FALLBACK_SCALE } from "../../analysis/fourier/values.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Group } from "../../model/groups.js";
import { stepOf } from "../../model/jets.js";
import { hasSteps } from "../../model/parameters.js";
import type { Interval } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Setting } from "./setting.js";

const SECONDS_FOR_SYMBOL = 10;
/** The size of the leading group for a scheme without a symbol, over the number of axes. */
const CAUTIOUS_SCALE = 0.3;
/** The narrowest cell of an uneven grid, relative to the mean. */
export const NARROWEST = 0.5;
/** Keeps the error of a fourth-order integrator far below that in space. */
const ACCURATE_STEP = 0.4;

export interface Grids {
  readonly domain: readonly Interval[];
  /** Per axis, ascending. */
  readonly cells: readonly number[];
  /** The parameters with the coefficients frozen at some points. */
  readonly states: readonly Values[];
  /** How fast the test wave changes. */
  readonly rate: number;
  readonly multiple: number;
}

export interface Stepping {
  /** Zero for a scheme that does not evolve. */
  readonly timeStep: (cells: number) => number;
  /** dt is proportional to dx to this power. */
  readonly exponent: number;
  /** The logarithm of the growth per step beyond 1 + O(dt), sampled; zero if the run is stable or nothing is known. */
  readonly growth: number;
}

export function stepsOn(domain: readonly Interval[], cells: number): Map<string, number> {
  return new Map(domain.map(({ axis, low, high }) => [stepOf(axis), (high - low) / cells]));
}

/** The relation in steps and physical parameters, if the scheme has one. */
export function physicalRelation(scheme: Scheme): DispersionRelation | undefined {
  try {
    return attempt(SECONDS_FOR_SYMBOL, () => dispersionRelation(scheme));
  } catch (error) {
    if (error instanceof NotApplicableError) return undefined;
    throw error;
  }
}

/** The time step at which the largest of the groups is 1; infinite if they are all zero. */
export function unitStep(groups: readonly Group[], values: Values): number {
  const steps = groups.map(({ value }) => {
    const [one, two] = [1, 2].map((dt) => Math.abs(toNumber(value, new Map(values).set("dt", dt))));
    return two > one ? one ** (-1 / Math.log2(two / one)) : Number.POSITIVE_INFINITY;
  });
  return Math.min(...steps);
}

/** Gives undefined for values with which the user's rule yields no positive step. */
export function stepChooser(
  setting: Setting,
  settled: Substitution,
  order: number,
): (grids: Grids) => Stepping | undefined {
  const { scheme, runnable, file } = setting;
  if (runnable.form !== "discrete") return () => ({ timeStep: () => 0, exponent: 1, growth: 0 });
  const { exponent } = refinementPath(scheme);
  const relation = physicalRelation(runnable);
  const excess = relation && excessGrowth(relation);
  const rule = settled.values.get("dt");
  const followsGrid = scheme.parameters.constraints.some(({ name, value }) => name === "dt" && hasSteps(value));

  return ({ domain, cells, states, rate, multiple }) => {
    const coarsest = cells[0];
    const shrink = (count: number): number => (coarsest / count) ** exponent;
    const keyOf = (state: Values): string => `${relation?.parameters.map((name) => state.get(name))}`;
    const distinct = relation ? [...new Map(states.map((state) => [keyOf(state), state])).values()] : states;
    const situations = (count: number, narrow: number): Values[] =>
      distinct.map((state) => new Map([...state, ...stepsOn(domain, count / narrow)]));
    const extremes = [coarsest, cells[cells.length - 1]].flatMap((count) =>
      situations(count, scheme.uneven ? NARROWEST : 1).map((values) => ({ count, values })),
    );
    const growthOf = (timeStep: Stepping["timeStep"]): number =>
      Math.max(...extremes.map(({ count, values }) => excess?.(new Map(values).set("dt", timeStep(count))) ?? 0));
    const byRule = (count: number): number => {
      const steps = situations(count, 1).map((values) => (rule ? toNumber(rule, values) : Number.NaN));
      return steps.some((dt) => dt > 0) ? Math.min(...steps.map(Math.abs)) : Number.NaN;
    };
    const byChoice = (): number => {
      const spacing = (domain[0].high - domain[0].low) / coarsest;
      const unit = Math.min(...extremes.map(({ count, values }) => unitStep(scheme.groups, values) / shrink(count)));
      const size = Number.isFinite(unit) ? unit : spacing ** exponent;
      const scale = excess
        ? (safeScale((each) => growthOf((count) => each * size * shrink(count)))?.scale ?? FALLBACK_SCALE)
        : CAUTIOUS_SCALE / domain.length;
      const dt = roundedDown(Math.min(scale * size, 1 / (2 * rate)) / spacing ** exponent) * spacing ** exponent;
      const span = file.exact && file.until ? file.until / runnable.stride : dt;
      return span / Math.ceil(span / dt);
    };

    const first = rule ? byRule(coarsest) : byChoice();
    if (!(first > 0 && Number.isFinite(first))) return undefined;
    const onPath = (count: number): number => (followsGrid ? byRule(count) : first * shrink(count));
    const accurate = (count: number): number => (ACCURATE_STEP / rate) * ((Math.PI * multiple) / count) ** (order / 4);
    const timeStep = scheme.form === "discrete" ? onPath : (count: number) => Math.min(onPath(count), accurate(count));
    const growth = growthOf(timeStep);
    return { timeStep, exponent, growth: isStable(growth) ? 0 : growth };
  };
}
