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

/** line ← line + factor·(row i of A). */
export function addRow({ starts, indices, values }: SparseMatrix, i: number, factor: number, line: Float64Array): void {
  for (let k = starts[i], end = starts[i + 1]; k < end; k++) line[indices[k]] += factor * values[k];
}

/** block ← block + (row i of A)ᵀ·line, for a square block stored row by row. */
export function addOuterProduct(
  { starts, indices, values, columns }: SparseMatrix,
  i: number,
  line: Float64Array,
  block: Float64Array,
): void {
  for (let k = starts[i]; k < starts[i + 1]; k++) {
    const row = indices[k] * columns;
    const entry = values[k];
    for (let column = 0; column < columns; column++) block[row + column] += entry * line[column];
  }
}

/** factor·Aᵀ·B, row by row. */
export function gramOf(a: SparseMatrix, b: SparseMatrix, factor = 1): Float64Array {
  const block = new Float64Array(a.columns ** 2);
  const line = new Float64Array(a.columns);
  for (let row = 0; row < a.rows; row++) {
    addRow(b, row, factor, line.fill(0));
    addOuterProduct(a, row, line, block);
  }
  return block;
}
