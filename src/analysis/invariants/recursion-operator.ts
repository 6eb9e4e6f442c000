/** Operators R = Σ Aₖ D^k + Σ G Δ⁻¹ γᵀ that take symmetries to symmetries: R_t + R∘F′ − F′∘R = 0. */
import { range } from "../../algebra/combinatorics.js";
import { lcm } from "../../algebra/gcd.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { isSite, shift } from "../../model/lattice/sites.js";
import { type Contribution, countMonomials, monomialsOf, productOf, solveAnsatz, windowOf } from "./ansatz.js";
import {
  antidifference,
  derivativeAlong,
  type Flow,
  frechet,
  type OperatorTerm,
  partialSumOffsets,
  remainderOf,
  shiftFraction,
} from "./calculus.js";
import { ranksUpTo, type Scaling } from "./weights.js";

/** G Δ⁻¹ γᵀ, for a symmetry G and the variational derivative γ of a density. */
export interface NonlocalTerm {
  readonly symmetry: Flow;
  readonly covector: readonly RationalFunction[];
}

export interface RecursionOperator {
  readonly local: readonly OperatorTerm[];
  readonly nonlocal: readonly NonlocalTerm[];
}

/** The rank of the entry (i, j) of an operator that raises the level by `gap` is wᵢ − wⱼ + gap. */
export function rankMatrix({ fields }: Scaling, gap: number): number[][] {
  return fields.map((above) => fields.map((below) => above - below + gap));
}

export function countLocalTerms(scaling: Scaling, gap: number, span: number): number {
  const window = windowOf(scaling, -span, span);
  const counts = rankMatrix(scaling, gap)
    .flat()
    .map((rank) => countMonomials(scaling, window, ranksUpTo(scaling, rank)));
  return (2 * span + 1) * counts.reduce((a, b) => a + b);
}

/** Every monomial of the right rank times every shift, both within `span` of the centre. */
export function localTerms(scaling: Scaling, gap: number, span: number): OperatorTerm[] {
  const window = windowOf(scaling, -span, span);
  return rankMatrix(scaling, gap).flatMap((ranks, row) =>
    ranks.flatMap((top, column) =>
      ranksUpTo(scaling, top)
        .flatMap((rank) => [...monomialsOf(scaling, window, rank)].map(productOf))
        .flatMap((coefficient) => range(2 * span + 1).map((k) => ({ row, column, offset: k - span, coefficient }))),
    ),
  );
}

/** A basis of the combinations of the terms of an ansatz that satisfy the defining equation. */
export function solveOperators(rates: Flow, { local, nonlocal }: RecursionOperator): RecursionOperator[] {
  const slopes = frechet(rates);
  const fractions = nonlocal.map((term) => nonlocalDefect(term, slopes));
  const denominators = new Map<string, Polynomial>();
  for (const [slot, { denominator }] of fractions.flatMap((defect) => [...defect])) {
    denominators.set(slot, lcm(denominators.get(slot) ?? Polynomial.one, denominator));
  }
  const common = (slot: string): Polynomial => denominators.get(slot) ?? Polynomial.one;
  const solutions = solveAnsatz([
    ...local.map(
      (term): Contribution => localDefect(term, rates, slopes).map(([slot, value]) => [slot, value.mul(common(slot))]),
    ),
    ...fractions.map(
      (defect): Contribution =>
        [...defect].map(([slot, value]) => [slot, value.numerator.mul(common(slot).div(value.denominator))]),
    ),
  ]);
  return solutions.map((vector) => {
    const used = [...vector].sort(([a], [b]) => a - b);
    const own = used.flatMap(([k, weight]) =>
      local[k] ? [{ ...local[k], coefficient: local[k].coefficient.mul(weight) }] : [],
    );
    const merged = mergeTerms(own);
    const lead = merged.toSorted((a, b) => b.offset - a.offset)[0]?.coefficient.leadingCoefficient() ?? Rational.one;
    return {
      local: merged.map((term) => ({ ...term, coefficient: term.coefficient.scale(lead.inverse()) })),
      nonlocal: used
        .filter(([k]) => k >= local.length)
        .map(([k, weight]) => {
          const { symmetry, covector } = nonlocal[k - local.length];
          return { symmetry: symmetry.map((each) => reduceRadicals(each.mul(weight)).scale(lead.inverse())), covector };
        }),
    };
  });
}

