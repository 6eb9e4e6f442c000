import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import type { ScalarFunction } from "./scalar.js";

/** ∫ f ≈ Σ weights[k]·f(nodes[k]), with ascending nodes. */
export interface QuadratureRule {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** The Gauss–Legendre rule on [−1, 1], exact to degree 2n − 1: the zeros of Pₙ, with weights 2/((1 − x²)·Pₙ′²). */
export function gaussLegendre(count: number): QuadratureRule {
  const nodes = symmetricNodes(
    count,
    (k) => -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5)),
    (x) => {
      const { value, slope } = legendre(count, x);
      return value / slope;
    },
  );
  return { nodes, weights: nodes.map((x) => 2 / ((1 - x * x) * legendre(count, x).slope ** 2)) };
}

/** The Gauss–Lobatto rule on [−1, 1], exact to degree 2n − 3: the zeros of (1 − x²)·Pₙ₋₁′, with weights 2/(n(n − 1)·Pₙ₋₁²). */
export function gaussLobatto(count: number): QuadratureRule {
  if (count < 2) throw new RangeError("a Gauss–Lobatto rule has at least two nodes");
  const degree = count - 1;
  const nodes = symmetricNodes(
    count,
    (k) => -Math.cos((Math.PI * k) / degree),
    (x) => {
      const { value, slope } = legendre(degree, x);
      return ((x * x - 1) * slope) / (count * degree * value);
    },
  );
  return { nodes, weights: nodes.map((x) => 2 / (count * degree * legendre(degree, x).value ** 2)) };
}

/** A rule on [−1, 1] carried over to [low, high]. */
export function ruleOn(rule: QuadratureRule, low: number, high: number): QuadratureRule {
  const half = (high - low) / 2;
  return { nodes: rule.nodes.map((x) => low + half * (1 + x)), weights: rule.weights.map((weight) => half * weight) };
}

/** Pₙ(x) and Pₙ′(x), from k·Pₖ = (2k − 1)·x·Pₖ₋₁ − (k − 1)·Pₖ₋₂ and Pₖ′ = x·Pₖ₋₁′ + k·Pₖ₋₁. */
function legendre(degree: number, x: number): { readonly value: number; readonly slope: number } {
  let [previous, value, slope] = [0, 1, 0];
  for (let k = 1; k <= degree; k++) {
    slope = x * slope + k * value;
    [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  }
  return { value, slope };
}

const NEWTON_STEPS = 8;

/** Nodes placed symmetrically about 0; those on the left come from Newton's iteration. */
function symmetricNodes(count: number, guess: (k: number) => number, newtonStep: ScalarFunction): number[] {
  const left = Array.from({ length: Math.floor(count / 2) }, (_, k) => {
    let x = guess(k);
    for (let step = 0; step < NEWTON_STEPS; step++) x -= newtonStep(x);
    return x;
  });
  return [...left, ...(count % 2 === 1 ? [0] : []), ...left.map((x) => -x).reverse()];
}

const PANEL_RULE = gaussLegendre(10);
const CHECK_RULE = gaussLobatto(11);
const MOST_PANELS = 4000;

interface Panel {
  readonly low: number;
  readonly high: number;
  readonly value: number;
  readonly error: number;
  /** The integral of |f|. */
  readonly size: number;
}

/**
 * ∫ f from low to high, to `tolerance` times ∫ |f|, by halving the panel with the largest estimated error.
 * An end may be infinite, and f may have jumps, or an integrable singularity at an end that is 0.
 */
export function integrate(f: ScalarFunction, low: number, high: number, tolerance = 1e-12): number {
  if (low === high) return 0;
  if (low > high) return -integrate(f, high, low, tolerance);
  if (low === Number.NEGATIVE_INFINITY) {
    const split = Math.min(high, 0);
    return integrate((x) => f(-x), -split, -low, tolerance) + integrate(f, split, high, tolerance);
  }
  if (high === Number.POSITIVE_INFINITY) {
    const split = Math.max(low, 0) + 1;
    return integrate(f, low, split, tolerance) + integrate((t) => f(1 / t) / (t * t), 0, 1 / split, tolerance);
  }
  const panels = [panelOf(f, low, high)];
  const total = (key: keyof Panel): number => panels.reduce((sum, panel) => sum + panel[key], 0);
  while (panels.length < MOST_PANELS && Number.isFinite(total("size"))) {
    if (total("error") <= tolerance * total("size")) return total("value");
    checkDeadline();
    const worst = panels.reduce((a, b) => (b.error > a.error ? b : a));
    const middle = (worst.low + worst.high) / 2;
    panels.splice(panels.indexOf(worst), 1, panelOf(f, worst.low, middle), panelOf(f, middle, worst.high));
  }
  throw new ConvergenceError("an integral did not converge; its integrand may be singular or oscillate too fast");
}

/** Gauss on both halves, checked against Lobatto on the whole, whose end nodes see a jump that Gauss nodes miss. */
function panelOf(f: ScalarFunction, low: number, high: number): Panel {
  const middle = (low + high) / 2;
  const terms = [...termsOf(f, PANEL_RULE, low, middle), ...termsOf(f, PANEL_RULE, middle, high)];
  const value = terms.reduce((sum, term) => sum + term, 0);
  const check = termsOf(f, CHECK_RULE, low, high).reduce((sum, term) => sum + (Number.isFinite(term) ? term : 0), 0);
  return {
    low,
    high,
    value,
    error: Math.abs(value - check),
    size: terms.reduce((sum, term) => sum + Math.abs(term), 0),
  };
}

function termsOf(f: ScalarFunction, rule: QuadratureRule, low: number, high: number): number[] {
  const { nodes, weights } = ruleOn(rule, low, high);
  return nodes.map((x, k) => weights[k] * f(x));
}
