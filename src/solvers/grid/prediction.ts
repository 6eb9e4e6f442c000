/** What the stability analysis expects of one particular run. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { attempt } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { analyzeStability } from "../../analysis/stability/stability.js";
import { discretize } from "../../codegen/build/discretize.js";
import { InputError } from "../../language/errors.js";
import { STEPS } from "../../model/jets.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { orderToKeep, type Plan } from "./plan.js";
import { spectrumOf } from "./spectrum.js";

const SECONDS = 2;
/** Rounding of the steps can put a run at the stability limit this far beyond it. */
const ROUNDING = 1e-9;

export function shortNumber(value: number): string {
  return `${Number(value.toPrecision(4))}`;
}

export function describePoint(point: Iterable<readonly [string, number]>): string {
  return Array.from(point, ([name, value]) => `${name} = ${shortNumber(value)}`).join(", ");
}

/** An analysis that is only a help to a run may fail without stopping it. */
function ifPossible<T>(work: () => T): T | undefined {
  try {
    return attempt(SECONDS, work);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function withSteps(scheme: Scheme, steps: ReadonlyMap<string, number>, values: ReadonlyMap<string, number>): Scheme {
  const { span } = scheme.equations[0];
  const given = [...values]
    .filter(([name]) => !STEPS.includes(name))
    .map(([name, value]) => [name, { value: expr.number(value), span }] as const);
  const constants = new Map([...scheme.parameters.constants, ...given]);
  const free = [...steps].filter(([name]) => STEPS.includes(name) && !constants.has(name));
  const constraints = free.map(([name, value]) => ({ name, value: normalForm(expr.number(value)), span }));
  const { time: _, ...discrete } = scheme.form === "semi-discrete" ? discretize(scheme, {}) : { ...scheme };
  return { ...scheme, ...discrete, parameters: { ...scheme.parameters, constants, constraints } };
}

/** The scheme's stability condition, beside the values that its groups have in the run. */
function conditionOf(scheme: Scheme, { values }: Plan): string | undefined {
  const stability = ifPossible(() => analyzeStability(withSteps(scheme, new Map(), new Map())));
  if (stability?.verdict === "unstable") return "the scheme is unstable for all steps";
  if (stability?.verdict !== "conditional" || !stability.condition) return undefined;
  const known = scheme.groups
    .map(({ name, value }) => [name, evaluate(toExpr(value), values)] as const)
    .filter(([name, value]) => stability.parameters.includes(name) && Number.isFinite(value));
  const meanings = scheme.groups.filter(
    ({ name }) => stability.parameters.includes(name) && known.every(([each]) => each !== name),
  );
  const named = [describePoint(known), ...meanings.map(({ name, value }) => `${name} = ${format(value)}`)]
    .filter(Boolean)
    .join(", ");
  return `${stability.frozen ? "with frozen coefficients " : ""}the scheme is stable for ${stability.condition}${named && `, and here ${named}`}`;
}

/** Why the interior scheme is unstable with the steps of this run, if the analysis finds that it is. */
export function predictedInstability(scheme: Scheme, plan: Plan): string | undefined {
  const stability = ifPossible(() => analyzeStability(withSteps(scheme, plan.values, plan.values)));
  const witness = stability?.verdict === "unstable" ? stability.witness : undefined;
  if (!witness || (witness.growth !== null && witness.growth <= 1 + ROUNDING)) return undefined;
  const factor =
    witness.growth === null ? "without bound" : `by a factor of ${Number(witness.growth.toPrecision(6))} per step`;
  const mode = `the mode kh = ${witness.wavenumber.map(shortNumber).join(", ")} grows ${factor}`;
  return [conditionOf(scheme, plan), mode].filter(Boolean).join("; ");
}

/** Why the closures make a stable scheme unstable, if the assembled operator shows that they do. */
export function boundaryInstability(scheme: Scheme, problem: Problem, { kernel }: Plan): string | undefined {
  if (kernel.axes.every(({ periodic }) => periodic)) return undefined;
  const spectrum = ifPossible(() => spectrumOf(scheme, problem, orderToKeep(scheme)));
  if (spectrum?.growth !== "fast") return undefined;
  const size = spectrum.radius ? `an eigenvalue of modulus ${shortNumber(spectrum.radius)}` : "a growing mode";
  return `with its boundary closures the scheme has ${size} on ${spectrum.cells} cells, largest at ${describePoint(Object.entries(spectrum.peak ?? {}))}`;
}

/** What is left to say when no prediction fits. */
export function unexplained(scheme: Scheme, plan: Plan): string {
  const condition = conditionOf(scheme, plan);
  const causes = "Look for a solution that itself blows up, a formula without a value, or a nonlinear instability.";
  return `No analysis at these steps predicts it${condition ? `; ${condition}` : ""}. ${causes}`;
}
