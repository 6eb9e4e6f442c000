/** The weights of the rows. They change the solution, and their defaults follow the cell's Péclet number. */
import { type Collocation, hasFlowWeights } from "../../model/collocation/collocation.js";
import type { Grid } from "./grid.js";

export interface Weights {
  readonly xi: number;
  readonly eta: number;
  readonly etaNormal: number;
  readonly wall: number;
  readonly wallNormal: number;
  readonly pressure: number;
}

/** These three were chosen on the cavities, Kovasznay's flow and a manufactured one. The results vary little with them. */
const PRESSURE_WEIGHT = 3;
const CARRIED_SHARE = 1 / 4;
const SEALING = 1.5;

function diffusivityOf({ equations }: Collocation): number {
  return Math.min(...equations.map(({ diffusivity }) => diffusivity));
}

/** Pe = U·h/ν. Above 1, convection outweighs diffusion within a cell. */
export function pecletOf(problem: Collocation, { h }: Grid): number {
  return (problem.speed * h) / diffusivityOf(problem);
}

/**
 * A collocation row is of size 1 + Pe, and in it the pressure has the factor h/ν. So ξ = η/(1 + Pe) and a pressure
 * weight in proportion to ξ·h/ν keep them as large as the matching rows, whatever the units of length and of speed.
 *
 * In a flow η grows with Pe, as the momentum that crosses a face does, and so does the weight of the velocity through
 * the boundary. That of the velocity along it stays 1. Where the data jump or a layer is thin, the fluid then slips
 * along a wall; with equal weights it leaks through, and the whole flow is too weak. Once ξ is given, all are 1.
 */
export function weightsOf(problem: Collocation, grid: Grid): Weights {
  const { method } = problem;
  const peclet = pecletOf(problem, grid);
  const isChosenForFlow = hasFlowWeights(problem);
  const eta = method.eta ?? (isChosenForFlow ? 1 + CARRIED_SHARE * peclet : 1);
  const balance = (isChosenForFlow ? eta : 1) / (1 + peclet);
  const wall = method.wall ?? 1;
  return {
    xi: method.xi ?? balance,
    eta,
    etaNormal: method.etaNormal ?? eta,
    wall,
    wallNormal: method.wallNormal ?? (isChosenForFlow ? SEALING * eta : wall),
    pressure: method.pressure ?? (PRESSURE_WEIGHT * balance * grid.h) / diffusivityOf(problem),
  };
}
