import { InputError } from "../../language/errors.js";
import type { SparseMatrix } from "../../numerics/sparse.js";
import { addMultiple } from "../../numerics/vector.js";
import { type Face, faceOf } from "./faces.js";
import type { Entries, Form } from "./form.js";
import type { Grid } from "./grid.js";
import { addOuterProduct, addProduct, addRow, addTransposedProduct, sparseRows } from "./rows.js";
import { type Weights, weightsOf } from "./weights.js";

interface CollocationPoint {
  /** From a cell's coefficients to the derivatives that the equations hold. */
  readonly jets: SparseMatrix;
  /** The square of the weight of its rows. */
  readonly weight: number;
  /** The form's data, cell by cell. */
  readonly data: Float64Array;
}

/**
 * The overdetermined rows A·b = f of every cell of a grid. A state holds the coefficients b, cell by cell. The method's
 * solution is the state in which each cell has its least residual, given its neighbours: Aᵀ(A·b − f) = 0 in all cells.
 */
export class CellSystem {
  /** The number of coefficients in a cell. */
  readonly size: number;
  readonly weights: Weights;
  readonly faces: readonly Face[];
  private readonly points: readonly CollocationPoint[];
  private readonly input: Float64Array;
  private readonly work: Float64Array;
  private readonly line: Float64Array;

  constructor(
    readonly form: Form,
    readonly grid: Grid,
  ) {
    const { problem, basis, jets, dataCount, hessian, normal } = form;
    this.size = basis.length;
    this.weights = weightsOf(problem, grid);
    this.faces = problem.axes.flatMap((_, axis) => [0, 1].map((end) => faceOf(form, grid, this.weights, axis, end)));
    this.points = problem.method.points.map(({ point, weight }) => {
      const local = grid.localOf(point);
      const rows = jets.map((jet) => form.basisAt(jet, local).map((value) => value / grid.h ** jet.variables.length));
      const data = new Float64Array(grid.count * dataCount);
      for (let cell = 0; cell < grid.count && dataCount > 0; cell++)
        form.data(grid.placeOf(cell, local), data.subarray(cell * dataCount));
      return { jets: sparseRows(rows, this.size), weight: (this.weights.xi * weight * grid.h ** 2) ** 2, data };
    });
    const given = [
      ...this.points.map(({ data }) => data),
      ...this.faces.flatMap(({ outer }) => [...outer.right.values()]),
    ];
    if (!given.every((values) => values.every(Number.isFinite))) {
      throw new InputError(
        "a source, a coefficient or a boundary value is not a finite number everywhere in the domain",
      );
    }
    this.line = new Float64Array(this.size);
    this.input = new Float64Array(jets.length + dataCount);
    const faceRows = this.faces.flatMap(({ inner, outer }) => [inner.own.rows, outer.own.rows]);
    this.work = new Float64Array(Math.max(jets.length, hessian.rows.length, normal.rows.length, ...faceRows));
  }

  /** result ← Aᵀ(A·b − f) of one cell, linearised at the state itself. */
  gradient(state: Float64Array, cell: number, result: Float64Array): void {
    const { size, work } = this;
    result.fill(0);
    for (const point of this.points) {
      this.form.gradient(this.inputAt(point, state, cell), work);
      addTransposedProduct(point.jets, point.weight, work, result);
    }
    for (const { neighbours, inner, outer } of this.faces) {
      const neighbour = neighbours[cell];
      const { own } = neighbour < 0 ? outer : inner;
      work.fill(0, 0, own.rows);
      if (neighbour < 0) work.set(outer.right.get(cell) ?? []);
      else addProduct(inner.other, 1, state, neighbour * size, work);
      addProduct(own, -1, state, cell * size, work);
      addTransposedProduct(own, -1, work, result);
    }
  }

  /** block ← AᵀA of one cell with the form's `normal`, or the derivative of the gradient with its `hessian`. */
  matrix(state: Float64Array, cell: number, { rows, columns, kernel }: Entries, block: Float64Array): void {
    const { work, line } = this;
    block.fill(0);
    for (const point of this.points) {
      kernel(this.inputAt(point, state, cell), work);
      for (let k = 0; k < rows.length; k++) {
        addRow(point.jets, columns[k], point.weight * work[k], line);
        if (k + 1 < rows.length && rows[k + 1] === rows[k]) continue;
        addOuterProduct(point.jets, rows[k], line, block);
        line.fill(0);
      }
    }
    for (const { neighbours, inner, outer } of this.faces)
      addMultiple(block, 1, (neighbours[cell] < 0 ? outer : inner).gram);
  }

  private inputAt({ jets, data }: CollocationPoint, state: Float64Array, cell: number): Float64Array {
    const { input } = this;
    const { dataCount } = this.form;
    for (let k = 0; k < jets.rows; k++) input[k] = 0;
    addProduct(jets, 1, state, cell * this.size, input);
    for (let k = 0; k < dataCount; k++) input[jets.rows + k] = data[cell * dataCount + k];
    return input;
  }
}
