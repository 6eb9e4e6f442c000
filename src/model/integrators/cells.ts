/** Cuts the text of a printed tableau, in ASCII or LaTeX, into rows and cells. */
import { splitItems } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { type Span, spanText } from "../../language/source.js";

/** One printed row. A cell is undefined where it was left blank. */
export interface Row {
  /** What stands left of the bar. */
  readonly node?: Span;
  readonly cells: readonly (Span | undefined)[];
  readonly hasBar: boolean;
  readonly belowRule: boolean;
  readonly span: Span;
}

const BAR = /[|│┃║]/g;
const RULE = /^(?=.*[-_=─━═]{2})[-_=+|\s─━═┼╋╬│]+$/;
const LATEX_RULE = /\\(?:hline|midrule|cline\{[^}]*\})/;
const LATEX_LAYOUT =
  /\\begin\{(?:array|tabular)\}\s*\{[^}]*\}|\\(?:begin|end)\{[^}]*\}|\\(?:hline|(?:top|mid|bottom)rule|cline\{[^}]*\}|[[\]])|\$/g;
const ENDS_OPEN = /[-+−*/^·]$/;
const STARTS_OPEN = /^(?:[*/^·]|[-+−]$)/;

function part(span: Span, from: number, to: number): Span {
  return { source: span.source, start: span.start + from, end: span.start + to };
}

/** The stretches of a span between matches of a separator, found in `text`, which is as long as the span. */
function between(span: Span, separator: RegExp, text = spanText(span)): Span[] {
  const cuts = [...text.matchAll(separator)];
  const starts = [0, ...cuts.map((cut) => cut.index + cut[0].length)];
  return starts.map((start, k) => part(span, start, cuts[k]?.index ?? text.length));
}

/** The entries in a stretch of text. Spaces and commas separate them, but not in brackets or round an operator. */
export function cellsOf(span: Span): Span[] {
  let depth = 0;
  const flat = spanText(span).replace(/[\s\S]/g, (character) => {
    depth += "([{".includes(character) ? 1 : ")]}".includes(character) ? -1 : 0;
    return depth > 0 ? "x" : character;
  });
  const cells: Span[] = [];
  for (const word of between(span, /[\s,]+/g, flat).filter(({ start, end }) => end > start)) {
    const last = cells.at(-1);
    const continues = last && (ENDS_OPEN.test(spanText(last)) || STARTS_OPEN.test(spanText(word)));
    if (last && continues) cells[cells.length - 1] = { ...last, end: word.end };
    else cells.push(word);
  }
  return cells;
}

export function printedRows(lines: readonly Span[]): Row[] {
  return lines.some((line) => spanText(line).includes("&")) ? latexRows(lines) : plainRows(lines);
}

function plainRows(lines: readonly Span[]): Row[] {
  return lines.flatMap((line, k) => {
    if (RULE.test(spanText(line))) return [];
    const sides = between(line, BAR);
    if (sides.length > 2) {
      throw new InputError("a row of a tableau has one bar", line, "Write the tableaux of a pair one below the other.");
    }
    const [node, extra] = sides.length === 2 ? cellsOf(sides[0]) : [];
    const cells = cellsOf(sides[sides.length - 1]);
    const belowRule = k > 0 && RULE.test(spanText(lines[k - 1]));
    if (!node && cells.length === 0) return [];
    return [{ node: extra ? sides[0] : node, cells, hasBar: sides.length === 2, belowRule, span: line }];
  });
}

