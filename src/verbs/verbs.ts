/** The verbs, as both front ends and the public API call them. */
import { cartesianProduct } from "../algebra/combinatorics.js";
import { DivisionByZeroError } from "../algebra/field.js";
import { LimitError, runJob } from "../algebra/limits.js";
import { InputError } from "../language/errors.js";
import { readHeading } from "../model/heading.js";
import type { Figure } from "../report/figure.js";
import { solutionReport } from "../report/results/solution.js";
import { verificationReport } from "../report/results/verification.js";
import type { Solution } from "../solvers/solution.js";
import type { Verification } from "../verify/result.js";
import { type CallName, checkOptions } from "./check-options.js";
import type { Outcome, PlotSubject } from "./kind.js";
import { kindOf, moduleFor } from "./kinds.js";
import { openInput, openWithoutReading } from "./open.js";
import type * as Options from "./options.js";
import type { Analysis, Derivation, Design, Envelope, GeneratedCode } from "./results.js";

export const DEFAULT_SECONDS = 100;
const MAX_CURVES = 24;

export type Answer<Result> = Outcome<Envelope & Result>;

type JobOptions = Pick<Options.CommonOptions, "timeLimit" | "signal">;

/** Runs work under the caller's time limit. */
export function asJob<T>({ timeLimit, signal }: JobOptions, seconds: number, work: () => Promise<T>): Promise<T> {
  return runJob(timeLimit ?? seconds, signal, () => work().catch(rethrowForUsers));
}

/** Checks the options of a call, does its work, and puts the result and the warnings in the envelope. */
export async function answer<Result>(
  call: CallName,
  options: JobOptions,
  work: (warnings: Set<string>) => Promise<Outcome<Result>>,
  seconds = DEFAULT_SECONDS,
): Promise<Answer<Result>> {
  const warnings = new Set(checkOptions(call, options));
  const outcome = await asJob(options, seconds, () => work(warnings));
  return { ...outcome, result: { format: 1, ...outcome.result, warnings: [...warnings] } };
}

/** Two faults of the input can surface anywhere in the algebra, far from a place to blame. */
function rethrowForUsers(error: unknown): never {
  if (error instanceof DivisionByZeroError) throw new InputError("with the given values a formula divides by zero");
  if (error instanceof RangeError && /call stack/i.test(error.message))
    throw new LimitError("a formula is nested too deeply");
  throw error;
}

export function analyze(source: Options.SchemeSource, options: Options.AnalyzeOptions = {}): Promise<Answer<Analysis>> {
  return answer("analyze", options, async (warnings) => {
    const input = openInput(source, options, warnings);
    return (await moduleFor("analyze", input)).analyze(input, options);
  });
}

export function derive(source: Options.SchemeSource, options: Options.DeriveOptions = {}): Promise<Answer<Derivation>> {
  return answer("derive", options, async (warnings) => {
    const input = openInput(source, options, warnings);
    return (await moduleFor("derive", input)).derive(input, options);
  });
}

export function design(source: Options.SchemeSource, options: Options.DesignOptions = {}): Promise<Answer<Design>> {
  return answer("design", options, async (warnings) => {
    const input = openInput(source, options, warnings);
    return (await import("./design.js")).designOutcome(input, options);
  });
}

export function generate(
  source: Options.SchemeSource,
  options: Options.GenerateOptions,
): Promise<Answer<GeneratedCode>> {
  return answer("generate", options, async (warnings) => {
    const input = openWithoutReading(source, options, warnings);
    const result = await (await moduleFor("generate", input)).generate(input, options);
    return { result, report: () => ({ title: result.name, blocks: [] }) };
  });
}

export function verify(
  source: Options.SchemeSource,
  options: Options.VerifyOptions = {},
): Promise<Answer<Verification>> {
  const work = async (warnings: Set<string>): Promise<Outcome<Verification>> => {
    const input = openWithoutReading(source, options, warnings);
    const result = await (await moduleFor("verify", input)).verify(input, options);
    return { result, report: () => verificationReport(result), failed: !result.passed };
  };
  return answer("verify", options, work, Number.POSITIVE_INFINITY);
}

