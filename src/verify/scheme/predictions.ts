/** Everything that the analysis says about a run, gathered before anything is run. */
import { holdsImaginaryUnit } from "../../algebra/complex-parts.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { attempt } from "../../algebra/limits.js";
import { modifiedEquationsOf } from "../../analysis/accuracy/modified-equation.js";
import { type Accuracy, accuracyOf } from "../../analysis/accuracy/orders.js";
import type { ModifiedEquation } from "../../analysis/accuracy/terms.js";
import type { DispersionRelation } from "../../analysis/fourier/relation.js";
import { residualOf } from "../../model/equation.js";
import { NotApplicableError } from "../../model/errors.js";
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
const SECONDS_FOR_FURTHER_TERMS = 3;
/** Assumed in choosing the grids where the order is not known. */
const USUAL_ORDER = 2;

export interface AccuracyPredictions {
  readonly consistent?: Accuracy["consistent"];
  /** The main study first. */
  readonly orders: readonly OrderPrediction[];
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
  const switches = expr
    .nodesOf(...scheme.equations.map(residualOf))
    .some((node) => node.kind === "call" && builtIns.get(node.name)?.piecewise && expr.gridValuesOf(node).length > 0);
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
    const { consistent, order, expansion, cutShort } = found.accuracy;
    if (cutShort && order.overall === null) return unknown("no error term was found in the time allowed");
    const further: OrderPrediction["further"] = () =>
      (attempt(SECONDS_FOR_FURTHER_TERMS, () => found.modified(expansion.derivatives + 2)) ?? expansion).equations;
    const orders: OrderPrediction[] = [{ order: order.overall, mesh, switches, further }];
    if (scheme.uneven) orders.push({ order: order.stretched, mesh: "stretched", switches });
    const isTestable = !scheme.uneven && !switches && scheme.form !== "steady" && (order.overall ?? -1) >= 0;
    return { consistent, orders, ...(isTestable && { modified: expansion.equations }) };
  } catch (error) {
    if (error instanceof NotApplicableError) return unknown(error.reason);
    throw error;
  }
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
