/** The verbs for a shell. */
import { readShell } from "../../model/element/shell.js";
import type { Input } from "../../model/input.js";
import type { Figure } from "../../report/figure.js";
import { refinementChart } from "../../report/results/element-plots.js";
import { shellReport } from "../../report/results/shell.js";
import { solveShell } from "../../solvers/elements/shell.js";
import { analyzeShell, type ShellAnalysis } from "../../solvers/elements/shell-element.js";
import type { Solution } from "../../solvers/solution.js";
import { verifyShell } from "../../verify/elements/shell.js";
import { orderedCells } from "../../verify/elements/study.js";
import type { Verification } from "../../verify/result.js";
import type { Outcome, PlotSubject } from "../kind.js";
import type { AnalyzeOptions, PlotOptions, RunOptions, VerifyOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { refuseWaveOptions } from "../stray-options.js";
import { meshAndPoint } from "./run.js";

/** The intervals between nodes along each direction, unless `cells` is given. */
const DEFAULT_INTERVALS = 16;

export function analyze(input: Input, options: AnalyzeOptions): Outcome<ShellAnalysis> {
  refuseWaveOptions(options, "a shell");
  const shell = readShell(input);
  const result = analyzeShell(shell, DEFAULT_INTERVALS / shell.degree);
  return { result, report: () => shellReport(result) };
}

export function run(input: Input, options: RunOptions): Solution {
  const shell = readShell(input);
  const { cells = DEFAULT_INTERVALS / shell.degree, at } = meshAndPoint(options, shell.domain);
  return solveShell(shell, cells, at, input.warn);
}

export function verify(input: Input, { cells, onProgress }: VerifyOptions): Promise<Verification> {
  return verifyShell(readShell(input), orderedCells(cells), input.warn, onProgress);
}

export function plotKinds(): { kind: string; quick: boolean }[] {
  return ["solution", "convergence"].map((kind) => ({ kind, quick: false }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  const { cells, onProgress } = options;
  const studies = [];
  for (const { input, label } of subjects)
    studies.push({ label, runs: (await verify(input, { cells, onProgress })).runs });
  return refinementChart(studies);
}
