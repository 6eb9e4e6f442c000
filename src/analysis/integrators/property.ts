/** Properties of a method that may hold for some values of its parameters only. */
import { exactForm, formatAlgebraic, formatFormula, formatIntervals } from "../../algebra/cad/format-set.js";
import { describeSet } from "../../algebra/cad/formula.js";
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { irreducibleFactors } from "../../algebra/cad/projection.js";
import {
  type Constraint,
  type Interval,
  intervalsOf,
  type SolutionSet,
  solveStatement,
} from "../../algebra/cad/solution-set.js";
import { attempt } from "../../algebra/limits.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import type { NumericInterval, ParameterCondition, Verdict } from "./result.js";

export interface Property {
  /** Polynomials in the parameters. The property changes only where one of them vanishes. */
  readonly boundary: () => Polynomial[];
  readonly holdsAt: (point: AlgebraicPoint) => boolean;
}

/** The free parameters, and where they may lie. */
export interface Domain {
  readonly parameters: readonly string[];
  readonly constraints: readonly Constraint[];
}

export interface Decision {
  readonly verdict: Verdict;
  readonly condition?: ParameterCondition;
}

const SECONDS = 8;

export function solutionSet({ boundary, holdsAt }: Property, { parameters, constraints }: Domain): SolutionSet {
  return solveStatement({
    parameters,
    domain: constraints,
    boundary: irreducibleFactors(boundary()),
    closed: () => true,
    further: holdsAt,
  });
}

/** Undefined if it takes too long. */
export function decide(property: Property, domain: Domain): Decision | undefined {
  return attempt(domain.parameters.length === 0 ? 4 * SECONDS : SECONDS, () => {
    if (domain.parameters.length === 0) return { verdict: property.holdsAt(AlgebraicPoint.empty) };
    const set = solutionSet(property, domain);
    const answers = new Set(set.cells.map(({ holds }) => holds));
    if (answers.size === 0 || answers.has(undefined)) return undefined;
    if (answers.size === 1) return { verdict: answers.has(true) };
    const condition = conditionOf(set);
    return { verdict: "conditional", ...(condition && { condition }) };
  });
}

export function numericIntervals(intervals: readonly Interval[]): NumericInterval[] {
  return intervals.map(({ low, high }) => {
    const [minExact, maxExact] = [low, high].map((end) => end && exactForm(end.value));
    return {
      min: low?.value.toNumber() ?? null,
      max: high?.value.toNumber() ?? null,
      ...(minExact && { minExact }),
      ...(maxExact && { maxExact }),
    };
  });
}

export function conditionOf(set: SolutionSet): ParameterCondition | undefined {
  const { parameters } = set.statement;
  if (parameters.length === 1) {
    const { intervals, points } = intervalsOf(set);
    const pieces = [
      ...(intervals.length > 0 ? [formatIntervals(parameters[0], intervals)] : []),
      ...points.map((point) => `${parameters[0]} = ${formatAlgebraic(point)}`),
    ];
    const isolated = points
      .map((value) => ({ value, included: true, ofDomain: false }))
      .map((end) => ({ low: end, high: end }));
    const all = numericIntervals([...intervals, ...isolated]).sort(
      (a, b) => (a.min ?? -Infinity) - (b.min ?? -Infinity),
    );
    return { condition: pieces.join(" or "), intervals: all };
  }
  const description = describeSet(set);
  if (!description) return undefined;
  const { main, also, except } = description;
  const condition = formatFormula([...main, ...also]);
  return { condition, ...(except.length > 0 && { except: formatFormula(except) }) };
}
