/** The speeds of the waves of a balance law: the λ with det(∂(Fc·n)/∂u − λ·∂U/∂u) = 0. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factor, squareFreeFactors } from "../../algebra/factor.js";
import { characteristicCoefficients, type Matrix, mapMatrix, solve } from "../../algebra/matrix.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { BalanceLaw } from "../../model/balance-law.js";

const EIGENVALUE = "#lambda";

/** A = ∂U/∂u and B = ∂(Fc·n)/∂u. An equation without a time derivative counts as conserving its own unknown. */
export function jacobiansOf({ unknowns, equations }: BalanceLaw, normal: readonly Expr[]): [Expr[][], Expr[][]] {
  const gradient = (formula: Expr): Expr[] => unknowns.map((name) => differentiate(formula, expr.symbol(name)));
  return [
    equations.map(({ density }, k) => gradient(density === expr.zero ? expr.symbol(unknowns[k]) : density)),
    equations.map(({ convective }) => gradient(expr.dot(convective, normal))),
  ];
}

/**
 * The distinct speeds along `normal`, from the linear and quadratic factors of the characteristic polynomial;
 * undefined if it has any other. A large system can take long: call it inside `attempt`.
 */
export function waveSpeeds(law: BalanceLaw, normal: readonly Expr[]): Expr[] | undefined {
  const [storage, transport] = jacobiansOf(law, normal);
  if (law.unknowns.length === 1) return [expr.quotient(transport[0][0], storage[0][0])];
  const matrix = solve(RationalFunction, mapMatrix(storage, normalForm), mapMatrix(transport, normalForm));
  if (!matrix) return undefined;
  const parts = characteristicFactors(matrix);
  return parts.some((coefficients) => coefficients.length > 3) ? undefined : parts.flatMap(rootsOf);
}

/** The distinct irreducible factors of det(λ − matrix), each as its coefficients in λ, ascending. */
export function characteristicFactors(matrix: Matrix<RationalFunction>): Polynomial[][] {
  const lambda = RationalFunction.variable(EIGENVALUE);
  const terms = characteristicCoefficients(RationalFunction, matrix).map((each, k) => each.mul(lambda.pow(k)));
  const factors = factor(RationalFunction.sum(terms).numerator).factors.map((each) => each.factor);
  return factors.filter((each) => each.has(EIGENVALUE)).map((each) => each.coefficientsIn(EIGENVALUE));
}

/** The roots of c + b·λ or of c + b·λ + a·λ², with the squares taken out of the discriminant. */
function rootsOf([c, b, a]: readonly Polynomial[]): Expr[] {
  if (!a) return [toExpr(RationalFunction.from(c.neg(), b))];
  const twice = a.scale(Rational.of(2));
  const { constant, factors } = squareFreeFactors(b.mul(b).sub(twice.mul(c).scale(Rational.of(2))));
  const outside = factors.reduce((total, each) => total.mul(each.factor.pow(each.multiplicity >> 1)), Polynomial.one);
  const inside = factors.filter(({ multiplicity }) => multiplicity % 2 === 1).map((each) => each.factor);
  const scale = RationalFunction.from(outside, twice);
  const size = scale.numerator.content().div(scale.denominator.content());
  const radicand = expr.product(
    expr.number(constant.mul(size).mul(size)),
    ...inside.map((each) => toExpr(RationalFunction.from(each))),
  );
  const spread = expr.product(toExpr(scale.scale(size.inverse())), expr.call("sqrt", [radicand]));
  const middle = toExpr(RationalFunction.from(b.neg(), twice));
  return [expr.difference(middle, spread), expr.sum(middle, spread)];
}

const SQUARINGS = 4;
/** Keeps the bound differentiable where no wave moves. */
const TINY: Expr = expr.number(1e-100);

/** (tr M³²)^(1/32) for M = A⁻¹·B. With m real speeds it lies between the largest |λ| and m^(1/32) times that. */
export function speedBound(law: BalanceLaw, normal: readonly Expr[]): Expr {
  const matrix = eliminated(...jacobiansOf(law, normal));
  const traceOfSquare = (m: Matrix<Expr>): Expr =>
    expr.sum(TINY, expr.call("abs", [expr.sum(...m.map((row, i) => expr.dot(row, columnOf(m, i))))]));
  const scale = expr.call("sqrt", [traceOfSquare(matrix)]);
  let power = mapMatrix(matrix, (entry) => expr.quotient(entry, scale));
  for (let k = 0; k < SQUARINGS; k++) {
    const base = power;
    power = mapMatrix(base, (_, i, j) => expr.dot(base[i], columnOf(base, j)));
  }
  return expr.product(scale, expr.power(traceOfSquare(power), 2 ** -(SQUARINGS + 1)));
}

function columnOf(matrix: Matrix<Expr>, j: number): Expr[] {
  return matrix.map((row) => row[j]);
}

/** A⁻¹·B by Gauss–Jordan elimination on the diagonal, as unexpanded formulas. */
function eliminated(a: Matrix<Expr>, b: Matrix<Expr>): Expr[][] {
  let rows = a.map((row, i) => [...row, ...b[i]]);
  for (const k of range(a.length)) {
    const pivotRow = rows[k].map((entry) => expr.quotient(entry, rows[k][k]));
    rows = rows.map((row, i) =>
      i === k ? pivotRow : row.map((entry, j) => expr.difference(entry, expr.product(row[k], pivotRow[j]))),
    );
  }
  return rows.map((row) => row.slice(a.length));
}
