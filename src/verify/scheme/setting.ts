/** Where a scheme is tested: on the file's own problem if its solution is known, and otherwise on one of our choice. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { refinementPath } from "../../analysis/accuracy/path.js";
import { withEntry } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { writeOut } from "../../model/definitions.js";
import { residualOf } from "../../model/equation.js";
import type { Input } from "../../model/input.js";
import { STEPS } from "../../model/jets.js";
import { hasSteps, located, resolve } from "../../model/parameters.js";
import { firstNonzero, samplePoints } from "../../model/problem/solution.js";
import { type Interval, type Problem, readProblem } from "../../model/problem.js";
import { isExplicit } from "../../model/scheme/blocks.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Scheme } from "../../model/scheme/scheme.js";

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
  const { axes, continuous, parameters, reading } = typed;
  if (axes.length === 0) throw new InputError("the scheme has no space direction to refine", typed.equations[0].span);
  const file = readProblem(input, continuous, { context: reading.context, parameters });
  const scheme = withStepRule(typed, file);
  const integrator = isExplicit(scheme) ? "rk4" : "sdirk54";
  const runnable = scheme.form === "semi-discrete" ? withIntegrator(input, integrator) : scheme;
  const periods = axes.map((axis, k) => periodOf(scheme, axis, file.domain[k]));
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

/** The rule in `step` as a given value, unless `--set` or `let` fixes the time step already. `cfl` is the leading group. */
function withStepRule(scheme: Scheme, { step }: Problem): Scheme {
  const { parameters, groups } = scheme;
  const fixesStep = ({ name }: { name: string }): boolean => name === "dt" || !STEPS.includes(name);
  if (!step || parameters.constraints.some(fixesStep) || scheme.form === "steady" || scheme.form === "operator")
    return scheme;
  const isKnown = step.name === "dt" || groups.some(({ name }) => name === step.name);
  const name = isKnown || step.name !== "cfl" ? step.name : refinementPath(scheme).fixed.at(0)?.name;
  if (!name || !(name === "dt" || groups.some((group) => group.name === name && hasSteps(group.value))))
    throw new InputError(`${step.name} does not fix the time step`, step.span, "Write the rule as dt = ….");
  const rule = { name, value: located(step.span, () => resolve(step.value, parameters)), span: step.span };
  return { ...scheme, parameters: { ...parameters, constraints: [...parameters.constraints, rule] } };
}

/** The length over which the explicit coefficients repeat along an axis. */
function periodOf({ continuous, parameters }: Scheme, axis: string, interval: Interval): number | undefined {
  const residuals = continuous.equations.map((equation): Expr => {
    const residual = writeOut(residualOf(equation), parameters.constants);
    return expr.rewrite(residual, (node) =>
      node.kind === "call" && continuous.functions.has(node.name)
        ? expr.symbol(`${node.name}${node.partials}`)
        : undefined,
    );
  });
  return [...PERIODS, interval.high - interval.low].find((period) => {
    const moved = new Map([[axis, expr.sum(expr.symbol(axis), expr.number(period))]]);
    return residuals.every(
      (each) => !firstNonzero(expr.difference(expr.substitute(each, moved), each), samplePoints([each], [interval])),
    );
  });
}
