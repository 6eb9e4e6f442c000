import { designFor } from "../design/design.js";
import { type DesignProblem, readDesignProblem } from "../design/problem.js";
import { designForRatio, splitRatioRequirement } from "../design/ratio-design.js";
import type { Design } from "../design/result.js";
import { readDocument } from "../language/document.js";
import type { Span } from "../language/source.js";
import type { Input } from "../model/input.js";
import { designReport } from "../report/results/design.js";
import { solveWithProperties, withClaimsDecided } from "./design-claims.js";
import type { Outcome } from "./kind.js";
import { moduleFor } from "./kinds.js";
import type { DesignOptions } from "./options.js";

export async function designOutcome(input: Input, { search }: DesignOptions): Promise<Outcome<Design>> {
  const ratio = splitRatioRequirement(input.document);
  if (ratio) {
    const result = await withRatio({ ...input, document: ratio.rest }, ratio.requirement, { search });
    return { result, report: () => designReport(result) };
  }
  const subject = await (await moduleFor("design", input)).designable(input);
  const problem = readDesignProblem(input, subject);
  const constrained = input.settings.filter(({ name }) =>
    subject.parameters.constraints.some((each) => each.name === name),
  );
  const solve = (posed: DesignProblem): Design => designFor(input, subject, posed, search);
  const solved = { ...input, settings: constrained };
  const { found, undecided } = await solveWithProperties(problem, solve, solved);
  const result = undecided.length === 0 ? found : await withClaimsDecided(found, undecided, solved);
  return { result, report: () => designReport(result) };
}

/** The free coefficients, if there are any, are found first; the best solution is then given its dissipation. */
async function withRatio(input: Input, requirement: Span, options: DesignOptions): Promise<Design> {
  if (!["find", "require", "minimize"].some((key) => input.document.entries.has(key)))
    return designForRatio(input, requirement);
  const { result: first } = await designOutcome(input, options);
  const [best] = first.details;
  if (!best) return first;
  const document = readDocument({ name: input.document.source.name, text: best.source });
  const second = designForRatio({ ...input, document }, requirement);
  const [added] = second.details;
  return {
    ...second,
    basis: first.basis === "proved" ? second.basis : first.basis,
    require: [...first.require, ...second.require],
    solutions: [{ ...second.solutions[0], ...first.solutions[0] }],
    details: [{ ...added, exact: { ...added.exact, ...best.exact } }],
    notes: [...first.notes, ...second.notes],
  };
}
