/** The orders of convergence that theory leads one to expect for a smooth solution. */
import * as expr from "../../algebra/expression.js";
import { type BalanceLaw, isViscous } from "../../model/balance-law.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import { orderOf } from "../integrators/order.js";
import { Uncertain } from "../integrators/precision.js";

export interface ExpectedOrder {
  /** Of the error in L², as usually seen. */
  readonly space: number;
  /** What the estimates for linear problems guarantee in L² on any regular mesh. */
  readonly guaranteed: number;
  /** Of the error in the gradient, where every equation is viscous. */
  readonly gradient?: number;
  readonly time?: number;
  /** With a time step in proportion to the cells. */
  readonly overall: number;
}

/** The unknowns that the orders speak of: all but the multipliers of constraints, such as an incompressible pressure. */
export function orderedUnknowns({ unknowns, equations }: BalanceLaw): readonly string[] {
  if (!equations.some(isViscous)) return unknowns;
  return unknowns.filter((_, i) => equations[i].density !== expr.zero || isViscous(equations[i]));
}

/**
 * SIPG is adjoint consistent and reaches degree + 1. NIPG and Baumann–Oden are sure only of the degree, and usually
 * gain one when it is odd. Without viscosity the bound is degree + 1/2 (Johnson and Pitkäranta).
 */
export function expectedOrder({ method: { degree, viscous }, law, evolution }: Galerkin): ExpectedOrder {
  const losesOne = viscous !== "sipg" && law.equations.some(isViscous);
  const isElliptic = law.equations.every(isViscous);
  const integrator = evolution?.integrator;
  const time = integrator && orderOf(new Uncertain(integrator, 0, () => integrator)).order;
  const space = losesOne && degree % 2 === 0 ? degree : degree + 1;
  return {
    space,
    guaranteed:
      losesOne || orderedUnknowns(law).length < law.unknowns.length ? degree : degree + (isElliptic ? 1 : 0.5),
    ...(isElliptic && { gradient: degree }),
    ...(time !== undefined && { time }),
    overall: Math.min(space, time ?? space),
  };
}
