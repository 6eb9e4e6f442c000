import { analyzeInequality, type InequalityAnalysis } from "../../analysis/inequality/analysis.js";
import { readInequality } from "../../model/inequality.js";
import type { Input } from "../../model/input.js";
import { inequalityReport } from "../../report/results/inequality.js";
import type { Outcome } from "../kind.js";

export function analyze(input: Input): Outcome<InequalityAnalysis> {
  const result = analyzeInequality(readInequality(input));
  return { result, report: () => inequalityReport(result) };
}
