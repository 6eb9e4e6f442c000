import type { Block, Fact, Inline, Report } from "./report.js";

/** Several reports as one: their leading facts side by side, then the equations of each. */
export function comparisonReport(reports: readonly Report[]): Report {
  const factsOf = ({ blocks }: Report): readonly Fact[] => blocks.find((block) => block.type === "facts")?.facts ?? [];
  const labels = [...new Set(reports.flatMap((report) => factsOf(report).map(({ label }) => label)))];
  const cell = (report: Report, label: string): Inline => {
    const matching = factsOf(report).filter((fact) => fact.label === label);
    return matching.flatMap(({ value, basis }, k) => [
      k > 0 ? "; " : "",
      ...[value].flat(),
      basis ? ` (${basis})` : "",
    ]);
  };
  const table: Block = {
    type: "table",
    columns: ["", ...reports.map(({ title }) => title)],
    rows: labels.map((label) => [label, ...reports.map((report) => cell(report, label))]),
  };
  const equations = reports.flatMap(({ title, blocks }) =>
    blocks
      .filter(({ type }) => type === "equations")
      .map((block) => ({ ...block, heading: [title, block.heading].filter(Boolean).join(": ") })),
  );
  return { title: "Comparison", blocks: [table, ...equations] };
}
