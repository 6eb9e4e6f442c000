import { type PerturbationSeries, summarizeSeries } from "../../expansions/quantum/summary.js";
import type { Input } from "../../model/input.js";
import { readRadialProblem } from "../../model/radial.js";
import { perturbationReport } from "../../report/results/perturbation.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function derive(input: Input, options: AnalyzeOptions): Outcome<PerturbationSeries> {
  refuseWaveOptions(options, "a perturbation series", "Set the order in expand.");
  const result = summarizeSeries(readRadialProblem(input));
  return { result, report: () => perturbationReport(result) };
}

export const analyze = derive;
