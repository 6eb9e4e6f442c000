/** What a multigrid solver is used for: solving a problem, and measuring its own rate. */
import { evaluator } from "../../algebra/evaluate.js";
import { LimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Multigrid } from "../../model/multigrid/multigrid.js";
import { Random } from "../../numerics/random.js";
import { norm, scaleVector } from "../../numerics/vector.js";
import { gridSamples, type Solution } from "../solution.js";
import { MultigridSolver } from "./cycle.js";
import { Grid } from "./hierarchy.js";

const MAX_CYCLES = 500;
const TOLERANCE = 1e-10;
/** Below this share of the first defect, a cycle that gains nothing has met the rounding error. */
const ROUNDING_FLOOR = 1e-5;
const DIVERGED = 1e12;

/** The factor by which each cycle shrinks a random error, for f = 0. The error is scaled back to length 1 each time. */
export function errorFactors(solver: MultigridSolver, cycles: number): number[] {
  const error = new Random().vector(solver.size);
  const zero = new Float64Array(solver.size);
  scaleVector(error, 1 / norm(error));
  let factor = 1;
  return Array.from({ length: cycles }, () => {
    if (Number.isFinite(factor)) {
      solver.cycle(error, zero);
      factor = norm(error);
    }
    if (!Number.isFinite(factor)) return Number.POSITIVE_INFINITY;
    if (factor > 0) scaleVector(error, 1 / factor);
    return factor;
  });
}

/** The spectral radius of the cycle by the power method: the geometric mean of the later half of the factors. */
export function measuredRate(solver: MultigridSolver, cycles: number): number {
  const later = errorFactors(solver, cycles).slice(cycles >> 1);
  return Math.exp(later.reduce((total, factor) => total + Math.log(factor), 0) / later.length);
}

/** A·u = f on the unit interval, square or cube, with u = 0 on and beyond the boundary. */
export function solveDirichlet(model: Multigrid, cells: number): Solution {
  const { name, axes, source } = model;
  const solver = new MultigridSolver(model, cells, "dirichlet", model.cycle);
  const sourceAt = evaluator([source], axes);
  const f = Float64Array.from(solver.grid.points, (point) => sourceAt(point.map((index) => index / cells))[0]);
  if (!f.every(Number.isFinite))
    throw new InputError(`the right side must be a finite function of ${axes.join(", ")} alone`);
  const u = new Float64Array(solver.size);
  const first = norm(f);
  let [cycles, share] = [0, first > 0 ? 1 : 0];
  for (
    let before = Number.POSITIVE_INFINITY;
    share > TOLERANCE && !(share < ROUNDING_FLOOR && share >= before);
    cycles++
  ) {
    if (cycles === MAX_CYCLES)
      throw new LimitError(`the defect fell only to ${share.toPrecision(2)} of its first size in ${cycles} cycles`);
    solver.cycle(u, f);
    [before, share] = [share, norm(solver.defect(u, f)) / first];
    if (!(share < DIVERGED)) throw new LimitError(`the iteration diverged in cycle ${cycles + 1}`);
  }
  const nodes = new Grid(cells + 1, axes.length, "periodic").points;
  const origin = axes.map(() => 0);
  const withBoundary = Float64Array.from(nodes, (node) => u[solver.grid.indexOf(node, 1, origin)] ?? 0);
  return {
    name,
    summary: { levels: solver.depth, cycles, defect: share, rate: share ** (1 / Math.max(1, cycles)) },
    samples: gridSamples(
      axes,
      axes.map(() => nodesOf(cells)),
      { u: withBoundary },
    ),
  };
}

export function nodesOf(cells: number): Float64Array {
  return Float64Array.from({ length: cells + 1 }, (_, index) => index / cells);
}
