/** The scaling of a lattice: weights under which each term of a right side has the rank of its time derivative. */
import { range, subsets } from "../../algebra/combinatorics.js";
import { gcd, lcm } from "../../algebra/integer.js";
import { checkDeadline } from "../../algebra/limits.js";
import { dot, rank, solve } from "../../algebra/matrix.js";
import { Rational } from "../../algebra/rational.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Lattice } from "../../model/lattice/lattice.js";
import { siteNamed, termsBySites } from "../../model/lattice/sites.js";

/** Weights and ranks are whole numbers here, in units of 1/`time` of the weight of d/dt. */
export interface Scaling {
  readonly time: number;
  readonly fields: readonly number[];
  /** Of the parameter that would make up the terms of too low a rank; 0 if there are none. */
  readonly auxiliary: number;
  /** The equations left a choice. */
  readonly chosen: boolean;
}

/** row·w = value. */
interface Condition {
  readonly row: readonly Rational[];
  readonly value: Rational;
}

/**
 * Each monomial of Fᵢ asks for Σ exponent·w = wᵢ + 1. Of the positive weights under which none has a higher rank than
 * that, the ones that satisfy most of these conditions are taken; then those with most weights equal, then the least.
 */
export function findScaling({ rates }: Lattice): Scaling {
  const count = rates.length;
  const rowOf = (entry: (field: number) => number): Rational[] =>
    range(count).map((field) => Rational.of(entry(field)));
  const rows = rates.flatMap((rate, i) =>
    termsBySites(rate).map(({ powers }) =>
      rowOf((field) =>
        powers.reduce((sum, [name, k]) => sum + (siteNamed(name).field === field ? k : 0), field === i ? -1 : 0),
      ),
    ),
  );
  const terms = [...new Map(rows.map((row) => [`${row}`, row])).values()].map((row) => ({ row, value: Rational.one }));
  const ties = range(count - 1).map((k) => ({
    row: rowOf((j) => Number(j === k) - Number(j === k + 1)),
    value: Rational.zero,
  }));
  const units = range(count).map((k) => ({ row: rowOf((j) => Number(j === k)), value: Rational.one }));
  const slack = ({ row, value }: Condition, weights: readonly Rational[]): Rational =>
    value.sub(dot(Rational, row, weights));
  const met = (conditions: readonly Condition[], weights: readonly Rational[]): number =>
    conditions.filter((each) => slack(each, weights).isZero()).length;

  let best: { weights: Rational[]; score: number[] } | undefined;
  for (const chosen of subsets([...terms, ...ties, ...units], count)) {
    checkDeadline();
    const weights = solve(
      Rational,
      chosen.map(({ row }) => row),
      chosen.map(({ value }) => [value]),
    )?.flat();
    if (!weights?.every((weight) => weight.sign() > 0) || terms.some((each) => slack(each, weights).sign() < 0))
      continue;
    const score = [
      met(terms, weights),
      met(ties, weights),
      -weights.reduce((sum, weight) => sum + weight.toNumber(), 0),
    ];
    const gains = score.map((value, k) => value - (best?.score[k] ?? Number.NEGATIVE_INFINITY));
    if ((gains.find((gain) => gain !== 0) ?? 0) > 0) best = { weights, score };
  }
  if (!best) throw new NotApplicableError("the scheme has no scaling with positive weights");
  const { weights } = best;
  const time = weights.reduce((common, weight) => lcm(common, weight.denominator), 1n);
  const whole = (value: Rational): bigint => value.mul(Rational.of(time)).numerator;
  const tight = terms.filter((each) => slack(each, weights).isZero()).map(({ row }) => row);
  return {
    time: Number(time),
    fields: weights.map((weight) => Number(whole(weight))),
    auxiliary: Number(terms.reduce((common, each) => gcd(common, whole(slack(each, weights))), 0n)),
    chosen: rank(Rational, tight) < count,
  };
}

/** The ranks that an ansatz of one rank holds, ascending: with an auxiliary parameter, the lower ones too. */
export function ranksUpTo({ auxiliary }: Scaling, top: number): number[] {
  if (top < 0) return [];
  return auxiliary === 0
    ? [top]
    : range(Math.floor(top / auxiliary) + 1)
        .map((k) => top - k * auxiliary)
        .reverse();
}
