/** The values that a run reports. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { isPeriodic } from "../../model/problem.js";
import { interpolate } from "../grid/interpolate.js";
import { gridSamples, type Samples } from "../solution.js";
import { evaluateOnGrid } from "./flow.js";
import { centresOf, type Grid } from "./grid.js";
import type { Solved } from "./solve.js";

/** Data count as smooth where each two more points change the interpolant by at most this share of the change before. */
const SMOOTH = 0.1;

/** The unknowns at the centres, and the quantities that `let` names. */
export function samplesOf(
  { system }: Conservation,
  grid: Grid,
  time: number,
  unknowns: readonly Float64Array[],
): Samples {
  const fields = new Map(system.unknowns.map((name, k) => [name, unknowns[k]]));
  const named = evaluateOnGrid(
    system.named.map(({ value }) => value),
    grid,
    time,
    fields,
  );
  return gridSamples(
    system.axes,
    centresOf(grid),
    Object.fromEntries([...fields, ...system.named.map(({ name }, k) => [name, named[k]] as const)]),
  );
}

/** The same at a point: from six cells per axis where the solution is smooth, and from two near a jump. */
export function valuesAt(
  { system, problem }: Conservation,
  { flow, time }: Solved,
  point: readonly number[],
): Record<string, number> {
  const axes = flow.grid.map((each, k) => ({ ...each, periodic: isPeriodic(problem, k), ghosts: 0 }));
  const [from, to] = [centresOf(flow.grid), point.map((value) => Float64Array.of(value))];
  const linear = flow.stateAt(point);
  const values = flow.unknowns().map((field, k) => {
    const [two, four, six] = [2, 4, 6].map((count) => interpolate(field, from, to, axes, count)[0]);
    const isSmooth = Math.abs(six - four) < SMOOTH * Math.abs(four - two) || (six === two && Number.isFinite(six));
    return [system.unknowns[k], isSmooth ? six : linear[k]] as const;
  });
  const known = new Map([...values, ["t", time], ...system.axes.map((axis, k) => [axis, point[k]] as const)]);
  return Object.fromEntries([...values, ...system.named.map(({ name, value }) => [name, evaluate(value, known)])]);
}
