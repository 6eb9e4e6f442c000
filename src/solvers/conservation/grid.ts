/** The even grid of cells on which a balance law is solved. */
import type { Conservation } from "../../model/conservation/conservation.js";
import type { Interval } from "../../model/problem.js";
import { shortNumber } from "../grid/prediction.js";
import { placeOf } from "../solution.js";

export interface CellAxis extends Interval {
  readonly cells: number;
  readonly step: number;
}

export type Grid = readonly CellAxis[];

const USUAL_CELLS = [200, 64, 24];

export function usualCells({ method, problem }: Conservation): number {
  return method.cells?.[0] ?? USUAL_CELLS[problem.domain.length - 1];
}

/** `cells` counts along the first axis. The others have as many, or keep the proportions of the method's `cells`. */
export function gridOf(model: Conservation, cells = usualCells(model)): Grid {
  const shape = model.method.cells;
  return model.problem.domain.map((interval, axis) => {
    const count = shape ? Math.max(1, Math.round((cells * shape[axis]) / shape[0])) : cells;
    return { ...interval, cells: count, step: (interval.high - interval.low) / count };
  });
}

export function cellCount(grid: Grid): number {
  return grid.reduce((product, { cells }) => product * cells, 1);
}

export function cellVolume(grid: Grid): number {
  return grid.reduce((product, { step }) => product * step, 1);
}

/** The coordinates of the centres along each axis. */
export function centresOf(grid: Grid): Float64Array[] {
  return grid.map(({ cells, low, step }) => new Float64Array(cells).map((_, j) => low + (j + 0.5) * step));
}

/** `x = 0.25, y = 0.5` for a cell, counted with the first axis fastest. */
export function describeCell(grid: Grid, cell: number): string {
  const point = grid.map(() => 0);
  placeOf(cell, centresOf(grid), point);
  return grid.map(({ axis }, k) => `${axis} = ${shortNumber(point[k])}`).join(", ");
}
