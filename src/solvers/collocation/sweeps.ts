/** The cell-wise iteration: each cell in turn takes its least residual, given the newest values of its neighbours. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline, pause } from "../../algebra/limits.js";
import { PivotedCholesky } from "../../numerics/cholesky.js";
import { iterateToFixedPoint } from "../../numerics/fixed-point.js";
import { maxNorm } from "../../numerics/vector.js";
import type { CellSystem } from "./cell-system.js";

export const USUAL_DEPTH = 30;
/** By default sweeps end at a change of this share of the largest coefficient. */
const TOLERANCE = 1e-10;
const MOST_SWEEPS = 20_000;
/** A cell's rows are factored again once it has moved by this share of the largest coefficient. */
const STALE = 0.01;
const MILLISECONDS_BETWEEN_PAUSES = 200;

/** Sweeps until the state is the solution, and returns the largest change of a coefficient in each sweep. */
export async function sweepToSolution(system: CellSystem, state: Float64Array): Promise<number[]> {
  const { krylov = USUAL_DEPTH, tolerance } = system.form.problem.method;
  const isSettled = (change: number): boolean => change <= (tolerance ?? TOLERANCE * maxNorm(state));
  const history: number[] = [];
  let paused = performance.now();
  for (const change of iterateToFixedPoint(sweepOf(system), state, {
    depth: krylov,
    isSettled,
    maxSteps: MOST_SWEEPS,
  })) {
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
