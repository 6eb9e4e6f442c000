import { hypot } from "./complex.js";
import { ConvergenceError } from "./errors.js";

const MOST_SWEEPS = 60;

/**
 * The eigenvalues of a symmetric tridiagonal matrix, in no order, by the implicit QL method with Wilkinson's shift.
 * `components[r][k]` is entry `rows[r]` of the unit eigenvector for `values[k]`; only the rows asked for cost time.
 */
export function tridiagonalEigen(
  diagonal: readonly number[],
  offDiagonal: readonly number[],
  rows: readonly number[],
): { values: Float64Array; components: Float64Array[] } {
  const values = Float64Array.from(diagonal);
  const couplings = values.map((_, k) => (k < values.length - 1 ? offDiagonal[k] : 0));
  const components = rows.map((row) => values.map((_, k) => Number(k === row)));
  const isNegligible = (k: number): boolean =>
    k === values.length - 1 ||
    Math.abs(couplings[k]) <= Number.EPSILON * (Math.abs(values[k]) + Math.abs(values[k + 1]));
  for (let first = 0; first < values.length; first++) {
    for (let sweeps = 0; !isNegligible(first); sweeps++) {
      if (sweeps === MOST_SWEEPS)
        throw new ConvergenceError("the eigenvalues of a tridiagonal matrix did not converge");
      let last = first;
      while (!isNegligible(last)) last++;
      sweep(values, couplings, components, first, last);
    }
  }
  return { values, components };
}

/** Chases the bulge of one shifted step from the bottom of a block to its top, by plane rotations. */
function sweep(
  values: Float64Array,
  couplings: Float64Array,
  components: readonly Float64Array[],
  first: number,
  last: number,
): void {
  const ratio = (values[first + 1] - values[first]) / (2 * couplings[first]);
  const shift = values[first] - couplings[first] / (ratio + (ratio < 0 ? -1 : 1) * hypot(ratio, 1));
  let pivot = values[last] - shift;
  let [sin, cos, moved] = [1, 1, 0];
  for (let k = last - 1; k >= first; k--) {
    const [bulge, coupling] = [sin * couplings[k], cos * couplings[k]];
    const length = hypot(bulge, pivot);
    couplings[k + 1] = length;
    [sin, cos] = length === 0 ? [0, 1] : [bulge / length, pivot / length];
    const lower = values[k + 1] - moved;
    const change = (values[k] - lower) * sin + 2 * cos * coupling;
    moved = sin * change;
    values[k + 1] = lower + moved;
    pivot = cos * change - coupling;
    for (const row of components) {
      const next = row[k + 1];
      row[k + 1] = sin * row[k] + cos * next;
      row[k] = cos * row[k] - sin * next;
    }
  }
  values[first] -= moved;
  couplings[first] = pivot;
  couplings[last] = 0;
}
