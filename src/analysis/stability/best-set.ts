/** The stable set by the best method that the size of the problem allows. */

import type { ForAll } from "../../algebra/cad/for-all.js";
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { distinct, irreducibleFactors } from "../../algebra/cad/projection.js";
import { type Cell, type SolutionSet, type Statement, solveStatement } from "../../algebra/cad/solution-set.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import type { Values } from "../fourier/modes.js";
import { ROOT, shiftVariable } from "../fourier/symbol.js";
import { caseAt, type Decision, tryExactly } from "./decision.js";
import { enclosesSet } from "./enclosure.js";
import type { StabilityProblem } from "./problem.js";
import { cornerConditions, lineConditions, type Restriction } from "./restrictions.js";
import type { RootCondition } from "./root-condition.js";
import type { Sampler } from "./sampler.js";
import { along, crossings } from "./survey.js";

/** In several dimensions, the largest minor for which a full decomposition is tried. */
const MAX_MINOR_TERMS = 500;

/** A necessary condition in several parameters is used if its curves have at most this degree. */
const MAX_CURVE_DEGREE = 6;

/** The full decomposition; failing that, necessary conditions that are shown or found to suffice. */
export function bestSet(decision: Decision, conditions: readonly RootCondition[]): Pick<Decision, "set" | "basis"> {
  const { problem, sampler } = decision;
  const { axes } = problem.actual;
  const minors = conditions.flatMap((each) => each.minors);
  const weights = axes.length > 1 ? averagingWeights(problem) : undefined;
  const isProved = ({ cells }: SolutionSet): boolean =>
    cells.every(({ holds, codimension }) => !holds || codimension > 0) ||
    (!!weights && cells.every(({ holds, point }) => !holds || weights.every((each) => point.sign(each) >= 0)));
  const necessary = (...kinds: Restriction[]): SolutionSet | undefined =>
    tryExactly(problem, () => necessarySet(decision, conditions, kinds, weights ?? []));

  const atCorners = weights && necessary(cornerConditions);
  if (atCorners && isProved(atCorners)) return { set: withThinCellsSampled(atCorners, sampler), basis: "proved" };
  const isHopeless = axes.length > 1 && minors.some(({ polynomial }) => polynomial.termCount > MAX_MINOR_TERMS);
  const exact = isHopeless ? undefined : tryExactly(problem, () => exactSet(decision, conditions));
  if (exact) return { set: exact, basis: "proved" };

  for (const kinds of [[cornerConditions], ...(axes.length > 1 ? [[cornerConditions, lineConditions]] : [])]) {
    const found = (kinds.length === 1 && atCorners) || necessary(...kinds);
    if (!found) break;
    const set = withThinCellsSampled(found, sampler);
    if (isProved(set)) return { set, basis: "proved" };
    if (!agreesWithSamples(found, decision)) continue;
    const isEnclosed = conditions.length === 1 && tryExactly(problem, () => enclosesSet(minors, axes, set));
    return { set, basis: isEnclosed ? "enclosed" : "sampled" };
  }
  return { basis: "sampled" };
}

function solve(
  { problem, defectAt }: Decision,
  boundary: Statement["boundary"],
  closed: Statement["closed"],
): SolutionSet {
  const { parameters, domain, cases } = problem;
  // The first parameter is a cut so that the origin, where defects are not sought, stands for no open cell.
  const cuts = [
    ...cases.flatMap(({ guards }) => guards),
    ...parameters.slice(0, 1).map((name) => Polynomial.variable(name)),
  ];
  const all = distinct([...boundary, ...irreducibleFactors(cuts)]);
  return solveStatement({ parameters, domain, boundary: all, closed, further: (point) => !defectAt(point) });
}

function exactSet(decision: Decision, conditions: readonly RootCondition[]): SolutionSet {
  const { problem } = decision;
  const boundary = problem.parameters.length > 0 ? conditions.flatMap((each) => each.boundary()) : [];
  return solve(decision, boundary, (point) => conditions[caseAt(problem, point)].isBounded(point));
}

