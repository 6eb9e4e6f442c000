import { type LongWaveSummary, summarizeLongWave } from "../../expansions/long-wave/summary.js";
import type { Input } from "../../model/input.js";
import { readLongWave } from "../../model/long-wave.js";
import { longWaveReport } from "../../report/results/long-wave.js";
import type { Outcome } from "../kind.js";

export function derive(input: Input): Outcome<LongWaveSummary> {
  const result = summarizeLongWave(readLongWave(input));
  return { result, report: () => longWaveReport(result, false) };
}

export function analyze(input: Input): Outcome<LongWaveSummary> {
  const { result } = derive(input);
  return { result, report: () => longWaveReport(result, true) };
}
