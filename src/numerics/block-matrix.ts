import type { SparseMatrix } from "./sparse.js";
import type { LinearOperator } from "./vector.js";

/** A sparse matrix of dense square blocks, each stored row by row. The pattern is symmetric and holds the diagonal. */
export class BlockMatrix implements LinearOperator {
  readonly values: Float64Array;

  /** `pattern` has one entry per block; its values are not used. */
  constructor(
    readonly pattern: SparseMatrix,
    readonly blockSize: number,
  ) {
    this.values = new Float64Array(pattern.indices.length * blockSize ** 2);
  }

  /** Where a block of the pattern begins in `values`. */
  offsetOf(row: number, column: number): number {
    return this.pattern.placeOf(row, column) * this.blockSize ** 2;
  }

  apply(x: Float64Array, result: Float64Array): void {
    const { pattern, blockSize: size, values } = this;
    result.fill(0);
    for (let row = 0; row < pattern.rows; row++) {
      for (let k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
        addBlockTimesVector(size, 1, values, k * size * size, x, pattern.indices[k] * size, result, row * size);
      }
    }
  }

  /** Transposes the matrix in place. */
  transpose(): this {
    const { pattern, blockSize: size, values } = this;
    for (let row = 0; row < pattern.rows; row++) {
      for (let k = pattern.placeOf(row, row); k < pattern.starts[row + 1]; k++) {
        const [own, mirror] = [k * size * size, this.offsetOf(pattern.indices[k], row)];
        for (let i = 0; i < size; i++) {
          for (let j = own === mirror ? i + 1 : 0; j < size; j++) {
            const entry = values[own + i * size + j];
            values[own + i * size + j] = values[mirror + j * size + i];
            values[mirror + j * size + i] = entry;
          }
        }
      }
    }
    return this;
  }
}

/** y ← y + factor·B·x, for the block and the parts of the vectors that begin at the given offsets. */
export function addBlockTimesVector(
  size: number,
  factor: number,
  blocks: Float64Array,
  block: number,
  x: Float64Array,
  from: number,
  y: Float64Array,
  to: number,
): void {
  for (let i = 0, row = block; i < size; i++, row += size) {
    let total = 0;
    for (let j = 0; j < size; j++) total += blocks[row + j] * x[from + j];
    y[to + i] += factor * total;
  }
}

/** C ← C − A·B, for three blocks of one array. Tiles of 3 × 3 entries of C stay in registers. */
export function subtractBlockProduct(size: number, values: Float64Array, a: number, b: number, c: number): void {
  const tiled = size - (size % 3);
  for (let i = 0; i < tiled; i += 3) {
    for (let j = 0; j < tiled; j += 3) subtractTile(size, values, a + i * size, b + j, c + i * size + j);
  }
  if (tiled === size) return;
  for (let i = 0; i < size; i++) {
    for (let j = i < tiled ? tiled : 0; j < size; j++) {
      let total = 0;
      for (let k = 0; k < size; k++) total += values[a + i * size + k] * values[b + k * size + j];
      values[c + i * size + j] -= total;
    }
  }
}

function subtractTile(size: number, values: Float64Array, a: number, b: number, c: number): void {
  let c00 = 0;
  let c01 = 0;
  let c02 = 0;
  let c10 = 0;
  let c11 = 0;
  let c12 = 0;
  let c20 = 0;
  let c21 = 0;
  let c22 = 0;
  // `| 0` spares the engine its checks for integer overflow.
  for (let left = a, right = b, end = a + size; left < end; left = (left + 1) | 0, right = (right + size) | 0) {
    const b0 = values[right];
    const b1 = values[(right + 1) | 0];
    const b2 = values[(right + 2) | 0];
    const a0 = values[left];
    c00 += a0 * b0;
    c01 += a0 * b1;
    c02 += a0 * b2;
    const a1 = values[(left + size) | 0];
    c10 += a1 * b0;
    c11 += a1 * b1;
    c12 += a1 * b2;
    const a2 = values[(left + size + size) | 0];
    c20 += a2 * b0;
    c21 += a2 * b1;
    c22 += a2 * b2;
  }
  values[c] -= c00;
  values[c + 1] -= c01;
  values[c + 2] -= c02;
  values[c + size] -= c10;
  values[c + size + 1] -= c11;
  values[c + size + 2] -= c12;
  values[c + 2 * size] -= c20;
  values[c + 2 * size + 1] -= c21;
  values[c + 2 * size + 2] -= c22;
}
