/** The report on a user's own inequality or supremum. */
import type { InequalityAnalysis } from "../../analysis/inequality/analysis.js";
import type { InequalitySolution } from "../../analysis/inequality/inequality.js";
import type { SupremumPiece } from "../../analysis/inequality/pieces.js";
import type { ExactNumber, SupremumSolution } from "../../analysis/inequality/supremum.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Formula, type Inline, math, type Report } from "../report.js";
import { conditionPieces } from "./stability.js";

/** A longer formula is left to the JSON. */
const MAX_LENGTH = 110;

export function inequalityReport({
  name,
  reference,
  reading,
  parameters,
  inequality,
  supremum,
}: InequalityAnalysis): Report {
  const read: Fact[] = [
    {
      label: "For all",
      value: reading.forall.split(",").flatMap((range, k) => [k > 0 ? ", " : "", math(range.trim())]),
    },
    { label: inequality ? "Require" : "Function", value: math(reading.question) },
  ];
  const facts = [
    ...read,
    ...(inequality ? [holdsFact(inequality)] : []),
    ...(supremum ? supremumFacts(supremum, parameters) : []),
  ];
  const table = (pieces: readonly SupremumPiece[]): Block => ({
    type: "table",
    columns: ["Where", "Supremum"],
    rows: pieces.map(pieceRow),
  });
  return {
    title: name,
    ...(reference && { subtitle: reference }),
    blocks: [{ type: "facts", facts }, ...(supremum?.pieces ? [table(supremum.pieces)] : [])],
  };
}

function holdsFact({ holds, condition, except, incomplete }: InequalitySolution): Fact {
  const value = [
    ...(holds === "conditional" ? ["if ", ...conditionPieces(condition)] : [holds ? "always" : "never"]),
    ...(except ? [", except at ", ...conditionPieces(except)] : []),
    ...(incomplete ? ["; some single curves or points may differ"] : []),
  ];
  return { label: "Holds", value, basis: "proved" };
}

function numberOf({ value, exact }: ExactNumber): string {
  return exact ?? formatNumber(value, 8);
}

function supremumFacts(
  { basis, value, exact, enclosure, minimum }: SupremumSolution,
  parameters: readonly string[],
): Fact[] {
  if (value === null) return [{ label: "Supremum", value: "unbounded", basis }];
  if (value !== undefined) {
    const width =
      enclosure && enclosure.max > enclosure.min
        ? [`, or at most ${formatNumber(enclosure.max - enclosure.min, 2)} more`]
        : [];
    return [{ label: "Supremum", value: [math(exact ?? formatNumber(value, 10)), ...width], basis }];
  }
  const least = minimum && [math(numberOf(minimum)), " at ", math(`${parameters[0]} = ${numberOf(minimum.at)}`)];
  return [{ label: "Least supremum", value: least ?? "none is attained", basis }];
}

export function pieceRow({ condition, formula, root }: SupremumPiece): Inline[] {
  const where = condition === "true" ? "everywhere" : math(condition);
  const shown = (text: string): string | Formula =>
    text.length <= MAX_LENGTH ? math(text) : "a long formula; see --json";
  if (root) return [where, [`real root ${root.number} in `, math(root.variable), " of ", shown(root.polynomial)]];
  return [where, formula ? shown(formula) : "unbounded"];
}
