/** The rows of K in one dimension where the coefficients vary. */
import { toNumber } from "../../../algebra/evaluate.js";
import { cellOf, derivativeOf, POSITION } from "../../../analysis/bicompact/cells.js";
import { compileFunction } from "../../../codegen/compile.js";
import { InputError } from "../../../language/errors.js";
import type { LinearEquation } from "../../../model/bicompact/bicompact.js";
import { gaussLegendre, ruleOn } from "../../../numerics/quadrature.js";
import type { Line } from "../mesh.js";

const GAUSS_POINTS = 4;

/**
 * The means over a cell of E = c·u_x + σ·u − (ν·u_x)_x and of E_x, for the Hermite cubic u. The mean of a derivative is a
 * difference of end values, in which ν′ comes from the parabola through ν at the ends and the middle.
 */
export function variableRows({ axis, nodes, widths }: Line, equation: LinearEquation): Float64Array {
  const formulas = [equation.velocity[0], equation.absorption, equation.diffusivity[0]];
  const [velocity, absorption, diffusivity] = formulas.map((formula) => compileFunction([axis], formula));
  const { basis, derivatives } = cellOf("hermite");
  const rule = ruleOn(gaussLegendre(GAUSS_POINTS), 0, 1);
  const shares = [0, 1, ...rule.nodes];
  const jets = basis.map((cardinal) =>
    shares.map((share) =>
      [0, 1, 2].map((order) => toNumber(derivativeOf(cardinal, order), new Map([[POSITION, share]]))),
    ),
  );
  const rows = new Float64Array(8 * widths.length);
  for (const [cell, h] of widths.entries()) {
    const places = shares.map((share) => nodes[cell] + share * h);
    const [left, middle, right] = [places[0], places[0] + h / 2, places[1]].map((x) => diffusivity(x));
    if (!(Math.min(left, right) >= 0 && middle > 0)) {
      throw new InputError(`the diffusivity is not positive near ${axis} = ${places[0].toPrecision(3)}`);
    }
    const [leftSlope, rightSlope] = [(4 * middle - 3 * left - right) / h, (left + 3 * right - 4 * middle) / h];
    for (const [k, unit] of jets.entries()) {
      const jet = unit.map((orders) => orders.map((value, order) => value * h ** (derivatives[k] - order)));
      const carried = places.map((x, p) => velocity(x) * jet[p][1] + absorption(x) * jet[p][0]);
      const mean = rule.weights.reduce((total, weight, p) => total + weight * carried[2 + p], 0);
      const atLeft = carried[0] - leftSlope * jet[0][1] - left * jet[0][2];
      const atRight = carried[1] - rightSlope * jet[1][1] - right * jet[1][2];
      rows[8 * cell + k] = mean - (right * jet[1][1] - left * jet[0][1]) / h;
      rows[8 * cell + 4 + k] = (atRight - atLeft) / h;
    }
  }
  return rows;
}
