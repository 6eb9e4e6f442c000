/** The derived cell operators as numbers, on the cells of a line. */
import { toNumber } from "../../algebra/evaluate.js";
import { type CellKind, cellOf } from "../../analysis/bicompact/cells.js";

/**
 * For each cell in turn, the two rows of weights that stand for Σ coefficients[m]·∂ᵐu: Σ coefficients[m]·Lₘ and
 * Σ coefficients[m]·Lₘ₊₁. So [1] gives M, [0, 1] the gradient G, and [0, c, −ν] convection and diffusion.
 */
export function lineOperator(kind: CellKind, widths: Float64Array, coefficients: readonly number[]): Float64Array {
  const { operators, derivatives } = cellOf(kind);
  const count = derivatives.length;
  const rows = new Float64Array(2 * count * widths.length);
  for (const [m, factor] of coefficients.entries()) {
    for (const row of [0, 1]) {
      for (const [k, exact] of operators[m + row].entries()) {
        const [weight, power] = [factor * toNumber(exact), derivatives[k] - m - row];
        for (let cell = 0; cell < widths.length; cell++)
          rows[(2 * cell + row) * count + k] += weight * widths[cell] ** power;
      }
    }
  }
  return rows;
}
