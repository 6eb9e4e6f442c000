/** A run of a balance law that can be advanced a step at a time. */
import type { Expr } from "../../algebra/expression.js";
import type { Backend } from "../../codegen/backend.js";
import { compile } from "../../codegen/compile.js";
import type { Statement } from "../../codegen/kernel.js";
import { Layout } from "../../codegen/layout.js";
import { InputError } from "../../language/errors.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { placeOf } from "../solution.js";
import { centresOf, type Grid } from "./grid.js";

/** Where and why a state is of no use. */
export interface Failure {
  readonly cell: number;
  /** A clause, such as "p > 0 fails". */
  readonly reason: string;
}

export interface Flow {
  readonly grid: Grid;
  /** The conserved quantities in the cells, one equation after another. */
  readonly conserved: Float64Array;
  /** The inverse of the step at the Courant number 1, and the sum of |speed|/dx over the directions. */
  pace(): { readonly fastest: number; readonly total: number };
  /** Takes a step. If that fails, the state is as it was. */
  advance(t: number, dt: number): Failure | undefined;
  /** Each unknown at the centres. */
  unknowns(): Float64Array[];
  /** The unknowns at a point of the domain or of its boundary, by linear interpolation. */
  stateAt(point: readonly number[]): number[];
  /** What the user should know about the steps so far. */
  remarks(): string[];
  close(): void;
}

/** Picks a back end for the statements of one step. */
export type BackendChoice = (statements: readonly Statement[], layout: Layout) => Promise<Backend>;

/** Point j of the layout is the centre of cell j. */
export function layoutOf(grid: Grid, ghosts: number): Layout {
  return new Layout(grid.map(({ cells, low, step }) => ({ cells, ghosts, low: low + step / 2, step })));
}

export function startOf({ start, method }: Conservation): readonly Expr[] {
  if (!start)
    throw new InputError("the initial values are missing", method.span, "Add initial, exact or manufactured.");
  return start;
}

/** Formulas in the unknowns, the coordinates and t, at all centres. */
export function evaluateOnGrid(
  formulas: readonly Expr[],
  grid: Grid,
  time: number,
  fields: ReadonlyMap<string, Float64Array> = new Map(),
): Float64Array[] {
  const [centres, given] = [centresOf(grid), [...fields.values()]];
  const compiled = compile([...grid.map(({ axis }) => axis), ...fields.keys(), "t"], formulas);
  const results = formulas.map(() => new Float64Array(centres.reduce((count, { length }) => count * length, 1)));
  const [input, output] = [
    new Float64Array(grid.length + given.length + 1).fill(time),
    new Float64Array(formulas.length),
  ];
  for (let cell = 0; cell < (results[0]?.length ?? 0); cell++) {
    placeOf(cell, centres, input);
    for (let k = 0; k < given.length; k++) input[grid.length + k] = given[k][cell];
    compiled(input, output);
    for (let k = 0; k < output.length; k++) results[k][cell] = output[k];
  }
  return results;
}
