/** A decided stable set in the fields of the result. */
import {
  exactForm,
  formatAlgebraic,
  formatBounds,
  formatFormula,
  formatIntervals,
} from "../../algebra/cad/format-set.js";
import { describeSet, type Formula } from "../../algebra/cad/formula.js";
import { type End, intervalsOf, type SolutionSet } from "../../algebra/cad/solution-set.js";
import { formatExpanded } from "../../algebra/format.js";
import { Polynomial } from "../../algebra/polynomial.js";
import type { Values } from "../fourier/modes.js";
import { type Decision, tryExactly } from "./decision.js";
import { fittedRegion } from "./fitted-region.js";
import { groupsVanish } from "./problem.js";
import type { IntervalEnd, Stability } from "./result.js";
import type { Sampler } from "./sampler.js";
import { type SampledEnd, sampledIntervals } from "./survey.js";

export type StableSet = Pick<Stability, "verdict" | "condition" | "intervals" | "alsoStable" | "except" | "notes"> &
  Partial<Pick<Stability, "basis">>;

/** How far beyond an end, relatively, the wavenumber that fails first is sought. */
const JUST_BEYOND = 1e-7;
const MAX_OTHER_WAVENUMBERS = 7;
const MAX_POLYNOMIAL_LENGTH = 200;

/** A longer formula that is not proved anyway gives way to a fitted one. */
const MAX_SAMPLED_LENGTH = 100;

function verdictOf(someStable: boolean, someUnstable: boolean): Stability["verdict"] {
  return someStable ? (someUnstable ? "conditional" : "stable") : "unstable";
}

/** `rewrite` gives the formula in the terms in which it is to be printed. */
export function stableSet(decision: Decision, rewrite = (formula: Formula): Formula => formula): StableSet {
  const { problem, set, sampler } = decision;
  const count = problem.parameters.length;
  if (count === 0) {
    const stable = set ? set.cells[0]?.holds === true : sampler.isStable(new Map());
    return { verdict: verdictOf(stable, false), condition: `${stable}`, notes: [] };
  }
  if (count === 1) return set ? exactIntervals(decision, set) : intervalsFromSamples(decision);
  if (set) return exactRegion(decision, set, rewrite);
  const { stable, unstable } = decision.survey();
  const verdict = verdictOf(stable.length > 0, unstable.length > 0);
  return withoutFormula(decision, verdict);
}

function withoutFormula(decision: Decision, verdict: Stability["verdict"]): StableSet {
  return {
    verdict,
    ...(verdict === "conditional" ? fittedRegion(decision) : { condition: `${verdict === "stable"}`, notes: [] }),
  };
}

function failingWaves(
  sampler: Sampler,
  beyond: Values,
  wavenumber: readonly number[] = sampler.criticalWavenumber(beyond),
): Pick<IntervalEnd, "wavenumber" | "otherWavenumbers"> {
  const others = sampler.otherCriticalWavenumbers(beyond, wavenumber).slice(0, MAX_OTHER_WAVENUMBERS);
  return { wavenumber, ...(others.length > 0 && { otherWavenumbers: others }) };
}

