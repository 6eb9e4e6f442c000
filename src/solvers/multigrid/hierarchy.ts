/** The sparse matrices of a multigrid method on a periodic grid, or on one with zero values at its boundary. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { checkDeadline } from "../../algebra/limits.js";
import { type Multigrid, mapWeights, transposed, type Weights } from "../../model/multigrid/multigrid.js";
import { SparseBuilder, type SparseMatrix } from "../../numerics/sparse.js";

export type Boundary = "periodic" | "dirichlet";

/** The points that hold unknowns, numbered with the first axis running fastest. */
export class Grid {
  readonly points: readonly (readonly number[])[];
  private readonly first: number;

  constructor(
    readonly cells: number,
    dimensions: number,
    readonly boundary: Boundary,
  ) {
    this.first = boundary === "periodic" ? 0 : 1;
    const line = range(cells).slice(this.first);
    this.points = cartesianProduct(range(dimensions).map(() => line)).map((point) => point.reverse());
  }

  /** The number of the point scale·point + offset; −1 on or beyond a Dirichlet boundary. */
  indexOf(point: readonly number[], scale: number, offset: readonly number[]): number {
    const { cells, first } = this;
    let index = 0;
    for (let axis = point.length - 1; axis >= 0; axis--) {
      const place = scale * point[axis] + offset[axis];
      if (first === 1 && (place < 1 || place >= cells)) return -1;
      index = index * (cells - first) + (((place % cells) + cells) % cells) - first;
    }
    return index;
  }
}

export interface Level {
  readonly grid: Grid;
  readonly matrix: SparseMatrix;
  /** To and from the next level; absent on the coarsest. */
  readonly transfers?: { readonly restriction: SparseMatrix; readonly prolongation: SparseMatrix };
}

const COARSEST_CELLS = 4;

/** At most `depth` levels, the finest first. Galerkin operators are products of the matrices. */
export function hierarchyOf(model: Multigrid, cells: number, boundary: Boundary, depth: number): Level[] {
  const gridOf = (count: number): Grid => new Grid(count, model.axes.length, boundary);
  const assemble = (weights: Weights, rows: Grid, columns: Grid): SparseMatrix => {
    const builder = new SparseBuilder(model.kinds * rows.points.length, model.kinds * columns.points.length);
    for (const { row, column, offset, value } of mapWeights(weights, (each) => toNumber(each))) {
      checkDeadline();
      rows.points.forEach((point, k) => {
        const index = columns.indexOf(point, columns.cells / rows.cells, offset);
        if (index >= 0) builder.add(model.kinds * k + row, model.kinds * index + column, value);
      });
    }
    return builder.build();
  };
  const levels: Level[] = [];
  let grid = gridOf(cells);
  let matrix = assemble(model.operator, grid, grid);
  while (levels.length + 1 < depth && grid.cells % 2 === 0 && grid.cells >= 2 * COARSEST_CELLS) {
    const coarse = gridOf(grid.cells / 2);
    const restriction = assemble(model.restriction, coarse, grid);
    const prolongation = assemble(transposed(model.prolongation), coarse, grid).transpose();
    levels.push({ grid, matrix, transfers: { restriction, prolongation } });
    matrix = model.coarse
      ? assemble(model.coarse(levels.length), coarse, coarse)
      : restriction.times(matrix).times(prolongation);
    grid = coarse;
  }
  return [...levels, { grid, matrix }];
}
