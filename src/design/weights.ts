/** Finite-difference formulas Σ αₖ·u⁽ᵐ⁾(yₖ) ≈ Σ wⱼ·u(xⱼ) of the highest order, in exact arithmetic over any field. */
import { range } from "../algebra/combinatorics.js";
import { type FieldElement, type Ring, sum } from "../algebra/field.js";
import { factorial } from "../algebra/integer.js";
import { checkDeadline } from "../algebra/limits.js";
import { dot, nullSpace } from "../algebra/matrix.js";
import { InputError } from "../language/errors.js";

export interface DifferenceFormula<T> {
  /** wⱼ. */
  readonly weights: readonly T[];
  /** αₖ. The one at 0 is 1; if 0 carries no derivative, they add up to 1. */
  readonly derivativeWeights: readonly T[];
  /** The computed derivative minus the true one is coefficient·u⁽ᵈᵉʳⁱᵛᵃᵗⁱᵛᵉ⁾ + …. Absent if the formula is exact. */
  readonly error?: { readonly coefficient: T; readonly derivative: number };
}

/**
 * With L·u = Σ αₖ·u⁽ᵐ⁾(yₖ) and ω = ∏(x − xⱼ), the weights are L of the Lagrange polynomials ω/((x − xⱼ)·ω′(xⱼ)).
 * The α make L(xʳ·ω) vanish for as many r as they can, and the first r for which it does not gives the error.
 * The points of each list are distinct, and there are more than m of the xⱼ.
 */
export function differenceFormula<T extends FieldElement<T>>(
  field: Ring<T>,
  derivative: number,
  points: readonly T[],
  derivativePoints: readonly T[] = [field.zero],
): DifferenceFormula<T> {
  const nodal = points.reduce((polynomial, point) => timesLinear(field, polynomial, point), [field.one]);
  const derivativesOf = (polynomial: readonly T[]): T[] =>
    derivativePoints.map((point) => derivativeAt(field, polynomial, derivative, point));
  const defects = (power: number): T[] => derivativesOf([...range(power).map(() => field.zero), ...nodal]);
  // By Hermite interpolation, a functional that vanishes on this many multiples of ω vanishes on all.
  const powers = range(derivativePoints.length * (derivative + 1));

  const derivativeWeights = bestCombination(field, derivativePoints, powers, defects);
  const termsNeeded = derivativePoints.every((point) => point.isZero()) ? derivative + 1 : points.length;
  const weights = points.map((point, j) => {
    checkDeadline();
    const slope = points.reduce((total, other, k) => (k === j ? total : total.mul(point.sub(other))), field.one);
    return dot(field, derivativeWeights, derivativesOf(overLinear(nodal, point, termsNeeded))).div(slope);
  });
  for (const power of powers) {
    const defect = dot(field, derivativeWeights, defects(power));
    if (defect.isZero()) continue;
    const degree = points.length + power;
    const coefficient = defect.neg().div(sum(field, derivativeWeights).mul(field.of(factorial(degree))));
    return { weights, derivativeWeights, error: { coefficient, derivative: degree } };
  }
  return { weights, derivativeWeights };
}

function bestCombination<T extends FieldElement<T>>(
  field: Ring<T>,
  points: readonly T[],
  powers: readonly number[],
  defects: (power: number) => T[],
): T[] {
  if (points.length === 1) return [field.one];
  for (let count = points.length - 1; count <= powers.length; count++) {
    const [combination, another] = nullSpace(field, range(count).map(defects));
    if (another) continue;
    const total = sum(field, combination);
    if (total.isZero()) break;
    const centre = combination.find((weight, k) => points[k].isZero() && !weight.isZero());
    return combination.map((weight) => weight.div(centre ?? total));
  }
  throw new InputError(
    "these points give no compact formula that determines the derivative",
    undefined,
    "Add a point that carries a value, or remove one that carries the derivative.",
  );
}

/** The ascending coefficients of polynomial·(x − root). */
function timesLinear<T extends FieldElement<T>>(field: Ring<T>, polynomial: readonly T[], root: T): T[] {
  checkDeadline();
  return [field.zero, ...polynomial].map((shifted, k) => shifted.sub(root.mul(polynomial[k] ?? field.zero)));
}

/** The lowest `length` coefficients of polynomial/(x − root). */
function overLinear<T extends FieldElement<T>>(polynomial: readonly T[], root: T, length: number): T[] {
  if (root.isZero()) return polynomial.slice(1, length + 1);
  const quotient = [polynomial[0].neg().div(root)];
  for (let k = 1; k < length; k++) quotient.push(quotient[k - 1].sub(polynomial[k]).div(root));
  return quotient;
}

function derivativeAt<T extends FieldElement<T>>(field: Ring<T>, polynomial: readonly T[], order: number, point: T): T {
  return polynomial.slice(order, point.isZero() ? order + 1 : undefined).reduceRight((total, coefficient, k) => {
    const falling = range(order).reduce((factor, step) => factor * BigInt(k + order - step), 1n);
    return total.mul(point).add(coefficient.mul(field.of(falling)));
  }, field.zero);
}
