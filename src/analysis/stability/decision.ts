import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import type { SolutionSet } from "../../algebra/cad/solution-set.js";
import { attempt, secondsLeft } from "../../algebra/limits.js";
import type { StabilityProblem } from "./problem.js";
import type { Stability } from "./result.js";
import type { Defect } from "./root-condition.js";
import type { Sampler } from "./sampler.js";
import type { Survey } from "./survey.js";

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

/** Seconds for an exact method, in one dimension with one parameter, and otherwise. Sizes that are hopeless are refused at once. */
const SECONDS = { small: 20, large: 6 };

/** Exact work, which leaves most of the remaining time to the methods after it. */
export function tryExactly<T>(problem: StabilityProblem, work: () => T): T | undefined {
  const isSmall = problem.actual.axes.length <= 1 && problem.parameters.length <= 1;
  return attempt(Math.min(isSmall ? SECONDS.small : SECONDS.large, secondsLeft() / 3), work);
}

export function caseAt({ cases }: StabilityProblem, point: AlgebraicPoint): number {
  return Math.max(
    0,
    cases.findIndex(({ guards }) => guards.every((guard) => point.sign(guard) >= 0)),
  );
}
