import { Rational } from "../../src/algebra/rational.js";

/** The tableau of the midpoint rule with 2, 4, …, 2k substeps, extrapolated to order 2k. It has k² + 1 stages. */
export function midpointExtrapolation(k: number): string {
  const stages = k * k + 1;
  const zeros = (): Rational[] => Array(stages).fill(Rational.zero);
  const plus = (row: Rational[], j: number, value: Rational): Rational[] => row.with(j, row[j].add(value));
  const rows = [zeros()];
  let weights = zeros();
  for (let j = 1; j <= k; j++) {
    let [older, newer] = [zeros(), plus(zeros(), 0, Rational.of(1, 2 * j))];
    for (let substep = 1; substep < 2 * j; substep++) {
      rows.push(newer);
      [older, newer] = [newer, plus(older, rows.length - 1, Rational.of(1, j))];
    }
    let lagrange = Rational.one;
    for (let other = 1; other <= k; other++)
      if (other !== j) lagrange = lagrange.mul(Rational.of(j * j, j * j - other * other));
    weights = weights.map((weight, i) => weight.add(lagrange.mul(newer[i])));
  }
  return `tableau:\n  A = [${rows.map((row) => `[${row.join(", ")}]`).join(",\n    ")}]\n  b = [${weights.join(", ")}]`;
}
