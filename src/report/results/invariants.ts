import { formatSum } from "../../algebra/format.js";
import type { KeptSums, LatticeSummary, OperatorSummary, Searched } from "../../analysis/invariants/summary.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Inline, math, type Report } from "../report.js";

const MAX_SHOWN = 8;
const MAX_LENGTH = 330;

export function latticeReport(result: LatticeSummary): Report {
  const { invariants = [], symmetries = [], recursionOperator, hierarchy = [], freeParameters } = result;
  const flowEquations = (label: string, flow: Readonly<Record<string, string>>): string[] =>
    Object.entries(flow).map(([field, value]) => `${label}(${field}) = ${value}`);
  const sections: [heading: string, equations: string[]][] = [
    [
      "Densities ρ and their fluxes J, with ρ_t + ΔJ = 0",
      invariants
        .slice(0, MAX_SHOWN)
        .flatMap(({ density, flux }, k) => [
          `rho_${k + 1} = ${density}`,
          ...[flux].flat().map((each, axis, all) => `J_${k + 1}${all.length > 1 ? "xyz"[axis] : ""} = ${each}`),
        ]),
    ],
    ["Symmetries", symmetries.slice(0, MAX_SHOWN).flatMap(({ flow }, k) => flowEquations(`G_${k + 1}`, flow))],
    [
      "Recursion operator, with D the shift and Δ = D − 1",
      recursionOperator ? operatorEquations(recursionOperator) : [],
    ],
    ["Its hierarchy", hierarchy.flatMap((flow, k) => (k === 0 ? [] : flowEquations(`F_${k + 1}`, flow)))],
  ];
  const fits = (equation: string): boolean => equation.length <= MAX_LENGTH;
  const isCut =
    Math.max(invariants.length, symmetries.length) > MAX_SHOWN || !sections.every(([, list]) => list.every(fits));
  const notes = [
    ...(freeParameters.length > 0 ? [`There may be more for special values of ${freeParameters.join(", ")}.`] : []),
    ...(isCut || result.otherOperators?.length ? ["Some formulas are left out here; --json has them all."] : []),
  ];
  const blocks: Block[] = [
    { type: "equations", heading: "Read as", equations: result.reading.equations },
    { type: "notes", notes: result.reading.notes },
    { type: "facts", facts: factsOf(result) },
    ...sections.map(
      ([heading, equations]): Block => ({ type: "equations", heading, equations: equations.filter(fits) }),
    ),
    { type: "notes", notes },
  ];
  const isFilled = (block: Block): boolean =>
    "equations" in block ? block.equations.length > 0 : !("notes" in block) || block.notes.length > 0;
  return { title: result.name, subtitle: result.reference, blocks: blocks.filter(isFilled) };
}

function limitsOf({ rank, span }: Searched, word = "rank"): string {
  return `up to ${word} ${formatNumber(rank)} and span ${span}`;
}

function factsOf({
  scaling,
  invariants,
  symmetries,
  recursionOperator,
  otherOperators = [],
  searched,
}: LatticeSummary): Fact[] {
  const weights = Object.entries(scaling.weights).map(([field, weight]) => `${field}: ${formatNumber(weight)}`);
  const extra = scaling.auxiliary
    ? `, and ${formatNumber(scaling.auxiliary)} for a parameter in the terms of lower rank`
    : "";
  const facts: Fact[] = [
    { label: "Weights", value: `${weights.join(", ")}${extra}${scaling.unique ? "" : " (one choice of many)"}` },
  ];
  const counted = (label: string, found: readonly unknown[] = [], limits?: Searched): Fact[] =>
    limits ? [{ label, value: `${found.length || "none"} ${limitsOf(limits)}`, basis: "proved" }] : [];
  facts.push(
    ...counted("Invariants", invariants, searched.invariants),
    ...counted("Symmetries", symmetries, searched.symmetries),
  );
  if (!searched.recursionOperator) return facts;
  const label = "Recursion operator";
  if (!recursionOperator) {
    const value = `none ${limitsOf(searched.recursionOperator, "gap")}; the lattice may still be integrable`;
    return [...facts, { label, value, tone: "caution" }];
  }
  const count = otherOperators.length > 0 ? `${otherOperators.length + 1} found` : "found";
  return [
    ...facts,
    { label, value: `${count}, of gap ${formatNumber(recursionOperator.gap)}`, tone: "good", basis: "proved" },
  ];
}

/** One equation for each entry. Factors are in the order in which they act, from the right. */
function operatorEquations({ local, nonlocal }: OperatorSummary): string[] {
  const fields = [
    ...new Set([
      ...local.flatMap(({ row, column }) => [row, column]),
      ...nonlocal.flatMap(({ symmetry }) => Object.keys(symmetry)),
    ]),
  ];
  const factor = (text: string): string => (/[ /]/.test(text) ? `(${text})` : text);
  const times = (text: string, operator: string): string =>
    /^-?1$/.test(text) ? text.replace("1", operator) : `${factor(text)}*${operator}`;
  return fields.flatMap((row) =>
    fields.map((column) => {
      const own = local.filter((term) => term.row === row && term.column === column);
      const shifts = own.map(({ shift, coefficient }) =>
        shift === 0 ? coefficient : times(coefficient, shift === 1 ? "D" : `D^(${shift})`),
      );
      const sums = nonlocal
        .filter(({ symmetry, covector }) => symmetry[row] !== "0" && covector[column] !== "0")
        .map(({ symmetry, covector }) => times(symmetry[row], `Delta^(-1)*(${covector[column]})`));
      return `${fields.length > 1 ? `R(${row}, ${column})` : "R"} = ${formatSum([...shifts, ...sums])}`;
    }),
  );
}

/** For the report of an ordinary scheme: the sums over a periodic grid that do not change while time is continuous. */
export function keptSumFacts({ invariants, searched }: Partial<KeptSums>): Fact[] {
  if (!invariants || !searched) return [];
  const shown = invariants.filter(({ density }) => density.length <= MAX_LENGTH / 4).slice(0, MAX_SHOWN / 2);
  const sums = shown.flatMap(({ density }, k) => [k === 0 ? "the sums of " : ", ", math(density)]);
  const rest = invariants.length - shown.length;
  const ending = rest > 0 ? `${shown.length > 0 ? " and " : ""}${rest} more` : shown.length > 0 ? "" : "none";
  const value: Inline = [...sums, `${ending} (${limitsOf(searched.invariants)}; periodic, continuous in time)`];
  return [{ label: "Invariants", value, basis: "proved" }];
}
