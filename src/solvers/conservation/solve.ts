/** Runs a balance law to its final time, for a number of steps, or to a steady state. */
import * as expr from "../../algebra/expression.js";
import { LimitError, pause } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import { agree } from "../../model/balance/samples.js";
import { isViscous } from "../../model/balance-law.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { isForwardEuler } from "../../model/conservation/read-method.js";
import { mirrored, mirrorSigns } from "../../model/conservation/wall.js";
import { shortNumber } from "../grid/prediction.js";
import type { Progress } from "../solution.js";
import { backendChoice } from "./backend.js";
import { CellFlow, cellFlow } from "./cell-flow.js";
import { courantLimit, reportedLimit, tvdLimit } from "./expectations.js";
import type { Flow } from "./flow.js";
import { describeCell, type Grid } from "./grid.js";
import { History } from "./history.js";
import { physicsOf } from "./line.js";
import { staggeredFlow } from "./staggered-flow.js";
import { StepRule } from "./step-rule.js";

export interface SolveOptions {
  readonly warn: (message: string) => void;
  readonly onProgress?: Progress;
}

export interface Solved {
  readonly flow: Flow;
  /** The conserved quantities at the start. */
  readonly initial: Float64Array;
  readonly time: number;
  readonly history: History;
}

const MILLISECONDS_PER_BURST = 100;
const MOST_HALVINGS = 2;
/** A run stops when its step has shrunk by this factor. */
const COLLAPSE = 1e-9;
/** The residual has stalled if its peak over a window, of this many steps per cell, has not fallen over two windows. */
const STALL = { stepsPerCell: 10, leastSteps: 500, fall: 0.9995 };
const PROGRESS_UNITS = 1000;
const LIMIT_TOLERANCE = 1e-3;

/** The flow's back end is closed on return; its values can still be read. */
export async function solve(model: Conservation, grid: Grid, options: SolveOptions): Promise<Solved> {
  const { method, problem } = model;
  const until = problem.until ?? (method.steps || method.steady ? Number.POSITIVE_INFINITY : problem.exact && 1);
  const physics = physicsOf(model.system);
  const choose = backendChoice(model, physics, grid, until ?? 0);
  const { space } = method;
  const flow = await (space.kind === "ostapenko"
    ? staggeredFlow(model, space, grid, choose)
    : cellFlow(model, space, physics, grid, choose));
  try {
    if (until === undefined)
      throw new InputError(
        "the final time is missing",
        method.span,
        "Add until: 1, or give the method the option steps or steady.",
      );
    const initial = flow.conserved.slice();
    if (method.steady?.direct && flow instanceof CellFlow) flow.settle(closedEquations(model));
    const march = new March(model, flow, until, options);
    await march.run();
    for (const remark of flow.remarks()) options.warn(remark);
    return { flow, initial, time: march.time, history: march.history };
  } finally {
    flow.close();
  }
}

/** The equations whose flux is the same at both ends of each axis, or nothing, and whose source holds no unknown. */
export function closedEquations({ system, problem }: Conservation): number[] {
  const isKept = (k: number, axis: number): boolean => {
    const density = system.conserved[k];
    return problem.sides[axis].every((boundary) => {
      if (boundary.word !== "wall") return boundary.word === "periodic";
      if (boundary.conditions.length > 0 && isViscous(system.equations[k])) return false;
      return agree(mirrored(system, [density], mirrorSigns(system, axis, boundary))[0], density);
    });
  };
  return [...system.equations.keys()].filter(
    (k) =>
      system.axes.every((_, axis) => isKept(k, axis)) &&
      !expr.symbolsOf(system.equations[k].source).some((name) => system.unknowns.includes(name)),
  );
}

class March {
  time = 0;
  readonly history: History;
  private readonly rule: StepRule;
  private readonly limit: number;
  private steps = 0;
  private halved = false;
  private longest = 0;
  /** The largest sum of Courant numbers so far. */
  private courant = 0;
  private readonly peaks: number[] = [];

  constructor(
    private readonly model: Conservation,
    private readonly flow: Flow,
    private readonly until: number,
    private readonly options: SolveOptions,
  ) {
    this.history = new History(model, flow);
    this.rule = new StepRule(model, flow.grid, until);
    this.limit = courantLimit(model, flow.grid[0].step) ?? Number.POSITIVE_INFINITY;
  }

