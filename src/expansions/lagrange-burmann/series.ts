/** Lagrange–Bürmann expansions: a function in powers of φ(x − x₀), where φ(0) = 0 and φ′(0) ≠ 0. */
import { multiIndices, range } from "../../algebra/combinatorics.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Series } from "../../algebra/series.js";

export type PowerSeries = Series<RationalFunction>;

/** The b with Σ b_k·φ(s)^k = u(s): the Taylor series of u at the inverse of φ. */
export function lagrangeBurmann(taylor: PowerSeries, phi: PowerSeries): PowerSeries {
  return taylor.compose(phi.revert());
}

export interface SeriesTerm {
  /** One per variable. */
  readonly powers: readonly number[];
  readonly coefficient: RationalFunction;
}

/**
 * The same in several variables, each with its own φ, up to a total degree. `taylor` gives the coefficient of a monomial
 * in the increments, and each increment's power becomes that of its inverse function.
 */
export function lagrangeBurmannTerms(
  taylor: (powers: readonly number[]) => RationalFunction,
  phis: readonly PowerSeries[],
  degree: number,
): SeriesTerm[] {
  const inversePowers = phis.map((phi) => {
    const inverse = phi.resize(Math.max(2, degree + 1)).revert();
    const powers = [Series.of(RationalFunction, [RationalFunction.one], inverse.length)];
    while (powers.length <= degree) powers.push(powers[powers.length - 1].mul(inverse));
    return powers;
  });
  const monomials = range(degree + 1).flatMap((total) => multiIndices(phis.length, total));
  return monomials.map((powers) => {
    const terms = monomials
      .filter((lower) => lower.every((power, v) => power <= powers[v]))
      .map((lower) =>
        lower.reduce((term, power, v) => term.mul(inversePowers[v][power].coefficients[powers[v]]), taylor(lower)),
      );
    return { powers, coefficient: RationalFunction.sum(terms) };
  });
}
