/** The cell-wise iteration: each cell in turn takes its least residual, given the newest values of its neighbours. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline, pause } from "../../algebra/limits.js";
import { PivotedCholesky } from "../../numerics/cholesky.js";
import { iterateToFixedPoint } from "../../numerics/fixed-point.js";
import { maxNorm } from "../../numerics/vector.js";
import type { CellSystem } from "./cell-system.js";

export const USUAL_DEPTH = 30;
/** Extrapolation assumes a linear map, so by default it looks back less until the changes are this share of the state. */
const EARLY = { depth: 8, until: 1e-3 };
/** By default sweeps end at a change of this share of the largest coefficient. */
const TOLERANCE = 1e-10;
/** After a start from a coarser grid the first change measures that grid's error, and this share of it is enough. */
const REDUCTION = 1e-6;
const MOST_SWEEPS = 50_000;
/** A cell's rows are factored again once it has moved by this share of the largest coefficient. */
const STALE = 0.03;
const MILLISECONDS_BETWEEN_PAUSES = 200;

/** Sweeps until the state is the solution, and returns the largest change of a coefficient in each sweep. */
export async function sweepToSolution(system: CellSystem, state: Float64Array): Promise<number[]> {
  const { krylov, tolerance } = system.form.problem.method;
  const reduction = maxNorm(state) > 0 ? REDUCTION : 0;
  const history: number[] = [];
  const changes = iterateToFixedPoint(sweepOf(system), state, {
    depth: (change) => krylov ?? (change > EARLY.until * maxNorm(state) ? EARLY.depth : USUAL_DEPTH),
    isSettled: (change) => change <= (tolerance ?? Math.max(TOLERANCE * maxNorm(state), reduction * history[0])),
    maxSteps: MOST_SWEEPS,
  });
  let paused = performance.now();
  for (const change of changes) {
    history.push(change);
    if (performance.now() - paused < MILLISECONDS_BETWEEN_PAUSES) continue;
    await pause();
    paused = performance.now();
  }
  return history;
}

/** One sweep, b ← b − (AᵀA)⁻¹·Aᵀ(A·b − f) in each cell. In this form old factors change the path but not the limit. */
function sweepOf(system: CellSystem): (state: Float64Array) => void {
  const { size, grid, form } = system;
  const factors = range(grid.count).map(() => new PivotedCholesky(size));
  const factoredAt = new Float64Array(grid.count * size).fill(Number.NaN);
  const [block, step] = [new Float64Array(size * size), new Float64Array(size)];
  const levels = form.problem.floating.map((unknown) => form.constantOf(unknown));
  return (state) => {
    const allowed = STALE * maxNorm(state);
    for (let cell = 0, offset = 0; cell < grid.count; cell++, offset += size) {
      let isFresh = true;
      for (let k = offset; k < offset + size && isFresh; k++) isFresh = Math.abs(state[k] - factoredAt[k]) <= allowed;
      if (!isFresh) {
        checkDeadline();
        system.matrix(state, cell, form.normal, block);
        factors[cell].factor(block);
        factoredAt.set(state.subarray(offset, offset + size), offset);
      }
      system.gradient(state, cell, step);
      factors[cell].solve(step);
      for (let k = 0; k < size; k++) state[offset + k] -= step[k];
    }
    for (const level of levels) {
      let mean = 0;
      for (let k = level; k < state.length; k += size) mean += state[k] / grid.count;
      for (let k = level; k < state.length; k += size) state[k] -= mean;
    }
  };
}
