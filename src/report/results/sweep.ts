import type { Solution, SweepRow } from "../../solvers/solution.js";
import { formatNumber } from "../numbers.js";
import type { Block, Report } from "../report.js";

/** More columns than this do not fit a screen. The CSV has them all. */
const MOST_RESULTS = 4;
/** These describe the run rather than the design, and come last. */
const EFFORT = ["steps", "time", "dt", "residual"];

/** Of what the runs report, the table shows what differs between them. */
export function sweepReport({ name, samples }: Solution, rows: readonly SweepRow[]): Report {
  const best = rows.find((row) => row.best);
  const varying = Object.entries(samples.fields).filter(
    ([, values]) => new Set(values.filter(Number.isFinite)).size > 1,
  );
  const columns = varying.map(([column]) => column);
  const shown = [
    ...columns.filter((column) => !EFFORT.includes(column)),
    ...columns.filter((column) => EFFORT.includes(column)),
  ].slice(0, MOST_RESULTS);
  const hasObjective = rows.some(({ objective }) => objective !== undefined);
  const cell = (value: number | undefined): string => (value === undefined ? "" : formatNumber(value, 6));
  const remark = (row: SweepRow): string =>
    row.best ? "best" : Object.keys(row.results).length === 0 ? "failed" : row.admissible ? "" : "excluded";
  const table: Block = {
    type: "table",
    columns: [...Object.keys(samples.coordinates), ...shown, ...(hasObjective ? ["Objective"] : []), ""],
    rows: rows.map((row) => [
      ...Object.values(row.parameters).map(cell),
      ...shown.map((column) => cell(row.results[column])),
      ...(hasObjective ? [cell(row.objective)] : []),
      remark(row),
    ]),
  };
  if (!best) return { title: name, blocks: [table] };
  const value = Object.entries(best.parameters)
    .map(([key, number]) => `${key} = ${cell(number)}`)
    .join(", ");
  return {
    title: name,
    blocks: [{ type: "facts", facts: [{ label: "Best design", value, basis: "measured" }] }, table],
  };
}
