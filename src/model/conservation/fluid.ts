/** The ideal gas and barotropic fluids. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { type Motion, motionOf } from "../balance/motion.js";
import { agree, samplesFor } from "../balance/samples.js";
import { atState, type System, unknownsFrom, variesInPlace } from "./system.js";

export interface Fluid extends Motion {
  /** For an ideal gas. Otherwise the pressure depends on the density alone. */
  readonly gas?: { readonly energy: number; readonly gamma: number };
}

export function fluidOf(system: System): Fluid | undefined {
  const motion = variesInPlace(system) ? undefined : motionOf(system);
  if (!motion) return undefined;
  const { energy, density, pressure } = motion;
  const others = system.equations.length - 1 - system.axes.length;
  if (others === 0) return agree(pressure, pressureAt(system, motion, density)) ? motion : undefined;
  if (others > 1 || energy === undefined) return undefined;
  const ratio = expr.quotient(pressure, expr.difference(system.conserved[energy], kineticOf(motion)));
  const gamma = Number((1 + evaluate(ratio, samplesFor([ratio])[0])).toPrecision(13));
  return gamma > 1 && agree(ratio, expr.number(gamma - 1)) ? { ...motion, gas: { energy, gamma } } : undefined;
}

/** p(ρ) of a barotropic fluid. */
export function pressureAt(system: System, { mass, pressure }: Fluid, density: Expr): Expr {
  const atRest = unknownsFrom(
    system,
    system.conserved.map((_, k) => (k === mass ? density : expr.zero)),
  );
  return atState(system, [pressure], atRest)[0];
}

/** The unknowns of a fluid with this density and velocity, and for a gas this pressure. */
export function fluidState(
  system: System,
  fluid: Fluid,
  state: Pick<Fluid, "density" | "velocity" | "pressure">,
): Expr[] {
  const { density, velocity, pressure } = state;
  const conserved = system.conserved.map(() => density);
  for (const [axis, k] of fluid.momentum.entries()) conserved[k] = expr.product(density, velocity[axis]);
  if (fluid.gas)
    conserved[fluid.gas.energy] = expr.sum(expr.quotient(pressure, expr.number(fluid.gas.gamma - 1)), kineticOf(state));
  return unknownsFrom(system, conserved);
}

/** ρ·|v|²/2. */
function kineticOf({ density, velocity }: Pick<Fluid, "density" | "velocity">): Expr {
  return expr.product(expr.number(0.5), density, expr.dot(velocity, velocity));
}
