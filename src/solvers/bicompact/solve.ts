/** Solves a bicompact problem on one mesh. */
import * as expr from "../../algebra/expression.js";
import { checkDeadline, LimitError, pause } from "../../algebra/limits.js";
import { isAStable } from "../../analysis/bicompact/order.js";
import { sizeOf } from "../../codegen/layout.js";
import { InputError } from "../../language/errors.js";
import type { Bicompact, Evolution } from "../../model/bicompact/bicompact.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { stepOf } from "../../model/jets.js";
import { timeStepOf } from "../../model/problem.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { maxNorm } from "../../numerics/vector.js";
import { checkMemory } from "../memory.js";
import type { Progress } from "../solution.js";
import { flowRun } from "./flow/flow-run.js";
import { lawRun } from "./flow/law-run.js";
import { diffusionRun, transportRun } from "./linear-run.js";
import { cellCounts, type Line, lineOf, shortestCell } from "./mesh.js";
import type { Run, RunSetting } from "./run.js";

export interface Solved {
  readonly lines: readonly Line[];
  readonly run: Run;
  readonly fields: Readonly<Record<string, Float64Array>>;
  readonly figures: Readonly<Record<string, number>>;
  /** Absent in a steady problem. */
  readonly steps?: number;
  readonly time?: number;
  /** What the steps took on the clock. */
  readonly seconds: number;
}

export interface SolveOptions {
  readonly cells?: number;
  /** In place of the file's. */
  readonly until?: number;
  readonly warn: (message: string) => void;
  readonly onProgress?: Progress;
}

const PAUSE_MILLISECONDS = 200;
const USUAL_COURANT = 0.4;
const MOST_STEPS = 1e9;

export async function solveBicompact(problem: Bicompact, options: SolveOptions): Promise<Solved> {
  const { evolution, axes } = problem;
  const { warn, onProgress } = options;
  const time = evolution && (options.until ?? evolution.until);
  if (evolution && time === undefined) throw new InputError("the final time is missing", undefined, "Add until: 1.");
  if (evolution?.integrator && isAStable(evolution.integrator) === false) {
    warn(`${evolution.integrator.name} is not A-stable, and the scheme has modes of any stiffness: errors may grow`);
  }
  const counts = cellCounts(problem, options.cells);
  await checkMemory(bytesFor(problem, counts));
  const lines = axes.map((axis, k) => lineOf(axis, counts[k]));
  const run = await startRun(problem, { lines, warn });
  try {
    const steps = evolution && run.evolution && stepCount(evolution, time ?? 0, lines, run.evolution.speeds);
    const started = performance.now();
    if (steps && time) await advance(run, steps, time / steps, onProgress);
    const seconds = (performance.now() - started) / 1000;
    const fields = run.fields();
    if (!problem.unknowns.every((name) => Number.isFinite(maxNorm(fields[name])))) {
      throw new ConvergenceError(
        "the solution is not finite; check that the data and their derivatives are, and the step",
      );
    }
    return { lines, run, fields, figures: run.figures(), steps, time, seconds };
  } finally {
    run.close?.();
  }
}

export function startRun(problem: Bicompact, setting: RunSetting): Run | Promise<Run> {
  const { equation } = problem;
  if (equation.family === "navier-stokes") return flowRun(problem, equation, setting);
  if (equation.family === "conservation-law") return lawRun(problem, equation, setting);
  return (equation.family === "transport" ? transportRun : diffusionRun)(problem, equation, setting);
}

/**
 * The fewest equal steps that keep to the rule. In it dx is the mean width of a cell, and `cfl` is speed·dt over the
 * shortest cell, on the worst axis. Without a rule speed·dt/dx is 0.4, with at least one step for each cell along an axis.
 */
export function stepCount(
  { step }: Evolution,
  until: number,
  lines: readonly Line[],
  speeds: readonly number[],
): number {
  const crossing = Math.max(...lines.map((line, k) => speeds[k] / shortestCell(line)));
  if (!Number.isFinite(crossing)) throw new InputError("the initial speed is not finite at every node");
  const widths = new Map(lines.map(({ axis, low, high, widths }) => [stepOf(axis), (high - low) / widths.length]));
  const isCourant = step?.meaning === expr.symbol("cfl");
  const meaning = isCourant ? expr.product(expr.number(crossing), expr.symbol("dt")) : step?.meaning;
  if (step && isCourant && crossing === 0) {
    throw new InputError("nothing moves at the start, so cfl does not fix the time step", step.span, "Write dt = ….");
  }
  const meanCrossing = Math.max(...[...widths.values()].map((width, k) => speeds[k] / width));
  const usual = Math.min(USUAL_COURANT / meanCrossing, until / Math.max(...lines.map((line) => line.widths.length)));
  const steps = until === 0 ? 0 : Math.ceil((until / (step ? timeStepOf(step, widths, meaning) : usual)) * (1 - 1e-12));
  if (steps > MOST_STEPS) throw new LimitError(`the run would take ${steps.toPrecision(2)} steps; lengthen the step`);
  return steps;
}

async function advance({ evolution }: Run, steps: number, dt: number, onProgress?: Progress): Promise<void> {
  let paused = performance.now();
  for (let n = 0; n < steps; n++) {
    checkDeadline();
    evolution?.step(n * dt, dt);
    if (performance.now() - paused < PAUSE_MILLISECONDS) continue;
    onProgress?.(n + 1, steps);
    await pause();
    paused = performance.now();
  }
}

/** Arrays besides the stages of the integrator, each with two numbers per cell along every axis. */
const WORKING_ARRAYS = 14;
/** The probes and the factors of one cell along one axis. */
const BYTES_ALONG_AXIS = 2000;

function bytesFor({ evolution, equation, axes, method }: Bicompact, counts: readonly number[]): number {
  const integrator = evolution?.integrator?.method;
  const stages = integrator && integrator.family !== "nystrom" ? asGeneralLinear(integrator).stages.length : 0;
  const isStretched = equation.family === "transport" && axes.some(({ stretch }) => stretch);
  const inverses = isStretched ? method.threads * 2 ** axes.length : 0;
  const along = BYTES_ALONG_AXIS * counts.reduce((total, cells) => total + cells);
  return along + 8 * sizeOf(counts.map((cells) => 2 * cells + 2)) * (WORKING_ARRAYS + 2 * stages + inverses);
}
