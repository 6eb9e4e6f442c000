/** Bounds on the error of the closed form. Sizes are natural logarithms, since they may lie outside the range of doubles. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import type { Ball } from "../../numerics/ball.js";
import type { ImageTerms, Modes } from "./modes.js";
import type { FactoredFraction } from "./tasks.js";

/** The largest move of a root for which `logSensitivity` holds. */
export const LARGEST_MOVE = 1e-3;

/** log Σ exp(term). */
export function logSum(terms: readonly number[]): number {
  const top = terms.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
  return Number.isFinite(top) ? top + Math.log(terms.reduce((sum, term) => sum + Math.exp(term - top), 0)) : top;
}

/** log of base^exponent, with 0⁰ = 1. */
function logPower(base: number, exponent: number): number {
  return exponent === 0 ? 0 : exponent * Math.log(base);
}

function logSize(ball: Ball): number {
  return ball.logOf(ball.size + ball.radius);
}

/**
 * log K, where moving the roots marked `inexact` by Δ ≤ Δ₀ changes no unknown by more than K·Δ on [0, until]:
 * K = Σ ν·exp(σθ) Σⱼ θ^(m−j)/(m−j)! Σ_{i≥j} |nᵢ| C(i, j) ρ^(i−j) over the fractions Σ nᵢpⁱ/∏(p − r), each with m roots
 * of which ν move, θ = until − delay, ρ = max |r| + Δ₀ and σ = max(0, Re r + Δ₀). It follows from the
 * Hermite–Genocchi formula, as the original of a fraction is the divided difference of N(p)·exp(p·t) over its roots.
 */
export function logSensitivity(
  terms: ImageTerms,
  fractions: readonly (readonly FactoredFraction<Ball>[])[],
  inexact: readonly boolean[],
  until: number,
  realPartOf: (phase: ImageTerms[number][number]["phase"]) => number,
): number {
  const ofFraction = ({ numerator, roots, multiplicities }: FactoredFraction<Ball>, theta: number): number => {
    const own = roots.filter((_, k) => multiplicities[k] > 0).map((root) => root.toComplex());
    const count = multiplicities.reduce((a, b) => a + b, 0);
    const moving = multiplicities.reduce((total, each, k) => total + (inexact[k] ? each : 0), 0);
    const rho = Math.max(0, ...own.map((root) => root.abs())) + LARGEST_MOVE;
    const sigma = Math.max(0, ...own.map((root) => root.re + LARGEST_MOVE));
    const logFactorials = [0];
    for (let k = 1; k <= Math.max(count, numerator.length); k++) logFactorials.push(logFactorials[k - 1] + Math.log(k));
    const parts = numerator.map(logSize).flatMap((size, i) =>
      range(Math.min(i, count) + 1).map((j) => {
        const binomial = logFactorials[i] - logFactorials[j] - logFactorials[i - j];
        return logPower(theta, count - j) - logFactorials[count - j] + size + binomial + logPower(rho, i - j);
      }),
    );
    return Math.log(moving) + sigma * theta + logSum(parts);
  };
  const byUnknown = terms.map((list, j) =>
    logSum(list.map(({ delay, phase }, k) => realPartOf(phase) + ofFraction(fractions[j][k], until - toNumber(delay)))),
  );
  return Math.max(...byUnknown);
}

/**
 * If every number in the modes is replaced by one within its disc and then rounded with relative error u, no unknown
 * changes by more than exp(`enclosure`) + u·exp(`rounding`) on [0, until]. A term c·s^k·exp(r·s) changes by at most
 * (δc + |c|·δr·s)·s^k·exp(Re r·s + δr·s); the caller keeps u·|r|·s below 1/2, and `SAFETY` covers that.
 */
export function logErrorBounds(
  { poles, intervals }: Modes<Ball>,
  until: number,
): { enclosure: number; rounding: number } {
  const bounds = intervals.flatMap(({ start, origin, polynomials }, index) => {
    const end = index + 1 < intervals.length ? toNumber(intervals[index + 1].start) : until;
    const [first, last] = [toNumber(start.sub(origin)), Math.max(0, end - toNumber(origin)) + end * Number.EPSILON];
    return polynomials.map((ofUnknown) => {
      const terms = ofUnknown.flatMap((polynomial, j) => {
        const { root } = poles[j];
        const rate = root.toComplex().re + 2 * Math.exp(root.logOf(root.radius));
        return polynomial.map((coefficient, k) => {
          const envelope = Math.log(SAFETY) + logPower(last, k) + Math.max(rate * first, rate * last);
          const drift = logSize(coefficient) + Math.log(last);
          return {
            enclosure: envelope + logSum([coefficient.logOf(coefficient.radius), drift + root.logOf(root.radius)]),
            rounding: envelope + logSum([logSize(coefficient), drift + logSize(root)]),
          };
        });
      });
      return {
        enclosure: logSum(terms.map((each) => each.enclosure)),
        rounding: logSum(terms.map((each) => each.rounding)),
      };
    });
  });
  const largest = (key: "enclosure" | "rounding"): number =>
    bounds.reduce((most, each) => Math.max(most, each[key]), Number.NEGATIVE_INFINITY);
  return { enclosure: largest("enclosure"), rounding: largest("rounding") };
}

/** 2 for a conjugate pair, 3 for writing a part that may be zero as zero, and 2 for the terms of second order. */
const SAFETY = 12;
