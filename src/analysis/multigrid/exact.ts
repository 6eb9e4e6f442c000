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
import { ROOT, shiftVariable } from "../fourier/symbol.js";
import { centreOf, inSinesAndCosines } from "../fourier/trigonometric.js";
import { reversed } from "../stability/schur-cohn.js";
import type { Spectrum } from "./spectra.js";

const COSINE = "#c";
const SHIFT = shiftVariable("x");
const SQUARE = "#square";

/** Undefined in more dimensions, or with a coefficient that is not algebraic. */
export function exactSupremum(spectrum: Spectrum): Supremum | undefined {
  if (spectrum.axes.length > 1) return undefined;
  const polynomial = spectrum.polynomial();
  if (!isRealPolynomial(polynomial)) return undefined;
  const level = Polynomial.variable(LEVEL, spectrum.root);
  const graphs = factor(polynomial).factors.map(({ factor: part }) => {
    const isReal = spectrum.isReal && isSelfConjugate(part);
    const graph = isReal
      ? part.at(ROOT, level).mul(part.at(ROOT, level.neg()))
      : productsOfRoots(part).at(SQUARE, level.pow(2));
    return inCosine(reduceRadicals(graph));
  });
  return new Supremum(graphs.length > 0 ? product(Polynomial, graphs) : level, COSINE, {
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

/** A polynomial in the shift that is even in kh, up to a power of the shift, as one in the cosine. */
function inCosine(polynomial: Polynomial): Polynomial {
  const shifts = { axes: ["x"], subdivision: 1 } as const;
  const { numerator } = inSinesAndCosines(polynomial, centreOf(polynomial, shifts), shifts);
  return numerator.at("cos(kh)", Polynomial.variable(COSINE));
}