/** The set where the restrictions hold that are small enough to solve, cut also along the zeros of `cuts`. */
function necessarySet(
  decision: Decision,
  conditions: readonly RootCondition[],
  kinds: readonly Restriction[],
  cuts: readonly Polynomial[],
): SolutionSet {
  const { problem } = decision;
  const isSmall = (statement: ForAll): boolean =>
    problem.parameters.length === 0 ||
    !!tryExactly(problem, () => statement.boundary())?.every(
      (each) => each.variables.length === 1 || each.degree() <= MAX_CURVE_DEGREE,
    );
  const statements = conditions.map(({ minors }) =>
    minors.flatMap((minor) => kinds.flatMap((restrict) => restrict(minor, problem.actual.axes))).filter(isSmall),
  );
  const boundary = problem.parameters.length > 0 ? statements.flat().flatMap((each) => each.boundary()) : [];
  return solve(decision, [...boundary, ...irreducibleFactors(cuts)], (point) =>
    statements[caseAt(problem, point)].every((each) => each.holdsAt(point)),
  );
}

/** The weights of an explicit scheme whose new value is a mean of old ones. Where none is negative, |g| ≤ 1. */
function averagingWeights({ cases }: StabilityProblem): Polynomial[] | undefined {
  const [{ symbol }] = cases;
  const shifts = symbol.axes.map(shiftVariable);
  const [old, lead, ...higher] = symbol.polynomial.coefficientsIn(ROOT);
  if (cases.length > 1 || symbol.time !== "discrete" || higher.length > 0 || old.has(IMAGINARY_UNIT)) return undefined;
  if (lead.termCount > 1 || lead.variables.some((name) => !shifts.includes(name))) return undefined;
  const weights = old.collect(shifts).map(({ coefficient }) => coefficient.scale(lead.content().inverse().neg()));
  const isSimple = weights.every((each) => each.degree() <= 1);
  return isSimple && Polynomial.sum(weights).isOne() ? weights : undefined;
}

/** Necessary conditions may hold on a curve where the scheme is unstable, so cells that are not open are sampled too. */
function withThinCellsSampled(set: SolutionSet, sampler: Sampler): SolutionSet {
  const cells = set.cells.map((cell) =>
    cell.holds && cell.codimension > 0 ? { ...cell, holds: sampler.isStable(cell.point.toNumbers()) } : cell,
  );
  return { ...set, cells };
}

/** Whether the samples find no unstable point within a set, be it on its edge. */
function agreesWithSamples({ statement, cells }: SolutionSet, { sampler, survey: samples }: Decision): boolean {
  const isInner = (cell?: Cell): boolean => !!cell?.holds && cell.codimension === 0;
  const isEdge = ({ holds, index }: Cell, k: number): boolean =>
    !!holds && index[index.length - 1] % 2 === 1 && [cells[k - 1], cells[k + 1]].some(isInner);
  const inner = cells.filter((cell, k) => isInner(cell) || isEdge(cell, k));
  if (!inner.every(({ point }) => sampler.isStable(point.toNumbers()))) return false;
  if (statement.parameters.length === 0) return true;
  const beyond = crossings(sampler, samples(), 8 * statement.parameters.length, 14).map(({ inside, outside }) =>
    along(inside, outside, 3),
  );
  const unstable = [
    ...samples().unstable,
    ...beyond.filter((each) => sampler.inDomain(each) && !sampler.isStable(each)),
  ];
  return unstable.every((values) => !statement.closed(rationalPoint(values)));
}

function rationalPoint(values: Values): AlgebraicPoint {
  return [...values].reduce(
    (point, [name, value]) => point.with(name, Rational.parse(value.toPrecision(8))),
    AlgebraicPoint.empty,
  );
}
