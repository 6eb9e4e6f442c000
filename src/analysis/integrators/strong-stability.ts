/**
 * The SSP coefficient: the largest r for which (I + r·T)⁻¹·S and r·(I + r·T)⁻¹·T have no negative entry, where the
 * stages and the new value are S·y + dt·T·f (Kraaijevanger; Spijker). The r that pass form an interval from 0.
 */

import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { attempt } from "../../algebra/limits.js";
import { type Matrix, mapMatrix, multiply } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { Series } from "../../algebra/series.js";
import type { GeneralLinear } from "../../model/integrator.js";
import { DenseLU } from "../../numerics/dense.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { bisect } from "../../numerics/scalar.js";
import type { Uncertain } from "./precision.js";
import { determinantSeries, inPowersOfZ, Z } from "./stability-polynomial.js";

/** `exact` is there if the value was proved; it is null for an unbounded one. */
export interface SspCoefficient {
  readonly value: number;
  readonly exact?: RealAlgebraic | null;
}

const UNBOUNDED = 2 ** 24;
const ROUNDING = 1e-14;
const SECONDS = 5;

/** [T S]. */
function arraysOf({ stages, update }: GeneralLinear): Matrix<RationalFunction> {
  return [...stages, update].map(({ past, slopes }) => [...slopes, RationalFunction.zero, ...past]);
}

/** Of a method without free parameters and without unused stages. */
export function sspCoefficient(method: Uncertain<GeneralLinear>): SspCoefficient {
  const exact = arraysOf(method.value);
  const arrays = method.map((each) => mapMatrix(arraysOf(each), (value) => toNumber(value)));
  if (!startsPositive(arrays.value)) return { value: 0, exact: RealAlgebraic.of(Rational.zero) };
  const passes = (r: number): boolean => {
    const entries = arrays.map((each) => convexWeights(each, r));
    return entries.value.every(
      (value, k) => value >= -ROUNDING || -value <= ROUNDING + entries.spread((list) => list[k]),
    );
  };
  let [low, high] = [0, 1];
  for (; high <= UNBOUNDED && passes(high); high *= 2) low = high;
  const value = high > UNBOUNDED ? Number.POSITIVE_INFINITY : bisect(passes, low, high, 60).inside;
  const proved = method.count === 0 ? attempt(SECONDS, () => exactCoefficient(exact, value)) : undefined;
  return proved === undefined ? { value } : { value: proved?.toNumber() ?? Number.POSITIVE_INFINITY, exact: proved };
}

/** Small r pass if and only if [T S] has no negative entry and T·[T S] is zero wherever [T S] is. */
function startsPositive(arrays: Matrix<number>): boolean {
  return arrays.every((row) =>
    row.every((value, j) => value > 0 || (value === 0 && arrays.every((other, k) => row[k] * other[j] === 0))),
  );
}

/** The entries of (I + r·T)⁻¹·[r·T S]. */
function convexWeights(arrays: Matrix<number>, r: number): number[] {
  const size = arrays.length;
  try {
    const factors = new DenseLU(size).factor(
      arrays.flatMap((row, i) => range(size).map((j) => Number(i === j) + r * row[j])),
    );
    return arrays[0].flatMap((_, j) => {
      const column = Float64Array.from(arrays, (row) => (j < size ? r : 1) * row[j]);
      factors.solve(column);
      return [...column];
    });
  } catch (error) {
    if (error instanceof SingularMatrixError) return [Number.NaN];
    throw error;
  }
}

/** Confirms an estimate: all entries are nonnegative at a root of one of them, and that one is negative just beyond. */
function exactCoefficient(arrays: Matrix<RationalFunction>, estimate: number): RealAlgebraic | null | undefined {
  const minusT = arrays.map((row) => row.slice(0, arrays.length).map((value) => value.neg()));
  const determinant = determinantSeries(minusT);
  const powers = [arrays];
  while (powers.length < arrays.length) powers.push(multiply(RationalFunction, minusT, powers[powers.length - 1]));
  const entries = mapMatrix(arrays, (_, i, j) =>
    determinant.mul(
      new Series(
        RationalFunction,
        powers.map((power) => power[i][j]),
      ),
    ),
  );
  const distinct = new Map(
    [determinant, ...entries.flat()]
      .map(({ coefficients }) => inPowersOfZ(coefficients).numerator)
      .map((each) => [`${each}`, each]),
  );
  const polynomials = [...distinct.values()];
  const negativeAt = (r: RealAlgebraic | Rational): Polynomial[] =>
    polynomials.filter((each) => AlgebraicPoint.empty.with(Z, r).sign(each) < 0);
  const suspects = Number.isFinite(estimate)
    ? negativeAt(Rational.fromNumber(Number((1.01 * estimate).toPrecision(4))))
    : polynomials;
  const roots = AlgebraicPoint.empty.roots(Polynomial.variable(Z), ...suspects).filter((root) => root.sign() >= 0);
  const limit = roots.find((root, k) => negativeAt(RealAlgebraic.between(root, roots[k + 1])).length > 0);
  if (!limit) return Number.isFinite(estimate) ? undefined : null;
  return negativeAt(limit).length === 0 ? limit : undefined;
}
