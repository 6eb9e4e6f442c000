import { analyzeMultigrid, type MultigridAnalysis } from "../../analysis/multigrid/analysis.js";
import type { Input } from "../../model/input.js";
import { readMultigrid } from "../../model/multigrid/read-multigrid.js";
import { multigridReport } from "../../report/results/multigrid.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";

export function analyze(input: Input, { derivatives, wavenumber }: AnalyzeOptions): Outcome<MultigridAnalysis> {
  if (derivatives !== undefined || wavenumber !== undefined) {
    input.warn("--derivatives and --wavenumber do not apply to a multigrid cycle");
  }
  const result = analyzeMultigrid(readMultigrid(input), input);
  return {
    result,
    report: () => multigridReport(result),
    failed: result.claims.some(({ holds }) => holds === false),
    incomplete: result.stoppedByLimit,
  };
}
