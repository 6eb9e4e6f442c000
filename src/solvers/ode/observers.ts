/** What is gathered from the steps of a run. */
import type { Samples } from "../solution.js";
import type { Reference } from "./compiled-problem.js";

const MAX_NUMBERS = 2_000_000;
const MAX_SAMPLES = 100_000;

/** Keeps every step; once there are too many, every second, then every fourth. The last is always kept. */
export class Trajectory {
  private readonly rows: Float64Array;
  private readonly width: number;
  private readonly capacity: number;
  private count = 0;
  private seen = 0;
  private stride = 1;
  private isPending = false;

  constructor(
    private readonly names: readonly string[],
    most = MAX_SAMPLES,
  ) {
    this.width = names.length + 1;
    this.capacity = 2 * Math.ceil(Math.min(most, MAX_NUMBERS / this.width) / 2 + 1);
    this.rows = new Float64Array((this.capacity + 1) * this.width);
  }

  add(t: number, state: ArrayLike<number>): void {
    const { rows, width } = this;
    if (this.count === this.capacity) {
      this.count /= 2;
      this.stride *= 2;
      for (let k = 1; k < this.count; k++) rows.copyWithin(k * width, 2 * k * width, (2 * k + 1) * width);
    }
    const start = this.count * width;
    rows[start] = t;
    for (let k = 1; k < width; k++) rows[start + k] = state[k - 1];
    this.isPending = this.seen++ % this.stride > 0;
    if (!this.isPending) this.count++;
  }

  samples(): Samples {
    const length = this.count + Number(this.isPending);
    const column = (j: number): Float64Array => Float64Array.from({ length }, (_, k) => this.rows[k * this.width + j]);
    const fields = Object.fromEntries(this.names.map((name, j) => [name, column(j + 1)]));
    return { coordinates: { t: column(0) }, fields, shape: [length] };
  }
}

/** Norms over time of the error of each component, with the value at the start of each step standing for that step. */
export class ErrorIntegrals {
  private readonly last: Float64Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  private readonly largest: Float64Array;
  private t = 0;
  /** The largest modulus that the solution takes. */
  scale = 0;

  constructor(
    size: number,
    private readonly reference: Reference,
  ) {
    [this.last, this.sums, this.squares, this.largest] = [0, 1, 2, 3].map(() => new Float64Array(size));
  }

  add(t: number, state: Float64Array): void {
    const exact = this.reference(t);
    for (let k = 0; k < state.length; k++) {
      this.sums[k] += (t - this.t) * this.last[k];
      this.squares[k] += (t - this.t) * this.last[k] ** 2;
      this.last[k] = Math.abs(state[k] - exact[k]);
      this.largest[k] = Math.max(this.largest[k], this.last[k]);
      this.scale = Math.max(this.scale, Math.abs(exact[k]));
    }
    this.t = t;
  }

  norms(k: number): { l1: number; l2: number; max: number } {
    return { l1: this.sums[k], l2: Math.sqrt(this.squares[k]), max: this.largest[k] };
  }

  get max(): number {
    return this.largest.reduce((a, b) => Math.max(a, b));
  }
}

/** (E − E₀)/E₀ over the steps; E − E₀ if E₀ is zero. */
export class EnergyError {
  start = Number.NaN;
  last = 0;
  max = 0;
  private total = 0;
  private count = -1;

  constructor(private readonly energy: (t: number, state: Float64Array) => number) {}

  add(t: number, state: Float64Array): void {
    const energy = this.energy(t, state);
    if (++this.count === 0) this.start = energy;
    this.last = (energy - this.start) / (this.start || 1);
    this.total += Math.abs(this.last);
    this.max = Math.max(this.max, Math.abs(this.last));
  }

  /** Of the modulus. */
  get mean(): number {
    return this.total / Math.max(1, this.count);
  }
}
