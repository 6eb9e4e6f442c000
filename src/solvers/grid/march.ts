/** Takes the steps of a run while watching that it stays finite. */
import { attempt, LimitError, pause } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { ConvergenceError } from "../../numerics/errors.js";
import type { Progress } from "../solution.js";
import type { Plan } from "./plan.js";
import { boundaryInstability, describePoint, predictedInstability, shortNumber, unexplained } from "./prediction.js";
import type { Simulation } from "./simulation.js";

/** Growth by this factor stops a run if an instability explains it. Otherwise only a value that is not finite does. */
const SUSPECT_GROWTH = 1e6;
const NOTABLE_GROWTH = 1.5;
/** A look at the values costs about as much as a few steps. Looks fall on fixed steps, so that reports are repeatable. */
const POINT_STEPS_PER_LOOK = 2e7;
const LARGE_GRID = 2e5;
const STEPS_PER_LOOK_ON_LARGE_GRID = 128;
const MILLISECONDS_PER_BURST = 100;
/** A run that has ended well does not wait longer for the stability analysis. */
const SECONDS_FOR_DOUBTS = 3;

interface Peak {
  readonly id: string;
  readonly size: number;
  readonly point: number;
}

export class March {
  private readonly firstSize: number;
  /** The run does not start from zero. */
  private readonly hasScale: boolean;
  private lastSize = 0;
  private burst: number;
  private paused = performance.now();
  private interior?: { cause: string | undefined };
  private closures?: { cause: string | undefined };

  constructor(
    private readonly simulation: Simulation,
    private readonly scheme: Scheme,
    private readonly problem: Problem,
    private readonly plan: Plan,
    private readonly onProgress?: Progress,
  ) {
    const peak = this.peak();
    if (!Number.isFinite(peak.size))
      throw new InputError(`the initial value of ${peak.id} is not finite${this.placeOf(peak)}`);
    this.burst = simulation.bestBurst;
    this.hasScale = peak.size > 0;
    this.firstSize = peak.size || 1;
  }

  /** Goes on to a step number, with looks at the values on the way. */
  async to(last: number): Promise<void> {
    const { simulation } = this;
    const points = simulation.layout.size;
    while (simulation.steps < last) {
      const often = Math.min(Math.ceil(simulation.steps / 4), Math.ceil(POINT_STEPS_PER_LOOK / points));
      const interval = points > LARGE_GRID ? STEPS_PER_LOOK_ON_LARGE_GRID : Math.max(1, often);
      await this.inBursts(Math.min(last, simulation.steps + interval));
      this.look();
    }
  }

  /** Bursts double in length while they are short, and between them signals and progress reports get their turn. */
  private async inBursts(last: number): Promise<void> {
    const { simulation, plan } = this;
    while (simulation.steps < last) {
      const began = performance.now();
      const count = Math.min(this.burst, last - simulation.steps);
      this.step(count);
      if (count === this.burst && performance.now() - began < MILLISECONDS_PER_BURST) this.burst *= 2;
      this.onProgress?.(Math.min(simulation.steps, plan.steps), plan.steps);
      if (performance.now() - this.paused < MILLISECONDS_PER_BURST) continue;
      await pause();
      this.paused = performance.now();
    }
  }

  /** What the user should know about a run that has come to its end. */
  doubts(): string[] {
    const cause = attempt(SECONDS_FOR_DOUBTS, () => this.instability());
    if (cause) return [`this run is unstable, though it has not diverged yet: ${cause}`];
    const growth = this.lastSize / this.firstSize;
    if (!this.hasScale || this.plan.kernel.stride === 0 || growth <= SUSPECT_GROWTH) return [];
    return [
      `the values grew by a factor of ${growth.toPrecision(2)}; no analysis finds an instability, so check that the equation does that`,
    ];
  }

  /** The instability that the analyses find in this run, if any. The closures are examined only once the values have grown. */
  private instability(): string | undefined {
    const { scheme, problem, plan } = this;
    if (plan.kernel.stride === 0) return undefined;
    this.interior ??= { cause: predictedInstability(scheme, problem, plan) };
    if (this.interior.cause || this.lastSize <= NOTABLE_GROWTH * this.firstSize) return this.interior.cause;
    this.closures ??= { cause: boundaryInstability(scheme, problem, plan) };
    return this.closures.cause;
  }

  private step(count: number): void {
    try {
      this.simulation.step(count);
    } catch (error) {
      if (!(error instanceof ConvergenceError) || this.plan.kernel.stride === 0) throw error;
      throw new ConvergenceError(
        `the step from t = ${shortNumber(this.simulation.time)} failed: ${error.message}\n  A shorter step may help.`,
      );
    }
  }

  private look(): void {
    const { simulation, scheme, plan } = this;
    const peak = this.peak();
    this.lastSize = peak.size;
    const isBounded = Number.isFinite(peak.size);
    if (isBounded && (peak.size <= SUSPECT_GROWTH * this.firstSize || !this.instability())) return;
    const what = `${isBounded ? `|${peak.id}| = ${peak.size.toPrecision(3)}` : `${peak.id} is not finite`}${this.placeOf(peak)}`;
    if (plan.kernel.stride === 0) throw new LimitError(`the result is not usable: ${what}`);
    if (!isBounded && simulation.steps <= plan.kernel.startSteps + 1) {
      const hint = "A formula may have no value there, as 1/x at x = 0. A closure row can replace it at a boundary.";
      throw new LimitError(`the first step failed: ${what}\n  ${hint}`);
    }
    const cause = this.instability();
    const when = `t = ${shortNumber(simulation.time)}, step ${simulation.steps} of ${plan.steps}`;
    throw new LimitError(
      `the run diverged by ${when}: ${what}\n  ${cause ? `As predicted: ${cause}.` : unexplained(scheme, this.problem, plan)}`,
    );
  }

  private peak(): Peak {
    const peaks = this.plan.kernel.fields
      .filter(({ field }) => field.primary)
      .map(({ field: { id } }) => ({ id, ...this.simulation.peak(id) }));
    return peaks.reduce((largest, peak) => (peak.size <= largest.size || Number.isNaN(largest.size) ? largest : peak));
  }

  private placeOf({ id, point }: Peak): string {
    const coordinates = this.simulation.coordinatesOf(id, point);
    return coordinates.length > 0
      ? ` at ${describePoint(this.scheme.axes.map((axis, k) => [axis, coordinates[k]]))}`
      : "";
  }
}
