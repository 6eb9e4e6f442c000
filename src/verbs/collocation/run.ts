import { InputError } from "../../language/errors.js";
import { readCollocation } from "../../model/collocation/read-collocation.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { samplesOf, valuesAt } from "../../solvers/collocation/field.js";
import { Form } from "../../solvers/collocation/form.js";
import { changeFromCoarser, type Solved, solveOn, usualCells } from "../../solvers/collocation/solve.js";
import { readPoint } from "../../solvers/point.js";
import type { Solution } from "../../solvers/solution.js";
import type { RunOptions } from "../options.js";

/** A larger share of change between the last two grids draws a warning. */
const UNRESOLVED = 0.05;

export async function run(input: Input, options: RunOptions): Promise<Solution> {
  const { solved, point, change } = await solve(input, options);
  const { form, grid, state, solver, history } = solved;
  const values = point && valuesAt(solved, point);
  return {
    ...readHeading(input.document),
    ...(values && { values: Object.fromEntries(form.problem.unknowns.map((name, k) => [name, values[k]])) }),
    summary: {
      cells: grid.cells,
      unknowns: state.length,
      ...(solver === "sweeps" ? { sweeps: history.length } : { newtonSteps: history.length - 1 }),
      ...(change !== undefined && { changeFromCoarser: change }),
    },
    samples: samplesOf(solved),
  };
}

export async function solve(
  input: Input,
  { cells, at, onProgress }: RunOptions,
): Promise<{ solved: Solved; point?: number[]; change?: number }> {
  const problem = readCollocation(input);
  const { point, time } = readPoint(at, problem);
  if (time !== undefined) throw new InputError("a steady problem has no coordinate t");
  const solved = await solveOn(new Form(problem), cells ?? usualCells(problem), onProgress);
  const change = changeFromCoarser(solved);
  if (change !== undefined && change > UNRESOLVED) {
    input.warn(
      `the solution changes by ${Math.round(100 * change)}% from ${solved.coarser?.grid.cells} to ${solved.grid.cells} cells, ` +
        "so it is not resolved and its error may be larger still: raise the degree or the number of cells",
    );
  }
  return { solved, point, change };
}
