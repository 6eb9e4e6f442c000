/** Everything that the analysis says about a run, gathered before anything is run. */
import { holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { attempt } from "../../algebra/limits.js";
import { modifiedEquationsOf } from "../../analysis/accuracy/modified-equation.js";
import { type Accuracy, accuracyOf, leadingTerms } from "../../analysis/accuracy/orders.js";
import { orderAlong } from "../../analysis/accuracy/step-powers.js";
import type { ModifiedEquation, Term } from "../../analysis/accuracy/terms.js";
import type { DispersionRelation } from "../../analysis/fourier/relation.js";
import { hasMixedRates, spaceOrderOf, timeOrderOf } from "../../model/continuous.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
import { withoutExplicitStages } from "../../model/scheme/blocks.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { stencilOf } from "../../model/scheme/stencil.js";
import {
  type Condition,
  conditionOf,
  type GrowthPrediction,
  type ModePrediction,
  predictGrowth,
  predictModes,
  worstState,
} from "./mode-predictions.js";
import type { OrderPrediction } from "./order-check.js";
import type { Setting } from "./setting.js";
import { chooseSetup, type Setup } from "./setup.js";
import { physicalRelation } from "./stepping.js";

const SECONDS_FOR_ORDER = 30;
const SECONDS_FOR_MORE_TERMS = 3;
/** Assumed in choosing the grids where the order is not known. */
const USUAL_ORDER = 2;

export interface AccuracyPredictions {
  readonly consistent?: Accuracy["consistent"];
  /** The main study first. */
  readonly orders: readonly OrderPrediction[];
  /** With dt proportional to dx, where the usual path hides the error in time. */
  readonly proportional?: OrderPrediction;
  readonly modified?: readonly ModifiedEquation[];
  /** Why there is no predicted order. */
  readonly missing?: string;
}

export interface FourierPredictions {
  readonly relation: DispersionRelation;
  readonly linear: boolean;
  readonly modes: readonly ModePrediction[];
  readonly growth: readonly GrowthPrediction[];
  readonly condition?: Condition;
}

export interface Predictions extends AccuracyPredictions {
  /** Absent for a scheme without a Fourier symbol. */
  readonly fourier?: FourierPredictions;
}

export function predictAccuracy(scheme: Scheme): AccuracyPredictions {
  const { form, continuous } = scheme;
  const switches = adaptsToData(scheme);
  const mesh = scheme.uneven ? "alternating" : "even";
  const unknown = (missing: string): AccuracyPredictions => ({
    orders: [{ order: undefined, mesh, switches }],
    missing,
  });
  try {
    const found = attempt(SECONDS_FOR_ORDER, () => {
      const modified = modifiedEquationsOf(scheme);
      return { modified, accuracy: accuracyOf(scheme, modified) };
    });
    if (!found) return unknown("its modified equation took too long");
    const { modified, accuracy } = found;
    const { consistent, order, cutShort } = accuracy;
    if (cutShort) return unknown("its modified equation took too long");
    const complete = Math.max(accuracy.expansion.derivatives, derivativesOfLeadingError(scheme, accuracy));
    const expanded = (derivatives: number): readonly ModifiedEquation[] | undefined =>
      attempt(SECONDS_FOR_MORE_TERMS, () => modified(derivatives).equations);
    const isExpandable = !scheme.uneven && !switches && !hasMixedRates(continuous);
    const further = (more: number): readonly ModifiedEquation[] | undefined => expanded(complete + more);
    const terms = isExpandable && { leading: leadingTerms(accuracy), further };
    const orders: OrderPrediction[] = [{ order: order.overall, mesh, switches, ...(terms && { terms }) }];
    if (scheme.uneven) orders.push({ order: order.stretched, mesh: "stretched", switches });
    const inTime = isExpandable && withProportionalSteps(scheme, accuracy);
    const isTestable = isExpandable && scheme.form !== "steady" && (order.overall ?? -1) >= 0;
    const proportional = inTime
      ? { ...orders[0], order: inTime.order, terms: { leading: inTime.leading, further } }
      : undefined;
    // The leading error of a system may only mix the unknowns. It then changes the speed of a wave by its square.
    const isLinearSystem = form === "discrete" && continuous.unknowns.length > 1 && stencilOf(scheme).linear;
    const more = isLinearSystem && order.overall === 1 ? 1 : 0;
    return { consistent, orders, proportional, modified: isTestable ? further(more) : undefined };
  } catch (error) {
    if (error instanceof NotApplicableError) return unknown(error.reason);
    throw error;
  }
}

function withProportionalSteps(
  { form, parameters }: Scheme,
  { consistent, order, path, errors }: Accuracy,
): { order: number; leading: Term[][] } | undefined {
  const isOwnPath = parameters.constraints.some(({ name }) => name === "dt");
  if (form !== "discrete" || consistent !== true || !order.time || path.exponent <= 1 || isOwnPath) return undefined;
  const lowest = Math.min(...errors.flat().map(({ coefficient }) => orderAlong(coefficient, 1)));
  return {
    order: lowest,
    leading: errors.map((terms) => terms.filter(({ coefficient }) => orderAlong(coefficient, 1) === lowest)),
  };
}

/** A limiter, an upwind switch, or weights that divide by a measure of smoothness. */
function adaptsToData(scheme: Scheme): boolean {
  const { equations } = withoutExplicitStages(scheme.time?.semiDiscrete ?? scheme, scheme.axes);
  return expr.nodesOf(...equations.map(residualOf)).some((node) => {
    if (node.kind === "call") return builtIns.get(node.name)?.piecewise && expr.gridValuesOf(node).length > 0;
    if (node.kind !== "power" || node.args[1].kind !== "number" || node.args[1].value.sign() > 0) return false;
    return new Set(expr.gridValuesOf(node).map(({ offsets }) => `${offsets}`)).size > 1;
  });
}

/** The most derivatives that a term of the leading error can have. A power of dt brings those of one time derivative. */
function derivativesOfLeadingError({ continuous, form }: Scheme, { order, path }: Accuracy): number {
  const own = spaceOrderOf(continuous);
  const inTime = Math.max(1, ...continuous.unknowns.map((unknown) => timeOrderOf(continuous, unknown)));
  const perPower = form === "discrete" ? Math.max(1, own / inTime / path.exponent) : 1;
  return own + Math.ceil((order.overall ?? 0) * perPower);
}

function predictFourier(setup: Setup): FourierPredictions | undefined {
  const { scheme } = setup;
  const relation = physicalRelation(scheme);
  if (!relation) return undefined;
  const { linear } = stencilOf(scheme);
  // A small complex wave meets its conjugate in a term such as |u|²·u, which the symbol does not describe.
  if (!linear && holdsImaginaryUnit(...scheme.equations.map(residualOf))) return undefined;
  const modes = predictModes(relation, worstState(setup));
  if (scheme.form === "operator") return { relation, linear, modes, growth: [] };
  const condition = scheme.form === "discrete" ? conditionOf(setup, relation) : undefined;
  return { relation, linear, modes, growth: predictGrowth(setup, relation, condition), condition };
}

/** The values and grids of the runs, which depend a little on the expected order. */
export function setUp(setting: Setting, { orders }: AccuracyPredictions, cells?: readonly number[]): Setup {
  return chooseSetup(setting, { cells, order: Math.max(1, ...orders.map(({ order }) => order ?? USUAL_ORDER)) });
}

export function predict(setting: Setting, cells?: readonly number[]): { setup: Setup; predictions: Predictions } {
  const accuracy = predictAccuracy(setting.scheme);
  const setup = setUp(setting, accuracy, cells);
  return { setup, predictions: { ...accuracy, fourier: predictFourier(setup) } };
}