export function run(source: Options.SchemeSource, options: Options.RunOptions = {}): Promise<Answer<Solution>> {
  const work = async (warnings: Set<string>): Promise<Outcome<Solution>> => {
    const input = openWithoutReading(source, options, warnings);
    const usual = (name: string): string => input.document.source.coordinates?.get(name) ?? name;
    const at = options.at && Object.fromEntries(Object.entries(options.at).map(([name, at]) => [usual(name), at]));
    const sweep = input.document.entries.get("sweep");
    const result = sweep
      ? await (await import("./sweep.js")).runSweep(input, sweep, { ...options, at })
      : await (await moduleFor("run", input)).run(input, { ...options, at });
    return { result, report: () => solutionReport(result) };
  };
  return answer("run", options, work, Number.POSITIVE_INFINITY);
}

/** A plot that needs a run has no time limit by default, as the run has none. */
export async function plot(
  sources: readonly Options.SchemeSource[],
  options: Options.PlotOptions = {},
): Promise<Answer<{ figure: Figure }>> {
  checkOptions("plot", options);
  const chosen = await asJob(options, DEFAULT_SECONDS, async () =>
    choosePlot(subjectsOf(sources, options, new Set()), options.kind),
  );
  const work = async (warnings: Set<string>): Promise<Outcome<{ figure: Figure }>> => {
    const subjects = subjectsOf(sources, options, warnings);
    const figure = await (await moduleFor("plot", subjects[0].input)).plot(subjects, chosen.kind, options);
    return { result: { figure }, report: () => ({ title: figure.title, blocks: [{ type: "figure", figure }] }) };
  };
  return answer("plot", options, work, chosen.quick ? DEFAULT_SECONDS : Number.POSITIVE_INFINITY);
}

/** The plot that was asked for, or else the first. Every subject must have it. */
async function choosePlot(subjects: readonly PlotSubject[], asked?: string): Promise<{ kind: string; quick: boolean }> {
  const first = subjects[0].input;
  const module = await moduleFor("plot", first);
  const other = subjects.find(({ input }) => kindOf(input) !== kindOf(first));
  if (other) throw new InputError(`${kindOf(other.input).noun} cannot share a plot with ${kindOf(first).noun}`);
  const offers = subjects.map(({ input }) => module.plotKinds(input));
  const kind = asked ?? offers[0][0]?.kind;
  const [chosen] = offers.map((kinds, k) => {
    const found = kinds.find((each) => each.kind === kind);
    if (found) return found;
    const hint = kinds.length > 0 ? `Its plots are ${kinds.map((each) => each.kind).join(", ")}.` : undefined;
    const { name } = readHeading(subjects[k].input.document);
    throw new InputError(`${name} has no ${kind ? `${kind} ` : ""}plot`, undefined, hint);
  });
  return chosen;
}

/** One subject for each source and each combination of the listed values. */
function subjectsOf(
  sources: readonly Options.SchemeSource[],
  options: Options.PlotOptions,
  warnings: Set<string>,
): PlotSubject[] {
  const lists = Object.entries(options.set ?? {}).map(([name, values]) =>
    [values].flat().map((value) => [name, value] as const),
  );
  const count = lists.reduce((total, list) => total * list.length, sources.length);
  if (count === 0) throw new InputError("there is nothing to plot");
  if (count > MAX_CURVES)
    throw new LimitError(`one plot takes at most ${MAX_CURVES} combinations of sources and values`);
  return sources.flatMap((source) =>
    cartesianProduct(lists).map((chosen) => {
      const input = openWithoutReading(source, { ...options, set: Object.fromEntries(chosen) }, warnings);
      const varied = chosen.filter((_, k) => lists[k].length > 1).map(([name, value]) => `${name} = ${value}`);
      const named = sources.length > 1 || varied.length === 0 ? [readHeading(input.document).name] : [];
      return { input, label: [...named, ...varied].join(", ") };
    }),
  );
}
