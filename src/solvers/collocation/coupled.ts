/** Newton's method for the least-residual conditions of all cells at once. It has the same solution as the sweeps. */
import { checkDeadline } from "../../algebra/limits.js";
import { BlockMatrix } from "../../numerics/block-matrix.js";
import { BlockSolver } from "../../numerics/block-solver.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { type NewtonResult, newton } from "../../numerics/newton.js";
import { marchInPseudoTime } from "../../numerics/pseudo-time.js";
import { SparseBuilder } from "../../numerics/sparse.js";
import { addMultiple } from "../../numerics/vector.js";
import type { CellSystem } from "./cell-system.js";
import { gramOf } from "./rows.js";

const OPTIONS = { stepTolerance: 1e-8, maxIterations: 40 };

export function solveCoupled(system: CellSystem, start: Float64Array): NewtonResult {
  const { size, grid, form, faces, weights } = system;
  const pattern = new SparseBuilder(grid.count);
  for (let cell = 0; cell < grid.count; cell++) {
    for (const other of [cell, ...faces.map(({ neighbours }) => neighbours[cell])])
      if (other >= 0) pattern.add(cell, other, 1);
  }
  const matrix = new BlockMatrix(pattern.build(), size);
  const solver = new BlockSolver(matrix);
  const couplings = faces.map(({ inner }) => gramOf(inner.own, inner.other, -1));
  const blockAt = (row: number, column: number): Float64Array => {
    const offset = matrix.offsetOf(row, column);
    return matrix.values.subarray(offset, offset + size * size);
  };
  // One more row in the first cell holds the level of each floating unknown where it started.
  const levels = form.problem.floating.map((unknown) => form.constantOf(unknown));
  const gauge = weights.pressure ** 2;
  const residual = (state: Float64Array, result: Float64Array): void => {
    for (let cell = 0; cell < grid.count; cell++)
      system.gradient(state, cell, result.subarray(cell * size, (cell + 1) * size));
    for (const level of levels) result[level] += gauge * (state[level] - start[level]);
  };
  // In pseudo-time a step of 1 is about one sweep, since the mass of a cell is its own AᵀA.
  const mass = new Float64Array(size * size);
  const linearize = (state: Float64Array, step = Number.POSITIVE_INFINITY): BlockSolver => {
    matrix.values.fill(0);
    for (let cell = 0; cell < grid.count; cell++) {
      checkDeadline();
      system.matrix(state, cell, form.hessian, blockAt(cell, cell));
      if (Number.isFinite(step)) {
        system.matrix(state, cell, form.normal, mass);
        addMultiple(blockAt(cell, cell), 1 / step, mass);
      }
      for (const [k, { neighbours }] of faces.entries())
        if (neighbours[cell] >= 0) addMultiple(blockAt(cell, neighbours[cell]), 1, couplings[k]);
    }
    for (const level of levels) blockAt(0, 0)[level * size + level] += gauge;
    return solver;
  };
  try {
    return newton({ residual, linearize }, start, OPTIONS);
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    const { solution } = marchInPseudoTime({ residual, linearize, permits: () => true }, start);
    return newton({ residual, linearize }, solution, OPTIONS);
  }
}
