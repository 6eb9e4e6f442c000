import { checkDeadline } from "../algebra/limits.js";
import { addBlockTimesVector, type BlockMatrix, subtractBlockProduct } from "./block-matrix.js";
import { DenseLU } from "./dense.js";
import { nestedDissection, type Separator } from "./dissection.js";
import { SparseBuilder, type SparseMatrix } from "./sparse.js";
import type { LinearSolver } from "./vector.js";

/** The order in which block rows are eliminated, and the pattern of the factors in that order. */
export interface Elimination {
  readonly order: Int32Array;
  readonly filled: SparseMatrix;
}

/** The plan of ILU(0): the given order, and no fill. */
export function incompleteElimination(pattern: SparseMatrix): Elimination {
  return { order: new Int32Array(pattern.rows).map((_, row) => row), filled: pattern };
}

/**
 * The plan of an exact factorisation in nested-dissection order, with the number of block products that it takes;
 * undefined if the factors have more than `mostBlocks` blocks.
 */
export function completeElimination(
  pattern: SparseMatrix,
  mostBlocks = Number.POSITIVE_INFINITY,
): (Elimination & { readonly products: number }) | undefined {
  const order = Int32Array.from(verticesOf(nestedDissection(pattern, pattern)));
  const ranks = ranksOf(order);
  const builder = new SparseBuilder(pattern.rows);
  // The later neighbours of a row pass to the first of them, its parent in the elimination tree.
  const inherited = new Map<number, Set<number>>();
  let [blocks, products] = [0, 0];
  for (const [row, vertex] of order.entries()) {
    const later = inherited.get(row) ?? new Set<number>();
    inherited.delete(row);
    for (let k = pattern.starts[vertex]; k < pattern.starts[vertex + 1]; k++) later.add(ranks[pattern.indices[k]]);
    const columns = [...later].filter((column) => column > row);
    blocks += 2 * columns.length + 1;
    products += columns.length * (columns.length + 1);
    if (blocks > mostBlocks) return undefined;
    builder.add(row, row, 0);
    if (columns.length === 0) continue;
    const parent = columns.reduce((a, b) => Math.min(a, b));
    const passed = inherited.get(parent) ?? new Set<number>();
    inherited.set(parent, passed);
    for (const column of columns) {
      builder.add(row, column, 0);
      builder.add(column, row, 0);
      passed.add(column);
    }
  }
  return { order, filled: builder.build(), products };
}

function verticesOf({ vertices, children }: Separator): number[] {
  return [...children.flatMap(verticesOf), ...vertices];
}

function ranksOf(order: Int32Array): Int32Array {
  const ranks = new Int32Array(order.length);
  for (const [rank, vertex] of order.entries()) ranks[vertex] = rank;
  return ranks;
}

/**
 * A = L·U by blocks, with unit blocks on the diagonal of U and pivoting only inside the diagonal blocks. Products that
 * fall outside the plan's pattern are dropped, so the plan decides between a direct solver and a preconditioner.
 */
export class BlockLU implements LinearSolver {
  /** The blocks of the factors, those on the diagonal inverted, and then one spare block. */
  private readonly values: Float64Array;
  private readonly diagonal: Int32Array;
  private readonly work: Float64Array;

  constructor(
    private readonly plan: Elimination,
    private readonly blockSize: number,
  ) {
    const { filled } = plan;
    this.values = new Float64Array((filled.indices.length + 1) * blockSize ** 2);
    this.diagonal = new Int32Array(filled.rows).map((_, row) => filled.placeOf(row, row));
    this.work = new Float64Array(filled.rows * blockSize);
  }

  /** Factors a matrix in place of the one before. Throws `SingularMatrixError` at a singular diagonal block. */
  factor(matrix: BlockMatrix): this {
    const { values, diagonal, blockSize: size } = this;
    const { rows, starts, indices } = this.plan.filled;
    const area = size * size;
    const pivot = new DenseLU(size);
    const places = new Int32Array(rows).fill(-1);
    this.load(matrix);
    for (let row = 0; row < rows; row++) {
      if (row % 16 === 0) checkDeadline();
      for (let k = starts[row]; k < starts[row + 1]; k++) places[indices[k]] = k;
      for (let k = starts[row]; k < diagonal[row]; k++) {
        for (let j = diagonal[indices[k]] + 1; j < starts[indices[k] + 1]; j++) {
          const place = places[indices[j]];
          if (place >= starts[row]) subtractBlockProduct(size, values, k * area, j * area, place * area);
        }
      }
      const block = values.subarray(diagonal[row] * area, (diagonal[row] + 1) * area);
      pivot.factor(block).inverse(block);
      for (let k = diagonal[row] + 1; k < starts[row + 1]; k++) this.multiplyFromLeft(diagonal[row] * area, k * area);
    }
    return this;
  }

  solve(right: Float64Array): void {
    const { values, diagonal, work, blockSize: size } = this;
    const { order, filled } = this.plan;
    const { rows, starts, indices } = filled;
    const area = size * size;
    work.fill(0);
    for (let row = 0; row < rows; row++) {
      const own = order[row] * size;
      for (let k = starts[row]; k < diagonal[row]; k++) {
        addBlockTimesVector(size, -1, values, k * area, work, order[indices[k]] * size, right, own);
      }
      addBlockTimesVector(size, 1, values, diagonal[row] * area, right, own, work, own);
    }
    for (let row = rows - 1; row >= 0; row--) {
      for (let k = diagonal[row] + 1; k < starts[row + 1]; k++) {
        addBlockTimesVector(size, -1, values, k * area, work, order[indices[k]] * size, work, order[row] * size);
      }
    }
    right.set(work);
  }

  private load({ pattern, values }: BlockMatrix): void {
    const area = this.blockSize ** 2;
    const ranks = ranksOf(this.plan.order);
    this.values.fill(0);
    for (let row = 0; row < pattern.rows; row++) {
      for (let k = pattern.starts[row]; k < pattern.starts[row + 1]; k++) {
        const place = this.plan.filled.placeOf(ranks[row], ranks[pattern.indices[k]]);
        for (let entry = 0; entry < area; entry++) this.values[place * area + entry] = values[k * area + entry];
      }
    }
  }

  /** B ← A·B. */
  private multiplyFromLeft(a: number, b: number): void {
    const { values, blockSize: size } = this;
    const spare = values.length - size * size;
    for (let entry = 0; entry < size * size; entry++) {
      values[spare + entry] = -values[b + entry];
      values[b + entry] = 0;
    }
    subtractBlockProduct(size, values, a, spare, b);
  }
}
