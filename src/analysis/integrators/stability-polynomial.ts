/** The characteristic polynomial Φ(g, z) of a method on y′ = λ·y, or on x″ = λ²·x, with z = λ·dt. */
import { range } from "../../algebra/combinatorics.js";
import { product } from "../../algebra/field.js";
import { contentIn } from "../../algebra/gcd.js";
import { factorial } from "../../algebra/integer.js";
import { characteristicCoefficients, dot, type Matrix, solve } from "../../algebra/matrix.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { hasRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { pseudoRemainder } from "../../algebra/resultant.js";
import { Series } from "../../algebra/series.js";
import type { GeneralLinear, Method, Nystrom } from "../../model/integrator.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import type { Uncertain } from "./precision.js";

/** The variables of Φ. No name of a user's can clash with them. */
export const GROWTH = "#g";
export const Z = "#z";

/** Entry [l][j] is the coefficient of g^l·z^j. */
export type Coefficients = Matrix<RationalFunction>;

type Vector = readonly RationalFunction[];

const { zero, one } = RationalFunction;

/** The coefficients of det(I − z·A), ascending. */
export function determinantSeries(a: Matrix<RationalFunction>): Series<RationalFunction> {
  const length = a.length + 1;
  const isTriangular = a.every((row, i) => row.slice(i + 1).every((entry) => entry.isZero()));
  if (!isTriangular) return new Series(RationalFunction, characteristicCoefficients(RationalFunction, a).reverse());
  const factors = a.flatMap((row, i) =>
    row[i].isZero() ? [] : [Series.of(RationalFunction, [one, row[i].neg()], length)],
  );
  return product(Series.ring(RationalFunction, length), factors);
}

/** det(I − z·A)·(start + z·weights·(I − z·A)⁻¹·input), a polynomial of degree s at most, from the series of the inverse. */
function response(
  a: Matrix<RationalFunction>,
  determinant: Series<RationalFunction>,
  start: RationalFunction,
  weights: Vector,
  input: Vector,
): Vector {
  const terms = [start];
  for (let power = input; terms.length <= a.length; ) {
    const current = power;
    terms.push(dot(RationalFunction, weights, current));
    power = a.map((row) => dot(RationalFunction, row, current));
  }
  return determinant.mul(new Series(RationalFunction, terms)).coefficients;
}

function generalCoefficients({ stages, update }: GeneralLinear): Coefficients {
  const a = stages.map(({ slopes }) => slopes);
  const determinant = determinantSeries(a);
  const older = update.past.map((start, l) =>
    response(
      a,
      determinant,
      start,
      update.slopes,
      stages.map(({ past }) => past[l]),
    ),
  );
  return [...older.reverse().map((row) => row.map((value) => value.neg())), determinant.coefficients];
}

/** det(I − z²·A) and that times the matrix of one step on (x, dt·v), as polynomials in z². */
export function oscillatorMatrix({ a, b, c, positionWeights, drift }: Nystrom): {
  determinant: Vector;
  entries: Vector[];
} {
  const determinant = determinantSeries(a);
  const ones = c.map(() => one);
  const entries = [
    response(a, determinant, one, positionWeights, ones),
    response(a, determinant, drift, positionWeights, c),
    response(a, determinant, zero, b, ones),
    response(a, determinant, one, b, c),
  ];
  return { determinant: determinant.coefficients, entries };
}

/** det(I − z²·A)·(g² − trace·g + determinant). */
function nystromCoefficients(method: Nystrom): Coefficients {
  const { determinant, entries } = oscillatorMatrix(method);
  const [lead, xx, xv, vx, vv] = [determinant, ...entries].map((each) => new Series(RationalFunction, each));
  const inSquare = [xx.mul(vv).sub(xv.mul(vx)).div(lead), xx.add(vv).neg(), lead];
  return inSquare.map(({ coefficients }) => coefficients.flatMap((value, j) => (j === 0 ? [value] : [zero, value])));
}

/** All rows are equally long, and the last begins with 1. An additive method is taken with one λ for all its terms. */
export function stabilityCoefficients(method: Method): Coefficients {
  if (method.family === "multistep") return method.alpha.map((alpha, l) => [alpha, method.beta[l].neg()]);
  return method.family === "nystrom" ? nystromCoefficients(method) : generalCoefficients(asGeneralLinear(method));
}

/** A linear function of the coefficients, by its weight on each. */
type Functional = (l: number, j: number) => Rational;

