/** Where a scheme is tested: on the file's own problem if its solution is known, and otherwise on one of our choice. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";

import { withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import type { Input } from "../../model/input.js";
import { STEPS } from "../../model/jets.js";
import { located, resolve } from "../../model/parameters.js";
import { firstNonzero, samplePoints } from "../../model/problem/solution.js";
import type { Interval, Problem } from "../../model/problem.js";
import { isExplicit } from "../../model/scheme/blocks.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { courantNumber } from "../../solvers/grid/courant.js";
import { evolves, readGridProblem } from "../../solvers/grid/plan.js";

const PERIODS = [2 * Math.PI, 1, 2, 4, 10];

export interface Setting {
  readonly input: Input;
  readonly typed: Scheme;
  /** With the file's `step` among its given values. */
  readonly scheme: Scheme;
  /** The same with an integrator, if it is semi-discrete and names none. */
  readonly runnable: Scheme;
  /** As the file gives it. */
  readonly file: Problem;
  readonly domain: readonly Interval[];
  /** The coefficients and sources repeat over the domain, and the problem is ours. */
  readonly periodic: boolean;
}

export function readSetting(input: Input): Setting {
  const typed = readScheme(input);
  const { axes } = typed;
  if (axes.length === 0) throw new InputError("the scheme has no space direction to refine", typed.equations[0].span);
  const file = readGridProblem(input, typed);
  const scheme = withStepRule(typed, file);
  const integrator = isExplicit(scheme) ? "rk4" : "sdirk54";
  const runnable = scheme.form === "semi-discrete" ? withIntegrator(input, integrator) : scheme;
  const possible = axes.map((axis, k) => periodsOf(scheme, axis, file.domain[k]));
  const common = possible[0].find((period) => possible.every((list) => list.includes(period)));
  const periods = possible.map((list) => common ?? list.at(0));
  const periodic = !file.exact && scheme.form !== "steady" && !periods.includes(undefined);
  const hasDomain = file.exact || input.document.entries.has("domain");
  const domain = file.domain.map((interval, k) => {
    if (periodic) return { ...interval, low: 0, high: periods[k] ?? 1 };
    // Coefficients such as 1/x are usually singular at the origin.
    return hasDomain ? interval : { ...interval, low: 1, high: 2 };
  });
  return { input, typed, scheme, runnable, file, domain, periodic };
}

export function withIntegrator(input: Input, name: string): Scheme {
  return readScheme({ ...input, document: withEntry(input.document, "time", { name: "time", text: name }) });
}

/** The rule in `step` as a given value, unless `--set` or `let` fixes the time step already. */
function withStepRule(scheme: Scheme, file: Problem): Scheme {
  const { parameters, groups } = scheme;
  const { step } = file;
  const fixesStep = ({ name }: { name: string }): boolean => name === "dt" || !STEPS.includes(name);
  if (!step || parameters.constraints.some(fixesStep) || !evolves(scheme)) return scheme;
  const isKnown = step.name === "dt" || groups.some(({ name }) => name === step.name);
  if (!isKnown && step.name.toLowerCase() !== "cfl")
    throw new InputError(`${step.name} does not fix the time step`, step.span, "Write the rule as dt = ….");
  const perStep = isKnown ? expr.one : expr.substitute(courantNumber(scheme, file, step), new Map([["dt", expr.one]]));
  const value = located(step.span, () => resolve(expr.quotient(step.value, perStep), parameters));
  const rule = { name: isKnown ? step.name : "dt", value, span: step.span };
  return { ...scheme, parameters: { ...parameters, constraints: [...parameters.constraints, rule] } };
}

/** Lengths over which the explicit coefficients repeat along an axis. */
function periodsOf({ continuous, parameters }: Scheme, axis: string, interval: Interval): number[] {
  const residuals = continuous.equations.map((equation): Expr => {
    const residual = writeOut(residualOf(equation), parameters.constants);
    return expr.rewrite(residual, (node) =>
      node.kind === "call" && continuous.functions.has(node.name)
        ? expr.symbol(`${node.name}${node.partials}`)
        : undefined,
    );
  });
  return [...PERIODS, interval.high - interval.low].filter((period) => {
    const moved = new Map([[axis, expr.sum(expr.symbol(axis), expr.number(period))]]);
    return residuals.every(
      (each) => !firstNonzero(expr.difference(expr.substitute(each, moved), each), samplePoints([each], [interval])),
    );
  });
}
