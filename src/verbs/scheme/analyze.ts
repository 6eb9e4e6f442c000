import { analyzeScheme, type SchemeAnalysis } from "../../analysis/scheme/analysis.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { schemeReport } from "../../report/results/scheme.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";

export function analyze(input: Input, { derivatives, wavenumber }: AnalyzeOptions): Outcome<SchemeAnalysis> {
  const options = { derivatives, wavenumber: wavenumber === undefined ? undefined : [wavenumber].flat().map(String) };
  const result = analyzeScheme(readScheme(input), input, options);
  return {
    result,
    report: () => schemeReport(result),
    failed: result.claims.some(({ holds }) => holds === false),
    incomplete: result.stoppedByLimit,
  };
}
