/** Marching in time, with equal steps or with steps chosen for a tolerance. */
import { LimitError } from "../../algebra/limits.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { maxNorm } from "../../numerics/vector.js";
import type { Stepper } from "./stepper.js";

/** A run in progress. `advance` takes one step, and none that would pass the given time. */
export interface March {
  readonly state: Float64Array;
  readonly t: number;
  readonly rejected: number;
  advance(until: number): void;
}

/** The solution left the range of floating point. */
export class DivergenceError extends LimitError {}

/** A last step that differs from the others by less than this fraction is one of them. */
const WHOLE_STEP = 1e-9;

export class FixedMarch implements March {
  t = 0;
  readonly rejected = 0;
  private taken = 0;

  constructor(
    private readonly stepper: Stepper,
    readonly state: Float64Array,
    private readonly dt: number,
  ) {}

  advance(until: number): void {
    const next = ++this.taken * this.dt;
    const isLast = next >= until - WHOLE_STEP * this.dt - 4 * Number.EPSILON * until;
    const isShort = next > until + WHOLE_STEP * this.dt + 4 * Number.EPSILON * until;
    try {
      this.stepper.step(this.t, isShort ? until - this.t : this.dt, this.state);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      throw new DivergenceError(
        `the implicit stages at t = ${this.t.toPrecision(6)} were not solved: ${error.message}; try a smaller step`,
      );
    }
    this.t = isLast ? until : next;
    if (!Number.isFinite(maxNorm(this.state))) {
      throw new DivergenceError(
        `the solution is no longer finite at t = ${this.t.toPrecision(6)}; try a smaller step or an implicit method`,
      );
    }
  }
}

/** How the local error is estimated: by the embedded method, or by two half steps against one whole one. */
export interface ErrorControl {
  readonly tolerance: number;
  readonly embedded: boolean;
  /** The order of the method whose error is estimated. */
  readonly order: number;
  readonly longestStep?: number;
}

const SAFETY = 0.85;
const [LEAST_FACTOR, GREATEST_FACTOR] = [0.2, 5];
const FIRST_STEP = 1e-4;
const MAX_ATTEMPTS = 10_000_000;

/** Keeps the local error of each component below tolerance·(1 + |y|). */
export class AdaptiveMarch implements March {
  t = 0;
  rejected = 0;
  private dt = 0;
  private attempts = 0;
  private readonly before: Float64Array;
  private readonly error: Float64Array;

  constructor(
    private readonly stepper: Stepper,
    readonly state: Float64Array,
    readonly control: ErrorControl,
  ) {
    this.before = state.slice();
    this.error = state.slice();
  }

  advance(until: number): void {
    this.dt ||= FIRST_STEP * Math.min(1, until);
    this.dt = Math.min(this.dt, this.control.longestStep ?? this.dt);
    this.before.set(this.state);
    for (let greatest = GREATEST_FACTOR; ; greatest = 1) {
      const isLast = this.t + 1.01 * this.dt >= until;
      const dt = isLast ? until - this.t : this.dt;
      this.checkProgress();
      const ratio = this.attempt(dt);
      const factor = Math.max(LEAST_FACTOR, Math.min(greatest, SAFETY * ratio ** (-1 / (this.control.order + 1))));
      if (ratio <= 1) {
        this.t = isLast ? until : this.t + dt;
        this.dt = isLast ? Math.max(this.dt, dt * factor) : dt * factor;
        return;
      }
      this.dt = dt * factor;
      this.rejected++;
      this.state.set(this.before);
      this.stepper.restart();
    }
  }

  private checkProgress(): void {
    const place = (): string => `at t = ${this.t.toPrecision(8)}`;
    if (!(this.dt > Math.max(16 * Number.EPSILON * this.t, 1e-100))) {
      throw new DivergenceError(
        `the step shrank to nothing ${place()}; the solution may be singular or undefined there`,
      );
    }
    if (++this.attempts > MAX_ATTEMPTS) {
      throw new LimitError(
        `${MAX_ATTEMPTS} steps were not enough ${place()}; if the problem is stiff, choose time: radau5`,
      );
    }
  }

  /** Takes a step, and gives its error over what is allowed. */
  private attempt(dt: number): number {
    const { stepper, state, before, error, control, t } = this;
    try {
      if (control.embedded) stepper.step(t, dt, state, error);
      else {
        error.set(before);
        stepper.step(t, dt, error);
        stepper.step(t, dt / 2, state);
        stepper.step(t + dt / 2, dt / 2, state);
        for (let k = 0; k < state.length; k++) error[k] = (error[k] - state[k]) / (2 ** control.order - 1);
      }
    } catch (failure) {
      if (failure instanceof ConvergenceError) return Number.POSITIVE_INFINITY;
      throw failure;
    }
    let ratio = 0;
    for (let k = 0; k < state.length; k++) {
      ratio = Math.max(
        ratio,
        Math.abs(error[k]) / (control.tolerance * (1 + Math.max(Math.abs(state[k]), Math.abs(before[k])))),
      );
    }
    return Number.isNaN(ratio) || !Number.isFinite(maxNorm(state)) ? Number.POSITIVE_INFINITY : ratio;
  }
}
