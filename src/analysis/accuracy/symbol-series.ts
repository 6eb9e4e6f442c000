/**
 * The modified equation of a linear scheme with constant coefficients and one unknown, from its characteristic
 * polynomial: with each shift written as exp(dx·∂x), ∂t is log(g)/dt for the physical root g.
 */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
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

/** The terms of u_t with up to so many derivatives; undefined if the physical root at kh = 0 is not known in closed form. */
export function symbolSeries(scheme: Scheme, symbol: FourierSymbol, derivatives: number): Term[] | undefined {
  const coefficients = coefficientSeries(symbol, derivatives + 1);
  const rate = symbol.time === "discrete" ? logarithmOfRoot(coefficients) : growthRate(coefficients);
  if (!rate) return undefined;
  const { axes, parameters, continuous, stride } = scheme;
  const perStep = RationalFunction.variable("dt").scale(Rational.of(stride)).inverse();
  const steps = axes.map((axis) => resolve(expr.symbol(stepOf(axis)), parameters));
  return rate.flatMap((part, count) =>
    part.collect(axes.map(shiftVariable)).map(({ exponents, coefficient }) => {
      const variables = axes.flatMap((axis, k) => new Array<string>(exponents[k]).fill(axis));
      const size = steps.reduce((total, step, k) => total.mul(step.pow(exponents[k])), perStep);
      const factor = Polynomial.variable(jetName({ unknown: continuous.unknowns[0], variables }));
      return { factor, derivatives: count, coefficient: coefficient.mul(size) };
    }),
  );
}

/** The coefficient of each power of the root as a series in the number of derivatives. The shift's name now stands for dx·∂x. */
function coefficientSeries({ polynomial, axes }: FourierSymbol, length: number): Series<Polynomial>[] {
  const shifts = axes.map(shiftVariable);
  const centre = shifts.map((shift) => polynomial.degree(shift) >> 1);
  return polynomial.coefficientsIn(ROOT).map((coefficient) => {
    const points = coefficient.collect(shifts);
    const moment = (counts: readonly number[]): Polynomial => {
      const weighted = points.map(({ exponents, coefficient: weight }) =>
        weight.scale(
          Rational.of(counts.reduce((all, count, k) => all * BigInt(exponents[k] - centre[k]) ** BigInt(count), 1n)),
        ),
      );
      const divisor = counts.reduce((all, count) => all * factorial(count), 1n);
      return Polynomial.sum(weighted).mul(
        Polynomial.monomial(new Map(shifts.map((shift, k) => [shift, counts[k]])), Rational.of(1, divisor)),
      );
    };
    return new Series(
      Polynomial,
      range(length).map((total) => Polynomial.sum(multiIndices(axes.length, total).map(moment))),
    );
  });
}

function unscaled({ series, scale }: Scaled): RationalFunction[] {
  return series.coefficients.map((coefficient, k) => RationalFunction.from(coefficient, scale.pow(k)));
}

/** log(f/f(0)). */
function logarithm(series: Series<Polynomial>): RationalFunction[] {
  const scale = series.coefficients[0];
  const monic = series.map((coefficient, k) =>
    k === 0 ? Polynomial.one : reduceRadicals(coefficient.mul(scale.pow(k - 1))),
  );
  return unscaled({ series: monic.log(), scale });
}

function logarithmOfRoot(coefficients: readonly Series<Polynomial>[]): RationalFunction[] | undefined {
  const [old, next] = coefficients;
  if (coefficients.length === 2) {
    if (old.valuation() > 0 || next.valuation() > 0) return undefined;
    const start = RationalFunction.from(old.coefficients[0].neg(), next.coefficients[0]);
    const [top, bottom] = [logarithm(old), logarithm(next)];
    return top.map((part, k) => (k === 0 ? normalForm(expr.call("log", [toExpr(start)])) : part.sub(bottom[k])));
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

function growthRate(coefficients: readonly Series<Polynomial>[]): RationalFunction[] | undefined {
  if (coefficients.length === 2 && coefficients[1].valuation() === 0) {
    const [top, bottom] = coefficients.map(
      (series) =>
        new Series(
          RationalFunction,
          series.coefficients.map((each) => RationalFunction.from(each)),
        ),
    );
    return [...top.neg().div(bottom).coefficients];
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
