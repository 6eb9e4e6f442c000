/** The Laplace method from end to end: exact images, then modes to a guaranteed accuracy. */

import { toNumber } from "../../algebra/evaluate.js";
import { LimitError } from "../../algebra/limits.js";
import { toExpr } from "../../algebra/normal-form.js";
import { isNode } from "../../algebra/platform.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { LinearOde } from "../../model/linear-ode.js";
import { Ball, encloser, PrecisionError } from "../../numerics/ball.js";
import { LARGEST_MOVE, logErrorBounds, logSensitivity, logSum } from "./accuracy.js";
import { coprimeFactors, encloseModes, type ImageTerms, type Modes } from "./modes.js";
import { compareTimes } from "./pieces.js";
import { inThisThread, type TaskRunner } from "./tasks.js";
import { splitComplex } from "./transform.js";

const FIRST_BITS = 192;
const MAX_BITS = 24_576;
/** The enclosure is made this much tighter than asked, and than the decay of the solution, so that small values keep their digits. */
const LOG_MARGIN = Math.log(1e-20);
const LOG_LEAST_DOUBLE = Math.log(Number.MIN_VALUE);
const MIN_DIGITS = 6;
/** Starting threads pays from this many equations on. */
const THREADS_FROM = 40;
const MAX_THREADS = 8;

export interface Inversion extends Modes<Ball> {
  readonly factors: readonly Polynomial[];
  /** Those of each factor. */
  readonly roots: readonly (readonly Ball[])[];
  /** How many significant digits the printed closed form needs. */
  readonly digits: number;
  /** On [0, until], for the closed form with that many digits. */
  readonly errorBound: number;
  /** The same for the values, before they are rounded to doubles. */
  readonly enclosure: number;
  /** Errors of this size in the irrational roots would use up half of the tolerance. */
  readonly rootTolerance: number;
}

/** Runs work with as many threads as the problem asks for or can use. In a browser there is one. */
export async function withTaskRunner<T>(ode: LinearOde, work: (run: TaskRunner) => Promise<T>): Promise<T> {
  const most = ode.threads ?? (ode.unknowns.length >= THREADS_FROM ? MAX_THREADS : 1);
  if (most < 2 || !isNode()) return work(inThisThread);
  return (await import("./threads.node.js")).withThreads(most, ode.threads !== undefined, work);
}

/** Doubles the precision until the roots are apart and the bound on the error is met. */
export async function invert(terms: ImageTerms, ode: LinearOde, run: TaskRunner): Promise<Inversion> {
  const { variable, tolerance } = ode;
  const until = toNumber(ode.until);
  const factors = coprimeFactors(terms, variable);
  const logHalf = Math.log(tolerance / 2);
  let obstacle = "the solution grows too fast for the tolerance";
  for (let bits = FIRST_BITS; bits <= MAX_BITS; bits *= 2) {
    try {
      const { poles, intervals, roots, fractions } = await encloseModes(terms, factors, { variable, bits, run });
      const { enclosure, rounding } = logErrorBounds({ poles, intervals }, until);
      const decay = Math.min(0, Math.max(LOG_LEAST_DOUBLE, ...poles.map(({ root }) => root.toComplex().re * until)));
      if (!(enclosure <= logHalf + LOG_MARGIN + decay)) continue;
      const reach = Math.max(1, ...poles.map(({ root }) => root.toComplex().abs() * until));
      const needed = Math.max(rounding - logHalf, Math.log(2 * reach)) + Math.log(5);
      const digits = Math.max(MIN_DIGITS, Math.ceil(needed / Math.LN10));
      const errorBound = Math.exp(logSum([enclosure, rounding + Math.log(5) - digits * Math.LN10]));
      const inexact = roots.flatMap((list) => list.map(() => list.length > 1));
      const logK = logSensitivity(terms, fractions, inexact, until, (phase) => toNumber(splitComplex(phase)[0]));
      const rootTolerance = Math.min(LARGEST_MOVE, Math.exp(logHalf - logK));
      return { poles, intervals, factors, roots, digits, errorBound, enclosure: Math.exp(enclosure), rootTolerance };
    } catch (error) {
      if (!(error instanceof PrecisionError)) throw error;
      obstacle = error.message;
    }
  }
  throw new LimitError(`${obstacle}, even with ${MAX_BITS} bits`);
}

/** The value of each unknown at a time: the nearest double to a point of its enclosure. */
export function valuesAt({ poles, intervals }: Modes<Ball>, time: RationalFunction): number[] {
  const { origin, polynomials } = intervals.findLast(({ start }) => compareTimes(start, time) <= 0) ?? intervals[0];
  const bits = poles[0]?.root.bits ?? FIRST_BITS;
  const ring = Ball.ring(bits);
  const elapsed = encloser(bits)(toExpr(time.sub(origin)));
  const waves = poles.map(({ root, real }) =>
    root
      .mul(elapsed)
      .exp()
      .mul(ring.of(real ? 1 : 2)),
  );
  return polynomials.map((ofUnknown) => {
    const terms = ofUnknown.map((polynomial, j) =>
      polynomial.reduceRight((total, c) => total.mul(elapsed).add(c), ring.zero).mul(waves[j]),
    );
    const total = terms.reduce((a, b) => a.add(b), ring.zero);
    return total.re * total.re <= total.radius * total.radius ? 0 : total.toComplex().re;
  });
}

/** The modes of a derivative of the unknowns: (P·exp(r·s))′ = (P′ + r·P)·exp(r·s). */
export function differentiated(modes: Modes<Ball>, times: number): Modes<Ball> {
  if (times === 0) return modes;
  const { poles } = modes;
  const slope = (polynomial: readonly Ball[], j: number): Ball[] =>
    polynomial.map((c, m) => {
      const ring = Ball.ring(c.bits);
      return c.mul(poles[j].root).add(polynomial[m + 1]?.mul(ring.of(m + 1)) ?? ring.zero);
    });
  const intervals = modes.intervals.map((each) => ({
    ...each,
    polynomials: each.polynomials.map((list) => list.map(slope)),
  }));
  return differentiated({ poles, intervals }, times - 1);
}

/** The impulse responses that a remainder is convolved with, as image terms by unknown. */
export function asTerms(fractions: readonly RationalFunction[]): ImageTerms {
  const { zero } = RationalFunction;
  return fractions.map((fraction) => (fraction.isZero() ? [] : [{ delay: zero, phase: zero, fraction }]));
}
