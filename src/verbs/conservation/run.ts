import type { Conservation } from "../../model/conservation/conservation.js";
import { readConservation } from "../../model/conservation/read-conservation.js";
import type { Input } from "../../model/input.js";
import { gridOf } from "../../solvers/conservation/grid.js";
import { samplesOf, valuesAt } from "../../solvers/conservation/samples.js";
import { type Solved, solve } from "../../solvers/conservation/solve.js";
import { readPoint } from "../../solvers/point.js";
import type { Solution } from "../../solvers/solution.js";
import type { RunOptions } from "../options.js";

export interface Run {
  readonly model: Conservation;
  readonly solved: Solved;
  readonly point?: readonly number[];
}

export async function runFlow(input: Input, { cells, at, onProgress }: RunOptions): Promise<Run> {
  const typed = await readConservation(input);
  const { point, time } = readPoint(at, typed.problem);
  const model = { ...typed, problem: { ...typed.problem, until: time ?? typed.problem.until } };
  const solved = await solve(model, gridOf(model, cells), { warn: input.warn, onProgress });
  if (time !== undefined && solved.time < time)
    input.warn(`the run ended at t = ${solved.time}, before the time that was asked for`);
  return { model, solved, point };
}

export async function run(input: Input, options: RunOptions): Promise<Solution> {
  const { model, solved, point } = await runFlow(input, options);
  const { flow, time, history } = solved;
  const { steps, steady } = model.method;
  return {
    name: model.name,
    reference: model.reference,
    ...(point && { values: valuesAt(model, solved, point) }),
    summary: {
      cells: flow.grid[0].cells,
      steps: history.residuals.length,
      time,
      ...((steps || steady) &&
        history.residuals.length > 0 && { residual: history.residuals[history.residuals.length - 1] }),
      ...history.summary(),
    },
    samples: samplesOf(model, flow.grid, time, flow.unknowns()),
  };
}
