import { analyzeCollocation, type CollocationAnalysis } from "../../analysis/collocation/analysis.js";
import { readCollocation } from "../../model/collocation/read-collocation.js";
import type { Input } from "../../model/input.js";
import { collocationReport } from "../../report/results/collocation.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function analyze(input: Input, options: AnalyzeOptions): Outcome<CollocationAnalysis> {
  return outcomeOf(input, options, true);
}

export function derive(input: Input, options: AnalyzeOptions): Outcome<CollocationAnalysis> {
  return outcomeOf(input, options, false);
}

function outcomeOf(input: Input, options: AnalyzeOptions, isBrief: boolean): Outcome<CollocationAnalysis> {
  refuseWaveOptions(options, "a collocation method");
  const result = analyzeCollocation(readCollocation(input), input);
  const failed = result.claims.some(({ holds }) => holds === false);
  return { result, report: () => collocationReport(result, isBrief), failed };
}
