import { displayWidth, printable } from "./characters.js";
import { formulaText, inlineText, numericColumns, TONE_MARKS } from "./inline.js";
import type { Block, Fact, Inline, Report, Tone } from "./report.js";
import { stencilLines } from "./text-stencil.js";
import { padEnd, padStart, wrapEquation, wrapInline } from "./text-wrap.js";

export interface TextOptions {
  /** Columns; by default 100. */
  readonly width?: number;
  /** Whether to use ANSI colours; by default not. */
  readonly color?: boolean;
}

type Style = Tone | "bold" | "dim";
type Paint = (text: string, style: Style) => string;

const ANSI_CODES: Readonly<Record<Style, number>> = { bold: 1, dim: 2, bad: 31, good: 32, caution: 33 };
const LEAST_WIDTH = 30;
const INDENT = "  ";
const COLUMN_GAP = "  ";
/** A table whose text would be squeezed into narrower columns than this is written row by row instead. */
const NARROWEST_COLUMN = 14;

/** A report for the terminal, ending in a line feed. Charts are left out. */
export function reportToText(report: Report, options: TextOptions = {}): string {
  const width = Math.max(LEAST_WIDTH, options.width || 100);
  const paint: Paint = (text, style) => (options.color && text ? `\x1b[${ANSI_CODES[style]}m${text}\x1b[0m` : text);
  const painted = (text: string, style: Style): string[] => wrapInline(text, width).map((line) => paint(line, style));
  const sections = report.blocks.map((block) => {
    const body = blockLines(block, width - INDENT.length, paint).map((line) => (INDENT + line).trimEnd());
    return body.length > 0 ? [...painted(block.heading ?? "", "bold"), ...body] : [];
  });
  const head = [...painted(report.title, "bold"), ...painted(report.subtitle ?? "", "dim")];
  return [head, ...sections]
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function blockLines(block: Block, room: number, paint: Paint): string[] {
  switch (block.type) {
    case "facts":
      return factLines(block.facts, room, paint);
    case "equations":
      return block.equations.flatMap((equation) =>
        wrapEquation(formulaText(equation) + (block.continues ? " + …" : ""), room),
      );
    case "table":
      return tableLines(block.columns, block.rows, room, paint);
    case "notes": {
      const mark = block.tone ? paint(TONE_MARKS[block.tone], block.tone) : block.notes.length > 1 ? "•" : "";
      return block.notes.flatMap((note) =>
        mark ? hung(`${mark} `, 2, wrapInline(note, room - 2)) : wrapInline(note, room),
      );
    }
    case "figure":
      return block.figure.type === "stencil" ? stencilLines(block.figure, room) : [];
  }
}

/** Lines that follow a head of the given width. */
function hung(head: string, width: number, lines: readonly string[]): string[] {
  return lines.length === 0 ? [head] : lines.map((line, k) => (k === 0 ? head : " ".repeat(width)) + line);
}

/** Labels, marks and values in three columns. A label that is too long for its column has a line to itself. */
function factLines(facts: readonly Fact[], room: number, paint: Paint): string[] {
  const widths = facts.map(({ label }) => displayWidth(printable(label)));
  const labelWidth = Math.max(0, ...widths.filter((width) => width <= 0.4 * room));
  const markWidth = facts.some(({ tone }) => tone) ? 2 : 0;
  const indent = labelWidth + COLUMN_GAP.length + markWidth;
  return facts.flatMap(({ label, value, tone, basis }, k) => {
    const isLong = widths[k] > labelWidth;
    const mark = tone ? `${paint(TONE_MARKS[tone], tone)} ` : " ".repeat(markWidth);
    const tag = basis ? `[${printable(basis)}]` : "";
    const lines = wrapInline(value, room - indent, tag).map((line) =>
      tag && line.endsWith(tag) ? line.slice(0, -tag.length) + paint(tag, "dim") : line,
    );
    const head = padEnd(isLong ? "" : printable(label), labelWidth) + COLUMN_GAP + mark;
    return [...(isLong ? wrapInline(label, room) : []), ...hung(head, indent, lines)];
  });
}

function tableLines(
  columns: readonly Inline[],
  rows: readonly (readonly Inline[])[],
  room: number,
  paint: Paint,
): string[] {
  const natural = columns.map((column, k) =>
    rows.reduce(
      (width, row) => Math.max(width, displayWidth(inlineText(row[k] ?? ""))),
      displayWidth(inlineText(column)),
    ),
  );
  const widths = narrowed(natural, room - COLUMN_GAP.length * (columns.length - 1));
  if (!widths) return recordLines(columns, rows, room, paint);
  const isNumeric = numericColumns(columns.length, rows);
  const rowLines = (row: readonly Inline[]): string[] => {
    const cells = widths.map((width, k) => wrapInline(row[k] ?? "", width));
    return Array.from({ length: Math.max(0, ...cells.map(({ length }) => length)) }, (_, line) =>
      cells.map((cell, k) => (isNumeric[k] ? padStart : padEnd)(cell[line] ?? "", widths[k])).join(COLUMN_GAP),
    );
  };
  const header = rowLines(columns);
  const rule = paint(widths.map((width) => "─".repeat(width)).join(COLUMN_GAP), "dim");
  return [...(header.length > 0 ? [...header, rule] : []), ...rows.flatMap(rowLines)];
}

/** The widths with the widest cut back until their sum fits, if that leaves them readable. */
function narrowed(widths: readonly number[], room: number): number[] | undefined {
  for (let limit = Math.min(room, Math.max(NARROWEST_COLUMN, ...widths)); limit >= NARROWEST_COLUMN; limit--) {
    const cut = widths.map((width) => Math.min(width, limit));
    if (cut.reduce((total, width) => total + width, 0) <= room) return cut;
  }
  return undefined;
}

function recordLines(
  columns: readonly Inline[],
  rows: readonly (readonly Inline[])[],
  room: number,
  paint: Paint,
): string[] {
  return rows.flatMap((row, k) => {
    const facts = columns.map((column, at) => ({ label: inlineText(column), value: row[at] ?? "" }));
    return [...(k > 0 ? [""] : []), ...factLines(facts, room, paint)];
  });
}
