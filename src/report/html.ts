import { escapeMarkup } from "./characters.js";
import type { Figure } from "./figure.js";
import { numericColumns, partsOf, syntaxOf, TONE_MARKS } from "./inline.js";
import { latexPieces } from "./latex-pieces.js";
import { figureToSvg } from "./plot/svg.js";
import type { Block, Fact, Inline, Report, Tone } from "./report.js";

export interface HtmlOptions {
  /** `mathml`, the default, needs nothing from the page. `katex` looks better, and needs KaTeX's style sheet and fonts. */
  readonly math?: "mathml" | "katex";
  /** In pixels; by default 520. */
  readonly figureWidth?: number;
}

/** A formula as HTML, with `ending` as a last piece of LaTeX. */
type Typeset = (formula: string, style: "inline" | "display", ending?: string) => string;

/** The widest piece of a formula, in digits. Pieces wrap like words, so this is what a narrow screen must hold. */
const PIECE_ROOM = 34;

/** An `<article class="report">` with its formulas typeset and its figures inline. `REPORT_STYLE` styles it. */
export async function reportToHtml(report: Report, options: HtmlOptions = {}): Promise<string> {
  const typeset = await typesetter(options.math ?? "mathml");
  const sections = report.blocks.map(async (block) => {
    const heading = block.heading ? `<h3>${escapeMarkup(block.heading)}</h3>` : "";
    return `<section class="${block.type}">${heading}${await blockHtml(block, typeset, options.figureWidth ?? 520)}</section>`;
  });
  const subtitle = report.subtitle ? `<p>${escapeMarkup(report.subtitle)}</p>` : "";
  const header = `<header><h2>${escapeMarkup(report.title)}</h2>${subtitle}</header>`;
  return ['<article class="report">', header, ...(await Promise.all(sections)), "</article>"].join("\n");
}

async function typesetter(math: "mathml" | "katex"): Promise<Typeset> {
  const { default: katex } = await import("katex");
  const output = math === "mathml" ? "mathml" : "htmlAndMathml";
  return (formula, style, ending) => {
    const syntax = syntaxOf(formula);
    if (!syntax) return escapeMarkup(formula + (ending ? " + …" : ""));
    // The empty group makes a leading sign a binary operator, with the space of one.
    const pieces = [...latexPieces(syntax, PIECE_ROOM), ...(ending ? [ending] : [])].map((piece, k) => {
      const latex = `${style === "display" ? "\\displaystyle" : ""}${k > 0 ? "{}" : " "}${piece}`;
      return katex.renderToString(latex, { output, throwOnError: false, strict: false });
    });
    return `<span class="formula">${pieces.join("<wbr>")}</span>`;
  };
}

async function blockHtml(block: Block, typeset: Typeset, width: number): Promise<string> {
  switch (block.type) {
    case "facts":
      return `<dl>${block.facts.map((fact) => factHtml(fact, typeset)).join("\n")}</dl>`;
    case "equations": {
      const ending = block.continues ? "+ \\cdots" : undefined;
      return block.equations
        .map((equation) => `<p class="equation">${typeset(equation, "display", ending)}</p>`)
        .join("\n");
    }
    case "table":
      return tableHtml(block.columns, block.rows, typeset);
    case "notes":
      return block.notes
        .map((note) => `<p${toneClass(block.tone)}>${markHtml(block.tone)}${inlineHtml(note, typeset)}</p>`)
        .join("\n");
    case "figure":
      return figureHtml(block.figure.title === block.heading ? { ...block.figure, title: "" } : block.figure, width);
  }
}

/** A stencil may come out wider than asked; it then takes a whole row instead of shrinking. */
async function figureHtml(figure: Figure, width: number): Promise<string> {
  const svg = await figureToSvg(figure, { theme: "page", width });
  const isWide = Number(/ width="(\d+)"/.exec(svg)?.[1]) > 1.1 * width;
  return `<figure${isWide ? ' class="wide"' : ""}>${svg}</figure>`;
}

function inlineHtml(inline: Inline, typeset: Typeset): string {
  return partsOf(inline)
    .map((part) => (typeof part === "string" ? escapeMarkup(part) : typeset(part.math, "inline")))
    .join("");
}

function toneClass(tone: Tone | undefined): string {
  return tone ? ` class="${tone}"` : "";
}

function markHtml(tone: Tone | undefined): string {
  return tone ? `<span class="mark" role="img" aria-label="${tone}">${TONE_MARKS[tone]}</span> ` : "";
}

function factHtml({ label, value, tone, basis }: Fact, typeset: Typeset): string {
  const tag = basis ? ` <small class="basis">${escapeMarkup(basis)}</small>` : "";
  return `<dt>${escapeMarkup(label)}</dt><dd${toneClass(tone)}>${markHtml(tone)}${inlineHtml(value, typeset)}${tag}</dd>`;
}

function tableHtml(columns: readonly Inline[], rows: readonly (readonly Inline[])[], typeset: Typeset): string {
  const classes = numericColumns(columns.length, rows).map((isNumeric) => (isNumeric ? ' class="number"' : ""));
  const rowHtml = (row: readonly Inline[], cell: "th" | "td"): string =>
    `<tr>${classes.map((name, k) => `<${cell}${name}>${inlineHtml(row[k] ?? "", typeset)}</${cell}>`).join("")}</tr>`;
  const body = rows.map((row) => rowHtml(row, "td")).join("\n");
  return `<table><thead>${rowHtml(columns, "th")}</thead><tbody>${body}</tbody></table>`;
}
