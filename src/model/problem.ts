/** A problem to run: `domain`, `boundary`, `initial`, `exact`, `manufactured`, `step` and `until`. Every solver reads it. */
import { evaluate } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { InputError } from "../language/errors.js";
import type { Span } from "../language/source.js";
import { findRoot } from "../numerics/scalar.js";
import type { Continuous } from "./continuous.js";
import type { Input } from "./input.js";
import { STEPS } from "./jets.js";
import { sidesOf } from "./lower.js";
import { type Boundary, readBoundaries } from "./problem/boundaries.js";
import { type Interval, readDomain } from "./problem/domain.js";
import { type ProblemOptions, ProblemReader } from "./problem/reader.js";
import { readInitial, readSolution } from "./problem/solution.js";

export type { Boundary, Interval, ProblemOptions };

/** The keys that `readProblem` reads. */
export const PROBLEM_KEYS: readonly string[] = [
  "domain",
  "boundary",
  "initial",
  "exact",
  "manufactured",
  "step",
  "until",
];

/** `dt = dx^2/4`, `cfl = 0.6` or `nu = 0.8`. A lone value is dt. */
export interface StepRule {
  readonly name: string;
  readonly value: Expr;
  readonly span: Span;
}

/** Formulas are in x, y, z and t, with the constants of `let` and `--set` written out. Other parameters stay symbols. */
export interface Problem {
  /** One interval per axis of the equations; [0, 1] where the file gives none. */
  readonly domain: readonly Interval[];
  /** For each axis, its low and its high end. Unless the file says otherwise: periodic, or `exact` if that is not. */
  readonly sides: readonly (readonly [low: Boundary, high: Boundary])[];
  /** Parts of a mesh's boundary by their names, as in `wall: u = 0`, if the options allow them. */
  readonly tagged: ReadonlyMap<string, Boundary>;
  /** What holds wherever the file names no place, if it says: `boundary: u = 0`. */
  readonly elsewhere?: Boundary;
  /** The values at t = 0 by name (`u`, `u_t`), as typed or from the known solution. Some may be missing. */
  readonly initial: ReadonlyMap<string, Expr>;
  /** The solution from `exact` or `manufactured`, by unknown. */
  readonly exact?: ReadonlyMap<string, Expr>;
  /** A word in `exact`, such as `riemann`, if the options allow it. */
  readonly exactWord?: string;
  /** One per equation, zero without `manufactured`. The equation to solve is left = right + source. */
  readonly sources: readonly Expr[];
  readonly step?: StepRule;
  readonly until?: number;
}

export function readProblem(input: Input, continuous: Continuous, options: ProblemOptions): Problem {
  const reader = new ProblemReader(input, continuous, options);
  const { domain: typed, duration } = readDomain(reader);
  const domain = options.region?.bounds ?? typed;
  const until = readUntil(reader) ?? duration;
  const solution = readSolution(reader, domain, until);
  return {
    domain,
    ...readBoundaries(reader, domain, solution.exact),
    initial: readInitial(reader, domain, solution.exact),
    ...solution,
    step: readStep(reader),
    until,
  };
}

export function isPeriodic({ sides }: Pick<Problem, "sides">, axis: number): boolean {
  return sides[axis][0].word === "periodic";
}

/** A steady periodic problem seldom has just one solution, so a known one supplies the sides that the file leaves open. */
export function heldByKnownSolution(problem: Problem): Problem {
  const held = (side: Boundary): Boundary => (problem.exact && !side.span ? { ...side, word: "exact" } : side);
  return { ...problem, sides: problem.sides.map(([low, high]) => [held(low), held(high)]) };
}

export function readUntil(reader: ProblemReader): number | undefined {
  const item = reader.single("until");
  if (!item) return undefined;
  const [left, right] = item.kind === "relation" ? sidesOf(item) : [undefined, item];
  if (left && (left.kind !== "name" || left.name !== "t"))
    throw new InputError("expected a time", item.span, "For example until: 0.5.");
  const until = reader.number(right);
  if (until < 0) throw new InputError("the final time is negative", item.span, "Runs start at t = 0 and go forwards.");
  return until;
}

export function readStep(reader: ProblemReader): StepRule | undefined {
  const item = reader.single("step");
  if (!item) return undefined;
  if (item.kind !== "relation") return { name: "dt", value: reader.formula(item), span: item.span };
  const [left, right] = sidesOf(item);
  if (left.kind !== "name" || (left.name !== "dt" && STEPS.includes(left.name))) {
    const hint = "For example dt = dx^2/4 or cfl = 0.6. The number of cells comes from --cells.";
    throw new InputError("expected a rule for the time step", item.span, hint);
  }
  return { name: left.name, value: reader.formula(right), span: item.span };
}

/**
 * The dt that a rule asks for. `values` holds the space steps and the parameters. `meaning` is what the rule's name
 * stands for, in terms of dt: |a|·dt/dx for `cfl`, or the definition of a group.
 */
export function timeStepOf(
  rule: StepRule,
  values: ReadonlyMap<string, number>,
  meaning: Expr = expr.symbol(rule.name),
): number {
  const [left, right] = [meaning, rule.value];
  const symbols = expr.symbolsOf(left, right);
  const missing = symbols.find((name) => !values.has(name) && name !== "dt" && name !== "pi");
  if (missing === rule.name || !symbols.includes("dt")) {
    throw new InputError(`${rule.name} does not fix the time step`, rule.span, "Write the rule as dt = ….");
  }
  if (missing)
    throw new InputError(`${missing} has no value`, rule.span, `Give it one with --set ${missing}=… or in let.`);
  const at = (formula: Expr, dt: number): number => evaluate(formula, new Map(values).set("dt", dt));
  const gap = (dt: number): number => at(left, dt) - at(right, dt);
  const isDirect = left === expr.symbol("dt") && !expr.symbolsOf(right).includes("dt");
  const dt = isDirect ? at(right, 0) : positiveRoot(gap);
  if (!(dt > 0 && Number.isFinite(dt))) throw new InputError("this rule gives no positive time step", rule.span);
  return dt;
}

const LARGEST_EXPONENT = 100;

/** The smallest root between 2⁻¹⁰⁰ and 2¹⁰⁰ at which the sign changes; NaN if there is none. */
function positiveRoot(f: (x: number) => number): number {
  for (let x = 2 ** -LARGEST_EXPONENT; x < 2 ** LARGEST_EXPONENT; x *= 2) {
    if (f(x) !== 0 && f(x) * f(2 * x) <= 0) return findRoot(f, x, 2 * x);
  }
  return Number.NaN;
}
