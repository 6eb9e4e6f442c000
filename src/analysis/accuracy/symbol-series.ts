/**
 * The modified equation of a linear scheme with constant coefficients and one unknown, from its characteristic
 * polynomial: with each shift written as exp(dx·∂x), ∂t is log(g)/dt for the physical root g.
 */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { lcm } from "../../algebra/gcd.js";
import { binomial, factorial } from "../../algebra/integer.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { liftRoot, Series } from "../../algebra/series.js";
import { jetName, stepOf } from "../../model/jets.js";
import { resolve } from "../../model/parameters.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { type FourierSymbol, ROOT, shiftVariable } from "../fourier/symbol.js";
import type { Term } from "./terms.js";

/** A series of polynomials whose k-th coefficient is still to be divided by scale^k. It keeps fractions out of the arithmetic. */
interface Scaled {
  readonly series: Series<Polynomial>;
  readonly scale: Polynomial;
}

/** A numerator and a denominator, not yet cancelled. */
type Fraction = readonly [Polynomial, Polynomial];

/** The terms of u_t with up to so many derivatives; undefined if the physical root at kh = 0 is not known in closed form. */
export function symbolSeries(scheme: Scheme, symbol: FourierSymbol, derivatives: number): Term[] | undefined {
  const coefficients = coefficientSeries(symbol, derivatives + 1);
  const rate = symbol.time === "discrete" ? logarithmOfRoot(coefficients) : growthRate(coefficients);
  if (!rate) return undefined;
  const { axes, parameters, continuous, stride } = scheme;
  const timeStep = Polynomial.variable("dt").scale(Rational.of(stride));
  const steps = axes.map((axis) => resolve(expr.symbol(stepOf(axis)), parameters).numerator);
  return rate.flatMap(([top, bottom], count) =>
    top.collect(axes.slice(1).map(shiftVariable)).map(({ exponents: later, coefficient }) => {
      const exponents = [later.reduce((rest, exponent) => rest - exponent, count), ...later];
      const variables = axes.flatMap((axis, k) => new Array<string>(exponents[k]).fill(axis));
      const size = steps.reduce((total, step, k) => total.mul(step.pow(exponents[k])), Polynomial.one);
      const factor = Polynomial.variable(jetName({ unknown: continuous.unknowns[0], variables }));
      return {
        factor,
        derivatives: count,
        coefficient: RationalFunction.from(coefficient.mul(size), bottom.mul(timeStep)),
      };
    }),
  );
}

/**
 * The coefficient of each power of the root as a series in the number of derivatives. A shift's name now stands for
 * dy·∂y or dz·∂z. The power of dx·∂x follows from theirs, so it is left out.
 */
function coefficientSeries({ polynomial, axes }: FourierSymbol, length: number): Series<Polynomial>[] {
  const shifts = axes.map(shiftVariable);
  const centre = shifts.map((shift) => polynomial.degree(shift) >> 1);
  return polynomial.coefficientsIn(ROOT).map((coefficient) => {
    // The k-th coefficient is Σ weight·(offset·∂)^k/k! over the points of the stencil.
    const points = coefficient.collect(shifts).map(({ exponents, coefficient: weight }) => {
      const terms = shifts.map((shift, k) =>
        Polynomial.variable(shift, Math.min(k, 1)).scale(Rational.of(exponents[k] - centre[k])),
      );
      return { weight, offset: Polynomial.sum(terms) };
    });
    const moving = points.filter(({ offset }) => !offset.isZero());
    const moment = (k: number): Polynomial => {
      if (k === 0) return Polynomial.sum(points.map(({ weight }) => weight));
      if (moving.length === 0) return Polynomial.zero;
      return Polynomial.sumOfProducts(moving.map(({ weight, offset }) => [weight, offset.pow(k)])).scale(
        Rational.of(1, factorial(k)),
      );
    };
    return new Series(Polynomial, range(length).map(moment));
  });
}

function unscaled({ series, scale }: Scaled): Fraction[] {
  return series.coefficients.map((coefficient, k) => [coefficient, scale.pow(k)]);
}

/** f/f(0) with its k-th coefficient times scale^k, for a scale that f(0) divides. */
function normalized(series: Series<Polynomial>, scale: Polynomial): Series<Polynomial> {
  const ratio = scale.div(series.coefficients[0]);
  return series.map((coefficient, k) => {
    if (k === 0) return Polynomial.one;
    return coefficient.isZero() ? coefficient : reduceRadicals(coefficient.mul(scale.pow(k - 1).mul(ratio)));
  });
}

function logarithmOfRoot(coefficients: readonly Series<Polynomial>[]): Fraction[] | undefined {
  if (coefficients.length === 2) {
    const [old, next] = coefficients.map((series) => series.coefficients[0]);
    if (old.isZero() || next.isZero()) return undefined;
    const start = old.neg().equals(next)
      ? RationalFunction.zero
      : normalForm(expr.call("log", [toExpr(RationalFunction.from(old.neg(), next))]));
    const scale = lcm(old, next);
    const [top, bottom] = coefficients;
    const isExplicit = bottom.shift(-1).isZero();
    const logarithm = normalized(top, scale).log();
    const series = isExplicit ? logarithm : logarithm.sub(normalized(bottom, scale).log());
    return unscaled({ series, scale }).with(0, [start.numerator, start.denominator]);
  }
  const aboutOne = coefficients.map((_, j) =>
    coefficients.map((series, l) => series.scale(Polynomial.of(binomial(l, j)))).reduce((a, b) => a.add(b)),
  );
  const root = smallRoot(aboutOne);
  if (!root) return undefined;
  return unscaled({
    ...root,
    series: root.series.map((coefficient, k) => (k === 0 ? Polynomial.one : coefficient)).log(),
  });
}

function growthRate(coefficients: readonly Series<Polynomial>[]): Fraction[] | undefined {
  const [force, mass] = coefficients;
  if (coefficients.length === 2 && mass.valuation() === 0) {
    const scale = mass.coefficients[0];
    const series = force.map((coefficient, k) => coefficient.mul(scale.pow(k)).neg()).div(normalized(mass, scale));
    return unscaled({ series, scale }).map(([top, bottom]) => [top, bottom.mul(scale)]);
  }
  const root = smallRoot(coefficients);
  return root && unscaled(root);
}

/** The root y of Σ pⱼ·y^j that vanishes at kh = 0, if it is simple. With L = p₁(0), y = L·w and ε = L²·η make the equation monic in w. */
function smallRoot(polynomial: readonly Series<Polynomial>[]): Scaled | undefined {
  const slope = polynomial[1].coefficients[0];
  if (!polynomial[0].coefficients[0].isZero() || slope.isZero()) return undefined;
  const monic = polynomial.map((series, j) =>
    series.map((coefficient, k) =>
      j + 2 * k < 2 ? (j === 0 ? Polynomial.zero : Polynomial.one) : coefficient.mul(slope.pow(j + 2 * k - 2)),
    ),
  );
  return { series: liftRoot(monic, Polynomial.zero).scale(slope), scale: slope.pow(2) };
}
