import type { Design, SolutionDetails } from "../../design/result.js";
import { formatNumber } from "../numbers.js";
import { type Block, type Fact, type Inline, math, type Report } from "../report.js";

const MAX_SHOWN = 6;
const DIGITS = 15;
/** A longer exact form says less than the number beside it. */
const MAX_FORMULA_LENGTH = 70;

export function designReport(design: Design): Report {
  const { name, reference, basis, require, solutions, details, counts, notes } = design;
  const facts: Fact[] = [
    ...(require.length > 0 ? [{ label: "Required", value: require.join(", ") }] : []),
    { label: "Solutions", value: summaryOf(design), tone: solutions.length > 0 ? "good" : "bad", basis },
  ];
  if (counts && (counts.complex ?? counts.real) > solutions.length) {
    const complex = counts.complex === undefined ? "" : `${counts.complex} complex with multiplicity, of which `;
    facts.push({ label: "Of the equations", value: `${complex}${counts.real} real` });
  }
  const blocks = solutions.slice(0, MAX_SHOWN).map((solution, k): Block => {
    const { free, conditions, objective } = details[k];
    const rows: Fact[] = Object.entries(solution)
      .filter(([label]) => !free.includes(label))
      .map(([label, value]) => ({ label, value: valueText(label, value, details[k]) }));
    if (conditions.length > 0)
      rows.push({ label: "where", value: conditions.flatMap((each, j) => [j > 0 ? ", " : "", math(each)]) });
    if (objective !== undefined) rows.push({ label: design.measure ?? "", value: formatNumber(objective, 8) });
    return {
      type: "facts",
      heading: `Solution ${k + 1}${free.length > 0 ? `, with ${free.join(", ")} free` : ""}`,
      facts: rows,
    };
  });
  const more = solutions.length > MAX_SHOWN ? [`The first ${MAX_SHOWN} are shown; --json gives all.`] : [];
  const remarks = [...notes, ...more];
  if (remarks.length > 0) blocks.push({ type: "notes", notes: remarks });
  return { title: name, ...(reference ? { subtitle: reference } : {}), blocks: [{ type: "facts", facts }, ...blocks] };
}

function summaryOf({ details, counts }: Design): string {
  if (details.length === 0)
    return counts?.complex === 0 ? "none, real or complex" : counts?.real === 0 ? "none that is real" : "none";
  const families = details.filter(({ free }) => free.length > 0).length;
  if (families === 0) return `${details.length}`;
  const isolated = details.length > families ? ` and ${details.length - families} isolated` : "";
  return `${families} famil${families === 1 ? "y" : "ies"}${isolated}`;
}

function valueText(name: string, value: number | string, { exact, minimalPolynomials }: SolutionDetails): Inline {
  if (typeof value === "string") return math(value);
  const number = formatNumber(value, DIGITS);
  const [formula, polynomial] = [exact[name], minimalPolynomials[name]].map((text) =>
    text?.length <= MAX_FORMULA_LENGTH ? text : undefined,
  );
  if (formula === number) return number;
  if (formula) return [math(formula), ` = ${number}`];
  return polynomial ? [`${number}, a root of `, math(polynomial)] : number;
}
