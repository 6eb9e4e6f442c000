/** The entries that every solver of balance laws reads alike. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { type Entry, withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { spanText } from "../../language/source.js";
import { type BalanceLaw, mapBalance } from "../balance-law.js";
import type { Input } from "../input.js";
import type { TimeStepper } from "../integrator.js";
import { readTimeStepper } from "../integrators/time-stepper.js";
import { located } from "../parameters.js";
import type { ProblemReader } from "../problem/reader.js";
import type { Problem } from "../problem.js";
import { stateFrom } from "./held-state.js";

/** Brings a typed formula to its final symbols. */
export type Resolve = (formula: Expr) => Expr;

/** `--set cfl=…` or `--set dt=…` replaces the step entry. */
export function withGivenStep(input: Input): Input {
  const [step, second] = input.settings.filter(({ name }) => name === "cfl" || name === "dt");
  if (second) throw new InputError("set cfl or dt, not both", second.span);
  if (!step) return input;
  const document = withEntry(input.document, "step", { name: "--set", text: `${step.name} = ${spanText(step.value)}` });
  return { ...input, document, settings: input.settings.filter((each) => each !== step) };
}

/** For reading the parameters. Here `assume` speaks of the unknowns too, in formulas that are too large to expand. */
export function withoutAssumptions(input: Input): Input {
  const entries = new Map([...input.document.entries].filter(([key]) => key !== "assume"));
  return { ...input, document: { ...input.document, entries } };
}

/** The integrator that `time` names, or else the usual one of the method. */
export function integratorOf(input: Input, usual: string): TimeStepper {
  const { document } = input;
  const { entries } = document.entries.has("time")
    ? document
    : withEntry(document, "time", { name: "time", text: usual });
  return readTimeStepper(input, entries.get("time") as Entry);
}

/** The law with the sources that `manufactured` adds. */
export function withSources(law: BalanceLaw, { sources }: Problem, resolve: Resolve): BalanceLaw {
  const equations = law.equations.map((equation, k) => {
    const source = expr.sum(equation.source, expr.product(expr.number(equation.sign), sources[k]));
    return located(equation.span, () => mapBalance({ ...equation, source }, resolve));
  });
  return { ...law, equations };
}

/** The unknowns at the start, from values of themselves or of quantities that `let` defines. The `missing` ones are zero. */
export function initialState(
  { input, continuous }: ProblemReader,
  { initial }: Problem,
  unknowns: readonly string[],
  resolve: Resolve,
): { start: Expr[]; missing: string[] } {
  const { span } = input.document.entries.get("initial") ?? continuous.equations[0];
  const conditions = [...initial].map(([name, value]) => ({
    left: resolve(continuous.definitions.varying.get(name) ?? expr.symbol(name)),
    right: resolve(value),
    span,
  }));
  const { state, held } = stateFrom(conditions, unknowns);
  const zeros = new Map(unknowns.map((name) => [name, expr.zero]));
  return {
    start: state.map((value) => located(span, () => expr.substitute(value, zeros))),
    missing: unknowns.filter((_, k) => held[k][k] === expr.zero),
  };
}
