/** Rows over the coefficients of one cell, kept sparse. */
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";

export function sparseRows(rows: readonly Float64Array[], columns: number): SparseMatrix {
  const builder = new SparseBuilder(rows.length, columns);
  for (const [i, row] of rows.entries())
    for (const [j, value] of row.entries()) if (value !== 0) builder.add(i, j, value);
  return builder.build();
}

/** result ← result + factor·A·b, for the coefficients b that begin at `offset` in a state. */
export function addProduct(
  { rows, starts, indices, values }: SparseMatrix,
  factor: number,
  state: Float64Array,
  offset: number,
  result: Float64Array,
): void {
  for (let row = 0, k = 0; row < rows; row++) {
    let total = 0;
    for (const end = starts[row + 1]; k < end; k++) total += values[k] * state[offset + indices[k]];
    result[row] += factor * total;
  }
}

/** result ← result + factor·Aᵀ·x. */
export function addTransposedProduct(
  { rows, starts, indices, values }: SparseMatrix,
  factor: number,
  x: Float64Array,
  result: Float64Array,
): void {
  for (let row = 0, k = 0; row < rows; row++) {
    const entry = factor * x[row];
    for (const end = starts[row + 1]; k < end; k++) result[indices[k]] += values[k] * entry;
  }
}

/** block ← block + factor·(row i of A)ᵀ·(row j of B), for a square block stored row by row. */
export function addOuterProduct(
  a: SparseMatrix,
  i: number,
  b: SparseMatrix,
  j: number,
  factor: number,
  block: Float64Array,
): void {
  const { indices, values } = b;
  const [first, end] = [b.starts[j], b.starts[j + 1]];
  for (let k = a.starts[i]; k < a.starts[i + 1]; k++) {
    const row = a.indices[k] * a.columns;
    const entry = factor * a.values[k];
    for (let l = first; l < end; l++) block[row + indices[l]] += entry * values[l];
  }
}

/** factor·Aᵀ·B, row by row. */
export function gramOf(a: SparseMatrix, b: SparseMatrix, factor = 1): Float64Array {
  const block = new Float64Array(a.columns ** 2);
  for (let row = 0; row < a.rows; row++) addOuterProduct(a, row, b, row, factor, block);
  return block;
}
