/** How the input was read, as plain data for a result. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { formatExpr, formatIndex } from "../../algebra/format-expression.js";
import { freeSymbols, normalForm } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { withFunctionsAsSymbols } from "../continuous.js";
import { settle } from "../groups.js";
import { STEPS, stepOf } from "../jets.js";
import { hasSteps } from "../parameters.js";
import { meshFunction, type Scheme } from "./scheme.js";

export interface Reading {
  readonly pde: readonly string[];
  readonly scheme: readonly string[];
  /** The name of the time integrator. */
  readonly time?: string;
  /** Each dimensionless group by name, in steps and physical parameters. */
  readonly groups: Readonly<Record<string, string>>;
  /** What `let` and `--set` give to other names, and what follows for the groups. */
  readonly values: Readonly<Record<string, string>>;
  /** Each inference that the notation needed. */
  readonly notes: readonly string[];
}

/** A part of a scheme's equations in the user's own index letters. */
export function formatOnGrid(value: Expr, { axes, indexLetters }: Scheme): string {
  const shown = expr.rewrite(value, (node) => {
    const k = axes.findIndex((axis) => node.kind === "call" && node.name === meshFunction(axis));
    if (k < 0 || node.kind !== "call") return undefined;
    const offset = normalForm(node.args[0]).derivative(stepOf(axes[k])).toRational() ?? Rational.zero;
    return expr.symbol(`${axes[k]}[${formatIndex(indexLetters[k], offset)}]`);
  });
  return formatExpr(shown, indexLetters);
}

export function describeReading(scheme: Scheme): Reading {
  const { continuous, groups, parameters, reading, time } = scheme;
  const settled = settle(scheme);
  const isGroup = (name: string): boolean => groups.some((group) => group.name === name);
  const constants = [...parameters.constants]
    .filter(([name]) => !isGroup(name))
    .map(([name, { value }]) => [name, formatExpr(value)]);
  const steps = parameters.constraints
    .filter(({ name }) => STEPS.includes(name))
    .map(({ name }) => [name, settled.apply(RationalFunction.variable(name))] as const);
  const sizes = groups
    .map(({ name, value }) => [name, settled.apply(value)] as const)
    .filter(([name, value]) => !hasSteps(value) && !freeSymbols(value).includes(name));
  return {
    pde: continuous.equations.map(({ left, right }) =>
      [left, right].map((side) => formatExpr(withFunctionsAsSymbols(side, continuous))).join(" = "),
    ),
    scheme: reading.equations.map(({ left, right }) =>
      [left, right].map((side) => formatOnGrid(side, scheme)).join(" = "),
    ),
    ...(time ? { time: time.stepper.name } : {}),
    groups: Object.fromEntries(groups.map(({ name, value }) => [name, format(value)])),
    values: Object.fromEntries([...constants, ...[...steps, ...sizes].map(([name, value]) => [name, format(value)])]),
    notes: reading.notes,
  };
}
