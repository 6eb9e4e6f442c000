/** What the Fourier analysis and the stability condition say that the modes of a periodic grid will do. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { evaluate, toNumber } from "../../algebra/evaluate.js";
import { attempt } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { meetsAssumptions } from "../../analysis/fourier/admissible.js";
import { spectrumAlong } from "../../analysis/fourier/branches.js";
import { coefficientsOf, mergedRoots, type Values } from "../../analysis/fourier/modes.js";
import type { DispersionRelation } from "../../analysis/fourier/relation.js";
import { excessGrowth, isStable } from "../../analysis/fourier/safe-scale.js";
import { decideStability } from "../../analysis/stability/decide.js";
import type { StableInterval } from "../../analysis/stability/result.js";
import { analyzeStability, type Stability } from "../../analysis/stability/stability.js";
import { parseFormula } from "../../language/formula.js";
import { hasMixedRates } from "../../model/continuous.js";
import type { Group } from "../../model/groups.js";
import { STEPS, stepOf } from "../../model/jets.js";
import { lower } from "../../model/lower.js";

import type { Mode } from "./response.js";
import type { Setup } from "./setup.js";
import { stepsOn, unitStep } from "./stepping.js";

/** Cells per axis of the grid on which modes are measured, by the number of axes. */
export const MODE_CELLS = [0, 192, 24, 8];
/** The wavenumbers of the single modes, in eighths of a turn per cell. */
const EIGHTHS = [
  [1, 1, 1],
  [3, -2, 1],
];
const SECONDS_FOR_STABILITY = 3;
/** The sizes of the leading group among which a limit is sought. */
const SIZES = range(41).map((k) => 1.01 * 2 ** ((k - 24) / 3));
/** How far from a limit the runs are. The next is taken if no mode of the grid grows yet. */
const MARGINS = [0.02, 0.05, 0.1, 0.2];
export const CLEAR_GROWTH = 1e-5;
/** Terms that vanish with the steps are negligible at a time step of about this size. */
const TINY_STEP = 1e-9;
const SAME_VALUE = 1e-12;

export interface ModePrediction {
  readonly mode: Mode;
  /** Per step; for an operator, the real and the imaginary part of its symbol. */
  readonly parts: readonly [amplitude: number, phase: number];
}

export interface GrowthPrediction {
  /** Where it stands relative to the stability condition. */
  readonly side: "run" | "inside" | "outside" | "far";
  /** The parameters of the condition there. */
  readonly at: Readonly<Record<string, number>>;
  readonly values: Values;
  /** The largest factor per application among the modes of the grid. */
  readonly growth: number;
}

/** The frozen state in which the leading group is largest, with the steps of the coarsest grid. */
export function worstState({ scheme, states, domain, cells, timeStep }: Setup): Values {
  const all = states.map((state) => new Map([...state, ...stepsOn(domain, cells[0]), ["dt", timeStep(cells[0])]]));
  return all.reduce((best, each) => (unitStep(scheme.groups, each) < unitStep(scheme.groups, best) ? each : best));
}

/** Every mode but the constant; of two conjugate ones, one. */
export function modesOn({ axes, polynomial }: Pick<DispersionRelation, "axes" | "polynomial">): Mode[] {
  const cells = MODE_CELLS[axes.length];
  const all = cartesianProduct(axes.map(() => range(cells).map((k) => k + 1 - cells / 2)));
  return all.filter((mode) => mode.some((waves) => waves !== 0) && (mode[0] >= 0 || polynomial.has("i")));
}

export function wavenumberOf(mode: Mode): number[] {
  return mode.map((waves) => (2 * Math.PI * waves) / MODE_CELLS[mode.length]);
}

export function predictModes(relation: DispersionRelation, values: Values): ModePrediction[] {
  return EIGHTHS.map((eighths) => {
    const mode = relation.axes.map((_, k) => (eighths[k] * MODE_CELLS[relation.axes.length]) / 8);
    const [[{ rate }]] = spectrumAlong(relation, values, wavenumberOf(mode))([1]).physical;
    return { mode, parts: [relation.form === "operator" ? rate.re : Math.exp(rate.re), rate.im] };
  });
}

function growthOn(relation: DispersionRelation): (values: Values) => number {
  const [prepared, waves] = [coefficientsOf(relation.polynomial, relation), modesOn(relation).map(wavenumberOf)];
  return (values) => {
    const coefficients = prepared(values);
    const roots = waves.flatMap((kh) => mergedRoots(coefficients(kh)));
    return Math.max(...roots.map((root) => (relation.form === "discrete" ? root.abs() : Math.exp(root.re))));
  };
}

/** The stability condition as a test on steps and physical parameters. */
export interface Condition {
  readonly stability?: Stability;
  /** What the parameters of the condition stand for. */
  readonly meanings: readonly Pick<Group, "name" | "value">[];
  readonly holds: (values: Values) => boolean;
}

