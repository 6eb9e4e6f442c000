/** Exact suprema in one dimension, by cylindrical decomposition in c = cos(kh). */
import { isRealPolynomial } from "../../algebra/cad/condition.js";
import { LEVEL, Supremum } from "../../algebra/cad/supremum.js";
import { factor } from "../../algebra/factor.js";
import { product } from "../../algebra/field.js";
import { contentIn } from "../../algebra/gcd.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { resultant } from "../../algebra/resultant.js";
import type { Axis } from "../../model/jets.js";
import { ROOT, shiftVariable } from "../fourier/symbol.js";
import { centreOf, inSinesAndCosines, wavenumberName } from "../fourier/trigonometric.js";
import { reversed } from "../stability/schur-cohn.js";
import type { Spectrum } from "./spectra.js";

const SHIFT = shiftVariable("x");
const SQUARE = "#square";

/** Undefined in more dimensions, or with a coefficient that is not algebraic. */
export function exactSupremum(spectrum: Spectrum): Supremum | undefined {
  if (spectrum.axes.length > 1) return undefined;
  const polynomials = spectrum.polynomials();
  if (!polynomials.every(isRealPolynomial)) return undefined;
  const level = Polynomial.variable(LEVEL, spectrum.root);
  const graphs = polynomials
    .flatMap((each) => factor(each).factors)
    .map(({ factor: part }) => {
      const isReal = spectrum.isReal && isSelfConjugate(part);
      const graph = isReal
        ? part.at(ROOT, level).mul(part.at(ROOT, level.neg()))
        : productsOfRoots(part).at(SQUARE, level.pow(2));
      return inCosines(reduceRadicals(graph), spectrum.axes);
    });
  if (!graphs.every((graph) => graph !== undefined)) return undefined;
  return new Supremum(graphs.length > 0 ? product(Polynomial, graphs) : level, cosineVariable("x"), {
    low: Rational.zero,
    high: Rational.one,
  });
}

function isSelfConjugate(polynomial: Polynomial): boolean {
  return reversed(polynomial, SHIFT).equals(polynomial);
}

/** The polynomial with the roots λᵢ·conj λⱼ. Its largest real root is the square of the spectral radius. */
function productsOfRoots(polynomial: Polynomial): Polynomial {
  const conjugate = reversed(polynomial, SHIFT).coefficientsIn(ROOT);
  const scaled = conjugate.map((coefficient, k) => coefficient.mul(Polynomial.variable(SQUARE, k))).reverse();
  const products = resultant(polynomial, Polynomial.fromCoefficients(ROOT, scaled), ROOT);
  return products.div(contentIn(products, SQUARE));
}

export function cosineVariable(axis: Axis): string {
  return `#c${axis}`;
}

/** A polynomial in the shifts as one in the cosines, if up to a power of each shift it is even in each kh. */
export function inCosines(polynomial: Polynomial, axes: readonly Axis[]): Polynomial | undefined {
  const shifts = { axes, subdivision: 1 };
  const centre = centreOf(polynomial, shifts);
  if (!centre.every(Number.isInteger)) return undefined;
  const cosines = axes.map(
    (axis) => [`cos(${wavenumberName(axis, axes)})`, Polynomial.variable(cosineVariable(axis))] as const,
  );
  const real = inSinesAndCosines(polynomial, centre, shifts).numerator.substitute(new Map(cosines));
  return isRealPolynomial(real) ? real : undefined;
}
