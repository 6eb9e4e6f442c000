/** The reports of `analyze` and `derive` for a finite element. */
import type {
  Dispersion,
  ElementAnalysis,
  ElementDerivation,
  LimitEquations,
  Quantity,
  Rows,
  Wave,
} from "../../analysis/elements/result.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Inline, math, type Report } from "../report.js";
import { claimFacts } from "./claims.js";
import { elementFacts, quantityText } from "./element-facts.js";
import { missingBlocks } from "./missing.js";

/** Larger matrices and longer formulas are left to `--json`. */
const MOST_ROWS = 8;
const LONGEST_FORMULA = 600;

export function elementReport(result: ElementAnalysis): Report {
  const { dispersion, limitEquations = {}, wave } = result;
  const isShort = Object.values(limitEquations).join().length <= LONGEST_FORMULA / 2;
  return {
    title: result.name,
    subtitle: describe(result),
    blocks: [
      readingBlock(result),
      { type: "facts", heading: "Verdicts", facts: [...elementFacts(result), ...claimFacts(result.claims)] },
      ...(dispersion ? dispersionBlocks(dispersion) : equationBlocks(isShort ? limitEquations : {})),
      ...(wave ? waveBlocks(wave) : []),
      ...missingBlocks(result.missing),
    ],
  };
}

export function elementDerivationReport(result: ElementDerivation): Report {
  const { matrices, reading, symbol, nullVectors, freeElementPolynomial: polynomial, limitEquations = {} } = result;
  const nodal = reading.dofs.filter((name) => name.endsWith(")"));
  const tables = [
    ["Stiffness", reading.dofs, matrices.stiffness],
    ["Condensed stiffness", nodal, matrices.condensedStiffness],
    ["Mass", reading.dofs, matrices.mass],
    ["Prestress", reading.dofs, matrices.prestress],
    ["Motions without energy", nullVectors?.[0]?.length === nodal.length ? nodal : reading.dofs, nullVectors],
    ["Symbol", reading.unknowns, symbol],
  ] as const;
  const large = tables.filter(([, columns, rows]) => rows && columns.length > MOST_ROWS).map(([heading]) => heading);
  return {
    title: result.name,
    subtitle: describe(result),
    blocks: [
      readingBlock(result),
      ...tables.flatMap(([heading, columns, rows]) =>
        large.includes(heading) ? [] : matrixBlocks(heading, columns, rows),
      ),
      ...equations("One free element, with W = (ω·dx)²", polynomial && [`${polynomial} = 0`]),
      ...equationBlocks(limitEquations),
      ...(large.length > 0
        ? [
            {
              type: "notes",
              notes: [`Too large to show, and given by --json: ${large.join(", ").toLowerCase()}.`],
            } as const,
          ]
        : []),
      ...missingBlocks(result.missing),
    ],
  };
}

function describe({ reading: { cell, fields, dofs, unknowns } }: ElementAnalysis | ElementDerivation): string {
  return `${cell}; ${fields.join(", ")}; ${dofs.length} degrees of freedom, ${unknowns.length} per cell`;
}

function readingBlock({ reading }: ElementAnalysis | ElementDerivation): Block {
  const notes = reading.terms.map(({ key, term, rule }) => [
    `${key}: `,
    term.includes("[") ? "a given matrix" : math(term),
    rule ? `, ${rule}` : "",
  ]);
  return { type: "notes", heading: "Read as", notes };
}

function matrixBlocks(heading: string, columns: readonly string[], rows: Rows | undefined): Block[] {
  return rows?.length ? [{ type: "table", heading, columns, rows: rows.map((row) => row.map(math)) }] : [];
}

function equations(heading: string, list: readonly string[] | "" | undefined): Block[] {
  return list && list.length > 0 ? [{ type: "equations", heading, equations: list }] : [];
}

function equationBlocks({
  along,
  decoupled,
  continuum,
  prestressed,
  truncationError,
  coupled,
}: LimitEquations): Block[] {
  const where = along ? ", for fields that vary along x only" : "";
  return [
    ...equations(`Coupled limit equations, through the square of the step${where}`, coupled),
    ...equations(`Decoupled limit equation, first terms of each side${where}`, decoupled && [decoupled]),
    ...equations("Under prestress", prestressed && [prestressed]),
    ...equations("Continuum", continuum && [continuum]),
    ...equations("Truncation error", truncationError && [`tau = ${truncationError}`]),
  ];
}

function dispersionBlocks({ along, polynomial, flat, acoustic, cutoffs, exactCutoffs, bands }: Dispersion): Block[] {
  const series = acoustic.map((branch) => `W = ${branch.series}`).filter(({ length }) => length <= LONGEST_FORMULA);
  const listed = cutoffs.map((value: Quantity, k) => quantityText(value, exactCutoffs[k]));
  const ranges = bands?.map(({ min, max }) => `${formatNumber(min)} to ${formatNumber(max)}`).join("; ");
  const facts = [
    ...(polynomial.length <= LONGEST_FORMULA / 3 ? [{ label: "Relation", value: math(`${polynomial} = 0`) }] : []),
    ...(flat ? [{ label: "Flat branches", value: math(`${flat} = 0`) }] : []),
    ...(listed.length > 0
      ? [{ label: "Cut-offs", value: listed.flatMap((each, k) => [k > 0 ? ", " : "", ...each]) }]
      : []),
    ...(ranges ? [{ label: "Bands", value: ranges, basis: "sampled" }] : []),
  ];
  const heading = `Dispersion${along ? " along x" : ""}, with W = (ω·dx)²`;
  return [
    ...(series.length > 0 ? [{ type: "equations", heading, equations: series, continues: true } as const] : []),
    ...(facts.length > 0 ? [{ type: "facts", heading: series.length > 0 ? undefined : heading, facts } as const] : []),
  ];
}

function waveBlocks(wave: Wave): Block[] {
  const measures = (["frequency", "deflection", "buckling"] as const).flatMap((name) => {
    const measure = wave[name];
    return measure ? [{ name, ...measure }] : [];
  });
  const targets = measures.find(({ cellsNeeded }) => cellsNeeded)?.cellsNeeded?.map(({ error }) => `${100 * error}%`);
  const rows = measures.map(({ name, discrete, exact, error, cellsNeeded }): Inline[] => [
    name,
    ...[discrete, exact].map((value) => (value === undefined ? "" : formatNumber(value, 9))),
    error === undefined ? "" : formatNumber(error, 5),
    cellsNeeded?.map(({ cells }) => cells ?? ">4096").join(", ") ?? "",
  ]);
  const chosen = Object.entries(wave.chosen).map(([name, value]) => `${name} = ${formatNumber(value)}`);
  const notes = [
    ...(targets
      ? [`The error is (exact − mesh)/exact. Cells per wavelength are for errors of ${targets.join(", ")}.`]
      : []),
    ...(wave.branches
      ? [`ω·dx on the branches: ${wave.branches.map((each) => formatNumber(each, 9)).join(", ")}.`]
      : []),
    ...(chosen.length > 0 ? [`Values chosen: ${chosen.join(", ")}.`] : []),
  ];
  if (rows.length === 0) return [];
  const heading = `At kh = ${wave.kh.map((each) => formatNumber(each)).join(", ")}`;
  return [
    { type: "table", heading, columns: ["", "Mesh", "Exact", "Error", "Cells per wavelength"], rows },
    { type: "notes", notes },
  ];
}
