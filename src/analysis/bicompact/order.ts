/** The orders of a bicompact scheme, and whether its integrator suits it. */
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { attempt } from "../../algebra/limits.js";
import type { Bicompact, BicompactEquation } from "../../model/bicompact/bicompact.js";
import type { Integrator } from "../../model/integrators/read-integrator.js";
import { orderOf } from "../integrators/order.js";
import { uncertainMethod } from "../integrators/precision.js";
import { LinearStability } from "../integrators/stability.js";
import type { CellKind } from "./cells.js";
import { leadingError } from "./symbol.js";

export interface BicompactOrder {
  readonly space: number;
  readonly time?: number;
  /** With a time step in proportion to the cells. */
  readonly overall: number;
}

/** Of Strang's splitting and of the trapezoidal rule. */
const SPLIT_ORDER = 2;
const SECONDS_FOR_STABILITY = 2;

export function cellKindOf({ family }: BicompactEquation): CellKind {
  return family === "transport" ? "means" : family === "conservation-law" ? "points" : "hermite";
}

export function orderOfScheme({ equation, evolution }: Bicompact): BicompactOrder {
  const space = leadingError(cellKindOf(equation)).order;
  if (!evolution) return { space, overall: space };
  const time = evolution.integrator ? orderOf(uncertainMethod(evolution.integrator)).order : SPLIT_ORDER;
  return { space, time, overall: Math.min(space, time) };
}

/** Undefined if it takes too long to tell. */
export function isAStable(integrator: Integrator): boolean | undefined {
  return attempt(SECONDS_FOR_STABILITY, () =>
    new LinearStability(uncertainMethod(integrator)).properties().aStable?.holdsAt(AlgebraicPoint.empty),
  );
}
