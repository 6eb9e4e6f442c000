/** A computed solution: one polynomial per cell. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { compile } from "../../codegen/compile.js";
import { latticeSites } from "../../model/collocation/points.js";
import { dot } from "../../numerics/vector.js";
import { gridSamples, placeOf, type Samples } from "../solution.js";
import type { Form } from "./form.js";
import type { Grid } from "./grid.js";

export interface Field {
  readonly form: Form;
  readonly grid: Grid;
  /** The coefficients, cell by cell. */
  readonly state: Float64Array;
}

/** The unknowns at one local point, as a function of the cell. */
export function readerAt({ form, state }: Field, local: readonly number[]): (cell: number) => number[] {
  const rows = form.problem.unknowns.map((unknown) => form.basisAt({ unknown, variables: [] }, local));
  const size = form.basis.length;
  return (cell) => rows.map((row) => dot(row, state.subarray(cell * size, (cell + 1) * size)));
}

/** The unknowns at a point. On a face they are the mean over the cells that touch it. */
export function valuesAt(field: Field, point: readonly number[]): number[] {
  const all = field.grid.cellsAt(point).map(({ cell, local }) => readerAt(field, local)(cell));
  return all[0].map((_, k) => all.reduce((total, values) => total + values[k], 0) / all.length);
}

/** Visits the Gauss points of all cells, `count` along each axis, with the known solution there or else zeros. */
export function visitPoints(
  field: Field,
  count: number,
  visit: (values: readonly number[], known: Float64Array, volume: number) => void,
): void {
  const { grid, form } = field;
  const { axes, unknowns, exact = [] } = form.problem;
  const sites = latticeSites(axes.length, count);
  const volume = grid.reach.reduce((total, reach) => total * 2 * reach * grid.h, 1);
  const solution = compile(axes, exact);
  const known = new Float64Array(unknowns.length);
  for (const { point, weight } of sites) {
    checkDeadline();
    const local = grid.localOf(point);
    const read = readerAt(field, local);
    for (let cell = 0; cell < grid.count; cell++) {
      solution(grid.placeOf(cell, local), known);
      visit(read(cell), known, (volume * weight ** 2) / sites.length);
    }
  }
}

/** Gives each floating unknown the mean of the known solution, or the mean zero. */
export function setLevels(field: Field): void {
  const { form, state } = field;
  const { unknowns, floating, method } = form.problem;
  for (const unknown of floating) {
    const index = unknowns.indexOf(unknown);
    let [gap, total] = [0, 0];
    visitPoints(field, method.degree + 1, (values, known, volume) => {
      gap += volume * (known[index] - values[index]);
      total += volume;
    });
    for (let k = form.constantOf(unknown); k < state.length; k += form.basis.length) state[k] += gap / total;
  }
}

/** The coefficients on a finer grid. Each of its cells takes the polynomial that holds at its centre. */
export function prolong({ form, grid, state }: Field, fine: Grid): Float64Array {
  const size = form.basis.length;
  const { rows, columns, kernel } = form.prolongation;
  const [entries, result] = [new Float64Array(rows.length), new Float64Array(fine.count * size)];
  for (let cell = 0; cell < fine.count; cell++) {
    const [{ cell: parent, local }] = grid.cellsAt(fine.placeOf(cell));
    kernel([fine.h / grid.h, ...local.map((place) => -place)], entries);
    for (let k = 0; k < rows.length; k++)
      result[cell * size + rows[k]] += entries[k] * state[parent * size + columns[k]];
  }
  return result;
}

/** The unknowns on an even grid, with as many points in a cell along each axis as the degree. */
export function samplesOf(field: Field): Samples {
  const { grid } = field;
  const { axes, unknowns, domain, method } = field.form.problem;
  const along = grid.cells * method.degree;
  const lines = domain.map(({ low, high }) =>
    Float64Array.from(range(along), (k) => low + ((k + 0.5) * (high - low)) / along),
  );
  const fields = unknowns.map(() => new Float64Array(along ** axes.length));
  for (const within of cartesianProduct(axes.map(() => range(method.degree)))) {
    const read = readerAt(field, grid.localOf(within.map((k) => (2 * k + 1) / method.degree - 1)));
    for (let cell = 0; cell < grid.count; cell++) {
      const point = within.reduce(
        (total, k, axis) => total + (grid.indexOf(cell, axis) * method.degree + k) * along ** axis,
        0,
      );
      for (const [unknown, value] of read(cell).entries()) fields[unknown][point] = value;
    }
  }
  return gridSamples(axes, lines, Object.fromEntries(unknowns.map((name, k) => [name, fields[k]])));
}

/** The unknowns on the line or plane through the centre of the domain along some axes, at `count` points each way. */
export function sectionOf(field: Field, along: readonly number[], count: number): Samples {
  const { unknowns, domain } = field.form.problem;
  const lines = domain.map(({ low, high }, axis) => {
    const points = along.includes(axis) ? count : 1;
    return Float64Array.from(range(points), (k) => low + ((k + 0.5) * (high - low)) / points);
  });
  const point = domain.map(() => 0);
  const values = range(count ** along.length).map((index) => {
    placeOf(index, lines, point);
    return valuesAt(field, point);
  });
  const fields = unknowns.map((name, k) => [name, Float64Array.from(values, (each) => each[k])]);
  return gridSamples(
    along.map((axis) => domain[axis].axis),
    along.map((axis) => lines[axis]),
    Object.fromEntries(fields),
  );
}
