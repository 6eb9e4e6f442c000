/** A scheme with `time` taken as two parts: its differences in space, and its integrator. */
import { isPlainLinear } from "../../model/scheme/linearity.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { orderOf } from "../integrators/order.js";
import { uncertainMethod } from "../integrators/precision.js";
import { Expansion } from "./expansion.js";
import { schemeProblem } from "./problems.js";

/** With more stages than this, powers of a nonlinear source grow beyond reach. */
const MOST_STAGES_WITH_SOURCE = 2;

export function withoutIntegrator(scheme: Scheme): Scheme {
  return { ...scheme, ...scheme.time?.semiDiscrete, time: undefined, uneven: undefined };
}

export function integratorOrder({ stepper }: NonNullable<Scheme["time"]>): number {
  return orderOf(uncertainMethod(stepper.rounded ?? { method: stepper, variations: () => [] })).order;
}

/**
 * Whether the integrator's error terms cannot be had: its rounded entries meet only the linear order conditions
 * exactly, or its stages nest a nonlinear source too deeply. Below the integrator's order it adds no term anyway.
 */
export function mustBeTakenInParts(scheme: Scheme): boolean {
  const { time, uneven } = scheme;
  if (!time || uneven || time.stepper.family !== "runge-kutta" || isPlainLinear(scheme)) return false;
  if (time.stepper.rounded) return true;
  if (time.stepper.b.length <= MOST_STAGES_WITH_SOURCE) return false;
  const inSpace = new Expansion(schemeProblem(withoutIntegrator(scheme)));
  inSpace.extendTo(1);
  return inSpace.hasSource;
}
