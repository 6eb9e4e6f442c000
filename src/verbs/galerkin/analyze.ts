import { analyzeGalerkin, type GalerkinAnalysis } from "../../analysis/galerkin/analysis.js";
import { readGalerkin } from "../../model/galerkin/read-galerkin.js";
import type { Input } from "../../model/input.js";
import { galerkinReport } from "../../report/results/galerkin.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function analyze(input: Input, options: AnalyzeOptions): Outcome<GalerkinAnalysis> {
  return outcomeOf(input, options, true);
}

export function derive(input: Input, options: AnalyzeOptions): Outcome<GalerkinAnalysis> {
  return outcomeOf(input, options, false);
}

function outcomeOf(input: Input, options: AnalyzeOptions, isBrief: boolean): Outcome<GalerkinAnalysis> {
  refuseWaveOptions(options, "a Galerkin method");
  const result = analyzeGalerkin(readGalerkin(input), input);
  return {
    result,
    report: () => galerkinReport(result, isBrief),
    failed: result.claims.some(({ holds }) => holds === false),
  };
}
