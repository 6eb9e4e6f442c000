/** The weights of the rows. They change the solution, and their defaults follow the cell's Péclet number. */
import type { Collocation } from "../../model/collocation/collocation.js";
import type { Grid } from "./grid.js";

export interface Weights {
  readonly xi: number;
  readonly eta: number;
  readonly etaNormal: number;
  readonly wall: number;
  readonly pressure: number;
}

const PRESSURE_WEIGHT = 3;

/**
 * With Pe = U·h/ν, a collocation row is of size 1 + Pe, and in it the pressure has the factor h/ν. So ξ = 1/(1 + Pe) and
 * a pressure weight in proportion to ξ·h/ν keep all rows alike in size, whatever the units of length and of speed.
 */
export function weightsOf({ method, equations, speed }: Collocation, { h }: Grid): Weights {
  const diffusivity = Math.min(...equations.map((equation) => equation.diffusivity));
  const balance = 1 / (1 + (speed * h) / diffusivity);
  const eta = method.eta ?? 1;
  return {
    xi: method.xi ?? balance,
    eta,
    etaNormal: method.etaNormal ?? eta,
    wall: method.wall ?? 1,
    pressure: method.pressure ?? (PRESSURE_WEIGHT * balance * h) / diffusivity,
  };
}
