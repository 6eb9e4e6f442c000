/** Tells from the fluxes, whatever the unknowns are called, whether a balance law is that of a moving fluid. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import type { BalanceLaw } from "../balance-law.js";
import { agree } from "./samples.js";

/** The numbers are those of equations. */
export interface Motion {
  readonly mass: number;
  /** By axis. */
  readonly momentum: readonly number[];
  /** The equation whose flux is (U + p)·v, if there is one. */
  readonly energy?: number;
  /** In the unknowns. */
  readonly density: Expr;
  readonly velocity: readonly Expr[];
  readonly pressure: Expr;
}

/** Finds the equations with the convective fluxes ρ·v and ρ·v⊗v + p. */
export function motionOf({ axes, equations }: BalanceLaw): Motion | undefined {
  const conserved = equations.map(({ density }) => density);
  if (conserved.includes(expr.zero)) return undefined;
  for (const [mass, density] of conserved.entries()) {
    const momentum = equations[mass].convective.map((flux) =>
      conserved.findIndex((each, k) => k !== mass && agree(each, flux)),
    );
    if (momentum.includes(-1)) continue;
    const velocity = momentum.map((k) => expr.quotient(conserved[k], density));
    const carried = (k: number, axis: number): Expr => expr.product(conserved[k], velocity[axis]);
    const pressure = expr.difference(equations[momentum[0]].convective[0], carried(momentum[0], 0));
    const hasFlux = (k: number, pushed: readonly Expr[]): boolean =>
      axes.every((_, axis) => agree(equations[k].convective[axis], expr.sum(carried(k, axis), pushed[axis])));
    const rest = axes.map(() => expr.zero);
    if (!momentum.every((k, along) => hasFlux(k, rest.with(along, pressure)))) continue;
    const work = velocity.map((component) => expr.product(pressure, component));
    const energy = [...conserved.keys()].find((k) => k !== mass && !momentum.includes(k) && hasFlux(k, work));
    return { mass, momentum, energy, density, velocity, pressure };
  }
  return undefined;
}