function exactIntervals({ problem, sampler, defectAt }: Decision, found: SolutionSet): StableSet {
  const [name] = problem.parameters;
  // A defect that appears only where the group vanishes does not cut an interval in two.
  const gap = found.cells.find(
    ({ holds, point }, k, cells) =>
      holds === false && groupsVanish(problem, point) && cells[k - 1]?.holds && cells[k + 1]?.holds,
  );
  const set = { ...found, cells: found.cells.map((cell) => (cell === gap ? { ...cell, holds: true } : cell)) };
  const { intervals, points } = intervalsOf(set);
  const mayHideDefects = problem.rootsCanMeet && problem.actual.axes.length > 1;
  const describe = ({ value, included, ofDomain }: End, side: number): IntervalEnd => {
    const exact = exactForm(value);
    const minimalPolynomial = formatExpanded(Polynomial.fromIntegers(name, value.minimalPolynomial));
    const beyond = new Map([[name, value.toNumber() + side * JUST_BEYOND * Math.max(1, Math.abs(value.toNumber()))]]);
    const cell = set.cells.find(({ point }) => point.coordinates.get(name) === value);
    const defect = included === false && cell ? defectAt(cell.point) : undefined;
    return {
      included: included && mayHideDefects && value.sign() !== 0 ? null : (included ?? null),
      ...(exact ? { exact } : minimalPolynomial.length <= MAX_POLYNOMIAL_LENGTH && { minimalPolynomial }),
      ...(!ofDomain && failingWaves(sampler, beyond, defect?.wavenumber)),
    };
  };
  const isGroup = problem.groups.some((group) => group.name === name);
  const isolated = points.filter((point) => !isGroup || point.sign() !== 0);
  const failing = set.cells.filter(({ holds }) => holds === false);
  const verdict = verdictOf(intervals.length > 0, failing.length > 0);
  return {
    verdict,
    condition: verdict === "stable" ? "true" : formatIntervals(name, intervals),
    intervals: intervals.map(({ low, high }) => ({
      min: low?.value.toNumber() ?? null,
      max: high?.value.toNumber() ?? null,
      ...(low && { lower: describe(low, -1) }),
      ...(high && { upper: describe(high, 1) }),
    })),
    ...(isolated.length > 0 && {
      alsoStable: isolated.map((each) => `${name} = ${formatAlgebraic(each)}`).join(" or "),
    }),
    ...(gap && { except: `${name} = 0` }),
    notes: set.cells.some(({ holds }) => holds === undefined)
      ? ["Some single values of the parameter were not decided."]
      : [],
  };
}

export function intervalsFromSamples({ problem, sampler }: Pick<Decision, "problem" | "sampler">): StableSet {
  const [name] = problem.parameters;
  const intervals = sampledIntervals(sampler);
  const describe = ({ outside }: SampledEnd): IntervalEnd => ({
    included: null,
    ...(outside !== undefined && failingWaves(sampler, new Map([[name, outside]]))),
  });
  const fails = intervals.some(({ low, high }) => (low?.outside ?? high?.outside) !== undefined);
  const texts = intervals.map(({ low, high }) => {
    const [from, to] = [low, high].map((end) => end && { text: `${end.value}`, strict: true });
    return formatBounds(name, from, to);
  });
  return {
    verdict: verdictOf(intervals.length > 0, fails),
    condition: fails ? texts.join(" or ") : `${intervals.length > 0}`,
    intervals: intervals.map(({ low, high }) => ({
      min: low?.value ?? null,
      max: high?.value ?? null,
      ...(low && { lower: describe(low) }),
      ...(high && { upper: describe(high) }),
    })),
    notes: [],
  };
}

function exactRegion(decision: Decision, set: SolutionSet, rewrite: (formula: Formula) => Formula): StableSet {
  const { problem, basis } = decision;
  const verdict = verdictOf(
    set.cells.some(({ holds, codimension }) => holds && codimension === 0),
    set.cells.some(({ holds, point }) => holds === false && !groupsVanish(problem, point)),
  );
  const description = tryExactly(problem, () => describeSet(set));
  if (!description) {
    const fallback = withoutFormula(decision, verdict);
    return verdict === "conditional" && fallback.condition ? { ...fallback, basis: "sampled" } : { ...fallback, basis };
  }
  const { main, except, complete } = description;
  const groupIsZero = (term: Formula[number]): boolean =>
    term.every(({ polynomial }) => problem.groups.some(({ name }) => polynomial.equals(Polynomial.variable(name))));
  const also = description.also.filter((term) => !groupIsZero(term));
  const condition = formatFormula(rewrite(main));
  const fitted = basis === "sampled" && condition.length > MAX_SAMPLED_LENGTH ? fittedRegion(decision) : undefined;
  if (fitted?.condition) return { verdict, ...fitted, basis };
  return {
    verdict,
    condition,
    ...(also.length > 0 && { alsoStable: formatFormula(rewrite(also)) }),
    ...(except.length > 0 && { except: formatFormula(rewrite(except)) }),
    notes: complete ? [] : ["On some single curves or points the verdict may differ from the formula."],
  };
}
