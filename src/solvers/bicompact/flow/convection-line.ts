/**
 * The trapezoidal bicompact scheme for V_t + F_x = 0 with F′ > 0, on the nodes and midpoints of a periodic line:
 * M·(V̂ − V) + (s/2)·G·(F̂ + F) = 0. Its arrays repeat their first entry at the end.
 */
import { ConvergenceError } from "../../../numerics/errors.js";
import { lineOperator } from "../line-operator.js";
import { limit } from "./limiter.js";

/** Writes F and F′ for the values of a line. */
export type LineFlux = (values: Float64Array, flux: Float64Array, speed: Float64Array) => void;

const NEWTON_STEPS = 30;
/** Newton's method squares its error, so after a correction of this relative size only rounding is left. */
const LAST_CORRECTION = 1e-7;

export class ConvectionLine {
  /** The values, which the caller fills and reads. */
  readonly values: Float64Array;
  /** The largest F′·s over half a cell that the limiter has met. Its partner is monotone up to 1. */
  courant = 0;
  private readonly mass: Float64Array;
  private readonly gradient: Float64Array;
  private readonly old: Float64Array;
  private readonly oldFlux: Float64Array;
  private readonly flux: Float64Array;
  private readonly speed: Float64Array;
  /** A correction is forced + free·(its value at the first node). */
  private readonly forced: Float64Array;
  private readonly free: Float64Array;

  constructor(
    private readonly widths: Float64Array,
    private readonly limiter: number,
  ) {
    this.mass = lineOperator("points", widths, [1]);
    this.gradient = lineOperator("points", widths, [0, 1]);
    [this.values, this.old, this.oldFlux, this.flux, this.speed, this.forced, this.free] = Array.from(
      { length: 7 },
      () => new Float64Array(2 * widths.length + 1),
    );
  }

  /** Solves for the values after a time s by Newton's method. `scale` is their size. */
  advance(s: number, fluxOf: LineFlux, scale: number): void {
    const { values, flux, speed } = this;
    this.old.set(values);
    fluxOf(values, flux, speed);
    this.oldFlux.set(flux);
    for (let step = 1; !(this.correct(s) <= LAST_CORRECTION * scale); step++) {
      if (step === NEWTON_STEPS) {
        const remedy = "shorten the step, refine the mesh, or set a limiter";
        throw new ConvergenceError(`Newton's method did not converge in a convection sweep; ${remedy}`);
      }
      fluxOf(values, flux, speed);
    }
  }

  /** Advances a quantity whose flux is speed·V, with the given speeds before and after. */
  carry(s: number, before: Float64Array, after: Float64Array): void {
    const { values, old, oldFlux, flux, speed } = this;
    for (let i = 0; i < values.length; i++) {
      old[i] = values[i];
      oldFlux[i] = before[i] * values[i];
      flux[i] = after[i] * values[i];
      speed[i] = after[i];
    }
    this.correct(s);
  }

  /** Limits the latest step, with explicit upwinding between nodes and midpoints as the partner. */
  limit(s: number): void {
    if (this.limiter === 0) return;
    const { widths, old, oldFlux, speed, forced: partner } = this;
    for (let i = 1; i < old.length; i++) {
      const ratio = (2 * s) / widths[(i - 1) >> 1];
      partner[i] = old[i] - ratio * (oldFlux[i] - oldFlux[i - 1]);
      this.courant = Math.max(this.courant, ratio * speed[i]);
    }
    partner[0] = partner[old.length - 1];
    limit(this.values, partner, widths, this.limiter);
  }

  /** One linear solve, by a sweep round the line that is closed with x₀ = b/(1 − a). Gives the largest change. */
  private correct(s: number): number {
    const { mass, gradient, values, old, oldFlux, flux, speed, forced, free } = this;
    const half = s / 2;
    const last = values.length - 1;
    forced[0] = 0;
    free[0] = 1;
    for (let at = 0, k = 0; at < last; at += 2, k += 6) {
      let upper = 0;
      let lower = 0;
      for (let i = 0; i < 3; i++) {
        const change = values[at + i] - old[at + i];
        const passed = half * (flux[at + i] + oldFlux[at + i]);
        upper -= mass[k + i] * change + gradient[k + i] * passed;
        lower -= mass[k + 3 + i] * change + gradient[k + 3 + i] * passed;
      }
      const upstreamUpper = mass[k] + half * gradient[k] * speed[at];
      const upstreamLower = mass[k + 3] + half * gradient[k + 3] * speed[at];
      const a = mass[k + 1] + half * gradient[k + 1] * speed[at + 1];
      const b = mass[k + 2] + half * gradient[k + 2] * speed[at + 2];
      const c = mass[k + 4] + half * gradient[k + 4] * speed[at + 1];
      const d = mass[k + 5] + half * gradient[k + 5] * speed[at + 2];
      const inverse = 1 / (a * d - b * c);
      const middle = (b * upstreamLower - d * upstreamUpper) * inverse;
      const end = (c * upstreamUpper - a * upstreamLower) * inverse;
      forced[at + 1] = (d * upper - b * lower) * inverse + middle * forced[at];
      forced[at + 2] = (a * lower - c * upper) * inverse + end * forced[at];
      free[at + 1] = middle * free[at];
      free[at + 2] = end * free[at];
    }
    const first = forced[last] / (1 - free[last]);
    let largest = 0;
    for (let i = 1; i <= last; i++) {
      const change = forced[i] + first * free[i];
      values[i] += change;
      largest = Math.max(largest, Math.abs(change));
    }
    values[0] = values[last];
    return largest;
  }
}