function slotOf(row: number, column: number, offset: number): string {
  return `${row},${column},${offset}`;
}

function mergeTerms(terms: readonly OperatorTerm[]): OperatorTerm[] {
  const sums = new Map<string, OperatorTerm>();
  for (const term of terms) {
    const slot = slotOf(term.row, term.column, term.offset);
    sums.set(slot, { ...term, coefficient: term.coefficient.add(sums.get(slot)?.coefficient ?? Polynomial.zero) });
  }
  return [...sums.values()].sort((a, b) => a.row - b.row || a.column - b.column || a.offset - b.offset);
}

/** What a·D^k adds to the defining equation, by D^k∘b = (D^k b)·D^k. */
function localDefect(
  { row, column, offset, coefficient }: OperatorTerm,
  rates: Flow,
  slopes: readonly OperatorTerm[],
): Contribution {
  const after = slopes.filter((slope) => slope.row === column);
  const before = slopes.filter((slope) => slope.column === row);
  return [
    [slotOf(row, column, offset), derivativeAlong(coefficient, rates)],
    ...after.map(
      (slope) =>
        [
          slotOf(row, slope.column, offset + slope.offset),
          coefficient.mul(shift(slope.coefficient, [offset])),
        ] as const,
    ),
    ...before.map(
      (slope) =>
        [
          slotOf(slope.row, column, offset + slope.offset),
          slope.coefficient.mul(shift(coefficient, [slope.offset])).neg(),
        ] as const,
    ),
  ];
}

/** The terms with Δ⁻¹ cancel for a true pair, which leaves Σₖ G Sₖ∘D^−k(γᵀFₖ) − Fₖ (D^k G) Sₖ∘γᵀ with Sₖ = (D^k − I)/Δ. */
function nonlocalDefect(
  { symmetry, covector }: NonlocalTerm,
  slopes: readonly OperatorTerm[],
): Map<string, RationalFunction> {
  const defect = new Map<string, RationalFunction>();
  const add = (slot: string, factor: Polynomial, fraction: RationalFunction): void => {
    defect.set(slot, fraction.mul(RationalFunction.from(factor)).add(defect.get(slot) ?? RationalFunction.zero));
  };
  for (const { row, column, offset, coefficient } of slopes) {
    const sign = Rational.of(Math.sign(offset));
    const pulled = covector[row].mul(RationalFunction.from(coefficient));
    const pushed = coefficient.mul(shift(symmetry[column], [offset])).scale(sign.neg());
    for (const m of partialSumOffsets(offset)) {
      for (const field of symmetry.keys()) {
        add(slotOf(field, column, m), symmetry[field].scale(sign), shiftFraction(pulled, m - offset));
        add(slotOf(row, field, m), pushed, shiftFraction(covector[field], m));
      }
    }
  }
  return defect;
}

/** R·G, with summation constant 0; undefined if some γᵀG is not the difference of a polynomial. */
export function applyOperator({ local, nonlocal }: RecursionOperator, flow: Flow): Flow | undefined {
  const terms = flow.map((_, field) =>
    local
      .filter(({ row }) => row === field)
      .map(({ column, offset, coefficient }) => coefficient.mul(shift(flow[column], [offset]))),
  );
  for (const { symmetry, covector } of nonlocal) {
    const { numerators, denominator } = RationalFunction.overCommonDenominator(covector);
    const summand = reduceRadicals(Polynomial.sum(numerators.map((each, field) => each.mul(flow[field])))).tryDiv(
      denominator,
    );
    if (!summand || !remainderOf(summand).isZero()) return undefined;
    const [sum] = antidifference(summand, 1);
    for (const [field, component] of symmetry.entries()) terms[field].push(component.mul(sum));
  }
  return terms.map((list) => reduceRadicals(Polynomial.sum(list)));
}

/** Whether one flow is a constant times another, which is not zero. */
export function isMultiple(flow: Flow, of: Flow): boolean {
  const field = of.findIndex((component) => !component.isZero());
  const ratio = RationalFunction.from(flow[field], of[field]);
  const matches = (k: number): boolean =>
    RationalFunction.from(of[k]).mul(ratio).equals(RationalFunction.from(flow[k]));
  return !ratio.variables.some(isSite) && range(flow.length).every(matches);
}
