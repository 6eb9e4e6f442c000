/** What the searches on a lattice found, as plain data. */
import { format, formatSum, formatTerm } from "../../algebra/format.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { attempt, secondsLeft } from "../../algebra/limits.js";
import { freeSymbols } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { reduceRadicals } from "../../algebra/radicals.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Heading } from "../../model/heading.js";
import { fieldNames, gridValueAt, type Lattice, latticeOf } from "../../model/lattice/lattice.js";
import type { LatticeFile } from "../../model/lattice/read-lattice.js";
import { isSite, siteNamed, termsBySites } from "../../model/lattice/sites.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Flow } from "./calculus.js";
import type { Density } from "./densities.js";
import type { RecursionOperator } from "./recursion-operator.js";
import { type Found, hierarchyOf, LatticeSearch } from "./search.js";

const USUAL_FLOWS = 3;
/** For the look that `analyze` takes at an ordinary scheme. */
const QUICK_UNKNOWNS = 150;
const QUICK_SECONDS = 1;

type ByField = Readonly<Record<string, string>>;

/** density_t + flux[j+1] − flux[j] = 0, with one flux for each axis if there are several. */
export interface Invariant {
  readonly rank: number;
  readonly density: string;
  readonly flux: string | readonly string[];
}

/** Σ coefficient·D^shift in the entry (row, column), plus Σ symmetry·Δ⁻¹·covectorᵀ. */
export interface OperatorSummary {
  readonly gap: number;
  readonly local: readonly {
    readonly row: string;
    readonly column: string;
    readonly shift: number;
    readonly coefficient: string;
  }[];
  readonly nonlocal: readonly { readonly symmetry: ByField; readonly covector: ByField }[];
}

/** A search is complete up to this rank and this span. */
export interface Searched {
  readonly rank: number;
  readonly span: number;
}

export interface LatticeSummary extends Heading {
  readonly kind: "lattice";
  readonly reading: { readonly equations: readonly string[]; readonly notes: readonly string[] };
  readonly scaling: {
    readonly weights: Readonly<Record<string, number>>;
    /** Of the parameter that the terms of lower rank need; null if there are none. */
    readonly auxiliary: number | null;
    /** False if other weights would do as well. */
    readonly unique: boolean;
  };
  /** Parameters without a value: there may be more to find at special values of them. */
  readonly freeParameters: readonly string[];
  readonly invariants?: readonly Invariant[];
  readonly symmetries?: readonly { readonly rank: number; readonly flow: ByField }[];
  readonly recursionOperator?: OperatorSummary | null;
  /** Further operators of the same gap, such as the inverse. */
  readonly otherOperators?: readonly OperatorSummary[];
  readonly hierarchy?: readonly ByField[];
  readonly searched: {
    readonly invariants?: Searched;
    readonly symmetries?: Searched;
    readonly recursionOperator?: Searched;
  };
}

/** What `analyze` says of an ordinary semi-discrete scheme. */
export interface KeptSums {
  readonly invariants: readonly Invariant[];
  readonly searched: { readonly invariants: Searched };
}

export interface Findings {
  readonly search: LatticeSearch;
  readonly densities?: Found<Density>;
  readonly symmetries?: ReturnType<LatticeSearch["symmetries"]>;
  readonly operators?: Found<RecursionOperator>;
  readonly hierarchy: readonly Flow[];
}

export function searchLattice({ lattice, searches }: Pick<LatticeFile, "lattice" | "searches">): Findings {
  const search = new LatticeSearch(lattice);
  const densities = searches.invariants && search.densities(searches.invariants);
  const symmetries = searches.symmetries && search.symmetries(searches.symmetries);
  const isMoving = lattice.rates.some((rate) => !rate.isZero());
  const operators =
    searches.operator && (isMoving ? search.operators(searches.operator) : { items: [], rank: 0, span: 0 });
  const [operator] = operators?.items ?? [];
  const hierarchy = operator
    ? hierarchyOf(operator, lattice.rates, searches.operator?.flows ?? USUAL_FLOWS)
    : [lattice.rates];
  return { search, densities, symmetries, operators, hierarchy };
}

