/** The report of `analyze` for a scheme. */
import type { Repair } from "../../analysis/accuracy/repair.js";
import type { AccuracySummary } from "../../analysis/accuracy/summary.js";
import type { Diagnosis, SchemeAnalysis } from "../../analysis/scheme/analysis.js";
import { type Block, type Inline, math, type Report } from "../report.js";
import { accuracyFacts, modifiedEquationBlock, readingBlocks } from "./accuracy.js";
import { boundaryBlock } from "./boundaries.js";
import { claimFacts } from "./claims.js";
import { conservationFacts } from "./conservation.js";
import { keptSumFacts } from "./invariants.js";
import { missingBlocks } from "./missing.js";
import { stabilityFacts } from "./stability.js";
import { stencilFigure } from "./stencil.js";
import { waveBlocks, waveFacts } from "./waves.js";

export function schemeReport(result: SchemeAnalysis): Report {
  const accuracy = result.order ? (result as AccuracySummary) : undefined;
  const facts = [
    ...(accuracy ? accuracyFacts(accuracy) : []),
    ...(result.stability ? stabilityFacts(result.stability) : []),
    ...conservationFacts(result),
    ...waveFacts(result),
    ...keptSumFacts(result),
    ...claimFacts(result.claims),
  ];
  return {
    title: result.name,
    subtitle: describeForm(result),
    blocks: [
      ...readingBlocks(result.reading),
      { type: "facts", heading: "Verdicts", facts },
      ...(result.boundaries ? [boundaryBlock(result.boundaries, result.order?.overall)] : []),
      ...(result.diagnosis ? diagnosisBlocks(result.diagnosis) : []),
      ...(accuracy ? [modifiedEquationBlock(accuracy)] : []),
      ...waveBlocks(result),
      ...(result.stencil
        ? [{ type: "figure", figure: stencilFigure("Stencil", [{ label: "", stencil: result.stencil }]) } as const]
        : []),
      ...missingBlocks(result.missing),
    ],
  };
}

function describeForm({ form, explicit, levels }: SchemeAnalysis): string {
  if (form === "steady") return "steady scheme";
  if (form === "discrete") return `${explicit ? "explicit" : "implicit"}, ${levels} levels`;
  return `${explicit ? "" : "compact "}${form === "operator" ? "operator" : "semi-discrete scheme"}`;
}

function diagnosisBlocks({ failingTerm, repairs }: Diagnosis): Block[] {
  const failing = Object.entries(failingTerm).map(
    ([left, term]): Inline => ["The failing term is ", math(term), ...(left === "0" ? [] : [" in ", math(left)]), "."],
  );
  const mended =
    repairs.length > 0
      ? repairs.map(describeRepair)
      : ["No change of one sign, coefficient or common factor repairs it."];
  return [{ type: "notes", heading: "Diagnosis", notes: [...failing, ...mended], tone: "caution" }];
}

function describeRepair({ change, term, replacement, order }: Repair, index: number): Inline {
  const [start, outcome] = [
    index === 0 ? "To repair it, " : "Or ",
    order === null ? ": no error is left." : `: that gives order ${order}.`,
  ];
  if (change === "definition") return [`${start}add let: `, math(`${term} = ${replacement}`), outcome];
  if (change === "sign") return [`${start}change the sign of `, math(term), outcome];
  return [`${start}write `, math(replacement), " for ", math(term), outcome];
}
