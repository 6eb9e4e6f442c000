/**
 * Symbols at a wavenumber, in twice the digits of a double. A thin beam or arch bends with an energy that is the small
 * difference of its membrane and shear terms, and doubles would leave none of it.
 */
import { range } from "../../algebra/combinatorics.js";
import { power } from "../../algebra/field.js";
import { type Matrix, mapMatrix, multiply, transpose } from "../../algebra/matrix.js";
import { radicalNamed } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type ExactMatrix, type Matrices, PARTIALS } from "../../model/element/element.js";
import { DoubleDouble } from "../../numerics/double-double.js";
import type { NumericElement } from "./numeric.js";
import { turningMatrix } from "./symbol.js";

export type PreciseMatrix = Matrix<DoubleDouble>;

/** The wavenumber along each axis. */
export type Wavevector = readonly number[];

const elementMatrices = new WeakMap<NumericElement, Map<keyof Matrices, PreciseMatrix>>();

/** Σ kₐᵦ·exp(i·k·(pᵦ − pₐ)), per cell. */
export function symbolAt(model: NumericElement, name: keyof Matrices, k: Wavevector): PreciseMatrix {
  const { dofs, unknowns } = model.element;
  const matrix = elementMatrix(model, name);
  const shifts = model.edges.map((edge) =>
    DoubleDouble.turn(edge.reduce((sum, length, axis) => sum + length * k[axis], 0)),
  );
  const phases = dofs.map(({ offsets }) =>
    shifts.reduce((phase, shift, axis) => (offsets[axis] ? phase.mul(shift) : phase), DoubleDouble.one),
  );
  const symbol = range(unknowns).map(() => range(unknowns).map(() => DoubleDouble.zero));
  for (const [i, { unknown: row }] of dofs.entries()) {
    const back = phases[i].conj();
    for (const [j, { unknown: column }] of dofs.entries()) {
      if (!matrix[i][j].isZero()) symbol[row][column] = symbol[row][column].add(matrix[i][j].mul(back).mul(phases[j]));
    }
  }
  return symbol;
}

/** Polynomials in `PARTIALS` at ∂ = i·k. */
export function operatorAt(model: NumericElement, matrix: ExactMatrix, [x, y = 0]: Wavevector): PreciseMatrix {
  return evaluated(model, matrix, new Map([x, y].map((each, axis) => [PARTIALS[axis], DoubleDouble.from(0, each)])));
}

function elementMatrix(model: NumericElement, name: keyof Matrices): PreciseMatrix {
  const known = elementMatrices.get(model) ?? new Map<keyof Matrices, PreciseMatrix>();
  elementMatrices.set(model, known);
  let matrix = known.get(name);
  if (matrix) return matrix;
  matrix = evaluated(model, model.element[name] ?? [], new Map());
  if (model.halfAngle !== undefined) {
    const turning = turningMatrix(DoubleDouble, model.element, ...DoubleDouble.turn(model.halfAngle).parts());
    matrix = multiply(DoubleDouble, transpose(turning), multiply(DoubleDouble, matrix, turning));
  }
  known.set(name, matrix);
  return matrix;
}

/** The doubles of the symbols count as exact, which only moves the problem a little. A radical must obey its equation. */
function evaluated(model: NumericElement, matrix: ExactMatrix, values: Map<string, DoubleDouble>): PreciseMatrix {
  const valueOfName = (name: string): DoubleDouble => {
    let value = values.get(name);
    if (value) return value;
    value = DoubleDouble.from(model.number(RationalFunction.variable(name)));
    const radical = radicalNamed(name);
    if (radical && !value.isZero()) {
      const lower = power(DoubleDouble.one, value, radical.degree - 1);
      const excess = lower.mul(value).sub(radical.radicand.evaluate(DoubleDouble, valueOfName));
      value = value.sub(excess.div(lower.mul(DoubleDouble.from(radical.degree))));
    }
    values.set(name, value);
    return value;
  };
  return mapMatrix(matrix, ({ numerator, denominator }) =>
    numerator.evaluate(DoubleDouble, valueOfName).div(denominator.evaluate(DoubleDouble, valueOfName)),
  );
}
