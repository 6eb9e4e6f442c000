/** The largest stable time step, where dt is all that the given values leave open. */
import { toNumber } from "../../algebra/evaluate.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { settle } from "../../model/groups.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { parametersOf } from "../fourier/modes.js";
import { decide, decideStability } from "./decide.js";
import { type Decision, tryExactly } from "./decision.js";
import { stabilityProblem } from "./problem.js";
import type { LargestStep } from "./result.js";
import { stableSet } from "./stable-set.js";

/** Terms of lower order can call for a far smaller step than the limit of small steps does, so they count if they can. */
export function largestStepOf(scheme: Scheme): LargestStep | undefined {
  const decision = decideStability(scheme);
  const { problem } = decision;
  const { actual, convention, parameters } = problem;
  if (convention === "semi-discrete") return undefined;
  const others = scheme.parameters.constraints.filter(({ name }) => name !== "dt");
  if (parameters.length === 0 && others.length < scheme.parameters.constraints.length)
    return largestStepOf({ ...scheme, parameters: { ...scheme.parameters, constraints: others } });
  const hasData = convention !== "strict" && parametersOf(actual, actual.polynomial).length === 1;
  const strict = hasData
    ? tryExactly(problem, () => endOfFirstInterval(scheme, decide(stabilityProblem(scheme, { strict: true }))))
    : undefined;
  return strict ?? endOfFirstInterval(scheme, decision);
}

/** The end of the stable interval that begins at dt = 0, if the one free parameter is a number times a power of dt. */
function endOfFirstInterval(scheme: Scheme, decision: Decision): LargestStep | undefined {
  const { parameters, groups, convention } = decision.problem;
  if (parameters.length !== 1) return undefined;
  const group = groups.find(({ name }) => name === parameters[0])?.value ?? RationalFunction.variable(parameters[0]);
  const value = settle(scheme).apply(group);
  const power = value.numerator.degree("dt");
  const perStep = power > 0 ? value.div(RationalFunction.variable("dt").pow(power)) : undefined;
  if (!perStep || freeSymbols(perStep).length > 0) return undefined;
  const rate = toNumber(perStep);
  const first = stableSet(decision).intervals?.find(({ min, max }) =>
    rate > 0 ? (min ?? 0) <= 0 && (max ?? 1) > 0 : (max ?? 0) >= 0 && (min ?? -1) < 0,
  );
  const [limit, end] = rate > 0 ? [first?.max, first?.upper] : [first?.min, first?.lower];
  return limit && end ? { max: (limit / rate) ** (1 / power), included: end.included, convention } : undefined;
}
