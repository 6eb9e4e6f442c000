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

function diffusivityOf({ equations }: Collocation): number {
  return Math.min(...equations.map(({ diffusivity }) => diffusivity));
}

/** Pe = U·h/ν. Above 1, convection outweighs diffusion within a cell. */
export function pecletOf(problem: Collocation, { h }: Grid): number {
  return (problem.speed * h) / diffusivityOf(problem);
}

/**
 * A collocation row is of size 1 + Pe, and in it the pressure has the factor h/ν. So ξ = 1/(1 + Pe) and
 * a pressure weight in proportion to ξ·h/ν keep all rows alike in size, whatever the units of length and of speed.
 */
export function weightsOf(problem: Collocation, grid: Grid): Weights {
  const { method } = problem;
  const balance = 1 / (1 + pecletOf(problem, grid));
  const eta = method.eta ?? 1;
  return {
    xi: method.xi ?? balance,
    eta,
    etaNormal: method.etaNormal ?? eta,
    wall: method.wall ?? 1,
    pressure: method.pressure ?? (PRESSURE_WEIGHT * balance * grid.h) / diffusivityOf(problem),
  };
}
