/** Differences below this, relative to the terms, are rounding. */
const NOISE = 1e-13;

/**
 * The limit of a sequence by Wynn's ε algorithm, εₖ₊₁⁽ⁿ⁾ = εₖ₋₁⁽ⁿ⁺¹⁾ + 1/(εₖ⁽ⁿ⁺¹⁾ − εₖ⁽ⁿ⁾): the last entry of the last even
 * column. Column 2·k is exact for a constant plus k geometric sequences. It stops where a column has converged.
 */
export function wynnLimit(sequence: readonly number[]): number {
  let [before, column] = [sequence.map(() => 0), [...sequence]];
  let limit = column[column.length - 1];
  for (let k = 1; column.length > 1; k++) {
    const differences = column.slice(1).map((value, n) => value - column[n]);
    if (differences.some((difference, n) => Math.abs(difference) <= NOISE * Math.abs(column[n]))) break;
    [before, column] = [column, differences.map((difference, n) => before[n + 1] + 1 / difference)];
    if (k % 2 === 0) limit = column[column.length - 1];
  }
  return limit;
}
