import { displayWidth, fillLines } from "./characters.js";
import { inlineText, numericColumns, partsOf, syntaxOf, TONE_MARKS } from "./inline.js";
import { escapeLatex } from "./latex-escape.js";
import { beginsWithRelation, latexPieces, latexWidth } from "./latex-pieces.js";
import type { Block, Fact, Inline, Report, Tone } from "./report.js";

/** Widths are in digits. This many fit across the text of a standard article. */
const TEXT_WIDTH = 69;
const LINE = TEXT_WIDTH - 5;
const COLUMN_GAP = 2.5;
const LONGEST_LEFT_SIDE = 16;
const INLINE_ROOM = 36;
/** A `tabular` cannot break across pages, so a long table is cut into several. */
const LINES_PER_TABLE = 30;

/** A fragment to `\input` into a document that loads amsmath. Figures are left out. */
export function reportToLatex(report: Report): string {
  const sections = report.blocks.flatMap((block) => {
    const body = blockLines(block);
    const heading = block.heading ? [`\\subsection*{${escapeLatex(block.heading)}}`] : [];
    return body.length > 0 ? [[...heading, ...body]] : [];
  });
  const head = [`\\section*{${escapeLatex(report.title)}}`, ...(report.subtitle ? [escapeLatex(report.subtitle)] : [])];
  return [head, ...sections].map((lines) => `${lines.join("\n")}\n`).join("\n");
}

function blockLines(block: Block): string[] {
  switch (block.type) {
    case "facts":
      return environment("description", block.facts.map(factItem));
    case "equations":
      return block.equations.flatMap((equation) => equationLines(equation, block.continues ?? false));
    case "table":
      return tableLines(block.columns, block.rows);
    case "notes":
      return environment(
        "itemize",
        block.notes.map((note) => `\\item${block.tone ? `[${markOf(block.tone)}]` : ""} ${inlineLatex(note)}`),
      );
    case "figure":
      return [];
  }
}

function environment(name: string, lines: readonly string[], argument = ""): string[] {
  return lines.length === 0
    ? []
    : [`\\begin{${name}}${argument}`, ...lines.map((line) => `  ${line}`), `\\end{${name}}`];
}

function markOf(tone: Tone): string {
  return `\\textbf{${escapeLatex(TONE_MARKS[tone])}}`;
}

function factItem({ label, value, tone, basis }: Fact): string {
  const parts = [tone && markOf(tone), inlineLatex(value), basis && `\\emph{(${escapeLatex(basis)})}`];
  return [`\\item[{${escapeLatex(label)}}]`, ...parts.filter(Boolean)].join(" ");
}

function inlineLatex(inline: Inline): string {
  const parts = partsOf(inline).map((part) => {
    if (typeof part === "string") return escapeLatex(part);
    const syntax = syntaxOf(part.math);
    return syntax ? `\\(${latexPieces(syntax, INLINE_ROOM).join(" ")}\\)` : escapeLatex(part.math);
  });
  return parts.join("");
}

/** One line if that fits; otherwise lines broken before terms, and aligned after a short left side. */
function equationLines(equation: string, continues: boolean): string[] {
  const syntax = syntaxOf(equation);
  if (!syntax) return environment("quote", [escapeLatex(equation + (continues ? " + …" : ""))]);
  const pieces = [...latexPieces(syntax, LINE - LONGEST_LEFT_SIDE), ...(continues ? ["+ \\cdots"] : [])];
  if (latexWidth(pieces.join(" ")) <= LINE) return environment("equation*", [pieces.join(" ")]);
  const relation = Math.max(0, pieces.findIndex(beginsWithRelation));
  const start = latexWidth(pieces.slice(0, relation).join(" ")) <= LONGEST_LEFT_SIDE ? relation : 0;
  const left = pieces.slice(0, start);
  const lines = fillLines(pieces.slice(start), latexWidth, LINE - latexWidth(left.join(" ")) - 2).map(
    (line, k, all) => {
      const head = k === 0 ? [...left, "&"] : ["&\\quad {}"];
      return [...head, ...line, ...(k < all.length - 1 ? ["\\\\"] : [])].join(" ");
    },
  );
  return ["{\\allowdisplaybreaks", ...environment("align*", lines), "}"];
}

function tableLines(columns: readonly Inline[], rows: readonly (readonly Inline[])[]): string[] {
  if (columns.length === 0) return [];
  const isNumeric = numericColumns(columns.length, rows);
  const limits = wrappedWidths([columns, ...rows], isNumeric);
  const types = limits.map((limit, k) =>
    limit ? `p{${(limit / TEXT_WIDTH).toFixed(2)}\\linewidth}` : isNumeric[k] ? "r" : "l",
  );
  const heightOf = (row: readonly Inline[]): number =>
    Math.max(1, ...limits.map((limit, k) => (limit ? Math.ceil(cellWidth(row[k]) / limit) : 1)));
  const rowLine = (row: readonly Inline[]): string =>
    `${columns.map((_, k) => inlineLatex(row[k] ?? "")).join(" & ")} \\\\`;
  return fillLines(rows, heightOf, LINES_PER_TABLE).flatMap((part) => {
    const lines = ["\\hline", rowLine(columns), "\\hline", ...part.map(rowLine), "\\hline"];
    return environment("center", [
      "\\renewcommand{\\arraystretch}{1.25}",
      ...environment("tabular", lines, `{${types.join("")}}`),
    ]);
  });
}

/** In a table that is too wide, the wide columns share what the narrow ones leave, and wrap at that width. */
function wrappedWidths(rows: readonly (readonly Inline[])[], isNumeric: readonly boolean[]): (number | undefined)[] {
  const widths = isNumeric.map((_, k) => Math.max(...rows.map((row) => cellWidth(row[k]))));
  const room = TEXT_WIDTH - COLUMN_GAP * widths.length;
  const total = (parts: readonly number[]): number => parts.reduce((sum, width) => sum + width, 0);
  const wraps = widths.map((width, k) => total(widths) > room && width > room / widths.length && !isNumeric[k]);
  const share = (room - total(widths.filter((_, k) => !wraps[k]))) / wraps.filter(Boolean).length;
  return wraps.map((wrap) => (wrap ? Math.max(TEXT_WIDTH / 10, share) : undefined));
}

function cellWidth(cell: Inline | undefined): number {
  return displayWidth(inlineText(cell ?? ""));
}
