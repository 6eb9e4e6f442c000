/** A file's own problem whose solution is not known: how runs on successive grids approach each other. */
import { LimitError, TimeLimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import { interpolate } from "../../solvers/grid/interpolate.js";
import { planRun, problemKernel } from "../../solvers/grid/plan.js";
import type { Snapshot } from "../../solvers/grid/simulation.js";
import { finalValues } from "../../solvers/grid/solve.js";
import { placeOf } from "../../solvers/solution.js";
import { describePlace } from "./describe.js";
import type { Setting } from "./setting.js";

/** By the number of axes. */
const GRIDS = [[], [32, 64, 128], [16, 32, 64], [8, 16, 32]];
const MOST_WORK = 2e8;
const INTERPOLATION_POINTS = 8;
const ROUNDING = 1e-12;

/** It yields remarks and no check, since data that are not smooth lower the order without any prediction being wrong. */
export async function selfConvergence(setting: Setting): Promise<string[]> {
  const { input, file } = setting;
  if (file.exact || !["initial", "boundary"].some((key) => input.document.entries.has(key))) return [];
  const lead = "The file's problem has no exact or manufactured solution to check against.";
  try {
    return [`${lead} ${await compareGrids(setting)}`];
  } catch (error) {
    if (error instanceof TimeLimitError || !(error instanceof InputError || error instanceof LimitError)) throw error;
    return [
      `${lead} It could not be run: ${error instanceof InputError ? error.reason : error.message.replace(/\s+/g, " ")}.`,
    ];
  }
}

async function compareGrids({ typed, file }: Setting): Promise<string> {
  const kernel = problemKernel(typed, file);
  const grids = GRIDS[typed.axes.length];
  const plans = grids.map((cells) => planRun(typed, file, cells, kernel));
  if (plans[2].steps * grids[2] ** typed.axes.length > MOST_WORK) return "It is too long to run on several grids.";
  const runs: Snapshot[] = [];
  for (const plan of plans)
    runs.push(...[...(await finalValues(typed, file, plan, { warn: () => undefined })).values()].slice(0, 1));
  const [before, after] = [0, 1].map((k) => {
    const [coarse, fine] = [runs[k], runs[k + 1]];
    const values = interpolate(fine.values, fine.axes, coarse.axes, kernel.axes, INTERPOLATION_POINTS);
    const gaps = values.map((value, point) => Math.abs(value - coarse.values[point]));
    const size = gaps.reduce((a, b) => Math.max(a, b));
    const place = typed.axes.map(() => 0);
    placeOf(gaps.indexOf(size), coarse.axes, place);
    return { size, place };
  });
  const subject = `Its runs on ${grids.join(", ")} cells`;
  if (after.size <= ROUNDING * runs[2].values.reduce((a, b) => Math.max(a, Math.abs(b)), 0))
    return `${subject} agree to rounding.`;
  const order = Math.log2(before.size / after.size).toFixed(2);
  return `${subject} approach each other with order ${order} in the maximum norm, and differ most ${describePlace(kernel.axes, after.place, grids[1])}.`;
}
