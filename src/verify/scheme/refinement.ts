/** Runs of one problem on finer and finer grids. Nothing here knows what the analysis predicts, except when to stop. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { pause } from "../../algebra/limits.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import type { Kernel } from "../../codegen/kernel.js";
import { spaceOrderOf } from "../../model/continuous.js";
import type { Axis } from "../../model/jets.js";
import type { Simulation, Snapshot } from "../../solvers/grid/simulation.js";
import { simulationOf } from "../../solvers/grid/solve.js";
import type { Progress } from "../../solvers/solution.js";
import type { ErrorNorms } from "../result.js";
import { type ErrorField, errorOf } from "./errors.js";
import { angleOf } from "./samples.js";
import type { Setup } from "./setup.js";
import { NARROWEST } from "./stepping.js";
import type { Trial } from "./trial.js";

/** Points times steps, beyond which a further grid is not run unasked. */
const MOST_WORK = 4e7;
const IMPLICIT_COST = 10;
const WORK_BETWEEN_PAUSES = 4e6;
/** An unstable scheme is run only while it amplifies rounding errors by less than e to this power. */
const MOST_GROWTH = 12;
const HIGHEST_START_ORDER = 8;

export type Mesh = "even" | "alternating" | "stretched";

export interface Run {
  readonly cells: number;
  readonly steps: number;
  readonly time: number;
  /** The time that the scheme itself covered, after the start-up. */
  readonly elapsed: number;
  readonly snapshots: ReadonlyMap<string, Snapshot>;
  readonly errors: ReadonlyMap<string, ErrorField>;
  /** An error below this may be rounding, or that of the reference. */
  readonly noise: number;
}

export interface Study {
  readonly kernel: Kernel;
  readonly runs: readonly Run[];
}

export interface StudyOptions {
  readonly mesh: Mesh;
  /** The order that start-up and boundary closures should keep. */
  readonly order: number;
  /** Whether the runs so far suffice. It is not asked if the user named the grids. */
  readonly isEnough: (runs: readonly Run[]) => boolean;
  readonly onProgress?: Progress;
}

/** Widths that alternate between 1/2 and 3/2 of the mean, or that vary smoothly by a quarter. */
function meshOf({ domain }: Setup, mesh: Mesh): Map<Axis, Expr> | undefined {
  if (mesh === "even") return undefined;
  const maps = domain.map((interval) => {
    const { axis, low, high } = interval;
    const [x, step] = [expr.symbol(axis), expr.symbol(`d${axis}`)];
    const fromLow = new Map([[axis, expr.difference(x, expr.number(low))]]);
    const sign = expr.call("cos", [expr.quotient(expr.product(expr.symbol("pi"), x), step)]);
    const shift =
      mesh === "stretched"
        ? expr.product(expr.number((high - low) / (8 * Math.PI)), expr.call("sin", [angleOf(interval)]))
        : expr.product(expr.number((1 - NARROWEST) / 2), step, expr.difference(sign, expr.one));
    return [axis, expr.sum(x, expr.substitute(shift, fromLow))] as const;
  });
  return new Map(maps);
}

export async function refine(setup: Setup, trial: Trial, options: StudyOptions): Promise<Study> {
  const { runnable, domain, fixedCells, growth, timeStep } = setup;
  const { problem, functions, duration } = trial;
  const order = Math.min(HIGHEST_START_ORDER, Math.ceil(options.order));
  const kernel = kernelOf(runnable, { problem, functions, order, mesh: meshOf(setup, options.mesh) });
  const stepCountOn = (cells: number): number =>
    kernel.stride === 0 ? 1 : Math.max(kernel.startSteps + 1, Math.round(duration / (kernel.stride * timeStep(cells))));
  const cost = kernel.step.some(({ kind }) => kind === "solve") ? IMPLICIT_COST : 1;
  const workOn = (cells: number): number => cells ** domain.length * stepCountOn(cells) * cost;
  const grids = setup.cells.filter(
    (cells) => growth * kernel.stride * stepCountOn(cells) < MOST_GROWTH && (fixedCells || cells >= kernel.fewestCells),
  );

  const runs: Run[] = [];
  const total = grids.reduce((sum, cells) => sum + workOn(cells), 0);
  let done = 0;
  for (const cells of grids) {
    if (!fixedCells && (options.isEnough(runs) || (runs.length > 2 && workOn(cells) > MOST_WORK))) break;
    const steps = stepCountOn(cells);
    const values = new Map(setup.values).set("dt", timeStep(cells));
    const simulation = await simulationOf({ kernel, cells: domain.map(() => cells), values, steps });
    try {
      simulation.start();
      const stride = Math.ceil((steps * WORK_BETWEEN_PAUSES) / workOn(cells));
      for (let left = steps - kernel.startSteps; left > 0; left -= stride) {
        simulation.step(Math.min(left, stride));
        done += (workOn(cells) * Math.min(left, stride)) / steps;
        if (fixedCells) options.onProgress?.(done, total);
        await pause();
      }
      runs.push(measure(setup, trial, simulation, cells, steps));
    } finally {
      simulation.close();
    }
    if (!Number.isFinite(combined(runs[runs.length - 1], "max"))) break;
  }
  return { kernel, runs };
}

function measure(
  { scheme, growth, domain }: Setup,
  { reference }: Trial,
  simulation: Simulation,
  cells: number,
  steps: number,
): Run {
  const { continuous, form } = scheme;
  const { kernel } = simulation;
  const fields = kernel.fields.flatMap(({ field: { primary, role, unknown, id } }) =>
    primary && role !== "input" && unknown ? [[unknown, simulation.read(id)] as const] : [],
  );
  const byTime = fields.toSorted(([, a], [, b]) => a.time - b.time);
  const found = new Map(
    byTime.map(([unknown, snapshot]) => [unknown, errorOf(unknown, snapshot, reference, kernel.axes)]),
  );
  const errors = new Map(
    [...found].sort(([a], [b]) => continuous.unknowns.indexOf(a) - continuous.unknowns.indexOf(b)),
  );
  const size = Math.max(...[...errors.values()].map((error) => error.size));
  const inverseStep =
    form === "operator" ? (2 * cells) / Math.min(...domain.map(({ low, high }) => high - low)) : cells / 4;
  const amplification =
    kernel.stride === 0 ? inverseStep ** spaceOrderOf(continuous) : steps * Math.exp(growth * kernel.stride * steps);
  const rounding = 8 * Number.EPSILON * Math.max(size, form === "operator" ? 1 : 0) * (amplification + 4);
  return {
    cells,
    steps,
    time: simulation.time,
    elapsed: (steps - kernel.startSteps) * simulation.timeStep,
    snapshots: new Map(fields),
    errors,
    noise: rounding + reference.accuracy(),
  };
}

/** One norm of the errors of all unknowns. */
export function combined({ errors }: Run, norm: keyof ErrorNorms | "inner"): number {
  return Math.hypot(...[...errors.values()].map((error) => error[norm]));
}

export function roundingLevel({ noise }: Run): number {
  return 4 * noise;
}

export function isAboveNoise(run: Run): boolean {
  return !(combined(run, "max") < roundingLevel(run));
}

/** The slope of the error between two runs. It is taken per unit of time, since the times that they cover differ by a step or so. */
export function orderBetween(coarse: Run, fine: Run, norm: keyof ErrorNorms | "inner"): number {
  const [before, after] = [coarse, fine].map((run) => combined(run, norm) / (run.elapsed || 1));
  return Math.log(before / after) / Math.log(fine.cells / coarse.cells);
}