export function summarizeLattice(file: LatticeFile): LatticeSummary {
  const { lattice, name, reference, equations, notes } = file;
  const { search, densities, symmetries, operators, hierarchy } = searchLattice(file);
  const { time, fields, auxiliary, chosen } = search.scaling;
  const names = fieldNames(lattice);
  const byField = (texts: readonly string[]): ByField => Object.fromEntries(texts.map((text, k) => [names[k], text]));
  const flowOf = (flow: Flow, divisor?: Polynomial): ByField =>
    byField(flow.map((each) => formatSites(each, lattice, divisor)));
  const searched = (found?: Found<unknown>): Searched | undefined =>
    found && { rank: found.rank / time, span: found.span };
  const [first = null, ...otherOperators] = (operators?.items ?? []).map(({ local, nonlocal }) => ({
    gap: (operators?.rank ?? 0) / time,
    local: local.map(({ row, column, offset, coefficient }) => ({
      row: names[row],
      column: names[column],
      shift: offset,
      coefficient: formatSites(coefficient, lattice),
    })),
    nonlocal: nonlocal.map(({ symmetry, covector }) => ({
      symmetry: flowOf(symmetry),
      covector: byField(covector.map((each) => formatFraction(each, lattice))),
    })),
  }));
  return {
    kind: "lattice",
    name,
    reference,
    reading: { equations, notes },
    scaling: {
      weights: Object.fromEntries(fields.map((weight, k) => [names[k], weight / time])),
      auxiliary: auxiliary / time || null,
      unique: !chosen,
    },
    freeParameters: freeSymbols(
      ...[...lattice.rates, lattice.divisor].map((each) => RationalFunction.from(each)),
    ).filter((each) => !isSite(each)),
    ...(densities && { invariants: densities.items.map((density) => invariantOf(density, search)) }),
    ...(symmetries && {
      symmetries: symmetries.items.map(({ level, flow }) => ({ rank: level / time, flow: flowOf(flow) })),
    }),
    ...(operators && {
      recursionOperator: first,
      otherOperators,
      hierarchy: hierarchy.map((flow) => flowOf(flow, lattice.divisor)),
    }),
    searched: {
      invariants: searched(densities),
      symmetries: searched(symmetries),
      recursionOperator: searched(operators),
    },
  };
}

/** The densities of low rank that an ordinary semi-discrete scheme keeps; undefined if it is no polynomial lattice or too large. */
export function quickInvariants(scheme: Scheme): KeptSums | undefined {
  if (secondsLeft() < 2 * QUICK_SECONDS) return undefined;
  return attempt(QUICK_SECONDS, () => {
    try {
      const lattice = latticeOf(scheme.reading.equations, scheme.parameters, scheme.indexLetters);
      const search = new LatticeSearch(lattice, QUICK_UNKNOWNS);
      const { items, rank, span } = search.densities();
      return {
        invariants: items.map((density) => invariantOf(density, search)),
        searched: { invariants: { rank: rank / search.scaling.time, span } },
      };
    } catch (error) {
      if (error instanceof NotApplicableError) return undefined;
      throw error;
    }
  });
}

function invariantOf(density: Density, { lattice, scaling }: LatticeSearch): Invariant {
  const fluxes = density.fluxes.map((flux) => formatSites(flux, lattice, lattice.divisor));
  return {
    rank: density.rank / scaling.time,
    density: formatDensity(density, lattice),
    flux: fluxes.length === 1 ? fluxes[0] : fluxes,
  };
}

export function formatDensity({ polynomial, logarithms }: Density, lattice: Lattice): string {
  const logs = logarithms.map(({ coefficient, argument }) =>
    formatTerm(RationalFunction.from(coefficient), `log(${formatSites(argument, lattice)})`),
  );
  return formatSum([...(polynomial.isZero() ? [] : [formatSites(polynomial, lattice)]), ...logs]);
}

/** Expanded, lowest degree first. */
function formatSites(polynomial: Polynomial, lattice: Lattice, divisor = Polynomial.one): string {
  const degreeOf = (powers: readonly [string, number][]): number => powers.reduce((total, [, k]) => total + k, 0);
  const terms = termsBySites(reduceRadicals(polynomial)).sort((a, b) => degreeOf(a.powers) - degreeOf(b.powers));
  const texts = terms.map(({ powers, coefficient }) => {
    const factors = powers.map(([name, exponent]) => {
      const { field, offsets } = siteNamed(name);
      return (
        formatGridValue(gridValueAt(lattice, field, offsets), lattice.indexLetters) +
        (exponent > 1 ? `^${exponent}` : "")
      );
    });
    const value = RationalFunction.from(coefficient, divisor);
    return factors.length > 0 ? formatTerm(value, factors.join("*")) : format(value);
  });
  return formatSum(texts);
}

function formatFraction({ numerator, denominator }: RationalFunction, lattice: Lattice): string {
  const [top, bottom] = [numerator, denominator].map((each) => formatSites(each, lattice));
  if (denominator.isOne()) return top;
  return `${numerator.termCount > 1 ? `(${top})` : top}/${/[ *]/.test(bottom) ? `(${bottom})` : bottom}`;
}
