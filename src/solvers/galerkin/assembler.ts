/** Quadrature of kernels against the basis. A state lists, cell by cell and unknown by unknown, the coefficients. */
import type { Kernel } from "./kernel.js";
import type { Patch, Space, Trace } from "./space.js";

/** Inputs of a kernel between the slots and the data of a point: t, the load and h. */
const SCALARS = 3;

export class Assembler {
  time = 0;
  load = 1;
  /** The coefficients of one cell. */
  readonly blockSize: number;
  /** The value and the derivatives of one function. */
  private readonly parts: number;
  private readonly slotsPerSide: number;
  private readonly input: Float64Array;
  private output = new Float64Array(0);
  /** The basis and its derivatives in x at the current point, for each side. */
  private readonly shapes: Float64Array;
  /** For each output of a kernel, its derivatives by the coefficients on both sides. */
  private readonly rows: Float64Array;
  /** For each slot, where its part of `shapes` and its unknown's coefficients begin, and its side. */
  private readonly shapeOf: Int32Array;
  private readonly coefficientOf: Int32Array;
  private readonly sideOf: Int32Array;

  constructor(
    readonly space: Space,
    private readonly unknowns: number,
  ) {
    const { size } = space.basis;
    const parts = 1 + space.mesh.dimension;
    this.parts = parts;
    this.blockSize = unknowns * size;
    this.slotsPerSide = unknowns * parts;
    const slots = new Int32Array(2 * this.slotsPerSide);
    this.input = new Float64Array(slots.length + SCALARS + 3 * space.mesh.dimension);
    this.shapes = new Float64Array(2 * parts * size);
    this.rows = new Float64Array(slots.length * 2 * this.blockSize);
    this.sideOf = slots.map((_, slot) => Math.floor(slot / this.slotsPerSide));
    this.shapeOf = slots.map((_, slot) => (this.sideOf[slot] * parts + (slot % parts)) * size);
    this.coefficientOf = slots.map((_, slot) => (Math.floor(slot / parts) % unknowns) * size);
  }

  /** Calls `use` with the outputs and the weight at each point. */
  visit(kernel: Kernel, patch: Patch, state: Float64Array, use: (values: Float64Array, weight: number) => void): void {
    const output = this.outputFor(kernel.outputs.length);
    for (let q = 0; q < patch.weights.length; q++) {
      this.moveTo(patch, q, state, kernel.readsSlopes);
      kernel.evaluate(this.input, output);
      use(output, patch.weights[q]);
    }
  }

  /** Adds ∫ Σₖ outputₖ·(slot k of v) for each basis function v. */
  addResidual(kernel: Kernel, patch: Patch, state: Float64Array, result: Float64Array): void {
    const { shapes, shapeOf, coefficientOf, sideOf, blockSize } = this;
    const { size } = this.space.basis;
    const { active } = kernel;
    const output = this.outputFor(kernel.outputs.length);
    for (let q = 0; q < patch.weights.length && active.length > 0; q++) {
      this.moveTo(patch, q, state, kernel.readsSlopes, kernel.testsSlopes);
      kernel.evaluate(this.input, output);
      for (let k = 0; k < active.length; k++) {
        const slot = active[k];
        const factor = patch.weights[q] * output[slot];
        const from = shapeOf[slot];
        const to = patch.traces[sideOf[slot]].cell * blockSize + coefficientOf[slot];
        for (let p = 0; p < size; p++) result[to + p] += factor * shapes[from + p];
      }
    }
  }

