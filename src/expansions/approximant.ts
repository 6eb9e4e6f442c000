/** Algebraic approximants: a polynomial equation Σ C·z^i·Y^k = 0 that a series Y(z) satisfies as far as it is known. */
import { cartesianProduct, range } from "../algebra/combinatorics.js";
import { factor } from "../algebra/factor.js";
import { formatCollected } from "../algebra/format.js";
import { gcd } from "../algebra/integer.js";
import { Polynomial } from "../algebra/polynomial.js";
import { Rational } from "../algebra/rational.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { Series } from "../algebra/series.js";
import { type SparseVector, sparseNullSpace } from "../algebra/sparse-null-space.js";
import type { Heading } from "../model/heading.js";

export const FUNCTION = "Y";
const USUAL_DEGREE = 4;
const MAX_UNKNOWNS = 40;

export interface Approximant {
  /** In `Y` and the variable; the equation sets it to zero. */
  readonly polynomial: string;
  /** What `Y` stands for. */
  readonly of: string;
  /** The number of coefficients that were used to find it, and of those beyond that it reproduces. */
  readonly fitted: number;
  readonly confirmed: number;
}

export interface SeriesApproximant extends Heading {
  readonly kind: "approximant";
  readonly approximant: Approximant | null;
}

export interface Fit {
  readonly polynomial: Polynomial;
  readonly fitted: number;
  readonly confirmed: number;
}

/** The exponents (i, k) of an ansatz. */
type Shape = readonly (readonly number[])[];

/**
 * The irreducible equation with the fewest unknowns that spare coefficients confirm. Failing that, the one that uses up
 * the coefficients, of the given degree in Y or else Padé's. A series in a power of z is taken as one in that power.
 */
export function fitApproximant(all: readonly Rational[], variable: string, degree?: number): Fit | undefined {
  const stride = Number(all.reduce((common, value, k) => (value.isZero() ? common : gcd(common, BigInt(k))), 0n)) || 1;
  const series = new Series(
    Rational,
    all.filter((_, k) => k % stride === 0),
  );
  const powers = [Series.of(Rational, [Rational.one], series.length)];
  while (powers.length <= (degree ?? USUAL_DEGREE)) powers.push(series.mul(powers[powers.length - 1]));
  const fit = (shape: Shape): Fit | undefined => {
    const entry = (row: number, [i, k]: readonly number[]): Rational =>
      powers[k].coefficients[row - i] ?? Rational.zero;
    const rows = range(series.length).map(
      (row) =>
        new Map(
          shape.map((term, column) => [column, entry(row, term)] as const).filter(([, value]) => !value.isZero()),
        ),
    );
    // Leading rows may depend on each other, and then further coefficients go into the fit.
    const spaceOf = (count: number): SparseVector<Rational>[] =>
      sparseNullSpace(
        Rational,
        rows.slice(0, count).map((row) => new Map(row)),
        shape.length,
      );
    let fitted = shape.length - 1;
    let space = spaceOf(fitted);
    while (space.length > 1 && fitted < series.length) space = spaceOf(++fitted);
    const [solution, second] = space;
    const residual = (row: number): Rational =>
      [...solution].reduce((sum, [column, c]) => sum.add(c.mul(entry(row, shape[column]))), Rational.zero);
    if (second || range(series.length).some((row) => !residual(row).isZero())) return undefined;
    const terms = [...solution].map(([column, coefficient]) => ({
      coefficient,
      powers: new Map([
        [variable, stride * shape[column][0]],
        [FUNCTION, shape[column][1]],
      ]),
    }));
    const polynomial = Polynomial.fromTerms(terms).primitive();
    const { factors } = factor(polynomial);
    const isProper = factors.length === 1 && factors[0].multiplicity === 1 && polynomial.has(FUNCTION);
    return isProper ? { polynomial, fitted, confirmed: series.length - fitted } : undefined;
  };
  const shapes = shapesUpTo(
    Math.min(series.length + 1, MAX_UNKNOWNS),
    degree ? [degree] : range(USUAL_DEGREE).map((k) => k + 1),
  );
  const lastResort = shapes.filter(
    (shape) => shape.length > series.length && (degree || shape.every(([, k]) => k <= 1)),
  );
  for (const shape of [...shapes.filter(({ length }) => length <= series.length), ...lastResort]) {
    const found = fit(shape);
    if (found) return found;
  }
  return undefined;
}

/** Bounds on the degree in z and on the total degree; for Padé's case, on numerator and denominator. Fewest terms first. */
function shapesUpTo(most: number, degrees: readonly number[]): Shape[] {
  const shapes = degrees.flatMap((degree) =>
    cartesianProduct([range(most), range(degree === 1 ? 3 : degree + 1)]).map(([top, cut]) => {
      const box = cartesianProduct([range(top + 1), range(degree + 1)]);
      if (degree === 1) return box.filter(([i, k]) => i < top || cut !== k + 1);
      return box.filter(([i, k]) => i + k <= top + degree - cut);
    }),
  );
  const full = shapes.filter((shape) => shape.length <= most && shape.some(([, k]) => degrees.includes(k) && k > 0));
  return [...new Map(full.map((shape) => [shape.join(" "), shape])).values()].sort((a, b) => a.length - b.length);
}

export function describeFit({ polynomial, fitted, confirmed }: Fit, of: string): Approximant {
  return { polynomial: formatCollected(RationalFunction.from(polynomial), [FUNCTION]), of, fitted, confirmed };
}
