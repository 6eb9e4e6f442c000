/** What the stability analysis expects of one particular run. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { attempt } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { analyzeStability, type Stability } from "../../analysis/stability/stability.js";
import { discretize } from "../../codegen/build/discretize.js";
import { InputError } from "../../language/errors.js";
import { STEPS } from "../../model/jets.js";
import { atSolution, samplePoints } from "../../model/problem/solution.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { extentOf } from "../../numerics/vector.js";
import { orderToKeep, type Plan } from "./plan.js";
import { spectrumOf } from "./spectrum.js";

const SECONDS = 20;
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

/** The stability of the scheme as it is run, with these steps and parameters in place of the file's. */
function stabilityAt(scheme: Scheme, values: ReadonlyMap<string, number>): Stability | undefined {
  const { span } = scheme.equations[0];
  const given = [...values].map(([name, value]) => ({ name, value: expr.number(value), span }));
  const constants = new Map(scheme.parameters.constants);
  for (const each of given) if (!STEPS.includes(each.name)) constants.set(each.name, each);
  const constraints = given
    .filter(({ name }) => !constants.has(name))
    .map((each) => ({ ...each, value: normalForm(each.value) }));
  const { form, fields, equations, stride } = scheme.form === "semi-discrete" ? discretize(scheme, {}) : scheme;
  const parameters = { ...scheme.parameters, constants, constraints };
  return ifPossible(() => analyzeStability({ ...scheme, form, fields, equations, stride, parameters }));
}

/** The scheme's stability condition beside the values of its groups, and whether they are known to break it. */
function conditionOf(scheme: Scheme, problem: Problem, plan: Plan): { text: string; isBroken: boolean } | undefined {
  const stability = stabilityAt(scheme, new Map());
  if (stability?.verdict === "unstable") return { text: "the scheme is unstable for all steps", isBroken: false };
  if (stability?.verdict !== "conditional" || !stability.condition) return undefined;
  const groups = scheme.groups.flatMap(({ name, value }) => {
    const sampled = stability.parameters.includes(name) ? sampledValues(toExpr(value), problem, plan) : [];
    return sampled.length > 0 ? [{ name, extent: extentOf(Float64Array.from(sampled)) }] : [];
  });
  const here = groups.map(({ name, extent }) => {
    const [least, greatest] = extent.map(shortNumber);
    return least === greatest ? `${name} = ${least}` : `${name} starts between ${least} and ${greatest}`;
  });
  const isStable = (value: number): boolean =>
    stability.intervals?.some(
      ({ min, max }) => value >= (min ?? value) - ROUNDING && value <= (max ?? value) + ROUNDING,
    ) ?? true;
  const condition = `${stability.frozenCoefficients ? "with frozen coefficients " : ""}the scheme is stable for ${stability.condition}`;
  return {
    text: here.length > 0 ? `${condition}, and here ${here.join(", ")}` : condition,
    isBroken: stability.frozenCoefficients && groups.some(({ extent }) => !extent.every(isStable)),
  };
}

/** The finite values that a formula in the unknowns takes at some points, at the start. */
function sampledValues(formula: Expr, { initial, domain }: Problem, { values }: Plan): number[] {
  const atStart = atSolution(formula, initial);
  return samplePoints([], domain, 0)
    .map((point) => evaluate(atStart, new Map([...values, ...point])))
    .filter(Number.isFinite);
}

/** Why the interior scheme is unstable with the steps of this run, if the analysis finds that it is. */
export function predictedInstability(scheme: Scheme, problem: Problem, plan: Plan): string | undefined {
  const stability = stabilityAt(scheme, plan.values);
  if (stability?.verdict === "conditional") {
    const condition = conditionOf(scheme, problem, plan);
    return condition?.isBroken ? condition.text : undefined;
  }
  const witness = stability?.verdict === "unstable" ? stability.witness : undefined;
  if (!witness || (witness.growth !== null && witness.growth <= 1 + ROUNDING)) return undefined;
  const factor =
    witness.growth === null ? "without bound" : `by a factor of ${Number(witness.growth.toPrecision(6))} per step`;
  const mode = `the mode kh = ${witness.wavenumber.map(shortNumber).join(", ")} grows ${factor}`;
  return [conditionOf(scheme, problem, plan)?.text, mode].filter(Boolean).join("; ");
}

/** Why the closures make a stable scheme unstable, if the assembled operator shows that they do. */
export function boundaryInstability(scheme: Scheme, problem: Problem, { kernel, cells }: Plan): string | undefined {
  if (kernel.axes.every(({ periodic }) => periodic)) return undefined;
  const spectrum = ifPossible(() => spectrumOf(scheme, problem, orderToKeep(scheme), cells[0]));
  if (spectrum?.growth !== "spurious") return undefined;
  const size = spectrum.radius ? `an eigenvalue of modulus ${shortNumber(spectrum.radius)}` : "a growing mode";
  return `with its boundary closures the scheme has ${size} on ${spectrum.cells} cells, largest at ${describePoint(Object.entries(spectrum.peak ?? {}))}`;
}

/** What is left to say when no prediction fits. */
export function unexplained(scheme: Scheme, problem: Problem, plan: Plan): string {
  const condition = conditionOf(scheme, problem, plan)?.text;
  const causes = "Look for a solution that itself blows up, a formula without a value, or a nonlinear instability.";
  return `No analysis at these steps predicts it${condition ? `; ${condition}` : ""}. ${causes}`;
}
