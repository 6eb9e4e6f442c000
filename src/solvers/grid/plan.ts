/** From a file's problem to the numbers of a run: cells, parameters, the time step and the number of steps. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { attempt } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import { withoutIntegrator } from "../../analysis/accuracy/by-parts.js";
import { accuracyOf } from "../../analysis/accuracy/orders.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import type { Kernel } from "../../codegen/kernel.js";
import { InputError } from "../../language/errors.js";
import { timeOrderOf } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { NotApplicableError } from "../../model/errors.js";
import { settle } from "../../model/groups.js";
import type { Input } from "../../model/input.js";
import { STEPS, stepOf } from "../../model/jets.js";
import { isPeriodic, type Problem, readProblem, type StepRule, timeStepOf } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { courantNumber } from "./courant.js";

/** A kernel with all that it takes to run it to the end. */
export interface Plan {
  readonly kernel: Kernel;
  /** Along each axis. */
  readonly cells: readonly number[];
  /** The steps and the parameters. */
  readonly values: ReadonlyMap<string, number>;
  /** From t = 0 to the end, those of the start-up included; 1 if the scheme does not evolve. */
  readonly steps: number;
}

/** By the number of axes. */
const USUAL_CELLS = [1, 100, 50, 20];
const SECONDS_FOR_ORDER = 5;
const HIGHEST_ORDER = 8;
const ROUNDING = 1e-10;
const MOST_STEPS = 1e12;

export function readGridProblem(input: Input, scheme: Scheme): Problem {
  return readProblem(input, scheme.continuous, { context: scheme.reading.context, parameters: scheme.parameters });
}

export function evolves({ form }: Scheme): boolean {
  return form === "discrete" || form === "semi-discrete";
}

const orders = new WeakMap<Scheme, number | undefined>();

/** The scheme's highest order, unless its analysis fails. An integrator only slows that analysis, so it is left out. */
function knownOrder(scheme: Scheme): number | undefined {
  if (orders.has(scheme)) return orders.get(scheme);
  const subject = scheme.time ? withoutIntegrator(scheme) : scheme;
  try {
    const order = attempt(SECONDS_FOR_ORDER, () => accuracyOf(subject).order);
    orders.set(scheme, order && Math.max(order.space ?? 0, order.overall ?? 0));
  } catch (error) {
    if (!(error instanceof NotApplicableError)) throw error;
    orders.set(scheme, undefined);
  }
  return orders.get(scheme);
}

/** The order that closures, start-up and interpolation must keep: the scheme's highest, and at least 2. */
export function orderToKeep(scheme: Scheme): number {
  return Math.min(HIGHEST_ORDER, Math.ceil(Math.max(2, knownOrder(scheme) ?? 0)));
}

/** The kernel for a problem. The order is worked out only if something depends on it. */
export function problemKernel(scheme: Scheme, problem: Problem): Kernel {
  const hasSides = scheme.axes.some((_, axis) => !isPeriodic(problem, axis));
  const hasStartUp = scheme.fields.some(
    ({ role, levels }) => role === "state" && (levels.length > 2 || !levels.every((level) => level.isInteger())),
  );
  if (!hasSides && !hasStartUp) return kernelOf(scheme, { problem });
  const kernel = kernelOf(scheme, { problem, order: orderToKeep(scheme) });
  if (knownOrder(scheme) !== undefined) return kernel;
  return {
    ...kernel,
    notes: [...kernel.notes, "the order of the scheme was not found, so closures and start-up have order 2"],
  };
}

