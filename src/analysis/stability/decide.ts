/** The one decision on a scheme that its report, claims, plots and probes share. */

import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { bestSet } from "./best-set.js";
import { caseAt, type Decision, tryExactly } from "./decision.js";
import { groupsVanish, type StabilityProblem, stabilityProblem } from "./problem.js";
import { type Defect, RootCondition } from "./root-condition.js";
import { Sampler } from "./sampler.js";
import { type Survey, survey } from "./survey.js";

const decisions = new WeakMap<Scheme, Decision>();

/** Computed once for each scheme. */
export function decideStability(scheme: Scheme): Decision {
  const decision = decisions.get(scheme) ?? decide(stabilityProblem(scheme));
  decisions.set(scheme, decision);
  return decision;
}

export function decide(problem: StabilityProblem): Decision {
  const conditions = tryExactly(problem, () => problem.cases.map(({ symbol }) => new RootCondition(symbol)));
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
  // With every group zero a system has lost its coupling, and the scaling of its unknowns makes defects of its own.
  const defectAt = (point: AlgebraicPoint): Defect | undefined =>
    problem.actual.fields.length > 1 && groupsVanish(problem, point)
      ? undefined
      : conditions[caseAt(problem, point)].defectAt(point);
  const base = { ...sampled, defectAt };
  return { ...base, ...bestSet(base, conditions) };
}
