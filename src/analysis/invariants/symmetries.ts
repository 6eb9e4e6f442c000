/** Generalised symmetries G of a lattice u_t = F on a line: G′[F] = F′[G]. */
import { Polynomial } from "../../algebra/polynomial.js";
import type { Lattice } from "../../model/lattice/lattice.js";
import { shift } from "../../model/lattice/sites.js";
import {
  type Contribution,
  countMonomials,
  lastUnknown,
  monomialsOf,
  productOf,
  solveAnsatz,
  windowOf,
} from "./ansatz.js";
import { derivativeAlong, type Flow, frechet, reachOf } from "./calculus.js";
import { ranksUpTo, type Scaling } from "./weights.js";

export interface Symmetry {
  /** The rank of each component above the weight of its field. That of F itself is the weight of d/dt. */
  readonly level: number;
  readonly flow: Flow;
}

export function usualSymmetrySpan({ rates }: Lattice, { time }: Scaling, level: number): number {
  return Math.max(0, Math.ceil(level / time)) * reachOf(rates);
}

export function countSymmetryTerms(scaling: Scaling, level: number, span: number): number {
  const window = windowOf(scaling, -span, span);
  return scaling.fields.reduce(
    (total, weight) => total + countMonomials(scaling, window, ranksUpTo(scaling, weight + level)),
    0,
  );
}

/** A basis of the symmetries of one level with sites at most `span` from the centre, beyond those of lower level. */
export function findSymmetries({ rates }: Lattice, scaling: Scaling, level: number, span: number): Symmetry[] {
  const window = windowOf(scaling, -span, span);
  const terms = scaling.fields
    .flatMap((weight, field) =>
      ranksUpTo(scaling, weight + level).flatMap((rank) =>
        [...monomialsOf(scaling, window, rank)].map((sites) => ({
          field,
          level: rank - weight,
          monomial: productOf(sites),
        })),
      ),
    )
    .sort((a, b) => a.level - b.level);
  const slopes = frechet(rates);
  const contributions = terms.map(
    ({ field, monomial }): Contribution => [
      [`${field}`, derivativeAlong(monomial, rates)],
      ...slopes
        .filter(({ column }) => column === field)
        .map(({ row, offset, coefficient }) => [`${row}`, coefficient.mul(shift(monomial, [offset])).neg()] as const),
    ],
  );
  return solveAnsatz(contributions)
    .filter((vector) => terms[lastUnknown(vector)].level === level)
    .map((vector) => {
      const flow = rates.map((_, field) =>
        Polynomial.sum(
          [...vector].flatMap(([k, coefficient]) =>
            terms[k].field === field ? [terms[k].monomial.mul(coefficient)] : [],
          ),
        ),
      );
      return { level, flow };
    });
}
