/** Exact integrals of exp(−u·t)·t^i·log(t)^m over the positive axis. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factorial, smallFactors } from "../../algebra/integer.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";
import { LOG, T } from "./hierarchy.js";

const { zero, one, of } = RationalFunction;

export const EULER_GAMMA = "EulerGamma";

/** The logarithm of a positive value; that of a fraction is written with the logarithms of primes. */
export function logarithmOf(value: RationalFunction): RationalFunction {
  const log = (argument: Expr): RationalFunction => normalForm(expr.call("log", [argument]));
  const fraction = value.toRational();
  if (!fraction) return log(toExpr(value));
  const [above, below] = [fraction.numerator, fraction.denominator].map((whole) =>
    RationalFunction.sum([...smallFactors(whole)].map(([prime, count]) => log(toExpr(of(prime))).mul(of(count)))),
  );
  return above.sub(below);
}

/** ζ(k), by (n + 1/2)·ζ(2n) = Σ ζ(2i)·ζ(2n − 2i) where k is even. */
function zetaValues(last: number): RationalFunction[] {
  const values = [zero, zero, RationalFunction.variable("pi").pow(2).div(of(6))];
  for (let k = 3; k <= last; k++) {
    const products = range(k >> 1)
      .slice(1)
      .map((i) => values[2 * i].mul(values[k - 2 * i]));
    values[k] =
      k % 2 === 1 ? normalForm(expr.call("zeta", [expr.number(k)])) : RationalFunction.sum(products).mul(of(2, k + 1));
  }
  return values;
}

/**
 * ∫ exp(−rate·t)·integrand dt for a Laurent polynomial in t and log t; undefined if it diverges at the origin.
 * The integral of t^i·log(t)^m is m! times the coefficient of ε^m in
 * rate^(−i−1)·∏ₖ₌₁ⁱ (k + ε)·exp(−(γ + log rate)·ε + Σ ζ(k)·(−ε)^k/k).
 */
export function integrateRadial(
  integrand: RationalFunction,
  rate: RationalFunction = one,
): RationalFunction | undefined {
  if (integrand.denominator.has(T)) return undefined;
  if (integrand.isZero()) return zero;
  const length = integrand.numerator.degree(LOG) + 1;
  const exponents = zetaValues(length).with(1, RationalFunction.variable(EULER_GAMMA).add(logarithmOf(rate)));
  const constants = Series.of(
    RationalFunction,
    exponents.map((each, k) => each.mul(of((-1) ** k, k || 1))),
    length,
  ).exp();
  const weights = range(length).map((): RationalFunction[] => []);
  let rising = Series.of(RationalFunction, [rate.inverse()], length);
  for (const [i, byPower] of RationalFunction.from(integrand.numerator).coefficientsIn(T).entries()) {
    for (const [m, coefficient] of byPower.coefficientsIn(LOG).entries()) {
      for (let k = 0; k <= m; k++) weights[k].push(coefficient.mul(rising.coefficients[m - k].mul(of(factorial(m)))));
    }
    rising = rising.mul(Series.of(RationalFunction, [of(i + 1).div(rate), rate.inverse()], length));
  }
  const total = RationalFunction.sum(
    weights.map((list, k) => RationalFunction.sum(list).mul(constants.coefficients[k])),
  );
  return total.div(RationalFunction.from(integrand.denominator));
}

const ZETA_TERMS = 2000;

/** A formula with γ and the values of ζ as numbers. The tail of ζ is taken from the midpoint rule. */
export function withNumericConstants(formula: Expr): Expr {
  return expr.rewrite(formula, (node) => {
    if (node === expr.symbol(EULER_GAMMA)) return expr.number(0.5772156649015329);
    if (node.kind !== "call" || node.name !== "zeta" || node.args[0].kind !== "number") return undefined;
    const k = node.args[0].value.toNumber();
    const tail = (ZETA_TERMS + 0.5) ** (1 - k) / (k - 1);
    return expr.number(range(ZETA_TERMS).reduce((sum, i) => sum + (ZETA_TERMS - i) ** -k, tail));
  });
}
