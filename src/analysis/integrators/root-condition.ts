/** Where the roots of a polynomial lie relative to the unit circle, by the reduction of Schur and Cohn as Miller states it. */
import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import { gcdOfAll } from "../../algebra/gcd.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { conjugate, realAndImaginary, reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";

/** Ascending; the variables in them are real. */
type Coefficients = readonly Polynomial[];

/** (φ*(0)·φ − φ(0)·φ*)/g, whose leading coefficient is |φ*(0)|² − |φ(0)|². */
function reduced(phi: Coefficients): Polynomial[] {
  checkDeadline();
  const degree = phi.length - 1;
  const lead = conjugate(phi[degree]);
  return phi
    .slice(1)
    .map((value, k) => reduceRadicals(lead.mul(value).sub(phi[0].mul(conjugate(phi[degree - 1 - k])))));
}

function derivative(phi: Coefficients): Polynomial[] {
  return phi.slice(1).map((value, k) => value.scale(Rational.of(k + 1)));
}

function commonFactor(phi: Coefficients): Polynomial {
  return gcdOfAll(phi.flatMap(realAndImaginary));
}

/** Keeps the numbers small: the roots do not change. */
function normalized(phi: Coefficients): Polynomial[] {
  const scale = phi[phi.length - 1].content().inverse();
  return phi.map((value) => value.scale(scale));
}

/** Whether all roots are in the closed unit disc and those on the circle simple; with `strict`, all inside it. */
export function meetsRootCondition(given: Coefficients, point: AlgebraicPoint, strict = false): boolean {
  const phi = given.map((value) => point.reduce(value));
  if (point.annuls(phi[phi.length - 1])) return false;
  if (phi.length === 1) return true;
  const next = reduced(normalized(phi));
  if (point.sign(next[next.length - 1]) > 0) return meetsRootCondition(next, point, strict);
  return !strict && next.every((value) => point.annuls(value)) && meetsRootCondition(derivative(phi), point, true);
}

/** Real polynomials in the variables that the point leaves free. The root condition changes only where one vanishes. */
export function rootConditionBoundary(phi: Coefficients, point: AlgebraicPoint): Polynomial[] {
  if (phi.length === 1) return [commonFactor(phi)];
  const next = reduced(phi).map((value) => point.reduce(value));
  const lead = next[next.length - 1];
  if (next.every((value) => point.annuls(value)))
    return [commonFactor(phi.slice(-1)), ...rootConditionBoundary(derivative(phi), point)];
  if (point.annuls(lead)) return next.flatMap(realAndImaginary).filter((value) => !value.isZero());
  const common = commonFactor(next);
  return [
    lead,
    ...rootConditionBoundary(
      next.map((value) => value.div(common)),
      point,
    ),
  ];
}
