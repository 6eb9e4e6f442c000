/** The stable set by the best method that the size of the problem allows. */
import type { ForAll } from "../../algebra/cad/for-all.js";
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { distinct, irreducibleFactors } from "../../algebra/cad/projection.js";
import { type SolutionSet, type Statement, solveStatement } from "../../algebra/cad/solution-set.js";
import { attempt, secondsLeft } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Values } from "../fourier/modes.js";
import { enclosesSet } from "./enclosure.js";
import { type StabilityProblem, stabilityProblem } from "./problem.js";
import { cornerConditions, lineConditions } from "./restrictions.js";
import type { Stability } from "./result.js";
import { type Defect, RootCondition } from "./root-condition.js";
import { Sampler } from "./sampler.js";
import { along, crossings, type Survey, survey } from "./survey.js";

export interface Decision {
  readonly problem: StabilityProblem;
  readonly sampler: Sampler;
  /** The stable set. Unless the basis is `proved`, it is only proved that all outside it is unstable. */
  readonly set?: SolutionSet;
  readonly basis: Stability["basis"];
  /** The defect at a point where no root lies outside the circle. */
  readonly defectAt: (point: AlgebraicPoint) => Defect | undefined;
  readonly survey: () => Survey;
}

/** Seconds for an exact method, in one dimension and in more. Sizes that are hopeless are refused at once. */
const SECONDS = { line: 20, space: 4 };

const decisions = new WeakMap<Scheme, Decision>();

/** Computed once for each scheme. */
export function decideStability(scheme: Scheme): Decision {
  const decision = decisions.get(scheme) ?? decide(stabilityProblem(scheme));
  decisions.set(scheme, decision);
  return decision;
}

/** Exact work, which leaves most of the remaining time to the methods after it. */
export function tryExactly<T>(problem: StabilityProblem, work: () => T): T | undefined {
  const isSmall = problem.actual.axes.length <= 1 && problem.parameters.length <= 2;
  return attempt(Math.min(isSmall ? SECONDS.line : SECONDS.space, secondsLeft() / 3), work);
}

export function rationalPoint(values: Values): AlgebraicPoint {
  return [...values].reduce(
    (point, [name, value]) => point.with(name, Rational.parse(value.toPrecision(8))),
    AlgebraicPoint.empty,
  );
}

function decide(problem: StabilityProblem): Decision {
  const { parameters, domain, cases } = problem;
  const conditions = tryExactly(problem, () => cases.map(({ symbol }) => new RootCondition(symbol)));
  const sampler = new Sampler(problem, conditions);
  let samples: Survey | undefined;
  const sampled: Decision = {
    problem,
    sampler,
    basis: "sampled",
    defectAt: () => undefined,
    survey: () => {
      samples ??= survey(sampler);
      return samples;
    },
  };
  if (!conditions || !problem.isAlgebraic) return sampled;

  const caseAt = (point: AlgebraicPoint): number =>
    Math.max(
      0,
      cases.findIndex(({ guards }) => guards.every((guard) => point.sign(guard) >= 0)),
    );
  const defectAt = (point: AlgebraicPoint): Defect | undefined =>
    groupsVanish(problem, point) ? undefined : conditions[caseAt(point)].defectAt(point);
  // The first parameter is a cut so that the origin, where defects are not sought, stands for no open cell.
  const cuts = [
    ...cases.flatMap(({ guards }) => guards),
    ...parameters.slice(0, 1).map((name) => Polynomial.variable(name)),
  ];
  const solve = (boundary: Statement["boundary"], closed: Statement["closed"]): SolutionSet =>
    solveStatement({
      parameters,
      domain,
      boundary: distinct([...boundary, ...irreducibleFactors(cuts)]),
      closed,
      further: (point) => !defectAt(point),
    });
  const exact = tryExactly(problem, () =>
    solve(parameters.length > 0 ? conditions.flatMap((each) => each.boundary()) : [], (point) =>
      conditions[caseAt(point)].isBounded(point),
    ),
  );
  if (exact) return { ...sampled, defectAt, set: exact, basis: "proved" };

  const { axes } = problem.actual;
  let necessary: ForAll[][] = cases.map(() => []);
  for (const restrict of axes.length > 1 ? [cornerConditions, lineConditions] : [cornerConditions]) {
    const set = tryExactly(problem, () => {
      necessary = conditions.map(({ minors }, k) => [
        ...necessary[k],
        ...minors
          .flatMap((minor) => restrict(minor, axes))
          .filter((each) => tryExactly(problem, () => each.boundary())),
      ]);
      return solve(
        necessary.flat().flatMap((each) => each.boundary()),
        (point) => necessary[caseAt(point)].every((each) => each.holdsAt(point)),
      );
    });
    if (!set) break;
    if (!set.cells.some(({ codimension, holds }) => codimension === 0 && holds))
      return { ...sampled, defectAt, set: withThinCellsSampled(set, sampler), basis: "proved" };
    if (!agreesWithSamples(set, sampled)) continue;
    const minors = conditions.flatMap((each) => each.minors);
    const isEnclosed = cases.length === 1 && tryExactly(problem, () => enclosesSet(minors, axes, set));
    const basis = isEnclosed ? "enclosed" : "sampled";
    return { ...sampled, defectAt, set: withThinCellsSampled(set, sampler), basis };
  }
  return { ...sampled, defectAt };
}

/** With every group zero the equation has lost its derivatives in space, and a defect says nothing about the scheme. */
function groupsVanish({ groups }: StabilityProblem, { coordinates }: AlgebraicPoint): boolean {
  return groups.length > 0 && groups.every(({ name }) => coordinates.get(name)?.sign() === 0);
}

/** Necessary conditions may hold on a curve where the scheme is unstable, so cells that are not open are sampled too. */
function withThinCellsSampled(set: SolutionSet, sampler: Sampler): SolutionSet {
  const cells = set.cells.map((cell) =>
    cell.holds && cell.codimension > 0 ? { ...cell, holds: sampler.isStable(cell.point.toNumbers()) } : cell,
  );
  return { ...set, cells };
}

/** Whether the samples find no unstable point within a set, be it near its edge. */
function agreesWithSamples({ statement, cells }: SolutionSet, { sampler, survey: samples }: Decision): boolean {
  const inner = cells.filter(({ holds, codimension }) => holds && codimension === 0);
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
