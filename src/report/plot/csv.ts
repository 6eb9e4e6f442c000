import { printable } from "../characters.js";
import type { Axis, Chart, Figure, Heatmap, StencilFigure } from "../figure.js";

export type Cell = string | number | null | undefined;

/** The data of a figure, one point a row, under a header row. */
export function figureToCsv(figure: Figure): string {
  return rowsToCsv(figure.type === "chart" ? chartRows(figure) : stencilRows(figure));
}

/** CSV quoted as in RFC 4180, with lines that end in a line feed. A number that is not finite leaves its cell empty. */
export function rowsToCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(cellOf).join(",")}\n`).join("");
}

/** A spreadsheet would run such text as a formula, unless an apostrophe comes first. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
const NUMERAL = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/;

function cellOf(cell: Cell): string {
  if (typeof cell === "number") return Number.isFinite(cell) ? String(cell) : "";
  const text = printable(cell ?? "");
  const guarded = FORMULA.test(text) && !NUMERAL.test(text) ? `'${text}` : text;
  return /[",;]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** Columns: the series, x and y; `ring` if there are regions; the value if there is a heatmap. */
function chartRows(chart: Chart): Cell[][] {
  const { curves, regions = [], heatmap } = chart;
  const row = (series: string, x: Cell, y: Cell, ring?: Cell, value?: Cell): Cell[] => [
    ...[series, x, y],
    ...(regions.length > 0 ? [ring] : []),
    ...(heatmap ? [value] : []),
  ];
  return [
    row("series", chart.x.label || "x", chart.y.label || "y", "ring", heatmap?.label || "value"),
    ...curves.flatMap(({ label, points }) => points.map(([x, y]) => row(label, x, y))),
    ...regions.flatMap(({ label, rings }) => rings.flatMap((ring, k) => ring.map(([x, y]) => row(label, x, y, k + 1)))),
    ...(heatmap ? cellsOf(chart, heatmap).map(([x, y, value]) => row(heatmap.label, x, y, null, value)) : []),
  ];
}

/** The centre and the value of each cell. */
function cellsOf(chart: Chart, { columns, rows, values }: Heatmap): number[][] {
  return values.map((value, k) => [
    valueAt(chart.x, ((k % columns) + 0.5) / columns),
    valueAt(chart.y, (Math.floor(k / columns) + 0.5) / rows),
    value,
  ]);
}

function valueAt({ range: [low, high] = [0, 1], scale }: Axis, fraction: number): number {
  return scale === "log" ? low * (high / low) ** fraction : low + fraction * (high - low);
}

function stencilRows({ indices, panels }: StencilFigure): Cell[][] {
  const rows = panels.flatMap(({ title, points }) =>
    points.map(({ field, offsets, level, label, solved }) => [title, field, ...offsets, level, label, String(solved)]),
  );
  return [["panel", "field", ...indices, "level", "coefficient", "solved"], ...rows];
}
