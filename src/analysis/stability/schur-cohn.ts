/** The Schur–Cohn reduction: "no root outside the unit circle" as polynomial inequalities in t = tan(kh/2). */
import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import { factor } from "../../algebra/factor.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { conjugate, IMAGINARY_UNIT, realAndImaginary, reduceRadicals } from "../../algebra/radicals.js";
import type { Axis } from "../../model/jets.js";
import { type FourierSymbol, ROOT, shiftVariable, withoutContent } from "../fourier/symbol.js";

/** Past this many terms the next step of the reduction, which squares them, is not taken. */
const MAX_TERMS = 2500;

/** The variable for tan(kh/2). */
export function tangentVariable(axis: Axis): string {
  return `#t${axis}`;
}

/** A real trigonometric polynomial: `polynomial` over the product of (1 + t²)^degree along the axes. */
export interface Trigonometric {
  readonly polynomial: Polynomial;
  readonly degrees: readonly number[];
}

/** It must not be negative. */
export interface Minor extends Trigonometric {
  /** A multiple root on the circle can occur only where such a minor vanishes. */
  readonly marksMultipleRoots: boolean;
}

/** The characteristic polynomial with the unit disc as its stable set: the Möbius map λ = (g − 1)/(g + 1) if time is continuous. */
export function onDisc(polynomial: Polynomial, time: FourierSymbol["time"]): Polynomial {
  if (time === "discrete") return polynomial;
  const g = Polynomial.variable(ROOT);
  return homogenized(polynomial, ROOT, g.sub(Polynomial.one), g.add(Polynomial.one), polynomial.degree(ROOT));
}

/** below^degree · p(above/below). */
function homogenized(p: Polynomial, name: string, above: Polynomial, below: Polynomial, degree: number): Polynomial {
  const [ups, downs] = [above, below].map((base) => {
    const powers = [Polynomial.one];
    while (powers.length <= degree) powers.push(reduceRadicals(powers[powers.length - 1].mul(base)));
    return powers;
  });
  const terms = p.coefficientsIn(name).map((each, k) => each.mul(reduceRadicals(ups[k].mul(downs[degree - k]))));
  return reduceRadicals(Polynomial.sum(terms));
}

/** (1 − it)^degree · p at E = (1 + it)/(1 − it). */
export function inTangent(polynomial: Polynomial, axis: Axis, degree: number): Polynomial {
  const it = Polynomial.variable(IMAGINARY_UNIT).mul(Polynomial.variable(tangentVariable(axis)));
  return homogenized(polynomial, shiftVariable(axis), Polynomial.one.add(it), Polynomial.one.sub(it), degree);
}

/** The product of name^degree and p(1/name). */
export function reversed(polynomial: Polynomial, name: string, degree = polynomial.degree(name)): Polynomial {
  const list = polynomial.coefficientsIn(name);
  return Polynomial.sum(list.map((each, k) => each.mul(Polynomial.variable(name, degree - k))));
}

/** E^degrees times the complex conjugate, for shifts E on the unit circle. */
function conjugateOnCircle(polynomial: Polynomial, axes: readonly Axis[], degrees: readonly number[]): Polynomial {
  return axes.reduce((each, axis, k) => reversed(each, shiftVariable(axis), degrees[k]), conjugate(polynomial));
}

/** A real function of the wavenumbers, given as a polynomial in the shifts up to a power of each. */
function asTrigonometric(shifted: Polynomial, axes: readonly Axis[]): Trigonometric {
  const powers = [...shifted.commonPowers()].filter(([name]) => axes.some((axis) => shiftVariable(axis) === name));
  const centred = shifted.div(Polynomial.monomial(new Map(powers)));
  const degrees = axes.map((axis) => Math.max(0, centred.degree(shiftVariable(axis))) / 2);
  const inTangents = axes.reduce((each, axis, k) => inTangent(each, axis, 2 * degrees[k]), centred);
  return { polynomial: realAndImaginary(inTangents)[0], degrees };
}

/** Σ |p|² over polynomials in the shifts. */
export function squaredModulus(polynomials: readonly Polynomial[], axes: readonly Axis[]): Trigonometric {
  const degrees = axes.map((axis) => Math.max(0, ...polynomials.map((each) => each.degree(shiftVariable(axis)))));
  const squares = polynomials.map((each) => each.mul(conjugateOnCircle(each, axes, degrees)));
  return asTrigonometric(reduceRadicals(Polynomial.sum(squares)), axes);
}

/**
 * Minors that are all ≥ 0 at every wavenumber exactly if no root ever lies outside the circle. This holds at `point`,
 * and for all values of the other parameters for which no minor vanishes identically.
 */
export function schurCohnMinors(polynomial: Polynomial, axes: readonly Axis[], point: AlgebraicPoint): Minor[] {
  const reduced = point.reduce(polynomial);
  const factors = reduced.degree(ROOT) === 1 ? [{ factor: reduced, multiplicity: 1 }] : factor(reduced).factors;
  return factors.flatMap(({ factor: part, multiplicity }) => reduce(part, axes, point, multiplicity > 1));
}

/**
 * With f*(g) = gⁿ·conj f(1/conj g) and f₁ = (f*(0)·f − f(0)·f*)/g, the roots of f lie in the closed disc if
 * |f*(0)|² − |f(0)|² > 0 and those of f₁ do, or if f₁ = 0 and those of f′ do (Miller, 1971).
 */
function reduce(f: Polynomial, axes: readonly Axis[], point: AlgebraicPoint, repeated: boolean): Minor[] {
  checkDeadline();
  const degree = f.degree(ROOT);
  if (degree < 1) return [];
  if (f.termCount > MAX_TERMS) throw new LimitError("the characteristic polynomial is too large to reduce exactly");
  const shifts = axes.map((axis) => f.degree(shiftVariable(axis)));
  const own = f.coefficientsIn(ROOT);
  const mirrored = own.map((each) => conjugateOnCircle(each, axes, shifts)).reverse();
  const hasRealRoot =
    degree === 1 &&
    own[1].termCount === 1 &&
    point.reduce(own[0].mul(mirrored[0]).sub(own[1].mul(mirrored[1]))).isZero();
  if (hasRealRoot) {
    // −1 ≤ g ≤ 1 is two conditions of half the degree.
    const sides = [own[1].add(own[0]), own[1].sub(own[0])].map((each) => point.reduce(each.mul(mirrored[0])));
    return sides
      .filter((each) => !point.annuls(each))
      .map((each) => ({ ...asTrigonometric(each, axes), marksMultipleRoots: repeated }));
  }
  const next = own.slice(1).map((each, k) => point.reduce(each.mul(mirrored[0]).sub(own[0].mul(mirrored[k + 1]))));
  if (next.every((each) => point.annuls(each))) return reduce(f.derivative(ROOT), axes, point, true);
  if (point.annuls(next[degree - 1])) {
    const { polynomial, degrees } = squaredModulus(next, axes);
    return [{ polynomial: polynomial.neg(), degrees, marksMultipleRoots: false }];
  }
  const minor = { ...asTrigonometric(next[degree - 1], axes), marksMultipleRoots: repeated || degree > 1 };
  if (degree === 1) return [minor];
  return [minor, ...reduce(withoutContent(Polynomial.fromCoefficients(ROOT, next)), axes, point, repeated)];
}
