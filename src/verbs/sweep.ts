/** `run` on a file with a `sweep`: one run for each design, whatever the kind of problem. */
import { evaluate } from "../algebra/evaluate.js";
import * as expr from "../algebra/expression.js";
import { LimitError, TimeLimitError } from "../algebra/limits.js";
import type { Entry } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { readHeading } from "../model/heading.js";
import type { Input } from "../model/input.js";
import { type Choice, type Criterion, readSweep, type Sweep } from "../model/sweep.js";
import { ConvergenceError } from "../numerics/errors.js";
import type { Solution, SweepRow } from "../solvers/solution.js";
import { moduleFor } from "./kinds.js";
import type { RunOptions } from "./options.js";

/** The samples of the result are the table: the swept names are its coordinates, and what the runs report its fields. */
export async function runSweep(input: Input, entry: Entry, { onProgress, ...options }: RunOptions): Promise<Solution> {
  const sweep = readSweep(input, entry);
  const { problem, designs } = sweep;
  const { run } = await moduleFor("run", problem);
  const rows: SweepRow[] = [];
  const errors: Error[] = [];
  const warned = new Set<string>();
  for (const design of designs) {
    const label = design.map(({ name, number }) => `${name} = ${number}`).join(", ");
    const warn = (message: string): void => {
      // Warnings that differ only in their numbers are given once.
      const kind = message.replace(/[\d.e+-]*\d/g, "");
      if (!warned.has(kind)) input.warn(`${label}, and perhaps later runs: ${message}`);
      warned.add(kind);
    };
    let solution: Solution | undefined;
    try {
      solution = await run({ ...problem, settings: [...problem.settings, ...design], warn }, options);
    } catch (error) {
      if (!isFailedDesign(error)) throw error;
      errors.push(error);
      input.warn(`${label}: ${error.message.split("\n")[0]}`);
    }
    rows.push(rowOf(sweep, design, solution));
    onProgress?.(rows.length, designs.length);
  }
  if (errors.length === designs.length) throw errors[0];
  const ranked = rows.filter(({ admissible, objective }) => admissible && Number.isFinite(objective));
  const [best] = ranked.sort((a, b) => (a.objective ?? 0) - (b.objective ?? 0));
  if (sweep.objective && !best) input.warn("no design meets the requirements");
  return {
    ...readHeading(input.document),
    ...(best && { values: best.parameters }),
    summary: { runs: rows.length, ...(best?.objective !== undefined && { objective: best.objective }) },
    sweep: rows.map((row) => (row === best ? { ...row, best: true } : row)),
    samples: {
      coordinates: columnsOf(rows.map(({ parameters }) => parameters)),
      fields: columnsOf(rows.map(({ results }) => results)),
    },
  };
}

function isFailedDesign(error: unknown): error is Error {
  return (
    error instanceof InputError ||
    error instanceof ConvergenceError ||
    (error instanceof LimitError && !(error instanceof TimeLimitError))
  );
}

function rowOf(
  { objective, requirements }: Sweep,
  design: readonly Choice[],
  solution: Solution | undefined,
): SweepRow {
  const parameters = Object.fromEntries(design.map(({ name, number }) => [name, number]));
  if (!solution) return { parameters, results: {}, admissible: false };
  const results = Object.fromEntries(
    Object.entries({ ...solution.values, ...solution.summary }).filter(([name]) => !Object.hasOwn(parameters, name)),
  );
  const known = new Map(Object.entries({ ...parameters, ...results }));
  const measure = ({ value, span }: Criterion): number => {
    const stray = expr.symbolsOf(value).find((name) => name !== "pi" && !known.has(name));
    if (stray)
      throw new InputError(`the runs report no ${stray}`, span, `They report ${[...known.keys()].join(", ")}.`);
    return evaluate(value, known);
  };
  return {
    parameters,
    results,
    admissible: requirements.map(measure).every((holds) => holds === 1),
    ...(objective && { objective: measure(objective) }),
  };
}

function columnsOf(rows: readonly Readonly<Record<string, number>>[]): Record<string, Float64Array> {
  const names = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return Object.fromEntries(names.map((name) => [name, Float64Array.from(rows, (row) => row[name] ?? Number.NaN)]));
}
