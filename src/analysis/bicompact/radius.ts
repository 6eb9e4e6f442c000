/** The spectral radius of the factorised iteration for transport, in exact arithmetic. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { product } from "../../algebra/field.js";
import { characteristicCoefficients, solve } from "../../algebra/matrix.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { cellRows } from "./cells.js";

const { zero, one, variable } = RationalFunction;
const THETA = "theta";

export interface IterationRadius {
  /** ρ², in theta = 1 + σ·g/D and kappa_x = |a_x|·g/dx, …, where g is the step of a stage. */
  readonly square: RationalFunction;
  /** Proved for theta ≥ 1 and positive kappas, by the signs of the coefficients of a polynomial. */
  readonly isBelowOne: boolean;
}

/**
 * The iteration matrix is block triangular. A block has the eigenvalues 1 − (1 + Σ(p_d − 1))/∏p_d, where
 * p_d = θ + κ_d·j and j = m ± i·√w is either eigenvalue of M⁻¹·G on the unknowns that a cell solves for.
 */
export function iterationRadius(axes: readonly string[]): IterationRadius {
  const [mass, gradient] = [[one], [zero, one]].map((each) => cellRows("means", each, one).map((row) => row.slice(1)));
  const [norm, trace] = characteristicCoefficients(RationalFunction, solve(RationalFunction, mass, gradient) ?? []);
  const middle = trace.div(RationalFunction.of(-2));
  const spread = norm.sub(middle.pow(2));
  const squaredModulus = (value: RationalFunction): RationalFunction => {
    const terms = value.coefficientsIn("w").map((term, power) => term.mul(spread.neg().pow(power >> 1)));
    const [real, imaginary] = [0, 1].map((odd) => RationalFunction.sum(terms.filter((_, power) => power % 2 === odd)));
    return real.pow(2).add(spread.mul(imaginary.pow(2)));
  };
  const factorsFor = (signs: readonly number[]): RationalFunction[] =>
    axes.map((axis, k) => {
      const root = middle.add(variable("w").mul(RationalFunction.of(signs[k])));
      return variable(THETA).add(variable(`kappa_${axis}`).mul(root));
    });
  const patterns = cartesianProduct(range(axes.length).map(() => [1, -1]));
  const [largest, ...others] = patterns.map(factorsFor).map((factors) => {
    const unsplit = one.add(RationalFunction.sum(factors.map((factor) => factor.sub(one))));
    return squaredModulus(product(RationalFunction, factors).sub(unsplit));
  });
  const denominator = product(RationalFunction, factorsFor(patterns[0]).map(squaredModulus));
  const gaps = [denominator.sub(largest), ...others.map((other) => largest.sub(other))].map(
    (gap) => gap.at(THETA, one.add(variable(THETA))).numerator,
  );
  return {
    square: largest.div(denominator),
    isBelowOne:
      !gaps[0].isZero() && gaps.every((gap) => gap.terms().every(({ coefficient }) => coefficient.sign() > 0)),
  };
}

/** ρ for the Courant numbers κ of a stage and its σ·g. */
export function radiusAt(kappas: readonly number[], absorbed: number): number {
  const axes = kappas.map((_, k) => `${k}`);
  const values = new Map(kappas.map((kappa, k) => [`kappa_${k}`, kappa])).set(THETA, 1 + absorbed / kappas.length);
  return Math.sqrt(Math.max(0, toNumber(iterationRadius(axes).square, values)));
}

/** The speed-up of the wavefront on p threads with n rows, or blocks of rows: S = p/(1 + (p − 1)/n). */
export function wavefrontSpeedUp(threads: number, rows: number): number {
  return threads / (1 + (threads - 1) / rows);
}
