import { checkOrderClaims } from "../../model/claims.js";
import { readConservation } from "../../model/conservation/read-conservation.js";
import type { Input } from "../../model/input.js";
import { balanceLawReport } from "../../report/results/balance-law.js";
import { type BalanceLawAnalysis, summarize } from "../../solvers/conservation/summary.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export async function analyze(input: Input, options: AnalyzeOptions): Promise<Outcome<BalanceLawAnalysis>> {
  refuseWaveOptions(options, "a balance law");
  const summary = summarize(await readConservation(input), input.warn);
  const result = { ...summary, claims: checkOrderClaims(input, summary.order, true) };
  return { result, report: () => balanceLawReport(result), failed: result.claims.some(({ holds }) => holds === false) };
}