  /** Adds the derivative of that. The block of test side a and trial side b begins at `offsets[2a + b]`. */
  addJacobian(
    kernel: Kernel,
    patch: Patch,
    state: Float64Array,
    matrix: Float64Array,
    offsets: readonly number[],
  ): void {
    const { shapes, shapeOf, coefficientOf, sideOf, blockSize, rows } = this;
    const { size } = this.space.basis;
    const { outputs, slots, evaluate } = kernel.jacobian;
    const entries = this.outputFor(outputs.length);
    for (let q = 0; q < patch.weights.length && outputs.length > 0; q++) {
      this.moveTo(patch, q, state, kernel.readsSlopes, kernel.testsSlopes);
      evaluate(this.input, entries);
      rows.fill(0, 0, kernel.outputs.length * 2 * blockSize);
      for (let k = 0; k < outputs.length; k++) {
        const factor = patch.weights[q] * entries[k];
        const from = shapeOf[slots[k]];
        const to = (2 * outputs[k] + sideOf[slots[k]]) * blockSize + coefficientOf[slots[k]];
        for (let p = 0; p < size; p++) rows[to + p] += factor * shapes[from + p];
      }
      for (let slot = 0; slot < kernel.outputs.length; slot += this.parts) {
        for (let trial = 0; trial < patch.traces.length; trial++) {
          const to = offsets[2 * sideOf[slot] + trial] + coefficientOf[slot] * blockSize;
          this.addOuterProducts(
            kernel.testsSlopes ? this.parts : 1,
            shapeOf[slot],
            (2 * slot + trial) * blockSize,
            matrix,
            to,
          );
        }
      }
    }
  }

  /** The inner loop: adds shape ⊗ row for the first `parts` slots of one test function, with one pass over the block. */
  private addOuterProducts(parts: number, shape: number, row: number, matrix: Float64Array, offset: number): void {
    const { shapes, rows, blockSize } = this;
    const { size } = this.space.basis;
    const rowX = row + 2 * blockSize;
    const rowY = rowX + 2 * blockSize;
    const rowZ = rowY + 2 * blockSize;
    for (let p = 0, to = offset; p < size; p++, to += blockSize) {
      const value = shapes[shape + p];
      const x = parts > 1 ? shapes[shape + size + p] : 0;
      const y = parts > 2 ? shapes[shape + 2 * size + p] : 0;
      const z = parts > 3 ? shapes[shape + 3 * size + p] : 0;
      for (let j = 0; j < blockSize; j++) {
        let total = value * rows[row + j];
        if (parts > 1) total += x * rows[rowX + j];
        if (parts > 2) total += y * rows[rowY + j];
        if (parts > 3) total += z * rows[rowZ + j];
        matrix[to + j] += total;
      }
    }
  }

  private outputFor(length: number): Float64Array {
    if (this.output.length < length) this.output = new Float64Array(length);
    return this.output;
  }

  /** Fills the shapes and the kernel's input for point q. */
  private moveTo(patch: Patch, q: number, state: Float64Array, readsSlopes: boolean, testsSlopes = false): void {
    const { input, shapes, parts, slotsPerSide } = this;
    const { size } = this.space.basis;
    for (let side = 0; side < patch.traces.length; side++) {
      const trace = patch.traces[side];
      this.mapShapes(trace, q, side * parts * size, readsSlopes || testsSlopes);
      for (let i = 0; i < this.unknowns; i++) {
        const from = trace.cell * this.blockSize + i * size;
        for (let part = 0; part < (readsSlopes ? parts : 1); part++) {
          const shape = (side * parts + part) * size;
          let total = 0;
          for (let p = 0; p < size; p++) total += state[from + p] * shapes[shape + p];
          input[side * slotsPerSide + i * parts + part] = total;
        }
      }
    }
    const first = 2 * slotsPerSide;
    input[first] = this.time;
    input[first + 1] = this.load;
    input[first + 2] = patch.size;
    const width = (patch.data.length / patch.weights.length) | 0;
    for (let k = 0; k < width; k++) input[first + SCALARS + k] = patch.data[q * width + k];
  }

  /** ∇φ = J⁻ᵀ·∇̂φ. */
  private mapShapes({ shapes: tables, inverses }: Trace, q: number, to: number, withSlopes: boolean): void {
    const { shapes } = this;
    const { size } = this.space.basis;
    const dimension = this.parts - 1;
    const table = tables[q];
    for (let p = 0; p < size; p++) shapes[to + p] = table[p];
    if (!withSlopes) return;
    const inverse = inverses.length > dimension * dimension ? q * dimension * dimension : 0;
    for (let axis = 0; axis < dimension; axis++) {
      for (let p = 0; p < size; p++) {
        let total = 0;
        for (let k = 0; k < dimension; k++)
          total += table[(k + 1) * size + p] * inverses[inverse + k * dimension + axis];
        shapes[to + (axis + 1) * size + p] = total;
      }
    }
  }
}
