/** From a fraction in p to polynomials times exponentials in t, in exact or in enclosing arithmetic. */
import type { FieldElement, Ring } from "../../algebra/field.js";
import { factorial } from "../../algebra/integer.js";
import { Series } from "../../algebra/series.js";

/** The first `length` ascending coefficients of polynomial(x + shift), by Horner's rule. */
export function taylorShift<T extends FieldElement<T>>(
  polynomial: readonly T[],
  shift: T,
  length = polynomial.length,
): T[] {
  const shifted = [...polynomial];
  for (let done = 0; done < length; done++) {
    for (let k = shifted.length - 2; k >= done; k--) shifted[k] = shifted[k].add(shifted[k + 1].mul(shift));
  }
  return shifted.slice(0, length);
}

/**
 * The polynomial in t that multiplies exp(root·t) in the original of N/Q. `cofactor` is Q/(p − root)^μ as a series in
 * p − root of length μ. With N/cofactor = Σ cₖ (p − root)^k, it is Σ cₖ t^(μ−1−k)/(μ−1−k)!.
 */
export function polePart<T extends FieldElement<T>>(numerator: readonly T[], root: T, cofactor: Series<T>): T[] {
  const { ring, length } = cofactor;
  const quotient = Series.of(ring, taylorShift(numerator, root, length), length).div(cofactor);
  return quotient.coefficients.toReversed().map((coefficient, m) => coefficient.div(ring.of(factorial(m))));
}

/** ∏ (p − other)^multiplicity over the other roots, as a series in p − roots[index]. */
export function cofactorFromRoots<T extends FieldElement<T>>(
  ring: Ring<T>,
  roots: readonly T[],
  multiplicities: readonly number[],
  index: number,
): Series<T> {
  const product = [...Series.of(ring, [ring.one], multiplicities[index]).coefficients];
  roots.forEach((other, j) => {
    const gap = roots[index].sub(other);
    for (let times = j === index ? 0 : multiplicities[j]; times > 0; times--) {
      for (let k = product.length - 1; k >= 0; k--) product[k] = product[k].mul(gap).add(product[k - 1] ?? ring.zero);
    }
  });
  return new Series(ring, product);
}