function latexRows(lines: readonly Span[]): Row[] {
  const whole = { ...lines[0], end: lines[lines.length - 1].end };
  const blanked = (text: string): string => " ".repeat(text.length);
  const bare = spanText(whole)
    .replace(/[#%].*/g, blanked)
    .replace(/\\\\(?:\[[^\]]*\])?|\\end\{(?:array|tabular)\}/g, (end) => `\0${blanked(end.slice(1))}`);
  const content = bare.replace(LATEX_LAYOUT, blanked);
  const within = (text: string, { start, end }: Span): string => text.slice(start - whole.start, end - whole.start);
  const trimmed = (cell: Span): Span | undefined => {
    const text = within(content, cell);
    return text.trim() === "" ? undefined : part(cell, text.search(/\S/), text.trimEnd().length);
  };
  return between(whole, /\0/g, bare).flatMap((row) => {
    const span = trimmed(row);
    const [node, ...cells] = between(row, /&/g).map(trimmed);
    while (cells.length > 0 && !cells.at(-1)) cells.pop();
    return span ? [{ node, cells, hasBar: true, belowRule: LATEX_RULE.test(within(bare, row)), span }] : [];
  });
}

function columnOf({ source, start }: Span): number {
  return start - source.text.lastIndexOf("\n", start - 1);
}

/** A blank entry leaves at least this many spaces. */
const BLANK = "   ";

/** In a tableau that is laid out in columns, puts each cell under its cell of the full row, so that blanks are zeros. */
export function aligned(rows: readonly Row[], full: Row): readonly Row[] {
  const barOf = ({ span }: Row): number => columnOf(span) + spanText(span).search(BAR);
  const overlaps = (a: Span, b: Span): boolean =>
    columnOf(a) < columnOf(b) + b.end - b.start && columnOf(b) < columnOf(a) + a.end - a.start;
  const placed = rows.map((row) => {
    const cells = full.cells.map((head) => row.cells.find((cell) => head && cell && overlaps(head, cell)));
    const kept = cells.filter((cell) => cell);
    const showsBlanks = cells.every(
      (cell, j) => !cell || j === 0 || cells[j - 1] || cell.source.text.endsWith(BLANK, cell.start),
    );
    const fits = kept.length === row.cells.length && new Set(kept).size === kept.length && showsBlanks;
    return fits && (kept.length === 0 || barOf(row) === barOf(full)) ? { ...row, cells } : undefined;
  });
  const isPlain = !spanText(full.span).includes("&");
  return isPlain && placed.every((row) => row !== undefined) ? placed : rows;
}

/** The rows of `[[1, 2], [3, 4]]` or `[1 2; 3 4]`; a plain list is one row. */
export function listRows(span: Span): Span[][] {
  const text = spanText(span).replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const innermost = [...text.matchAll(/\[([^[\]]*)\]/g)];
  const stray = text.replace(/\[[^[\]]*\]/g, "").replace(/(?:(?:np|numpy)\.)?(?:array|Matrix)|[\s,;'()[\]]/g, "");
  if (innermost.length > 0 && stray !== "") {
    throw new InputError(`"${stray}" cannot stand outside the brackets`, span, "Write each entry in full inside them.");
  }
  const lists = innermost.map((list) => ({ from: list.index + 1, to: list.index + 1 + list[1].length }));
  const rowsIn = ({ from, to }: { from: number; to: number }): Span[][] => {
    const inside = text.slice(from, to);
    const hasCommas = inside.includes(",");
    const separator = hasCommas ? /;/g : /[;\n]/g;
    return between(part(span, from, to), separator, inside)
      .filter((row, _, all) => all.length === 1 || text.slice(row.start - span.start, row.end - span.start).trim())
      .map((row) => (hasCommas ? splitItems(row) : cellsOf(row)));
  };
  return (lists.length > 0 ? lists : [{ from: 0, to: text.replace(/[\s,;]+$/, "").length }]).flatMap(rowsIn);
}

/** The items `name = list` of an entry, whose lists may hold commas and run over several lines. */
export function namedLists(span: Span): { name: string; nameSpan: Span; rows: Span[][] }[] {
  const text = spanText(span).replace(/#.*/g, (comment) => " ".repeat(comment.length));
  const heads = [...text.matchAll(/([\p{L}][\p{L}\p{M}\d_*]*)\s*=/gu)];
  if (heads.length > 0 && text.slice(0, heads[0].index).trim() !== "") {
    throw new InputError("expected name = list", part(span, 0, heads[0].index));
  }
  return heads.map((head, k) => {
    const nameSpan = part(span, head.index, head.index + head[1].length);
    if (heads.slice(0, k).some((other) => other[1] === head[1])) {
      throw new InputError(`${head[1]} is given twice`, nameSpan);
    }
    const value = part(span, head.index + head[0].length, heads[k + 1]?.index ?? text.length);
    return { name: head[1], nameSpan, rows: listRows(value) };
  });
}
