/** Differentiation along the flow, and summation by parts, on a lattice. D is the shift and Δ = D − I. */
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { shift, siteNamed, sitesIn, termsBySites } from "../../model/lattice/sites.js";

/** One polynomial for each field. */
export type Flow = readonly Polynomial[];

/** f′[G] = Σ ∂f/∂u(site)·D^site G. For the right sides of the lattice as G it is the time derivative. */
export function derivativeAlong(polynomial: Polynomial, flow: Flow): Polynomial {
  checkDeadline();
  const terms = sitesIn(polynomial).map(({ name, field, offsets }) =>
    polynomial.derivative(name).mul(shift(flow[field], offsets)),
  );
  return reduceRadicals(Polynomial.sum(terms));
}

/** One term coefficient·D^offset of the entry (row, column) of an operator on a line. */
export interface OperatorTerm {
  readonly row: number;
  readonly column: number;
  readonly offset: number;
  readonly coefficient: Polynomial;
}

/** F′ = Σ ∂F/∂u(offset)·D^offset. */
export function frechet(flow: Flow): OperatorTerm[] {
  return flow.flatMap((rate, row) =>
    sitesIn(rate).map(({ name, field, offsets }) => ({
      row,
      column: field,
      offset: offsets[0],
      coefficient: rate.derivative(name),
    })),
  );
}

/** How far the right sides reach from the centre; at least 1. */
export function reachOf(flow: Flow): number {
  return Math.max(1, ...flow.flatMap(sitesIn).flatMap(({ offsets }) => offsets.map(Math.abs)));
}

export function negated(offsets: readonly number[]): number[] {
  return offsets.map((offset) => -offset);
}

/** The shift of a polynomial that has its first site, the lowest of its first field, at the centre. */
export function centred(polynomial: Polynomial): Polynomial {
  return shift(polynomial, negated(sitesIn(polynomial)[0]?.offsets ?? []));
}

/** The terms of a polynomial, gathered by the offsets of their first sites. */
function byFirstSite(polynomial: Polynomial): { offsets: readonly number[]; part: Polynomial }[] {
  const groups = new Map<string, { offsets: readonly number[]; terms: Polynomial[] }>();
  for (const { powers, coefficient } of termsBySites(polynomial)) {
    const offsets = powers.length > 0 ? siteNamed(powers[0][0]).offsets : [];
    const group = groups.get(`${offsets}`) ?? { offsets, terms: [] };
    groups.set(`${offsets}`, group);
    group.terms.push(coefficient.mul(Polynomial.monomial(new Map(powers))));
  }
  return [...groups.values()].map(({ offsets, terms }) => ({ offsets, part: Polynomial.sum(terms) }));
}

/** What is left when each term is centred. It is zero exactly for a sum of differences. */
export function remainderOf(polynomial: Polynomial): Polynomial {
  return Polynomial.sum(byFirstSite(polynomial).map(({ offsets, part }) => shift(part, negated(offsets))));
}

/** The powers of D in Sₖ = (D^k − I)/Δ. They have the sign of k as their coefficient. */
export function partialSumOffsets(k: number): number[] {
  return range(Math.abs(k)).map((m) => (k > 0 ? m : m + k));
}

/** J, one for each axis, with polynomial = remainder + Σ Δ J. */
export function antidifference(polynomial: Polynomial, dimensions: number): Polynomial[] {
  const groups = byFirstSite(polynomial);
  return range(dimensions).map((axis) => {
    const terms = groups.flatMap(({ offsets, part }) => {
      const k = offsets[axis] ?? 0;
      const moved = (m: number): number[] => offsets.map((offset, a) => (a < axis ? -offset : a === axis ? m - k : 0));
      return partialSumOffsets(k).map((m) => shift(part, moved(m)).scale(Rational.of(Math.sign(k))));
    });
    return Polynomial.sum(terms);
  });
}

export function shiftFraction({ numerator, denominator }: RationalFunction, offset: number): RationalFunction {
  return RationalFunction.from(shift(numerator, [offset]), shift(denominator, [offset]));
}
