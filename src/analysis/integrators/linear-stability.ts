/** Zero-, A- and L-stability, and the stable parts of the axes, decided exactly from Φ(g, z). */
import { AlgebraicPoint } from "../../algebra/cad/point.js";
import { irreducibleFactors, project } from "../../algebra/cad/projection.js";
import { type Interval, intervalsOf } from "../../algebra/cad/solution-set.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { IMAGINARY_UNIT, reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { RealAlgebraic } from "../../algebra/real-algebraic.js";
import { resultant } from "../../algebra/resultant.js";
import type { Uncertain } from "./precision.js";
import { type Property, solutionSet } from "./property.js";
import { meetsRootCondition, rootConditionBoundary } from "./root-condition.js";
import { type Coefficients, GROWTH, inPowersOfZ, withoutCommonFactor, Z } from "./stability-polynomial.js";

export type Axis = "real" | "imaginary";

const { empty } = AlgebraicPoint;

/** The coefficients in g along an axis, whose coordinate keeps the name of z. */
function along(phi: Polynomial, axis: Axis): Polynomial[] {
  const turned = Polynomial.variable(Z).mul(Polynomial.variable(IMAGINARY_UNIT));
  return (axis === "real" ? phi : reduceRadicals(phi.at(Z, turned))).coefficientsIn(GROWTH);
}

function rootProperty(coefficients: readonly Polynomial[]): Property {
  return {
    boundary: () => rootConditionBoundary(coefficients, empty),
    holdsAt: (point) => meetsRootCondition(coefficients, point),
  };
}

export function zeroStability(phi: Polynomial): Property {
  return rootProperty(phi.coefficientsIn(GROWTH).map((value) => value.at(Z, Rational.zero)));
}

/** Stability at a point of an axis, as a property of its coordinate and the parameters. */
export function stabilityOnAxis(phi: Polynomial, axis: Axis): Property {
  return rootProperty(along(phi, axis));
}

/** The stable intervals of the negative real or the positive imaginary half-axis, ascending. */
export function stableIntervals(property: Property, axis: Axis): Interval[] {
  const half = { polynomial: Polynomial.variable(Z), relation: axis === "real" ? "<=" : ">=" } as const;
  return intervalsOf(solutionSet(property, { parameters: [Z], constraints: [half] })).intervals;
}

/** Joins the intervals of a one-step method wherever |R| exceeds 1 between them only by what rounding explains. */
export function withRoundingGapsClosed(
  intervals: readonly Interval[],
  found: Uncertain<Coefficients>,
  axis: Axis,
): Interval[] {
  if (found.count === 0 || found.value.length !== 2) return [...intervals];
  const isNoise = (low: RealAlgebraic, high: RealAlgebraic): boolean => {
    const middle = RationalFunction.constant(Rational.fromNumber((low.toNumber() + high.toNumber()) / 2));
    const z = axis === "real" ? middle : middle.mul(RationalFunction.variable(IMAGINARY_UNIT));
    const squared = (row: readonly RationalFunction[]): RationalFunction =>
      inPowersOfZ(row)
        .at(Z, z)
        .mul(inPowersOfZ(row).at(Z, axis === "real" ? z : z.neg()));
    return found.vanishes(([top, bottom]) => squared(top).sub(squared(bottom)));
  };
  const joined: Interval[] = [];
  for (const interval of intervals) {
    const last = joined.at(-1);
    const closes = last?.high && interval.low && isNoise(last.high.value, interval.low.value);
    if (closes) joined[joined.length - 1] = { low: last.low, high: interval.high };
    else joined.push(interval);
  }
  return joined;
}

/** The coefficients in w of (1 − w)^d·p((1 + w)/(1 − w)). Its roots are inside the unit circle if those of p have Re z > 0. */
function halfPlaneToDisc(coefficients: readonly Polynomial[]): Polynomial[] {
  const w = Polynomial.variable(Z);
  const degree = coefficients.length - 1;
  const terms = coefficients.map((value, j) =>
    value.mul(Polynomial.one.add(w).pow(j)).mul(Polynomial.one.sub(w).pow(degree - j)),
  );
  const mapped = Polynomial.sum(terms).coefficientsIn(Z);
  return coefficients.map((_, j) => mapped[j] ?? Polynomial.zero);
}

/** For each power of g, the coefficients in z at a point, without leading zeros. */
function rowsAt(phi: Polynomial, point: AlgebraicPoint): Polynomial[][] {
  return phi.coefficientsIn(GROWTH).map((row) => {
    const coefficients = row.coefficientsIn(Z);
    return coefficients.slice(0, coefficients.findLastIndex((value) => !point.annuls(value)) + 1);
  });
}

function specialized(phi: Polynomial, point: AlgebraicPoint): Polynomial {
  return point.coordinates.size === 0 ? phi : withoutCommonFactor(point.reduce(phi));
}

/** It vanishes wherever the parameters make a pole cancel. */
function cancellations(phi: Polynomial): Polynomial[] {
  const [poles, ...others] = phi.coefficientsIn(GROWTH).reverse();
  const mixed = Polynomial.sum(others.map((row, l) => row.scale(Rational.of(1 + 7 * l * l))));
  const shared = poles.has(Z) && mixed.has(Z) ? reduceRadicals(resultant(poles, mixed, Z)) : Polynomial.zero;
  return shared.isZero() ? [] : [shared];
}

/** By the maximum principle: no pole with Re z ≤ 0, and the root condition on the imaginary axis. */
export function aStability(phi: Polynomial): Property {
  const boundary = (): Polynomial[] => {
    const rows = rowsAt(phi, empty);
    const poles = rows[rows.length - 1];
    const onAxis = project(irreducibleFactors(stabilityOnAxis(phi, "imaginary").boundary()), Z);
    const leading = rows.flatMap((row) => row.slice(-2)).filter((value) => !value.isZero());
    return [
      ...onAxis,
      ...leading,
      ...cancellations(phi),
      ...rootConditionBoundary(halfPlaneToDisc(poles), empty),
      ...zeroStability(phi).boundary(),
    ];
  };
  const holdsAt = (point: AlgebraicPoint): boolean => {
    const special = specialized(phi, point);
    const rows = rowsAt(special, point);
    const poles = rows[rows.length - 1];
    if (special.degree(GROWTH) < phi.degree(GROWTH) || rows.some((row) => row.length > poles.length)) return false;
    if (!zeroStability(special).holdsAt(point) || !meetsRootCondition(halfPlaneToDisc(poles), point, true))
      return false;
    const onAxis = along(special, "imaginary");
    const roots = point.roots(Polynomial.variable(Z), ...rootConditionBoundary(onAxis, point));
    const samples = roots.flatMap((root, k) => (root.sign() < 0 ? [] : [RealAlgebraic.between(root, roots[k + 1])]));
    return samples.every((y) => meetsRootCondition(onAxis, point.with(Z, y)));
  };
  return { boundary, holdsAt };
}

/** A-stable, and every root tends to 0 as z → ∞. */
export function lStability(phi: Polynomial): Property {
  const { boundary, holdsAt } = aStability(phi);
  const damps = (point: AlgebraicPoint): boolean => {
    const [poles, ...others] = rowsAt(phi, point).reverse();
    return others.every((row) => row.length < poles.length);
  };
  return { boundary, holdsAt: (point) => damps(point) && holdsAt(point) };
}
