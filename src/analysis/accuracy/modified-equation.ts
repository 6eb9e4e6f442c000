/** The modified equation: the differential equation that a smooth solution of the scheme satisfies exactly. */

import { differentiate } from "../../algebra/calculus.js";
import * as expr from "../../algebra/expression.js";
import { LimitError } from "../../algebra/limits.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { jetsIn, spaceOrderOf, timeOrderOf } from "../../model/continuous.js";
import { residualOf } from "../../model/equation.js";
import { jetName, jetOf } from "../../model/jets.js";
import { isPlainLinear } from "../../model/scheme/linearity.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type FourierSymbol, fourierSymbol } from "../fourier/symbol.js";
import { integratorOrder, mustBeTakenInParts, withoutIntegrator } from "./by-parts.js";
import { Expansion, type ExpansionProblem } from "./expansion.js";
import { continuousProblem, schemeProblem, signsOf } from "./problems.js";
import { steadyEquation } from "./steady.js";
import { expandedIn } from "./step-powers.js";
import { symbolSeries } from "./symbol-series.js";
import { type ModifiedEquation, mergeTerms, subtractTerms, type Term, termsOf } from "./terms.js";

export const MAX_DERIVATIVES = 100;

export interface ModifiedEquations {
  readonly equations: readonly ModifiedEquation[];
  readonly derivatives: number;
  /** Sources make each coefficient a series in dt. Every coefficient is complete up to this power. */
  readonly timePower?: number;
}

/**
 * Gives the modified equations up to a number of derivatives. A series in dt is cut after `timePower`; by default
 * after the first power, and after one more for each derivative that a term has fewer.
 */
export type Modified = (derivatives: number, timePower?: number) => ModifiedEquations;

/** The function keeps its work from one call to the next. */
export function modifiedEquationsOf(scheme: Scheme): Modified {
  if (scheme.time && mustBeTakenInParts(scheme)) {
    const [inSpace, timePower] = [modifiedEquationsOf(withoutIntegrator(scheme)), integratorOrder(scheme.time) - 1];
    return (derivatives) => ({ ...inSpace(derivatives), timePower });
  }
  const { unknowns } = scheme.continuous;
  const exactProblem = continuousProblem(scheme);
  const exact = new Expansion(exactProblem);
  const symbol = scalarSymbol(scheme);
  let general: Expansion | undefined;

  return (derivatives, timePower) => {
    if (!Number.isInteger(derivatives) || derivatives < 0)
      throw new InputError("the number of derivatives must be a whole number");
    if (derivatives > MAX_DERIVATIVES)
      throw new LimitError(`a modified equation can have at most ${MAX_DERIVATIVES} derivatives`);
    if (scheme.form === "steady") return { equations: [steadyEquation(scheme, derivatives)], derivatives };

    const solvedFor = unknowns.filter((unknown) => exactProblem.timeOrders.get(unknown) !== Number.POSITIVE_INFINITY);
    const fromSymbol = symbol && symbolSeries(scheme, symbol, derivatives);
    if (!fromSymbol) general ??= new Expansion(schemeProblem(scheme));
    const found = solvedFor.map((unknown) =>
      fromSymbol ? mergeTerms(fromSymbol) : termsUpTo(general as Expansion, unknown, derivatives, timePower, scheme),
    );
    const equations = solvedFor.map((unknown, k) => ({
      left: leftSideOf(unknown, exactProblem),
      terms: found[k],
      error: subtractTerms(found[k], exactTerms(exact, unknown, derivatives, scheme)),
    }));
    const isCut = general?.hasSource && !fromSymbol && scheme.form === "discrete";
    return { equations, derivatives, ...(isCut ? { timePower: timePower ?? 1 } : {}) };
  };
}

function leftSideOf(unknown: string, { timeOrders }: ExpansionProblem): string {
  return jetName({ unknown, variables: new Array<string>(timeOrders.get(unknown) ?? 0).fill("t") });
}

/** The symbol, if the scheme is one whose modified equation follows from it alone. */
function scalarSymbol(scheme: Scheme): FourierSymbol | undefined {
  const { continuous, form, uneven } = scheme;
  const [unknown, ...others] = continuous.unknowns;
  const evolves = form === "discrete" || form === "semi-discrete";
  if (!evolves || uneven || others.length > 0 || timeOrderOf(continuous, unknown) !== 1 || !isPlainLinear(scheme))
    return undefined;
  return fourierSymbol(scheme, { signs: signsOf(scheme) });
}

function highestTimeOrder({ continuous }: Scheme): number {
  return Math.max(1, ...continuous.unknowns.map((unknown) => timeOrderOf(continuous, unknown)));
}

function collected(series: readonly RationalFunction[], derivatives: number, { continuous }: Scheme): Term[] {
  const terms = mergeTerms(series.flatMap((part) => termsOf(part, continuous.unknowns)));
  return terms.filter((term) => term.derivatives <= derivatives);
}

function exactTerms(exact: Expansion, unknown: string, derivatives: number, scheme: Scheme): Term[] {
  // Past its own order, an equation that is solved for its time derivatives has no more terms.
  const order = Math.max(spaceOrderOf(scheme.continuous), highestTimeOrder(scheme));
  const last = isSolvedForm(scheme) ? order : Math.max(derivatives, order);
  return collected(exact.series(unknown, last), derivatives, scheme);
}

/** Each equation holds one time derivative, unmixed, and no product of derivatives. */
function isSolvedForm({ continuous, form }: Scheme): boolean {
  const jets = jetsIn(continuous);
  const evolving = continuous.unknowns.every((unknown) => timeOrderOf(continuous, unknown) > 0);
  const unmixed = jets.every(
    ({ variables }) => !variables.includes("t") || variables.every((variable) => variable === "t"),
  );
  const slopes = continuous.equations.flatMap((equation) =>
    jets.map((jet) => differentiate(residualOf(equation), expr.symbol(jetName(jet)))),
  );
  return (
    form !== "operator" &&
    evolving &&
    unmixed &&
    expr.symbolsOf(...slopes).every((name) => !jetOf(name, continuous.unknowns))
  );
}

function termsUpTo(
  expansion: Expansion,
  unknown: string,
  derivatives: number,
  timePower: number | undefined,
  scheme: Scheme,
): Term[] {
  const order = highestTimeOrder(scheme);
  expansion.extendTo(order);
  const upTo = (weight: number): Term[] => collected(expansion.series(unknown, weight), derivatives, scheme);
  if (!expansion.hasSource) return upTo(derivatives);
  if (scheme.form !== "discrete") return upTo(derivatives + order);
  // A product of m sources has the weight m·order, and comes with at least the power (m − 1)·order of dt.
  const signs = signsOf(scheme);
  const expanded = upTo(derivatives + (timePower ?? 1) + order).flatMap((term) => {
    const last = timePower ?? 1 + derivatives - term.derivatives;
    const coefficient = expandedIn(term.coefficient, (name) => name === "dt", last + 1, signs);
    return termsOf(coefficient.mul(RationalFunction.from(term.factor)), scheme.continuous.unknowns);
  });
  return mergeTerms(expanded);
}