/** The coefficient of z^power in Φ(e^z, z). */
function defectAt(power: number): Functional {
  return (l, j) => (j > power ? Rational.zero : Rational.of(BigInt(l) ** BigInt(power - j), factorial(power - j)));
}

function apply(functional: Functional, coefficients: Coefficients): RationalFunction {
  return RationalFunction.sum(coefficients.flatMap((row, l) => row.map((value, j) => value.scale(functional(l, j)))));
}

/** The coefficient of z^power in Φ(e^z, z), which vanishes up to the order on linear equations. */
function linearDefect(coefficients: Coefficients, power: number): RationalFunction {
  return apply(defectAt(power), coefficients);
}

/**
 * Stability turns on exact cancellations, which rounding spoils. So whatever holds to the digits given is made to
 * hold exactly, by a change of that size: zero coefficients, the order on y′ = λ·y, and |g| = 1 by symmetry.
 */
export function withoutRoundingErrors(found: Uncertain<Coefficients>): Coefficients {
  if (found.count === 0) return found.value;
  const holds = (functional: Functional): boolean => found.vanishes((each) => apply(functional, each));
  const last = found.value.length - 1;
  const kept = found.value.map((row, l) =>
    row.map((value, j) => (found.vanishes((each) => each[l][j]) ? zero : value)),
  );
  const slots = kept.flatMap((row, l) =>
    row.flatMap((value, j) => (value.isZero() || (l === last && j === 0) ? [] : [{ l, j }])),
  );
  const wanted: Functional[] = [];
  for (const { l, j } of slots.filter((slot) => 2 * slot.l < last)) {
    const mirrors = [1, -1].map(
      (sign): Functional =>
        (row, column) =>
          Rational.of(column !== j ? 0 : row === l ? 1 : row === last - l ? sign : 0),
    );
    wanted.push(...mirrors.filter(holds).slice(0, 1));
  }
  for (let power = 0; power <= slots.length && holds(defectAt(power)); power++) wanted.push(defectAt(power));
  const matrix = wanted.map((functional) => slots.map(({ l, j }) => RationalFunction.constant(functional(l, j))));
  const changes =
    wanted.length > 0 &&
    solve(
      RationalFunction,
      matrix,
      wanted.map((functional) => [apply(functional, kept)]),
    );
  if (changes) for (const [k, { l, j }] of slots.entries()) kept[l][j] = kept[l][j].sub(changes[k][0]);
  return kept;
}

export function inPowersOfZ(coefficients: Vector): RationalFunction {
  return RationalFunction.sum(coefficients.map((value, j) => value.mul(RationalFunction.variable(Z).pow(j))));
}

/** Φ as a polynomial, without denominators and without factors that are free of g. */
export function stabilityPolynomial(coefficients: Coefficients): Polynomial {
  const { numerators } = RationalFunction.overCommonDenominator(coefficients.map(inPowersOfZ));
  return withoutCommonFactor(Polynomial.fromCoefficients(GROWTH, numerators));
}

/** Divides out the factor that all coefficients of the powers of g share, such as the pole of a stage that is never used. */
export function withoutCommonFactor(polynomial: Polynomial): Polynomial {
  const reduced = polynomial.div(contentIn(polynomial, GROWTH));
  if (
    !hasRadicals(reduced) ||
    freeSymbols(RationalFunction.from(reduced)).some((name) => name !== Z && name !== GROWTH)
  )
    return reduced;
  // The gcd of the kernel does not use the relations of radicals, so Euclid's algorithm follows.
  const monic = (each: Polynomial): Polynomial =>
    each.isZero() ? each : RationalFunction.from(each, each.coefficientsIn(Z).at(-1)).numerator;
  const euclid = (a: Polynomial, b: Polynomial): Polynomial =>
    b.isZero()
      ? a
      : b.has(Z)
        ? euclid(b, monic(RationalFunction.from(pseudoRemainder(a, b, Z)).numerator))
        : Polynomial.one;
  const rows = reduced.coefficientsIn(GROWTH);
  const common = rows.map(monic).reduce(euclid);
  if (!common.has(Z)) return reduced;
  return Polynomial.fromCoefficients(
    GROWTH,
    rows.map((row) => RationalFunction.from(row, common).numerator),
  );
}

/** C in e^z − g(z) = C·z^(order + 1) + …, for the root g that starts at 1. */
export function errorConstantOf(coefficients: Coefficients, order: number): RationalFunction | undefined {
  const slope = RationalFunction.sum(range(coefficients.length).map((l) => coefficients[l][0].scale(Rational.of(l))));
  return slope.isZero() ? undefined : linearDefect(coefficients, order + 1).div(slope);
}
