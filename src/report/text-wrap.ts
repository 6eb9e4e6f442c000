import { displayWidth, fillLines, printable, wrapWords } from "./characters.js";
import { formulaText, partsOf } from "./inline.js";
import type { Inline } from "./report.js";

/** Stands for a space at which no line may break. */
const GLUE = "\u00a0";
const OPERATOR = /^(?:[+−=≠<≤>≥]|and|or)$/;
const LONGEST_HANG = 16;
/** The further indent of a line that begins inside a bracket. */
const NESTING = 2;

/** Running text in lines of at most `room` columns, with `ending` kept whole. Formulas break only if they must, at terms. */
export function wrapInline(inline: Inline, room: number, ending = ""): string[] {
  const parts = partsOf(inline).map((part) =>
    typeof part === "string"
      ? printable(part).replace(/ [=<≤>≥] /g, glued)
      : piecesOf(formulaText(part.math), room).map(glued).join(" "),
  );
  return wrapWords(`${parts.join("")} ${glued(ending)}`, room).map((line) => line.replaceAll(GLUE, " "));
}

/** An equation broken before its terms. Later lines hang at the equals sign, if the left side is short. */
export function wrapEquation(equation: string, room: number): string[] {
  if (displayWidth(equation) <= room) return [equation];
  const sign = equation.indexOf(" = ");
  const isHung = sign > 0 && sign < Math.min(LONGEST_HANG, room / 3);
  const hang = isHung ? displayWidth(equation.slice(0, sign)) + 3 : 4;
  const head = isHung ? equation.slice(0, sign + 3) : "";
  const pieces = piecesOf(equation.slice(head.length), room - hang - NESTING);
  const nesting = pieces.some((piece) => bracketsOpened(piece) !== 0) ? NESTING : 0;
  let depth = 0;
  return fillLines(pieces, displayWidth, room - hang - nesting, 1).map((line, k) => {
    const start = k === 0 ? head : " ".repeat(depth > 0 ? hang + nesting : hang);
    depth += bracketsOpened(line.join(""));
    return start + line.join(" ");
  });
}

export function padEnd(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - displayWidth(text)));
}

export function padStart(text: string, width: number): string {
  return " ".repeat(Math.max(0, width - displayWidth(text))) + text;
}

function bracketsOpened(text: string): number {
  return text.replace(/[^([]/g, "").length - text.replace(/[^)\]]/g, "").length;
}

function glued(text: string): string {
  return text.replaceAll(" ", GLUE);
}

/** Cuts a formula into pieces that fit: before the operators outside brackets, and inside them only where that is too little. */
function piecesOf(formula: string, room: number): string[] {
  let depth = 0;
  const words = formula.split(" ").map((text) => {
    const word = { text, depth: OPERATOR.test(text) ? depth : Number.POSITIVE_INFINITY };
    depth += bracketsOpened(text);
    return word;
  });
  return cut(words, room);
}

/** `depth` counts the brackets open at an operator; it is infinite for any other word. */
function cut(words: readonly { text: string; depth: number }[], room: number): string[] {
  const whole = words.map(({ text }) => text).join(" ");
  if (displayWidth(whole) <= room) return [whole];
  const least = words.slice(1).reduce((depth, word) => Math.min(depth, word.depth), Number.POSITIVE_INFINITY);
  if (!Number.isFinite(least)) return wrapWords(whole, room);
  const starts = [...words.keys()].filter((k) => k === 0 || words[k].depth === least);
  return starts.flatMap((start, k) => cut(words.slice(start, starts[k + 1]), room));
}
