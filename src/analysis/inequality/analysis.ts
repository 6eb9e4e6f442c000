/** The answer to a file with `forall`. */
import type { Heading } from "../../model/heading.js";
import type { InequalityProblem } from "../../model/inequality.js";
import { type InequalitySolution, solveInequality } from "./inequality.js";
import { type SupremumSolution, solveSupremum } from "./supremum.js";

export interface InequalityAnalysis extends Heading {
  readonly kind: "inequality";
  /** The entries as typed. */
  readonly reading: InequalityProblem["text"];
  readonly parameters: readonly string[];
  readonly inequality?: InequalitySolution;
  readonly supremum?: SupremumSolution;
}

export function analyzeInequality(problem: InequalityProblem): InequalityAnalysis {
  const { name, reference, text, parameters, question } = problem;
  const answer =
    "require" in question
      ? { inequality: solveInequality(problem, question.require) }
      : { supremum: solveSupremum(problem, question.supremum) };
  return { kind: "inequality", name, ...(reference && { reference }), reading: text, parameters, ...answer };
}
