/**
 * The parts of a WENO reconstruction at the face j + 1/2, derived for any width. Cells have unit length and are counted
 * from cell j. A candidate is the polynomial p whose means over some cells are the given values.
 */
import { range } from "../algebra/combinatorics.js";
import { gcd, lcm } from "../algebra/integer.js";
import { dot, inverse, solve, transpose } from "../algebra/matrix.js";
import { Rational } from "../algebra/rational.js";

/** factor·(Σ weights·values)², with whole weights. */
export interface Square {
  readonly factor: Rational;
  readonly weights: readonly Rational[];
}

export interface WenoCandidate {
  /** The offset of its first cell. */
  readonly first: number;
  /** p(1/2) = Σ weights·values. */
  readonly weights: readonly Rational[];
  /** The smoothness indicator β = Σₗ ∫ (p⁽ˡ⁾)² dx over cell j, l ≥ 1, as a sum of squares. */
  readonly smoothness: readonly Square[];
}

const HALF = Rational.of(1, 2);

/** The candidate on `count` cells from the offset `first`. */
export function wenoCandidate(first: number, count: number): WenoCandidate {
  const means = range(count).map((cell) => range(count).map((degree) => meanOfPower(first + cell, degree)));
  // Row k gives the coefficient of xᵏ. Means over distinct cells always determine the polynomial.
  const coefficients = inverse(Rational, means) as Rational[][];
  const combined = (row: readonly Rational[]): Rational[] =>
    transpose(coefficients).map((column) => dot(Rational, row, column));
  return {
    first,
    weights: combined(range(count).map((degree) => HALF.pow(degree))),
    smoothness: completedSquares(count).map(({ factor, weights }) => withWholeWeights(factor, combined(weights))),
  };
}

/** The `width` candidates that hold cell j, from the left; with `central`, the one that begins at j + 1 as well. */
export function wenoCandidates(width: number, central = false): WenoCandidate[] {
  return range(width + Number(central)).map((k) => wenoCandidate(k + 1 - width, width));
}

/**
 * The d with Σ dₖ·candidateₖ = target, a list of weights over all their cells; undefined if there are none.
 * By default the target is the reconstruction of the highest order.
 */
export function linearWeights(
  candidates: readonly WenoCandidate[],
  target?: readonly Rational[],
): Rational[] | undefined {
  const start = candidates[0].first;
  const count = Math.max(...candidates.map(({ first, weights }) => first + weights.length)) - start;
  const matrix = range(count).map((cell) =>
    candidates.map(({ first, weights }) => weights[start + cell - first] ?? Rational.zero),
  );
  const right = (target ?? wenoCandidate(start, count).weights).map((weight) => [weight]);
  return right.length === count ? solve(Rational, matrix, right)?.map(([weight]) => weight) : undefined;
}

/** ∫ xᵈᵉᵍʳᵉᵉ dx over a cell. */
function meanOfPower(cell: number, degree: number): Rational {
  const [low, high] = [-1, 1].map((side) => Rational.of(2 * cell + side, 2).pow(degree + 1));
  return high.sub(low).div(Rational.of(degree + 1));
}

/** β as a sum of squares in the coefficients of p, by the LDLᵀ factorisation of its matrix. */
function completedSquares(count: number): Square[] {
  const falling = (degree: number, order: number): Rational =>
    range(order).reduce((product, k) => product.mul(Rational.of(degree - k)), Rational.one);
  const entry = (a: number, b: number): Rational =>
    range(Math.min(a, b))
      .map((k) => k + 1)
      .map((order) => meanOfPower(0, a + b - 2 * order).mul(falling(a, order).mul(falling(b, order))))
      .reduce((total, term) => total.add(term), Rational.zero);
  let form = range(count).map((a) => range(count).map((b) => entry(a, b)));
  return range(count - 1).map((k) => {
    const factor = form[k + 1][k + 1];
    const weights = form[k + 1].map((value) => value.div(factor));
    form = form.map((row, a) => row.map((value, b) => value.sub(factor.mul(weights[a]).mul(weights[b]))));
    return { factor, weights };
  });
}

function withWholeWeights(factor: Rational, weights: readonly Rational[]): Square {
  const multiple = weights.reduce((all, { denominator }) => lcm(all, denominator), 1n);
  const divisor = weights.reduce((all, { numerator }) => gcd(all, numerator), 0n);
  const scale = Rational.of(multiple, divisor);
  return { factor: factor.div(scale.pow(2)), weights: weights.map((weight) => weight.mul(scale)) };
}
