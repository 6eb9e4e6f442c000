import { ConvergenceError } from "./errors.js";

export type ScalarFunction = (x: number) => number;

const MOST_STEPS = 3000;

/**
 * A point between the two ends where f changes sign, by Brent's method: inverse quadratic interpolation, guarded by
 * bisection. It is found to full precision, or to the absolute `tolerance` if that is coarser.
 */
export function findRoot(f: ScalarFunction, low: number, high: number, tolerance = 0): number {
  let previous = sample(f, low);
  let best = sample(f, high);
  if (!(Math.sign(previous.value) * Math.sign(best.value) <= 0)) {
    throw new ConvergenceError(`the function does not change sign between ${low} and ${high}`);
  }
  let opposite = previous;
  let step = high - low;
  let earlierStep = step;
  for (let count = 0; count < MOST_STEPS && !Number.isNaN(best.value); count++) {
    if (Math.abs(opposite.value) < Math.abs(best.value)) [previous, best, opposite] = [best, opposite, best];
    const resolution = Number.EPSILON * Math.abs(best.at) + tolerance / 2 + Number.MIN_VALUE;
    const half = (opposite.at - best.at) / 2;
    if (best.value === 0 || Math.abs(half) <= resolution) return best.at;
    const proposal = interpolatedStep(best, previous, opposite);
    const isInside = proposal / half >= 0 && proposal / half < 1.5;
    const isShrinking = Math.abs(earlierStep) > resolution && Math.abs(proposal) < Math.abs(earlierStep) / 2;
    [earlierStep, step] = isInside && isShrinking ? [step, proposal] : [half, half];
    previous = best;
    best = sample(f, best.at + (Math.abs(step) > resolution ? step : Math.sign(half) * resolution));
    if (Math.sign(best.value) === Math.sign(opposite.value)) {
      opposite = previous;
      step = best.at - previous.at;
      earlierStep = step;
    }
  }
  throw new ConvergenceError(`no root was found between ${low} and ${high}`);
}

/** A point and the value of a function there. */
export interface Sample {
  readonly at: number;
  readonly value: number;
}

function sample(f: ScalarFunction, at: number): Sample {
  return { at, value: f(at) };
}

/** The step from a to the zero of x(f), interpolated through the distinct ones of three samples. */
function interpolatedStep(a: Sample, b: Sample, c: Sample): number {
  const slope = (b.at - a.at) / (b.value - a.value);
  if (b === c) return -a.value * slope;
  const curvature = ((c.at - b.at) / (c.value - b.value) - slope) / (c.value - a.value);
  return -a.value * (slope - b.value * curvature);
}

/** Halves so many times the interval from a point where a test holds to one where it fails, and gives its ends. */
export function bisect(
  holds: (x: number) => boolean,
  from: number,
  to: number,
  times: number,
): { inside: number; outside: number } {
  let [inside, outside] = [from, to];
  for (let k = 0; k < times; k++) {
    const middle = (inside + outside) / 2;
    if (holds(middle)) inside = middle;
    else outside = middle;
  }
  return { inside, outside };
}

/** An interval on which f changes sign, found by widening the given one at the end where |f| is smaller. */
export function bracketRoot(f: ScalarFunction, low: number, high: number): [number, number] | undefined {
  let left = sample(f, low);
  let right = sample(f, high);
  for (let count = 0; count < 100; count++) {
    if (Math.sign(left.value) * Math.sign(right.value) <= 0) return [left.at, right.at];
    const width = right.at - left.at;
    if (Math.abs(left.value) < Math.abs(right.value)) left = sample(f, left.at - width);
    else right = sample(f, right.at + width);
  }
  return undefined;
}

const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/**
 * A local minimum on [low, high], ends included, by Brent's method: parabolic steps, guarded by golden sections.
 * `tolerance` is relative to the interval. Where f is smooth, rounding limits the place (not the value) to about 1e-8.
 */
export function minimizeScalar(f: ScalarFunction, low: number, high: number, tolerance = 1e-10): Sample {
  let [left, right] = [low, high];
  let best = sample(f, low + GOLDEN_SECTION * (high - low));
  let [second, third] = [best, best];
  let [step, earlierStep] = [0, 0];
  const resolution = tolerance * (high - low) + 2 * Number.EPSILON * Math.max(Math.abs(low), Math.abs(high));
  for (let count = 0; count < MOST_STEPS && Math.max(best.at - left, right - best.at) > 2 * resolution; count++) {
    const wider = best.at - left > right - best.at ? left - best.at : right - best.at;
    const proposal = parabolicStep(best, second, third);
    const isInside = best.at + proposal > left + resolution && best.at + proposal < right - resolution;
    const isShrinking = Math.abs(earlierStep) > resolution && Math.abs(proposal) < Math.abs(earlierStep) / 2;
    [earlierStep, step] = isInside && isShrinking ? [step, proposal] : [wider, GOLDEN_SECTION * wider];
    const trial = sample(f, best.at + (Math.abs(step) > resolution ? step : Math.sign(wider) * resolution));
    const isBetter = trial.value < best.value || Number.isNaN(best.value);
    const [inner, outer] = isBetter ? [trial, best] : [best, trial];
    if (outer.at < inner.at) left = outer.at;
    else right = outer.at;
    if (isBetter) [best, second, third] = [trial, best, second];
    else if (trial.value <= second.value || second === best) [second, third] = [trial, second];
    else if (trial.value <= third.value || third === best || third === second) third = trial;
  }
  return [sample(f, low), sample(f, high)].reduce((least, end) => (end.value <= least.value ? end : least), best);
}

/** The step from a to the vertex of the parabola through three samples. */
function parabolicStep(a: Sample, b: Sample, c: Sample): number {
  const p = (a.at - b.at) * (a.value - c.value);
  const q = (a.at - c.at) * (a.value - b.value);
  return ((a.at - c.at) * q - (a.at - b.at) * p) / (2 * (p - q));
}
