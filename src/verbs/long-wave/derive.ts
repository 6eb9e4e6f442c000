import { type LongWaveSummary, summarizeLongWave } from "../../expansions/long-wave/summary.js";
import type { Input } from "../../model/input.js";
import { readLongWave } from "../../model/long-wave.js";
import { longWaveReport } from "../../report/results/long-wave.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function derive(input: Input, options: AnalyzeOptions): Outcome<LongWaveSummary> {
  refuseWaveOptions(options, "a long-wave expansion", "Set the order in expand.");
  const result = summarizeLongWave(readLongWave(input));
  return { result, report: () => longWaveReport(result, false) };
}

export function analyze(input: Input, options: AnalyzeOptions): Outcome<LongWaveSummary> {
  const { result } = derive(input, options);
  return { result, report: () => longWaveReport(result, true) };
}
