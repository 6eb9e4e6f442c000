/** The equations of one cell of the transport scheme, as tensor products of the derived operators. */
import { cartesianProduct, range } from "../../../algebra/combinatorics.js";
import type { Expr } from "../../../algebra/expression.js";
import * as expr from "../../../algebra/expression.js";
import { toExpr } from "../../../algebra/normal-form.js";
import { cellOf } from "../../../analysis/bicompact/cells.js";
import { type Compiled, compile } from "../../../codegen/compile.js";
import { DenseLU } from "../../../numerics/dense.js";
import { placesOf, strideOf } from "../mesh.js";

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
  private readonly kernel: Compiled;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(mesh: TransportMesh) {
    const shape = transportShape(mesh);
    const along = (slots: number[]): number[][] => mesh.axes.map(({ speed }) => (speed > 0 ? slots : [0]));
    this.slots = placesOf(shape, along([0, 1, 2]));
    this.own = placesOf(shape, along([1, 2]));
    this.axes = range(3).map((k) => cellAxisOf(mesh.axes[k], shape[k] ?? 1, strideOf(shape, k)));
    this.columns = this.axes[0].sizes.length;
    this.rows = this.axes[1].sizes.length * this.axes[2].sizes.length;
    this.kernel = cellKernel(mesh, this.slots.length);
    this.input = new Float64Array(2 * this.slots.length + 3);
    this.output = new Float64Array(this.own.length);
  }

  /** The inverse of the matrix of a cell's own unknowns, once for each distinct size of cell. */
  inverses(mass: number, weight: number): Float64Array {
    const { slots, own, input, output } = this;
    const count = own.length;
    const sizes = cartesianProduct(this.axes.map(({ inverseWidths }) => inverseWidths).toReversed());
    const result = new Float64Array(sizes.length * count * count);
    const [matrix, factors] = [new Float64Array(count * count), new DenseLU(count)];
    for (const [size, inverseWidths] of sizes.entries()) {
      for (let column = 0; column < count; column++) {
        const slot = slots.indexOf(own[column]);
        input.fill(0).set(inverseWidths.toReversed(), 2 * slots.length);
        input[slot] = mass;
        input[slots.length + slot] = weight;
        this.kernel(input, output);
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
    const corner = this.enterRow(row);
    const rowSize = y.sizes[row % y.sizes.length] + y.inverseWidths.length * z.sizes[Math.floor(row / y.sizes.length)];
    const count = own.length;
    for (let column = from; column < to; column++) {
      const base = corner + column * x.step;
      this.evaluate(arrays, mass, weight, base, column);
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
    const corner = this.enterRow(row);
    for (let column = 0; column < this.columns; column++) {
      const base = corner + column * step;
      this.evaluate(arrays, mass, weight, base, column);
      for (let i = 0; i < own.length; i++) result[base + own[i]] = -output[i];
    }
  }

  /** Sets the widths across the row, and gives the place of its first corner. */
  private enterRow(row: number): number {
    const [, y, z] = this.axes;
    const j = row % y.sizes.length;
    const k = Math.floor(row / y.sizes.length);
    this.input[this.input.length - 2] = y.inverseWidths[y.sizes[j]];
    this.input[this.input.length - 1] = z.inverseWidths[z.sizes[k]];
    return j * y.step + k * z.step;
  }

  /** output ← 𝓜·(mass·slope − source) + 𝓚·(known + weight·slope) − carried. */
  private evaluate(arrays: StageArrays, mass: number, weight: number, base: number, column: number): void {
    const { slots, own, input, output } = this;
    const { known, slope, source, carried } = arrays;
    const { inverseWidths, sizes } = this.axes[0];
    const count = slots.length;
    for (let i = 0; i < count; i++) {
      const at = base + slots[i];
      input[i] = mass * slope[at];
      input[count + i] = known[at] + weight * slope[at];
    }
    if (source) for (let i = 0; i < count; i++) input[i] -= source[base + slots[i]];
    input[2 * count] = inverseWidths[sizes[column]];
    this.kernel(input, output);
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

/**
 * 𝓜·r + 𝓚·u from the r and the u of a cell's slots and three inverse widths. Starting from s = r + σ·u, each axis takes
 * (s, u) to (M·s + a·G·u, M·u), with M = [L₀; L₁] and G = [L₁; L₂].
 */
function cellKernel({ axes, absorption }: TransportMesh, count: number): Compiled {
  const operators = cellOf("means").operators.map((row) => row.map(toExpr));
  const [rates, values, inverseWidths] = [count, count, 3].map((length, group) =>
    range(length).map((k) => expr.symbol(`cell${group}.${k}`)),
  );
  let [sums, carried] = [
    rates.map((rate, k) => expr.sum(rate, expr.product(expr.number(absorption), values[k]))),
    values,
  ];
  for (const [axis, { speed }] of axes.entries()) {
    if (speed === 0) continue;
    // Each pass takes the fastest index and leaves its two rows as the slowest.
    const pass = (entries: readonly Expr[], first: number): Expr[] =>
      [first, first + 1].flatMap((order) =>
        range(entries.length / 3).map((line) =>
          expr.product(
            expr.power(inverseWidths[axis], order),
            expr.dot(operators[order], entries.slice(3 * line, 3 * line + 3)),
          ),
        ),
      );
    const gradient = pass(carried, 1);
    sums = pass(sums, 0).map((sum, k) => expr.sum(sum, expr.product(expr.number(speed), gradient[k])));
    carried = pass(carried, 0);
  }
  return compile([...rates, ...values, ...inverseWidths], sums);
}