  async run(): Promise<void> {
    const { steps = Number.POSITIVE_INFINITY, steady } = this.model.method;
    let paused = performance.now();
    while (this.time < this.until && this.steps < steps && !this.isSteady()) {
      this.step();
      if (performance.now() - paused < MILLISECONDS_PER_BURST) continue;
      const share = Math.max(this.time / this.until, this.steps / steps);
      if (share > 0) this.options.onProgress?.(Math.floor(PROGRESS_UNITS * share), PROGRESS_UNITS);
      await pause();
      paused = performance.now();
    }
    if (steady && !this.isSteady())
      throw this.unsteady(this.steps < steps ? "the final time came first" : "the limit on the steps came first");
    const excess = this.excess();
    if (excess) this.options.warn(`this run may be unstable: ${excess}`);
    const tvd = isForwardEuler(this.model.method.integrator) ? tvdLimit(this.model) : undefined;
    if (!excess && tvd && this.courant > tvd * (1 + LIMIT_TOLERANCE)) {
      this.options.warn(
        `this run may oscillate or grow: ${this.describeCourant()}, and the scheme is TVD only up to ${shortNumber(tvd)}`,
      );
    }
  }

  private step(): void {
    const { flow, rule } = this;
    const { fastest, total } = flow.pace();
    const when = (): string => `t = ${shortNumber(this.time)}, step ${this.steps + 1}`;
    if (!Number.isFinite(fastest)) {
      throw new LimitError(
        `the speeds of the waves are not real and finite at ${when()}\n  Check that the equations are hyperbolic at these states and at the boundaries.`,
      );
    }
    let dt = rule.next(this.time, fastest);
    const isLast = dt === this.until - this.time;
    this.longest = Math.max(this.longest, dt);
    if (dt < COLLAPSE * this.longest && !isLast) {
      throw this.diverged(
        `the time step has shrunk to ${shortNumber(dt)} at ${when()}; the solution changes most at ${describeCell(flow.grid, this.history.restless)}`,
      );
    }
    this.courant = Math.max(this.courant, dt * total);
    const halvings = rule.fixed === undefined && this.model.method.fallback && !this.excess() ? MOST_HALVINGS : 0;
    let end = isLast ? this.until : this.time + dt;
    for (let count = 0, failure = flow.advance(this.time, dt); failure; failure = flow.advance(this.time, dt)) {
      const what = `${failure.reason} at ${describeCell(flow.grid, failure.cell)}, ${when()}`;
      if (count++ === halvings) throw this.diverged(what);
      if (!this.halved) this.options.warn(`steps were halved to go on, first where ${what}`);
      this.halved = true;
      dt /= 2;
      end = this.time + dt;
    }
    this.time = end;
    this.steps++;
    this.history.add(end, dt);
    if (this.model.method.steady) this.checkProgress();
  }

  private isSteady(): boolean {
    return (this.history.residuals.at(-1) ?? Number.NaN) < (this.model.method.steady?.tolerance ?? 0);
  }

  private checkProgress(): void {
    const window = Math.max(
      STALL.leastSteps,
      STALL.stepsPerCell * Math.max(...this.flow.grid.map(({ cells }) => cells)),
    );
    if (this.steps % window !== 0) return;
    this.peaks.push(this.history.residuals.slice(-window).reduce((a, b) => Math.max(a, b)));
    const best = this.peaks.slice(0, -2).reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
    if (Math.min(...this.peaks.slice(-2)) > STALL.fall * best) throw this.unsteady("the residual has stalled");
  }

  private unsteady(why: string): LimitError {
    const { residuals, restless } = this.history;
    const state = `max |U_t| = ${shortNumber(residuals.at(-1) ?? Number.NaN)} at ${describeCell(this.flow.grid, restless)}`;
    return new LimitError(
      `no steady state was reached, since ${why}: ${state}, t = ${shortNumber(this.time)}, step ${this.steps}\n` +
        "  To see the solution as it is, give the method steps = … in place of steady.",
    );
  }

  private excess(): string | undefined {
    const reported = reportedLimit(this.model);
    if (reported && this.courant > reported * (1 + LIMIT_TOLERANCE)) {
      return `${this.describeCourant()}, and the printed form is known to work only up to ${reported}`;
    }
    if (this.courant <= this.limit * (1 + LIMIT_TOLERANCE)) return undefined;
    return `${this.describeCourant()}, and with this integrator waves grow above ${Number(this.limit.toPrecision(3))}`;
  }

  private describeCourant(): string {
    const subject =
      this.flow.grid.length > 1 ? "the Courant numbers of the directions add up to" : "the Courant number reaches";
    return `${subject} ${shortNumber(this.courant)}`;
  }

  private diverged(what: string): LimitError {
    const excess = this.excess();
    return new LimitError(
      `the run broke down: ${what}\n  ${excess ? `As predicted: ${excess}.` : "A shorter step, or a method with a limiter, may help."}`,
    );
  }
}
