/** The cells of the transport scheme: their residuals, and the march that solves them one after another. */
import { cartesianProduct, range } from "../../../algebra/combinatorics.js";
import { DenseLU } from "../../../numerics/dense.js";
import { placesOf, strideOf } from "../mesh.js";
import { type CellKernel, cellKernel, NUMBERS } from "./cell-kernel.js";

/** Slots run with the flow: node, mean, node, …. Without a speed they are the nodes alone, and nothing couples them. */
export interface TransportAxis {
  readonly speed: number;
  readonly widths: Float64Array;
  readonly periodic: boolean;
}

export interface TransportMesh {
  readonly axes: readonly TransportAxis[];
  readonly absorption: number;
}

/** The arrays of a `Stage`, with the source in the layout of the unknowns. */
export interface StageArrays {
  readonly known: Float64Array;
  readonly slope: Float64Array;
  readonly source?: Float64Array;
  readonly carried?: Float64Array;
}

export function transportShape({ axes }: TransportMesh): number[] {
  return axes.map(({ speed, widths }) => (speed > 0 ? 2 : 1) * widths.length + 1);
}

/** Cells are counted along the first axis, in rows that run through the other two. */
export class TransportCells {
  readonly columns: number;
  readonly rows: number;
  /** From a cell's upstream corner to each of its slots, and to those that it is solved for. */
  private readonly slots: Int32Array;
  private readonly own: Int32Array;
  private readonly axes: readonly CellAxis[];
  private readonly kernel: CellKernel;
  private readonly numbers = new Float64Array(NUMBERS.length);
  private readonly output: Float64Array;

  constructor(
    private readonly mesh: TransportMesh,
    hasSource: boolean,
  ) {
    const shape = transportShape(mesh);
    const along = (slots: number[]): number[][] => mesh.axes.map(({ speed }) => (speed > 0 ? slots : [0]));
    this.slots = placesOf(shape, along([0, 1, 2]));
    this.own = placesOf(shape, along([1, 2]));
    this.axes = range(3).map((k) => cellAxisOf(mesh.axes[k], shape[k] ?? 1, strideOf(shape, k)));
    this.columns = this.axes[0].sizes.length;
    this.rows = this.axes[1].sizes.length * this.axes[2].sizes.length;
    this.kernel = cellKernel(mesh, [...this.slots], hasSource);
    this.output = new Float64Array(this.own.length);
  }

  /** The inverse of the matrix of a cell's own unknowns, once for each distinct size of cell. */
  inverses(mass: number, weight: number): Float64Array {
    const { slots, own, numbers, output } = this;
    const count = own.length;
    const kernel = cellKernel(this.mesh, range(slots.length), false);
    const [unit, zeros] = [new Float64Array(slots.length), new Float64Array(slots.length)];
    const sizes = cartesianProduct(this.axes.map(({ inverseWidths }) => inverseWidths).toReversed());
    const result = new Float64Array(sizes.length * count * count);
    const [matrix, factors] = [new Float64Array(count * count), new DenseLU(count)];
    for (const [size, inverseWidths] of sizes.entries()) {
      for (let column = 0; column < count; column++) {
        numbers.set([mass, weight, ...inverseWidths.toReversed()]);
        unit.fill(0)[slots.indexOf(own[column])] = 1;
        kernel(numbers, 0, output, unit, zeros);
        for (let row = 0; row < count; row++) matrix[row * count + column] = output[row];
      }
      factors.factor(matrix).inverse(result.subarray(size * matrix.length, (size + 1) * matrix.length));
    }
    return result;
  }

  /** Solves the cells from…to − 1 of a row in turn. Those upstream must be done. */
  march(
    arrays: StageArrays,
    mass: number,
    weight: number,
    inverses: Float64Array,
    row: number,
    from: number,
    to: number,
  ): void {
    const { own, output } = this;
    const { slope } = arrays;
    const [x, y, z] = this.axes;
    const corner = this.enterRow(row, mass, weight);
    const rowSize = y.sizes[row % y.sizes.length] + y.inverseWidths.length * z.sizes[Math.floor(row / y.sizes.length)];
    const count = own.length;
    for (let column = from; column < to; column++) {
      const base = corner + column * x.step;
      this.evaluate(arrays, base, column);
      let at = (x.sizes[column] + x.inverseWidths.length * rowSize) * count * count;
      for (let i = 0; i < count; i++) {
        let total = 0;
        for (let j = 0; j < count; j++) total += inverses[at++] * output[j];
        slope[base + own[i]] -= total;
      }
    }
  }

  /** Writes the residuals of a row's cells into their own slots. */
  residual(arrays: StageArrays, mass: number, weight: number, row: number, result: Float64Array): void {
    const { own, output } = this;
    const { step } = this.axes[0];
    const corner = this.enterRow(row, mass, weight);
    for (let column = 0; column < this.columns; column++) {
      const base = corner + column * step;
      this.evaluate(arrays, base, column);
      for (let i = 0; i < own.length; i++) result[base + own[i]] = -output[i];
    }
  }

  /** Sets the numbers that hold along the row, and gives the place of its first corner. */
  private enterRow(row: number, mass: number, weight: number): number {
    const { numbers, axes } = this;
    const [y, z] = [axes[1], axes[2]];
    const j = row % y.sizes.length;
    const k = Math.floor(row / y.sizes.length);
    numbers[NUMBERS.mass] = mass;
    numbers[NUMBERS.weight] = weight;
    numbers[NUMBERS.widths + 1] = y.inverseWidths[y.sizes[j]];
    numbers[NUMBERS.widths + 2] = z.inverseWidths[z.sizes[k]];
    return j * y.step + k * z.step;
  }

  /** output ← the cell's residual, less what the stage carries. */
  private evaluate({ known, slope, source, carried }: StageArrays, base: number, column: number): void {
    const { own, numbers, output } = this;
    const { inverseWidths, sizes } = this.axes[0];
    numbers[NUMBERS.widths] = inverseWidths[sizes[column]];
    this.kernel(numbers, base, output, slope, known, source);
    if (carried) for (let i = 0; i < own.length; i++) output[i] -= carried[base + own[i]];
  }
}

interface CellAxis {
  /** From one cell to the next. */
  readonly step: number;
  /** One over each distinct width, and for each cell which of them it has. */
  readonly inverseWidths: readonly number[];
  readonly sizes: Int32Array;
}

function cellAxisOf(axis: TransportAxis | undefined, slots: number, stride: number): CellAxis {
  if (!axis || axis.speed === 0) return { step: stride, inverseWidths: [1], sizes: new Int32Array(slots) };
  const distinct = new Map([...new Set(axis.widths)].map((width, k) => [width, k]));
  return {
    step: 2 * stride,
    inverseWidths: [...distinct.keys()].map((width) => 1 / width),
    sizes: Int32Array.from(axis.widths, (width) => distinct.get(width) ?? 0),
  };
}
