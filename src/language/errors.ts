import type { Span } from "./source.js";

/** Where an error lies. Lines and columns count from 1; `start` and `end` are offsets into the text. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
}

/** Bad input or usage. The message reads `file:line:column: reason`, shows the line with a caret and proposes a fix. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly place: Place | undefined;

  constructor(
    readonly reason: string,
    span?: Span,
    readonly hint?: string,
  ) {
    const lines = span ? locatedLines(reason, span) : [reason];
    super([...lines, ...(hint ? [`  ${hint}`] : [])].join("\n"));
    this.place = span && placeOf(span);
  }
}

export function placeOf({ source, start, end }: Span): Place {
  const lines = source.text.slice(0, start).split(/\r\n|\r|\n/);
  return { file: source.name, line: lines.length, column: [...lines[lines.length - 1]].length + 1, start, end };
}

const EXCERPT_WIDTH = 110;

function locatedLines(reason: string, span: Span): string[] {
  const { file, line, column } = placeOf(span);
  const characters = [...span.source.text.split(/\r\n|\r|\n/)[line - 1].replace(/\p{Cc}/gu, " ")];
  const from = characters.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const excerpt = characters.slice(from, from + EXCERPT_WIDTH);
  const indent = column - 1 - from;
  const width = Math.max(1, Math.min(span.end - span.start, excerpt.length - indent));
  return [
    `${file}:${line}:${column}: ${reason}`,
    `  ${excerpt.join("")}`,
    `  ${" ".repeat(indent)}${"^".repeat(width)}`,
  ];
}

/** The candidate closest to a misspelt word, if one is close enough to be what was meant. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least && distance < word.length) [best, least] = [candidate, distance];
  }
  return best;
}

/** Insertions, deletions, replacements and swaps of neighbours needed to turn a into b. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const replace = table[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? table[i - 2][j - 2] + 1 : replace;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, replace, swap);
    }
  }
  return table[a.length][b.length];
}
