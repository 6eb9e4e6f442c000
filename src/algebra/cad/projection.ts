/** The projection of a cylindrical decomposition: polynomials in fewer variables above whose cells no roots meet. */
import { subsets } from "../combinatorics.js";
import { factor } from "../factor.js";
import { LimitError } from "../limits.js";
import type { Polynomial } from "../polynomial.js";
import { discriminant, resultant } from "../resultant.js";
import { resultantDegrees, resultantSize } from "../resultant-interpolation.js";
import { AlgebraicPoint, isRealRadical } from "./point.js";

/** The most coefficients that a resultant may have by its degree bounds, by its number of variables. */
const MAX_RESULTANT_SIZE = [Number.POSITIVE_INFINITY, 700, 2500, 12000];

/** The distinct irreducible factors over the rationals. Factors with radicals are replaced by those of their norms. */
export function irreducibleFactors(polynomials: readonly Polynomial[]): Polynomial[] {
  const found = new Map<string, Polynomial>();
  for (const polynomial of polynomials) {
    if (polynomial.isConstant()) continue;
    for (const { factor: part } of factor(polynomial).factors) {
      const rational = part.variables.some(isRealRadical)
        ? irreducibleFactors([AlgebraicPoint.empty.norm(part)])
        : [part];
      for (const each of rational) found.set(`${each}`, each);
    }
  }
  return [...found.values()];
}

/**
 * Eliminates a variable from irreducible polynomials: those free of it, and the leading coefficients, discriminants
 * and pairwise resultants of the others. With `positive`, the variable is, and so the constant terms count too.
 */
export function project(factors: readonly Polynomial[], name: string, positive = false): Polynomial[] {
  const active = factors.filter((each) => each.has(name));
  const pairs = [...subsets(active, 2)];
  const curved = active.filter((each) => each.degree(name) > 1);
  checkSize([...pairs, ...curved.map((each) => [each, each.derivative(name)])], name);
  const coefficients = active.map((each) => each.coefficientsIn(name));
  const projected = irreducibleFactors([
    ...coefficients.flatMap((list) => (positive ? [list[0], list[list.length - 1]] : list.slice(-1))),
    ...curved.map((each) => discriminant(each, name)),
    ...pairs.map(([a, b]) => resultant(a, b, name)),
  ]);
  return distinct([...factors.filter((each) => !each.has(name)), ...projected]);
}

export function distinct(polynomials: readonly Polynomial[]): Polynomial[] {
  return [...new Map(polynomials.map((each) => [`${each}`, each])).values()];
}

function checkSize(pairs: readonly (readonly Polynomial[])[], name: string): void {
  const shares = pairs.map(([a, b]) => {
    const others = Math.min(resultantDegrees(a, b, name).length, MAX_RESULTANT_SIZE.length - 1);
    return resultantSize(a, b, name) / MAX_RESULTANT_SIZE[others];
  });
  // The work grows faster than the size, so many small resultants weigh less than one large one.
  if (shares.reduce((total, share) => total + share ** 2, 0) > 1)
    throw new LimitError("the polynomials are too large for an exact decomposition");
}
