/** Assembles and factors a system, one independent part at a time. */
import { checkDeadline } from "../../algebra/limits.js";
import type { Row } from "../../codegen/kernel.js";
import { InputError } from "../../language/errors.js";
import { BandedLU, BandedMatrix } from "../../numerics/banded.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { gmres } from "../../numerics/gmres.js";
import { IncompleteLU } from "../../numerics/incomplete-lu.js";
import { Random } from "../../numerics/random.js";
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";
import { SparseLU } from "../../numerics/sparse-lu.js";
import { type LinearSolver, maxNorm } from "../../numerics/vector.js";
import type { Unknowns } from "./unknowns.js";

/** The weight of a row's term: one number, or an array with one for each point. */
export type WeightOf = (row: Row, term: number) => number | Float64Array;

/** Beyond this many unknowns coupled along 2 and 3 axes, the fill of an LU costs more than iterating. */
const MOST_DIRECT = [400_000, 12_000];
const ITERATION_TOLERANCE = 1e-12;
const LARGEST_ERROR = 1e-3;

/** A system leaves the mode (−1)ʲ free, as the average of two neighbours does on a periodic grid with an even number of cells. */
export class SawtoothError extends InputError {}

export function matrixSolver(unknowns: Unknowns, weightOf: WeightOf): LinearSolver {
  const { solve, shifts, size, layout } = unknowns;
  const entries = solve.rows.flatMap((row) => {
    const box = layout.boxOf(row.region);
    const points = unknowns.pointsOf(box);
    const rows = points.map((point) => unknowns.numberOf(row.array, point));
    return row.terms.map(({ array, offsets }, term) => ({
      points,
      rows,
      columns: unknowns.pointsOf(box, offsets).map((point) => unknowns.numberOf(array, point)),
      weight: weightOf(row, term),
    }));
  });
  const factorPart = (shift: number): LinearSolver => {
    checkDeadline();
    const builder = new SparseBuilder(size);
    for (const { points, rows, columns, weight } of entries) {
      for (let k = 0; k < points.length; k++) {
        builder.add(
          rows[k],
          columns[k],
          typeof weight === "number" ? weight : weight[unknowns.places[points[k]] + shift],
        );
      }
    }
    for (let k = 0; k < size; k++) if (!unknowns.isReal[k]) builder.add(k, k, 1);
    const matrix = builder.build();
    return solve.constant ? checkedFactor(matrix, unknowns) : factor(matrix, unknowns.axes.length);
  };
  const shared = entries.every(({ weight }) => typeof weight === "number") ? factorPart(0) : undefined;
  const solvers = shifts.map((shift) => shared ?? factorPart(shift));
  return {
    solve(right) {
      for (const [part, solver] of solvers.entries()) solver.solve(right.subarray(part * size, (part + 1) * size));
    },
  };
}

/** Rounding hides the zero pivot of a singular matrix. It shows when a known solution does not come back. */
function checkedFactor(matrix: SparseMatrix, { solve, axes }: Unknowns): LinearSolver {
  const known = new Random().vector(matrix.rows).map((entry) => 2 + entry);
  const found = new Float64Array(matrix.rows);
  matrix.apply(known, found);
  try {
    const solver = factor(matrix, axes.length);
    solver.solve(found);
    if (known.every((entry, k) => Math.abs(found[k] - entry) < LARGEST_ERROR)) return solver;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  if (solve.arrays.length === 1 && axes.length === 1 && annulsSawtooth(matrix)) {
    const [array] = solve.arrays;
    throw new SawtoothError(
      `the equation for ${array} does not determine its mode (-1)^j, which a periodic grid with an even number of cells has`,
      undefined,
      `Use an odd number of cells or add a boundary. If ${array} stands for a derivative, you can also make it an unknown, as in pde: u_t = v_x, v = u_x.`,
    );
  }
  throw new InputError(
    `the equations and boundary conditions do not determine ${solve.arrays.join(", ")}, or only up to a constant`,
    undefined,
    "The system is singular to rounding. A condition may be missing, such as x = 0: u = 0.",
  );
}

function annulsSawtooth(matrix: SparseMatrix): boolean {
  const [sawtooth, image] = [new Float64Array(matrix.rows).map((_, j) => (-1) ** j), new Float64Array(matrix.rows)];
  matrix.apply(sawtooth, image);
  return maxNorm(image) <= ITERATION_TOLERANCE * maxNorm(matrix.values);
}

function factor(matrix: SparseMatrix, dimensions: number): LinearSolver {
  if (dimensions <= 1) return new BandedLU(bandOf(matrix));
  if (matrix.rows <= MOST_DIRECT[dimensions - 2]) return new SparseLU(matrix);
  const preconditioner = new IncompleteLU(matrix);
  return {
    solve: (right) => right.set(gmres(matrix, right, { preconditioner, tolerance: ITERATION_TOLERANCE }).solution),
  };
}

/** An entry more than half the size away from the diagonal has wrapped round. */
function bandOf({ rows, starts, indices, values }: SparseMatrix): BandedMatrix {
  const offsets = new Int32Array(indices.length);
  let [lower, upper, cyclic] = [0, 0, false];
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const turns = Math.round((indices[k] - row) / rows);
      offsets[k] = indices[k] - row - turns * rows;
      lower = Math.max(lower, -offsets[k]);
      upper = Math.max(upper, offsets[k]);
      cyclic ||= turns !== 0;
    }
  }
  const band = new BandedMatrix(rows, lower, upper, cyclic);
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) band.add(row, offsets[k], values[k]);
  }
  return band;
}
