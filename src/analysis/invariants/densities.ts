/** Conserved densities ρ and their fluxes J: ρ_t + Δ J = 0. */
import { range } from "../../algebra/combinatorics.js";
import { factor } from "../../algebra/factor.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Lattice } from "../../model/lattice/lattice.js";
import { type Site, siteNamed, sitesIn, siteVariable, termsBySites } from "../../model/lattice/sites.js";
import { countMonomials, lastUnknown, monomialsOf, productOf, solveAnsatz, windowOf } from "./ansatz.js";
import { antidifference, centred, derivativeAlong, reachOf, remainderOf, shiftFraction } from "./calculus.js";
import { ranksUpTo, type Scaling } from "./weights.js";

/** polynomial + Σ coefficient·log(argument). */
export interface Density {
  readonly rank: number;
  readonly polynomial: Polynomial;
  readonly logarithms: readonly { readonly coefficient: Polynomial; readonly argument: Polynomial }[];
  /** One for each axis, times the divisor of the lattice. */
  readonly fluxes: readonly Polynomial[];
}

/** Each further factor of a density may lie one reach further away, and so may each unit of its rank. */
export function usualSpan({ rates }: Lattice, { fields, time }: Scaling, rank: number): number {
  const degree = Math.floor(rank / Math.min(...fields));
  return Math.max(0, Math.min(degree - 1, Math.ceil(rank / time))) * reachOf(rates);
}

/** About the number of unknowns of `findDensities`. */
export function countDensityTerms({ indexLetters }: Lattice, scaling: Scaling, rank: number, span: number): number {
  const within = (low: number): number =>
    countMonomials(scaling, windowOf(scaling, low, span, indexLetters.length), ranksUpTo(scaling, rank));
  return within(0) - within(1);
}

/** A basis of the densities of one rank whose sites are at most `span` apart, beyond those of lower rank. */
export function findDensities(lattice: Lattice, scaling: Scaling, rank: number, span: number): Density[] {
  const { rates, indexLetters } = lattice;
  const dimensions = indexLetters.length;
  const window = windowOf(scaling, 0, span, dimensions);
  const touchesCorner = (sites: readonly Site[]): boolean =>
    range(dimensions).every((axis) => sites.some(({ offsets }) => offsets[axis] === 0));
  const terms = ranksUpTo(scaling, rank).flatMap((own) => {
    if (own === 0) return logarithmArguments(lattice).map((each) => ({ ...each, rank: own }));
    const monomials = [...monomialsOf(scaling, window, own)]
      .filter(touchesCorner)
      .map((sites) => centred(productOf(sites)));
    return monomials.map((value) => ({ value, rate: derivativeAlong(value, rates), rank: own }));
  });
  const solutions = solveAnsatz(terms.map(({ rate }) => [["", remainderOf(rate)]]));
  return solutions
    .filter((vector) => terms[lastUnknown(vector)].rank === rank)
    .map((vector) => {
      const chosen = [...vector].sort(([a], [b]) => a - b).map(([k, coefficient]) => ({ ...terms[k], coefficient }));
      const scale = usualScale(chosen.filter((term) => term.rank === rank));
      const used = chosen.map((term) => ({ ...term, coefficient: term.coefficient.scale(scale) }));
      const rate = Polynomial.sum(used.map((term) => term.rate.mul(term.coefficient)));
      return {
        rank,
        polynomial: Polynomial.sum(used.flatMap((term) => (term.rank > 0 ? [term.value.mul(term.coefficient)] : []))),
        logarithms: used
          .filter((term) => term.rank === 0)
          .map(({ value, coefficient }) => ({ argument: value, coefficient })),
        fluxes: antidifference(reduceRadicals(rate).neg(), dimensions),
      };
    });
}

/** The factor that gives the first pure power u^k the coefficient 1/k, or else the first term the coefficient 1. */
function usualScale(terms: readonly { value: Polynomial; coefficient: Polynomial; rank: number }[]): Rational {
  const pure = terms.find(({ value, rank }) => rank > 0 && value.variables.length === 1);
  const { coefficient } = pure ?? terms[0];
  return coefficient
    .leadingCoefficient()
    .mul(Rational.of(pure?.value.degree() ?? 1))
    .inverse();
}

/** The polynomials P, among the fields and the factors of the right sides and their slopes, for which P_t/P is a polynomial. */
function logarithmArguments({ rates, indexLetters }: Lattice): { value: Polynomial; rate: Polynomial }[] {
  const sources = rates.flatMap((rate) => [rate, ...sitesIn(rate).map(({ name }) => rate.derivative(name))]);
  const candidates = [
    ...rates.map((_, field) =>
      siteVariable(
        field,
        indexLetters.map(() => 0),
      ),
    ),
    ...sources
      .filter((each) => !each.isZero())
      .flatMap((each) => factor(each).factors.map((part) => centred(part.factor))),
  ];
  const distinct = new Map(candidates.filter((each) => sitesIn(each).length > 0).map((each) => [`${each}`, each]));
  return [...distinct.values()].flatMap((candidate) => {
    const constant = termsBySites(candidate).find(({ powers }) => powers.length === 0)?.coefficient;
    const value = constant && constant.leadingCoefficient().sign() < 0 ? candidate.neg() : candidate;
    const rate = derivativeAlong(value, rates).tryDiv(value);
    return rate ? [{ value, rate }] : [];
  });
}

/** The variational derivative γⱼ = Σₖ D^−k ∂ρ/∂uⱼ(k), on a line. */
export function variationalDerivative({ polynomial, logarithms }: Density, fields: number): RationalFunction[] {
  const parts = [
    { source: polynomial, factor: RationalFunction.one },
    ...logarithms.map(({ coefficient, argument }) => ({
      source: argument,
      factor: RationalFunction.from(coefficient, argument),
    })),
  ];
  return range(fields).map((field) => {
    const terms = parts.flatMap(({ source, factor: outer }) =>
      sitesIn(source)
        .filter((site) => site.field === field)
        .map(({ name }) =>
          shiftFraction(outer.mul(RationalFunction.from(source.derivative(name))), -siteNamed(name).offsets[0]),
        ),
    );
    return RationalFunction.sum(terms);
  });
}