/** That of the analysis with all groups free. If it takes too long or has no formula, the symbol is sampled. */
export function conditionOf({ scheme }: Setup, relation: DispersionRelation): Condition {
  const { parameters } = scheme;
  const free =
    parameters.constraints.length > 0 ? { ...scheme, parameters: { ...parameters, constraints: [] } } : scheme;
  const stability = attempt(SECONDS_FOR_STABILITY, () => analyzeStability(free));
  const excess = excessGrowth(relation);
  const sampled = (values: Values): boolean => isStable(excess(values));
  if (!stability) return { meanings: scheme.groups, holds: sampled };
  const { groups } = decideStability(free).problem;
  const named = stability.parameters.map(
    (name) => groups.find((group) => group.name === name) ?? { name, value: RationalFunction.variable(name) },
  );
  const meanings = named.length > 0 ? named : scheme.groups;
  const { verdict, intervals, condition } = stability;
  if (verdict !== "conditional") return { stability, meanings, holds: () => verdict === "stable" };
  const formula = !intervals && condition ? lower(parseFormula(condition)) : undefined;
  const holds = (values: Values): boolean => {
    const point = new Map(meanings.map(({ name, value }) => [name, toNumber(value, values)]));
    const [value] = point.values();
    if (intervals) return intervals.some((interval) => contains(interval, value));
    return formula ? evaluate(formula, point) === 1 : sampled(values);
  };
  return { stability, meanings, holds };
}

function contains({ min, max, lower, upper }: StableInterval, value: number): boolean {
  const isAt = (end: number | null): boolean => end !== null && Math.abs(value - end) <= SAME_VALUE * Math.abs(end);
  if (isAt(min)) return lower?.included !== false;
  if (isAt(max)) return upper?.included !== false;
  return value >= (min ?? value) && value <= (max ?? value);
}

/** The growth in the run itself, and on both sides of the first limit that a growing time step meets. */
export function predictGrowth(setup: Setup, relation: DispersionRelation, condition?: Condition): GrowthPrediction[] {
  const growthAt = growthOn(relation);
  const predict = (side: GrowthPrediction["side"], values: Values): GrowthPrediction => {
    const at = (condition?.meanings ?? []).map(({ name, value }) => [name, toNumber(value, values)]);
    return { side, at: Object.fromEntries(at), values, growth: growthAt(values) };
  };
  const run = worstState(setup);
  if (!condition) return [predict("run", run)];
  const limits = raysOf(setup, condition, run).flatMap((ray, index): GrowthPrediction[] => {
    const unit = unitStep(setup.scheme.groups, ray);
    const at = (size: number): Values => new Map(ray).set("dt", size * unit);
    const sizes = SIZES.filter(
      (size) => Number.isFinite(unit) && meetsAssumptions(setup.scheme.parameters.assumptions, at(size)),
    );
    const stable = sizes.map((size) => condition.holds(at(size)));
    const flip = stable.findIndex((each) => each !== stable[0]);
    // Beside u_xxt on so fine a grid, u_t is lost in rounding and the step is singular.
    const isMeasurable = index === 0 && !hasMixedRates(setup.scheme.continuous);
    if (flip < 0) return stable[0] && isMeasurable ? [predict("far", at(sizes[sizes.length - 1]))] : [];
    let [low, high] = [sizes[flip - 1], sizes[flip]];
    while (high - low > 1e-6 * high) {
      if (condition.holds(at((low + high) / 2)) === stable[0]) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const beside = (margin: number): Values => at(low * (1 + (stable[0] ? margin : -margin)));
    const outside = MARGINS.map(beside).filter((values) => !condition.holds(values));
    const clear = outside.find((values) => growthAt(values) > 1 + 2 * CLEAR_GROWTH) ?? outside.at(-1);
    const inside = [beside(-MARGINS[0])].filter(condition.holds);
    return [...inside.map((values) => predict("inside", values)), ...(clear ? [predict("outside", clear)] : [])];
  });
  return [predict("run", run), ...limits];
}

/** The values of the run, and variations that meet the boundary of the stable set elsewhere. */
function raysOf({ scheme, exponent, values }: Setup, { stability, meanings }: Condition, run: Values): Values[] {
  const scaled = (base: Values, names: readonly string[], factor: number): Values =>
    new Map([...base].map(([name, value]) => [name, names.includes(name) ? value * factor : value]));
  const steps = scheme.axes.map(stepOf);
  const isLimit = stability ? stability.convention === "1 + O(dt)" : true;
  const base = isLimit ? scaled(run, steps, TINY_STEP ** (1 / exponent) / (run.get("dx") ?? 1)) : run;
  const [first, second] = meanings.map(({ value }) => freeSymbols(value).filter((name) => values.has(name)));
  if (!second) {
    const flipped = first && scheme.axes.length === 1 ? [scaled(base, first.slice(0, 1), -1)] : [];
    return [
      base,
      ...flipped.filter((each) => toNumber(meanings[0].value, each) * toNumber(meanings[0].value, base) < 0),
    ];
  }
  const [physical] = [
    ...second.filter((name) => !first.includes(name)),
    ...first.filter((name) => !second.includes(name)),
  ];
  const ownSteps = freeSymbols(meanings[1].value).filter((name) => STEPS.includes(name) && name !== "dt");
  const isOneStep = steps.some((name) => scheme.parameters.constants.has(name));
  if (!physical && isOneStep) return [base];
  const varied = physical ? [physical] : ownSteps;
  return [base, scaled(base, varied, 1 / 4), scaled(base, varied, 4)];
}
