/** The searches rank by rank, within limits that are typed or chosen from the scheme. */
import { range } from "../../algebra/combinatorics.js";
import { gcd } from "../../algebra/integer.js";
import type { Lattice } from "../../model/lattice/lattice.js";
import type { SearchLimits } from "../../model/lattice/read-lattice.js";
import { MAX_UNKNOWNS, refuseAnsatz, USUAL_UNKNOWNS } from "./ansatz.js";
import { type Flow, reachOf } from "./calculus.js";
import { countDensityTerms, type Density, findDensities, usualSpan, variationalDerivative } from "./densities.js";
import {
  applyOperator,
  countLocalTerms,
  isMultiple,
  localTerms,
  type NonlocalTerm,
  type RecursionOperator,
  solveOperators,
} from "./recursion-operator.js";
import { countSymmetryTerms, findSymmetries, type Symmetry, usualSymmetrySpan } from "./symmetries.js";
import { findScaling, ranksUpTo, type Scaling } from "./weights.js";

const USUAL_DEGREE = 4;
const USUAL_LEVEL = 2;
const USUAL_GAP = 2;

/** What was found, and the rank and the span up to which the search was complete. */
export interface Found<T> {
  readonly items: readonly T[];
  readonly rank: number;
  readonly span: number;
}

/** One ansatz of a search. */
interface Stage {
  readonly rank: number;
  readonly span: number;
  readonly unknowns: number;
}

export class LatticeSearch {
  readonly scaling: Scaling;
  private readonly knownDensities = new Map<string, Density[]>();
  private readonly knownSymmetries = new Map<string, Symmetry[]>();

  /** A search without typed limits stops before an ansatz with more than `budget` unknowns. */
  constructor(
    readonly lattice: Lattice,
    private readonly budget = USUAL_UNKNOWNS,
  ) {
    this.scaling = findScaling(lattice);
  }

  densities(limits: SearchLimits = {}): Found<Density> {
    const { lattice, scaling } = this;
    const usual = Math.max(USUAL_DEGREE * Math.min(...scaling.fields), 2 * Math.max(...scaling.fields));
    const stages = this.ranks(0, limits, usual).map((rank) => {
      const span = limits.span ?? usualSpan(lattice, scaling, rank);
      return { rank, span, unknowns: countDensityTerms(lattice, scaling, rank, span) };
    });
    const allowed = atLastSpan(this.allowed(stages, limits, "invariants"));
    const find = ({ rank, span }: Stage): Density[] =>
      remember(this.knownDensities, `${rank} ${span}`, () => findDensities(lattice, scaling, rank, span));
    return { ...lastOf(allowed), items: allowed.flatMap(find) };
  }

  symmetries(limits: SearchLimits = {}): Found<Symmetry> {
    const { lattice, scaling } = this;
    const stages = this.ranks(-Math.max(...scaling.fields), limits, USUAL_LEVEL * scaling.time).map((rank) => {
      const span = limits.span ?? usualSymmetrySpan(lattice, scaling, rank);
      return { rank, span, unknowns: countSymmetryTerms(scaling, rank, span) };
    });
    const allowed = atLastSpan(this.allowed(stages, limits, "symmetries"));
    const find = ({ rank, span }: Stage): Symmetry[] =>
      remember(this.knownSymmetries, `${rank} ${span}`, () => findSymmetries(lattice, scaling, rank, span));
    return { ...lastOf(allowed), items: allowed.flatMap(find) };
  }

  /** The operators of the smallest gap and span that has any, without those that take F to a multiple of itself. */
  operators(limits: SearchLimits = {}): Found<RecursionOperator> {
    const { lattice, scaling } = this;
    const stages = this.ranks(1, limits, USUAL_GAP * scaling.time).flatMap((rank) => {
      const widest = limits.span ?? Math.ceil(rank / scaling.time) * reachOf(lattice.rates);
      const helpers = countSymmetryTerms(scaling, rank, usualSymmetrySpan(lattice, scaling, rank));
      return range(widest + 1)
        .slice(Math.min(1, widest))
        .map((span) => ({ rank, span, unknowns: Math.max(helpers, countLocalTerms(scaling, rank, span)) }));
    });
    const allowed = this.allowed(stages, limits, "a recursion operator");
    const wider = atLastSpan(allowed).filter(
      (stage, k) =>
        stage.rank < lastOf(allowed).rank && stage.rank !== allowed[k + 1].rank && stage.span > allowed[k].span,
    );
    for (const { rank, span } of [...allowed, ...wider]) {
      const items = solveOperators(lattice.rates, this.operatorAnsatz(rank, span)).filter((operator) => {
        const next = applyOperator(operator, lattice.rates);
        return next && !isMultiple(next, lattice.rates);
      });
      if (items.length > 0) return { items, rank, span };
    }
    return { ...lastOf(allowed), items: [] };
  }

  /** The local terms, and each pair of a symmetry and a density whose level and rank add up to the gap. */
  operatorAnsatz(gap: number, span: number): RecursionOperator {
    const { scaling } = this;
    const symmetries = this.symmetries({ rank: gap / scaling.time }).items;
    const lowest = Math.min(gap, ...symmetries.map(({ level }) => level));
    const densities = this.densities({ rank: (gap - lowest) / scaling.time }).items;
    const nonlocal = symmetries.flatMap(({ level, flow }) =>
      densities
        .filter(({ rank }) => ranksUpTo(scaling, gap - level).includes(rank))
        .map((density): NonlocalTerm => ({ symmetry: flow, covector: variationalDerivative(density, flow.length) })),
    );
    return { local: localTerms(scaling, gap, span), nonlocal };
  }

  /** The ranks from `least` up that monomials can have or differ by. */
  private ranks(least: number, { rank }: SearchLimits, usual: number): number[] {
    const { fields, time, auxiliary } = this.scaling;
    const unit = Number([...fields, auxiliary].map(BigInt).reduce(gcd));
    const top = rank === undefined ? usual : Math.floor(rank * time + ROUNDING);
    return range(Math.max(0, top - least + 1))
      .map((k) => least + k)
      .filter((each) => each % unit === 0);
  }

  private allowed(stages: readonly Stage[], { rank, span }: SearchLimits, subject: string): readonly Stage[] {
    const isTyped = rank !== undefined || span !== undefined;
    const first = stages.findIndex(({ unknowns }) => unknowns > (isTyped ? MAX_UNKNOWNS : this.budget));
    if (first >= 0 && isTyped) refuseAnsatz(subject, Math.max(...stages.map(({ unknowns }) => unknowns)));
    return first < 0 ? stages : stages.slice(0, first);
  }
}

/** Ranks such as 1/3 arrive as doubles. */
const ROUNDING = 1e-9;

function lastOf(stages: readonly Stage[]): { rank: number; span: number } {
  const { rank = 0, span = 0 } = stages.at(-1) ?? {};
  return { rank, span };
}

/** The lower ranks cost little at the span of the highest, and then one span describes the whole search. */
function atLastSpan(stages: readonly Stage[]): Stage[] {
  return stages.map((stage) => ({ ...stage, span: lastOf(stages).span }));
}

function remember<T>(known: Map<string, T>, key: string, compute: () => T): T {
  const value = known.get(key) ?? compute();
  known.set(key, value);
  return value;
}

/** F, RF, R²F, …, for as long as Δ⁻¹ can be evaluated. */
export function hierarchyOf(operator: RecursionOperator, start: Flow, length: number): Flow[] {
  const next = length > 1 ? applyOperator(operator, start) : undefined;
  return next ? [start, ...hierarchyOf(operator, next, length - 1)] : [start];
}
