/** A solution of a design problem, or a family of them, and how it is substituted back. */
import { satisfies } from "../algebra/cad/solution-set.js";
import { toNumber } from "../algebra/evaluate.js";
import { DivisionByZeroError } from "../algebra/field.js";
import { freeSymbols, substituteInto } from "../algebra/normal-form.js";
import type { PolynomialSystem } from "../algebra/polynomial-system.js";
import { RationalFunction } from "../algebra/rational-function.js";
import type { Assumption } from "../model/parameters.js";
import type { Objective } from "./objective.js";
import type { DesignProblem } from "./problem.js";

export interface Candidate extends PolynomialSystem {
  /** What a search found for the free unknowns. */
  readonly found?: ReadonlyMap<string, number>;
  /** The inequalities that a member of a family must still meet. */
  readonly inequalities?: readonly Assumption[];
}

/** Below this, a number that is known only in floating point counts as zero. */
export const NUMERIC_ZERO = 1e-10;

export function valueIn({ values }: Candidate, name: string): RationalFunction {
  return values.get(name) ?? RationalFunction.variable(name);
}

/** The floating-point value of a function of the candidate's own variables; NaN if a symbol has no value. */
export function numberAt({ point, found }: Candidate, value: RationalFunction): number {
  if (!point) return toNumber(value, found);
  if (value.variables.every((name) => point.variables.includes(name))) {
    return point.toNumber(value.numerator) / point.toNumber(value.denominator);
  }
  const coordinates = point.variables.map(
    (name) => [name, point.toNumber(RationalFunction.variable(name).numerator)] as const,
  );
  return toNumber(value, new Map(coordinates));
}

/** Undefined if it depends on a symbol. */
function signAt(candidate: Candidate, value: RationalFunction): number | undefined {
  const { point } = candidate;
  const sign = value.toRational()?.sign();
  if (sign !== undefined) return sign;
  if (point && value.variables.every((name) => point.variables.includes(name))) {
    return point.signOf(value.numerator) * point.signOf(value.denominator);
  }
  const number = numberAt(candidate, value);
  if (Number.isNaN(number)) return undefined;
  return Math.abs(number) < NUMERIC_ZERO ? 0 : Math.sign(number);
}

/** The candidate with the inequalities that it leaves open; undefined if it breaks one, or a condition. */
export function substitutedBack(candidate: Candidate, problem: DesignProblem): Candidate | undefined {
  const put = (value: RationalFunction): RationalFunction => substituteInto(value, candidate.values);
  try {
    const open: Assumption[] = [];
    for (const inequality of [...problem.inequalities, ...(candidate.inequalities ?? [])]) {
      const value = put(inequality.value);
      const sign = signAt(candidate, value);
      if (sign === undefined) open.push({ ...inequality, value });
      else if (!satisfies(sign, inequality.relation)) return undefined;
    }
    const isImplicit = candidate.equations.length > 0 && !candidate.found;
    if (!isImplicit && problem.conditions.some((condition) => signAt(candidate, put(condition)))) return undefined;
    return { ...candidate, inequalities: open };
  } catch (error) {
    if (error instanceof DivisionByZeroError) return undefined;
    throw error;
  }
}

export function isFamily({ free, found }: Candidate): boolean {
  return free.length > 0 && !found;
}

/** NaN if it depends on a symbol. */
export function objectiveAt(candidate: Candidate, objective: Objective): number {
  const value = objective.at(objective.symbols.map((name) => numberAt(candidate, valueIn(candidate, name))));
  if (!Number.isNaN(value) || !isFamily(candidate) || !objective.formula) return value;
  const formula = substituteInto(objective.formula(), candidate.values);
  return freeSymbols(formula).length === 0 ? toNumber(formula) : Number.NaN;
}
