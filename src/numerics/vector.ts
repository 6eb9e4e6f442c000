/** A factored matrix or a preconditioner. */
export interface LinearSolver {
  /** Overwrites the right side with the solution. */
  solve(right: Float64Array): void;
}

/** A matrix known by its action. */
export interface LinearOperator {
  /** result ← A·x, for two different arrays. */
  apply(x: Float64Array, result: Float64Array): void;
}

export function dot(x: Float64Array, y: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) total += x[i] * y[i];
  return total;
}

/** The Euclidean length. */
export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** The largest absolute entry; NaN if any entry is. */
export function maxNorm(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    // The test is quicker than Math.max, which is left to deal with NaN.
    if (!(Math.abs(x[i]) <= largest)) largest = Math.max(largest, Math.abs(x[i]));
  }
  return largest;
}

/** y ← y + factor·x. */
export function addMultiple(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

/** x ← factor·x. */
export function scaleVector(x: Float64Array, factor: number): void {
  for (let i = 0; i < x.length; i++) x[i] *= factor;
}

export function swapEntries(x: Float64Array | Int32Array, i: number, j: number): void {
  const entry = x[i];
  x[i] = x[j];
  x[j] = entry;
}

/** The least and the greatest entry. */
export function extentOf(x: Float64Array): [least: number, greatest: number] {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < x.length; i++) {
    if (x[i] < least) least = x[i];
    if (x[i] > greatest) greatest = x[i];
  }
  return [least, greatest];
}
