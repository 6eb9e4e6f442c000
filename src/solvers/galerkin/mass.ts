import { addBlockTimesVector, type BlockMatrix } from "../../numerics/block-matrix.js";
import { DenseLU } from "../../numerics/dense.js";
import type { LinearOperator, LinearSolver } from "../../numerics/vector.js";
import type { Assembler } from "./assembler.js";
import type { Kernel } from "./kernel.js";

/** M = ∫ v·(∂U/∂u)·w, one block per cell. */
export class Mass implements LinearOperator, LinearSolver {
  private readonly blocks: Float64Array;
  private readonly factors: DenseLU[] = [];
  private isFactored = false;
  private isFinal = false;

  /** `storage` is the form U·v. */
  constructor(
    private readonly assembler: Assembler,
    private readonly storage: Kernel,
  ) {
    this.blocks = new Float64Array(assembler.space.cells.length * assembler.blockSize ** 2);
  }

  /** Brings the blocks to a state. Those that do not depend on it are assembled once. */
  at(state: Float64Array): this {
    if (this.isFinal) return this;
    const { assembler, storage, blocks } = this;
    blocks.fill(0);
    for (const [cell, patch] of assembler.space.cells.entries()) {
      assembler.addJacobian(storage, patch, state, blocks, [cell * assembler.blockSize ** 2]);
    }
    this.isFactored = false;
    this.isFinal = storage.jacobian.isConstant;
    return this;
  }

  apply(x: Float64Array, result: Float64Array): void {
    const size = this.assembler.blockSize;
    result.fill(0);
    for (let first = 0; first < x.length; first += size) {
      addBlockTimesVector(size, 1, this.blocks, first * size, x, first, result, first);
    }
  }

  solve(right: Float64Array): void {
    const size = this.assembler.blockSize;
    for (let cell = 0; cell * size < right.length; cell++) {
      this.factors[cell] ??= new DenseLU(size);
      if (!this.isFactored)
        this.factors[cell].factor(this.blocks.subarray(cell * size * size, (cell + 1) * size * size));
      this.factors[cell].solve(right, cell * size);
    }
    this.isFactored = true;
  }

  /** Adds each block, times the factor of its cell, to the diagonal of a matrix. */
  addTo(matrix: BlockMatrix, factorOf: (cell: number) => number): void {
    const area = this.assembler.blockSize ** 2;
    for (let cell = 0; cell < matrix.pattern.rows; cell++) {
      const [factor, offset] = [factorOf(cell), matrix.offsetOf(cell, cell)];
      for (let k = 0; k < area; k++) matrix.values[offset + k] += factor * this.blocks[cell * area + k];
    }
  }

  /** |tr Jₖₖ/tr Mₖ| for each cell: how fast it would relax on its own under the Jacobian J. */
  ratesUnder(matrix: BlockMatrix): Float64Array {
    const size = this.assembler.blockSize;
    const trace = (values: Float64Array, offset: number): number => {
      let total = 0;
      for (let k = 0; k < size; k++) total += values[offset + k * (size + 1)];
      return total;
    };
    return new Float64Array(matrix.pattern.rows).map((_, cell) =>
      Math.abs(trace(matrix.values, matrix.offsetOf(cell, cell)) / trace(this.blocks, cell * size * size)),
    );
  }
}
