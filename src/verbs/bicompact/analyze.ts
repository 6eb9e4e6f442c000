import { analyzeBicompact, type BicompactAnalysis } from "../../analysis/bicompact/analysis.js";
import { radiusAt } from "../../analysis/bicompact/radius.js";
import { readBicompact } from "../../model/bicompact/read-bicompact.js";
import { checkOrderClaims } from "../../model/claims.js";
import type { Input } from "../../model/input.js";
import { bicompactReport } from "../../report/results/bicompact.js";
import { stageNumbers } from "../../solvers/bicompact/courant.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function analyze(input: Input, options: AnalyzeOptions): Outcome<BicompactAnalysis> {
  return outcomeOf(input, options, false);
}

export function derive(input: Input, options: AnalyzeOptions): Outcome<BicompactAnalysis> {
  return outcomeOf(input, options, true);
}

function outcomeOf(input: Input, options: AnalyzeOptions, isBrief: boolean): Outcome<BicompactAnalysis> {
  refuseWaveOptions(
    options,
    "a bicompact method",
    "The catalogue's bic4 is the transport scheme written out, and takes it.",
  );
  const problem = readBicompact(input);
  const numbers = stageNumbers(problem);
  const found = analyzeBicompact(problem, numbers && radiusAt(numbers.kappas, numbers.absorbed));
  const result = { ...found, claims: checkOrderClaims(input, found.order) };
  return {
    result,
    report: () => bicompactReport(result, isBrief),
    failed: result.claims.some(({ holds }) => holds === false),
  };
}
