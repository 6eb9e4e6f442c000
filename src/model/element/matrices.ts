/** The exact matrix of a quadratic form on the shape functions of an element. */
import { product } from "../../algebra/field.js";
import { integrateByRule, integratePolynomial, type Rule } from "../../algebra/integration.js";
import { checkDeadline } from "../../algebra/limits.js";
import { determinant, inverse, mapMatrix, multiply, solve, transpose } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Jet } from "../jets.js";
import {
  type Cell,
  type DegreeOfFreedom,
  type ExactMatrix,
  NATURAL,
  type QuadraticForm,
  type Quadrature,
} from "./element.js";

/** ∫₋₁¹ of a polynomial along one natural axis, exactly or by a rule. */
export function integrateAlong(value: RationalFunction, axis: number, rule: Rule | undefined): RationalFunction {
  return rule ? integrateByRule(value, NATURAL[axis], rule) : integratePolynomial(value, NATURAL[axis]);
}

/** Kᵢⱼ = ∫ Σ coefficient·(left of Nᵢ)·(right of Nⱼ), so that the energy of the cell is ½·qᵀ·K·q. */
export function matrixOfForm(
  form: QuadraticForm,
  dofs: readonly DegreeOfFreedom[],
  cell: Cell,
  quadrature: Quadrature,
): ExactMatrix {
  const terms = inNaturalDerivatives(form, cell);
  const integral = lineIntegrals(quadrature);
  const entry = (row: DegreeOfFreedom, column: DegreeOfFreedom): RationalFunction => {
    checkDeadline();
    const own = terms.filter(({ left, right }) => left.field === row.field && right.field === column.field);
    const parts = own.map(({ left, right, coefficient }) => {
      const products = row.products.flatMap((first) =>
        column.products.map((second) =>
          product(
            RationalFunction,
            first.map((factor, axis) => integral(axis, factor, left.orders[axis], second[axis], right.orders[axis])),
          ),
        ),
      );
      return coefficient.mul(RationalFunction.sum(products));
    });
    return RationalFunction.sum(parts);
  };
  const lower = dofs.map((row, i) => dofs.slice(0, i + 1).map((column) => entry(row, column)));
  return dofs.map((_, i) => dofs.map((_, j) => lower[Math.max(i, j)][Math.min(i, j)]));
}

export function sumOfMatrices(matrices: readonly ExactMatrix[]): ExactMatrix {
  return mapMatrix(matrices[0], (_, i, j) => RationalFunction.sum(matrices.map((matrix) => matrix[i][j])));
}

/** first − factor·second. */
export function pencilOf(first: ExactMatrix, factor: RationalFunction, second: ExactMatrix): ExactMatrix {
  return mapMatrix(first, (entry, i, j) => entry.sub(factor.mul(second[i][j])));
}

/** Tᵀ·A·T. */
export function congruent(matrix: ExactMatrix, change: ExactMatrix): ExactMatrix {
  return multiply(RationalFunction, transpose(change), multiply(RationalFunction, matrix, change));
}

export function submatrix(matrix: ExactMatrix, rows: readonly number[], columns = rows): ExactMatrix {
  return rows.map((i) => columns.map((j) => matrix[i][j]));
}

/** A_kk − A_kd·A_dd⁻¹·A_dk on the kept indices k; undefined if the dropped unknowns d cannot be solved for. */
export function condensed(matrix: ExactMatrix, kept: readonly number[]): ExactMatrix | undefined {
  const dropped = [...matrix.keys()].filter((index) => !kept.includes(index));
  if (dropped.length === 0) return submatrix(matrix, kept);
  const response = solve(RationalFunction, submatrix(matrix, dropped), submatrix(matrix, dropped, kept));
  const relief = response && multiply(RationalFunction, submatrix(matrix, kept, dropped), response);
  return relief && pencilOf(submatrix(matrix, kept), RationalFunction.one, relief);
}

interface NaturalJet {
  readonly field: string;
  /** How often it is differentiated along each natural axis. */
  readonly orders: readonly number[];
}

/** The form in derivatives by ξ and η, times the Jacobian determinant: ∂/∂xᵢ = Σⱼ (J⁻¹)ⱼᵢ·∂/∂ξⱼ. */
function inNaturalDerivatives(
  form: QuadraticForm,
  { jacobian }: Cell,
): { left: NaturalJet; right: NaturalJet; coefficient: RationalFunction }[] {
  const names = NATURAL.slice(0, jacobian.length);
  const partials = transpose(inverse(RationalFunction, jacobian) ?? []).map((row) =>
    RationalFunction.sum(row.map((entry, axis) => entry.mul(RationalFunction.variable(names[axis])))),
  );
  const expand = ({ variables }: Jet): { exponents: number[]; coefficient: RationalFunction }[] =>
    variables.reduce((total, axis) => total.mul(partials[axis === "x" ? 0 : 1]), RationalFunction.one).collect(names);
  const scale = determinant(RationalFunction, jacobian);
  return form.flatMap(({ left, right, coefficient }) =>
    expand(left).flatMap((first) =>
      expand(right).map((second) => ({
        left: { field: left.unknown, orders: first.exponents },
        right: { field: right.unknown, orders: second.exponents },
        coefficient: product(RationalFunction, [coefficient, scale, first.coefficient, second.coefficient]),
      })),
    ),
  );
}

type LineIntegral = (axis: number, f: RationalFunction, m: number, g: RationalFunction, n: number) => RationalFunction;

/** ∫ f⁽ᵐ⁾·g⁽ⁿ⁾ along an axis. Tensor products share their factors, so each integral is computed once. */
function lineIntegrals(quadrature: Quadrature): LineIntegral {
  const numbers = new Map<RationalFunction, number>();
  const numberOf = (factor: RationalFunction): number => {
    if (!numbers.has(factor)) numbers.set(factor, numbers.size);
    return numbers.get(factor) ?? 0;
  };
  const derivative = (value: RationalFunction, axis: number, order: number): RationalFunction =>
    order === 0 ? value : derivative(value.derivative(NATURAL[axis]), axis, order - 1);
  const known = new Map<string, RationalFunction>();
  return (axis, f, m, g, n) => {
    const key = [axis, numberOf(f), m, numberOf(g), n].join();
    const value =
      known.get(key) ?? integrateAlong(derivative(f, axis, m).mul(derivative(g, axis, n)), axis, quadrature?.[axis]);
    known.set(key, value);
    return value;
  };
}
