/** Combinations of monomials with unknown coefficients, and the linear conditions on them. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { type SparseVector, sparseNullSpace } from "../../algebra/sparse-null-space.js";
import { type Site, siteName, termsBySites } from "../../model/lattice/sites.js";
import type { Scaling } from "./weights.js";

/** The largest ansatz of a search whose limits were typed, and of one whose limits were not. */
export const MAX_UNKNOWNS = 40_000;
export const USUAL_UNKNOWNS = 5000;

export function refuseAnsatz(subject: string, count: number): never {
  const size = count.toLocaleString("en-US");
  throw new LimitError(
    `the search for ${subject} would have ${size} unknowns, and the limit is ${MAX_UNKNOWNS}; lower its limits`,
  );
}

/** Every field at every offset from `low` to `high` along each axis. */
export function windowOf({ fields }: Scaling, low: number, high: number, dimensions = 1): Site[] {
  const places = cartesianProduct(range(dimensions).map(() => range(Math.max(0, high - low + 1)).map((k) => low + k)));
  return fields.flatMap((_, field) => places.map((offsets) => ({ field, offsets })));
}

/** The number of monomials in the sites with one of these ranks, without building them. */
export function countMonomials({ fields }: Scaling, sites: readonly Site[], ranks: readonly number[]): number {
  const counts = range(Math.max(0, ...ranks) + 1).map((rank): number => (rank === 0 ? 1 : 0));
  for (const { field } of sites)
    for (let rank = fields[field]; rank < counts.length; rank++) counts[rank] += counts[rank - fields[field]];
  return ranks.reduce((total, rank) => total + counts[rank], 0);
}

/** Each monomial of a rank, as its sites with repetition. */
export function* monomialsOf(scaling: Scaling, sites: readonly Site[], rank: number, from = 0): Generator<Site[]> {
  if (rank === 0) yield [];
  for (let k = from; k < sites.length; k++) {
    const rest = rank - scaling.fields[sites[k].field];
    if (rest >= 0) for (const tail of monomialsOf(scaling, sites, rest, k)) yield [sites[k], ...tail];
  }
}

export function productOf(sites: readonly Site[]): Polynomial {
  const powers = new Map<string, number>();
  for (const name of sites.map(siteName)) powers.set(name, (powers.get(name) ?? 0) + 1);
  return Polynomial.monomial(powers);
}

/** What one unknown adds to each of the polynomials that must vanish, which are told apart by their names. */
export type Contribution = readonly (readonly [equation: string, term: Polynomial])[];

/**
 * A basis of the choices of the unknowns for which all equations vanish, for generic values of the parameters. A
 * vector has its last unknown nonzero, and that unknown is zero in the others. Its entries are polynomials in the parameters.
 */
export function solveAnsatz(contributions: Iterable<Contribution>): SparseVector<Polynomial>[] {
  const rows = new Map<string, SparseVector<Polynomial>>();
  let count = 0;
  for (const contribution of contributions) {
    checkDeadline();
    for (const [equation, term] of contribution) {
      for (const { powers, coefficient } of termsBySites(reduceRadicals(term))) {
        const key = `${equation};${powers}`;
        const row = rows.get(key) ?? new Map<number, Polynomial>();
        rows.set(key, row);
        const entry = coefficient.add(row.get(count) ?? Polynomial.zero);
        if (entry.isZero()) row.delete(count);
        else row.set(count, entry);
      }
    }
    count++;
  }
  const all = [...rows.values()];
  if (all.every((row) => [...row.values()].every((entry) => entry.isConstant()))) {
    const numbers = all.map((row) => mapEntries(row, (entry) => entry.leadingCoefficient()));
    return sparseNullSpace(Rational, numbers, count).map((vector) => mapEntries(vector, Polynomial.constant));
  }
  const fractions = all.map((row) => mapEntries(row, (entry) => RationalFunction.from(entry)));
  return sparseNullSpace(RationalFunction, fractions, count).map((vector) => {
    const { numerators } = RationalFunction.overCommonDenominator([...vector.values()]);
    return new Map([...vector.keys()].map((column, k) => [column, numerators[k]]));
  });
}

export function lastUnknown(vector: SparseVector<Polynomial>): number {
  return Math.max(...vector.keys());
}

function mapEntries<T, U>(vector: SparseVector<T>, change: (entry: T) => U): SparseVector<U> {
  return new Map([...vector].map(([column, entry]) => [column, change(entry)]));
}
