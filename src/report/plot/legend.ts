import type { Point } from "../figure.js";
import { type Drawing, LINE_HEIGHT, label, widest, wrapLabel } from "./markup.js";

const GAP = 8;
const COLUMN_GAP = 22;
const ROW_GAP = 3;

/** A legend in as few rows as fit into `room`. `swatches` draws the sample of every entry, given their centres. */
export function legend(
  labels: readonly string[],
  room: number,
  swatchWidth: number,
  swatches: (centres: readonly Point[]) => string,
): Drawing {
  if (labels.length === 0) return { width: 0, height: 0, markup: "" };
  const entries = labels.map((text) => wrapLabel(text, room - swatchWidth - GAP, 2));
  const widthOf = (column: readonly string[][]): number => swatchWidth + GAP + Math.ceil(widest(column.flat()));
  const totalWidth = (columns: readonly string[][][]): number =>
    columns.reduce((total, column) => total + widthOf(column) + COLUMN_GAP, -COLUMN_GAP);
  let rows = 1;
  while (rows < entries.length && totalWidth(inColumns(entries, rows)) > room) rows++;

  const centres: Point[] = [];
  const texts: string[] = [];
  let [left, height] = [0, 0];
  for (const column of inColumns(entries, rows)) {
    let top = 0;
    for (const lines of column) {
      const middle = top + LINE_HEIGHT / 2;
      centres.push([left + swatchWidth / 2, middle]);
      texts.push(...lines.map((line, k) => label(line, [left + swatchWidth + GAP, middle + k * LINE_HEIGHT])));
      top += lines.length * LINE_HEIGHT + ROW_GAP;
    }
    height = Math.max(height, top - ROW_GAP);
    left += widthOf(column) + COLUMN_GAP;
  }
  return { width: left - COLUMN_GAP, height, markup: swatches(centres) + texts.join("") };
}

function inColumns<T>(items: readonly T[], rows: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / rows) }, (_, k) => items.slice(k * rows, (k + 1) * rows));
}
