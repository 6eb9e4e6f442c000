/** Results go to standard output; warnings and progress go to standard error. */
import type { Report } from "../report/report.js";
import type { Progress } from "../solvers/solution.js";
import type { Answer } from "../verbs/verbs.js";
import type { FormatFlags } from "./flags.js";

export function printJson(value: unknown): void {
  const plain = (_: string, each: unknown): unknown => (each instanceof Float64Array ? Array.from(each) : each);
  console.log(JSON.stringify(value, plain, 2));
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export async function printReport(report: Report, { latex }: FormatFlags): Promise<void> {
  const { isTTY, columns } = process.stdout;
  const text = latex
    ? (await import("../report/latex.js")).reportToLatex(report)
    : (await import("../report/text.js")).reportToText(report, {
        width: isTTY ? Math.min(columns || 100, 120) : 100,
        color: isTTY === true && !process.env.NO_COLOR,
      });
  console.log(text.trimEnd());
}

export async function printAnswer(answer: Answer<object>, flags: FormatFlags): Promise<void> {
  const { result, report } = answer;
  printWarnings(result.warnings);
  if (flags.json) printJson(result);
  else await printReport(report(), flags);
  setExitStatus([answer]);
}

export function setExitStatus(answers: readonly Answer<object>[]): void {
  if (answers.some(({ failed }) => failed)) process.exitCode = 1;
  else if (answers.some(({ incomplete }) => incomplete)) process.exitCode = 3;
}

const QUIET_MILLISECONDS = 1000;

/** Runs work that reports progress, and shows a bar on a terminal once it has taken a second. */
export async function withProgressBar<T>(work: (onProgress?: Progress) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: "{bar} {percentage}%, {eta_formatted} left",
    clearOnComplete: true,
    linewrap: null,
  });
  const start = performance.now();
  try {
    return await work((done, total) => {
      if (!bar.isActive && performance.now() - start > QUIET_MILLISECONDS) bar.start(total, done);
      bar.setTotal(total);
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