/** Where the rule's time step does not divide the duration, it is shortened until it does. */
export function planRun(
  scheme: Scheme,
  problem: Problem,
  cells?: number,
  kernel = problemKernel(scheme, problem),
): Plan {
  const { span } = scheme.continuous.equations[0];
  if (!kernel.start) {
    const { unknowns, outputs } = scheme.continuous;
    const names = unknowns.flatMap((name) => [
      name,
      ...(timeOrderOf(scheme.continuous, name) > 1 ? [`${name}_t`] : []),
    ]);
    const missing = names.find((name) => !problem.initial.has(name) && !outputs.includes(name)) ?? names[0];
    throw new InputError(
      `${missing} has no initial value`,
      span,
      `Add initial: ${missing} = …, or a known solution with exact.`,
    );
  }
  const counts = cellsOf(scheme, problem, cells);
  const values = valuesOf(scheme, problem, kernel, counts);
  if (!evolves(scheme)) return { kernel, cells: counts, values, steps: 1 };
  if (problem.until === undefined)
    throw new InputError("the final time is missing", span, "Add a line such as until: 1.");
  const exactly = problem.until / (kernel.stride * (values.get("dt") ?? Number.NaN));
  const steps = problem.until > 0 ? Math.max(1, kernel.startSteps, Math.ceil(exactly * (1 - ROUNDING))) : 0;
  if (steps > MOST_STEPS)
    throw new InputError(`this run would take ${steps.toExponential(1)} steps`, problem.step?.span);
  if (steps > 0) values.set("dt", problem.until / (kernel.stride * steps));
  return { kernel, cells: counts, values, steps };
}

/** The given number of cells, or those that a given space step makes. */
export function cellsOf(scheme: Scheme, { domain }: Problem, cells: number | undefined): number[] {
  return domain.map(({ axis, low, high }) => {
    const step = writeOut(expr.symbol(stepOf(axis)), scheme.parameters.constants);
    const given = scheme.parameters.constraints.find(({ name }) => expr.symbol(name) === step);
    const count = given ? (high - low) / evaluate(toExpr(given.value)) : Number.NaN;
    if (!given || Number.isNaN(count)) return cells ?? USUAL_CELLS[domain.length];
    if (Math.abs(count / (cells ?? Math.round(count)) - 1) < ROUNDING) return Math.round(count);
    const reason = cells
      ? `this step does not make ${cells} cells`
      : "this step does not divide the domain into whole cells";
    throw new InputError(reason, given.span, "Leave it out, and choose the grid with --cells.");
  });
}

/** The steps, and the parameters that follow from given groups. A dt or a group that is set overrules the `step` entry. */
export function valuesOf(
  scheme: Scheme,
  problem: Problem,
  kernel: Kernel,
  cells: readonly number[],
): Map<string, number> {
  const values = new Map(problem.domain.map(({ axis, low, high }, k) => [stepOf(axis), (high - low) / cells[k]]));
  if (evolves(scheme)) values.set("dt", timeStepFor(scheme, problem, values));
  const settled = settle(scheme, "parameters").values;
  for (const name of kernel.parameters.filter((each) => !values.has(each))) {
    const formula = settled.get(name);
    const value = formula ? evaluate(toExpr(formula), values) : Number.NaN;
    if (Number.isNaN(value))
      throw new InputError(`${name} has no value`, undefined, `Give it one with --set ${name}=… or in let.`);
    values.set(name, value);
  }
  return values;
}

function timeStepFor(scheme: Scheme, problem: Problem, values: ReadonlyMap<string, number>): number {
  const meaningOf = ({ name }: StepRule): Expr => {
    const group = scheme.groups.find((each) => each.name === name);
    return group ? toExpr(group.value) : writeOut(expr.symbol(name), scheme.parameters.constants);
  };
  const set = scheme.parameters.constraints
    .filter(({ name }) => name === "dt" || !STEPS.includes(name))
    .map(({ name, value, span }) => ({ name, value: toExpr(value), span }));
  const isDecisive = (rule: StepRule): boolean => {
    const symbols = expr.symbolsOf(meaningOf(rule), rule.value);
    return symbols.includes("dt") && symbols.every((name) => values.has(name) || name === "dt" || name === "pi");
  };
  const rule = set.find(isDecisive) ?? problem.step ?? set[0];
  if (!rule) {
    const hint = "Add a line such as step: dt = dx/2, or give --set dt=….";
    throw new InputError("the time step is missing", scheme.continuous.equations[0].span, hint);
  }
  const isCourant = rule.name.toLowerCase() === "cfl" && meaningOf(rule) === expr.symbol(rule.name);
  return timeStepOf(rule, values, isCourant ? courantNumber(scheme, problem, rule) : meaningOf(rule));
}
