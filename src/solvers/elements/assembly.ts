/** Sparse matrices and vectors from those of the cells, and the direct solution of K·u = f. */
import { checkDeadline } from "../../algebra/limits.js";
import type { Matrix } from "../../algebra/matrix.js";
import { NotApplicableError } from "../../model/errors.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";
import { SymmetricSolver } from "../../numerics/symmetric-solver.js";
import type { Numbering } from "./mesh.js";

/** Zeros are kept, so all matrices of one numbering have one pattern. */
export function assemble(
  { size, indices, signs }: Numbering,
  matrixOf: (cell: number) => Matrix<number>,
): SparseMatrix {
  const builder = new SparseBuilder(size);
  for (let cell = 0, start = 0; start < indices.length; cell++) {
    checkDeadline();
    const matrix = matrixOf(cell);
    for (let i = 0; i < matrix.length; i++) {
      if (indices[start + i] < 0) continue;
      for (let j = 0; j < matrix.length; j++) {
        if (indices[start + j] >= 0)
          builder.add(indices[start + i], indices[start + j], signs[start + i] * signs[start + j] * matrix[i][j]);
      }
    }
    start += matrix.length;
  }
  return builder.build();
}

/** Adds `factor` times the forces on the degrees of freedom of one cell. */
export function scatter(
  { indices, signs }: Numbering,
  cell: number,
  forces: readonly number[],
  factor: number,
  total: Float64Array,
): void {
  for (const [k, force] of forces.entries()) {
    const place = cell * forces.length + k;
    if (indices[place] >= 0) total[indices[place]] += factor * signs[place] * force;
  }
}

/** Σ weights[k]·(degree of freedom k of a cell). */
export function gather(
  { indices, signs }: Numbering,
  cell: number,
  weights: readonly number[],
  solution: Float64Array,
): number {
  return weights.reduce((sum, weight, k) => {
    const place = cell * weights.length + k;
    return indices[place] < 0 ? sum : sum + weight * signs[place] * solution[indices[place]];
  }, 0);
}

/** The displacements under some forces. */
export function equilibrium(stiffness: SparseMatrix, forces: Float64Array): Float64Array {
  try {
    const solver = new SymmetricSolver(stiffness);
    const solution = forces.slice();
    solver.solve(solution);
    if (!solver.isSingular()) return solution;
  } catch (error) {
    if (!(error instanceof SingularMatrixError)) throw error;
  }
  const hint = "A rigid motion or a spurious mode is not held, or the mesh is too fine for so thin a structure.";
  throw new NotApplicableError("the stiffness is singular to working precision", undefined, hint);
}
