/** From a design problem to its ranked solutions, each with the file that holds it. */
import { attempt, LimitError } from "../algebra/limits.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { splitItems } from "../language/document.js";
import { spanText } from "../language/source.js";
import { readHeading } from "../model/heading.js";
import type { Input } from "../model/input.js";
import { type Candidate, isFamily, NUMERIC_ZERO, objectiveAt } from "./candidate.js";
import type { Designable } from "./designable.js";
import { leadingError, type Objective } from "./objective.js";
import type { DesignProblem } from "./problem.js";
import { type Design, describe, type SolutionDetails, valuesOf } from "./result.js";
import { savedText } from "./save.js";
import { solveDesign } from "./solve.js";

/** The leading error only ranks solutions that were not asked to minimize it, so it may not take long. */
const SECONDS_TO_RANK = 5;
/** Values that agree to this many digits are a tie, and keep their order. */
const RANKED_DIGITS = 9;

export function designFor(input: Input, subject: Designable, problem: DesignProblem, starts?: number): Design {
  const { unknowns, order, objective } = problem;
  const { basis, candidates, counts, notes } = solveDesign(problem, starts);
  const doubt = order === undefined ? undefined : subject.caveat?.(order);
  if (doubt && candidates.length === 0)
    throw new LimitError(`no solution was found, which does not prove that there is none. ${doubt}`);
  const error =
    order === undefined || candidates.length === 0
      ? undefined
      : attempt(SECONDS_TO_RANK, () => leadingError(subject, order));
  const measure = objective ?? error;
  const sizeOf = (candidate: Candidate, of: Objective | undefined): number => {
    const value = of && (objective || !isFamily(candidate)) ? objectiveAt(candidate, of) : Number.NaN;
    return of?.squared ? Math.sqrt(value) : value;
  };
  const ranked = candidates.map((candidate) => ({ candidate, size: sizeOf(candidate, measure) }));
  const rank = (size: number): number =>
    Number.isNaN(size) ? -Number.MAX_VALUE : Number(size.toPrecision(RANKED_DIGITS));
  ranked.sort((a, b) => rank(a.size) - rank(b.size));

  const solutions = ranked.map(({ candidate }) => valuesOf(candidate, unknowns));
  const details = ranked.map(({ candidate, size }, k): SolutionDetails => {
    const described = describe(candidate, unknowns);
    const given = unknowns.filter((name) => !described.free.includes(name));
    const values = new Map(given.map((name) => [name, described.exact[name] ?? `${solutions[k][name]}`]));
    // Where the next error term vanishes too, the order is higher than required, and is left to the analysis.
    const orderClaim = sizeOf(candidate, error) > NUMERIC_ZERO ? [`order = ${order}`] : [];
    const claims = [...orderClaim, ...problem.claims.map(spanText)];
    const source = savedText(input, subject, { values, conditions: described.conditions, claims });
    return { ...described, ...(Number.isNaN(size) ? {} : { objective: size }), source };
  });
  const parameters = freeSymbols(...problem.conditions).filter((name) => !unknowns.includes(name));
  const caveat =
    parameters.length > 0
      ? [`This holds for general ${parameters.join(", ")}; special values may give other solutions.`]
      : [];
  const required = input.document.entries.get("require");
  return {
    ...readHeading(input.document),
    basis: doubt ? "search" : basis,
    require: (required ? splitItems(required.span) : []).map((item) => spanText(item).replace(/\s+/g, " ")),
    ...(measure && details.some((each) => each.objective !== undefined) ? { measure: measure.label } : {}),
    solutions,
    details,
    ...(counts && !doubt ? { counts } : {}),
    notes: [...notes, ...(doubt ? [doubt] : []), ...caveat],
  };
}
