import { InputError } from "./errors.js";
import { joinSpans, type Span } from "./source.js";

/**
 * A word of the input in its plain spelling. A `break` ends a line. A `group` is a pair of brackets with what they
 * hold; its text is the opening bracket.
 */
export interface Token {
  readonly kind: "number" | "name" | "symbol" | "accent" | "command" | "break" | "group";
  readonly text: string;
  readonly span: Span;
  /** Whether white space stands before it. */
  readonly spaced: boolean;
  readonly children: readonly Token[];
}

export const MAX_NESTING = 100;
const CLOSING: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

export function isSymbol(token: Token | undefined, ...texts: string[]): boolean {
  return token?.kind === "symbol" && texts.includes(token.text);
}

export function isName(token: Token | undefined, ...texts: string[]): boolean {
  return token?.kind === "name" && (texts.length === 0 || texts.includes(token.text));
}

export function isGroup(token: Token | undefined, ...openings: string[]): boolean {
  return token?.kind === "group" && openings.includes(token.text);
}

export function spanOf(tokens: readonly Token[]): Span {
  return joinSpans(tokens[0].span, tokens[tokens.length - 1].span);
}

/** Gathers what stands between brackets into groups, and drops line breaks. */
export function groupBrackets(tokens: readonly Token[]): Token[] {
  const open: { bracket: Token; outer: Token[] }[] = [];
  let current: Token[] = [];
  for (const token of tokens) {
    if (isSymbol(token, "(", "[", "{")) {
      if (open.length === MAX_NESTING) {
        throw new InputError(`brackets are nested deeper than the limit of ${MAX_NESTING}`, token.span);
      }
      open.push({ bracket: token, outer: current });
      current = [];
    } else if (isSymbol(token, ")", "]", "}")) {
      const top = open.pop();
      if (!top) throw new InputError(`"${token.text}" closes no bracket`, token.span, "Remove it, or open one.");
      if (CLOSING.get(top.bracket.text) !== token.text) throw unclosed(top.bracket, token);
      top.outer.push({ ...top.bracket, kind: "group", span: spanOf([top.bracket, token]), children: current });
      current = top.outer;
    } else if (token.kind !== "break") current.push(token);
  }
  if (open.length > 0) throw unclosed(open[open.length - 1].bracket);
  return current;
}

function unclosed(bracket: Token, met?: Token): InputError {
  const reason = `the bracket "${bracket.text}" is ${met ? `closed by "${met.text}"` : "never closed"}`;
  return new InputError(reason, bracket.span, `Add the missing "${CLOSING.get(bracket.text)}".`);
}

/** The runs of tokens between one separating symbol and the next. */
export function splitAt(tokens: readonly Token[], separator: string): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (isSymbol(token, separator)) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The tokens inside any braces that wrap all of them. */
export function unbraced(tokens: readonly Token[]): readonly Token[] {
  return tokens.length === 1 && isGroup(tokens[0], "{") ? unbraced(tokens[0].children) : tokens;
}

/** Every run of tokens in a tree: the top level and the inside of each group. */
export function runsOf(tokens: readonly Token[]): (readonly Token[])[] {
  return [tokens, ...tokens.flatMap((token) => (token.kind === "group" ? runsOf(token.children) : []))];
}

/** Whether the comma at `at` stands tight between two numbers, as in `0,5`. */
export function isDecimalComma(tokens: readonly Token[], at: number): boolean {
  const [before, comma, after] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (!isSymbol(comma, ",") || before?.kind !== "number" || after?.kind !== "number") return false;
  return !comma.spaced && !after.spaced && !`${before.text}${after.text}`.includes(".");
}

/** In a list such as `0,5, 1` or `0,5; 1`, whose other separators have a space, a tight comma is a decimal one. */
export function checkCommas(tokens: readonly Token[], places: readonly number[] = [...tokens.keys()]): void {
  const tight = places.find((at) => isDecimalComma(tokens, at));
  const isLoose = (at: number): boolean => isSymbol(tokens[at], ",", ";") && tokens[at + 1]?.spaced;
  if (tight !== undefined && places.some(isLoose)) throw decimalCommaError(tokens, tight);
}

export function decimalCommaError(tokens: readonly Token[], at: number): InputError {
  const [whole, decimals] = [tokens[at - 1].text, tokens[at + 1].text];
  return new InputError(
    `"${whole},${decimals}" looks like a number with a decimal comma`,
    spanOf(tokens.slice(at - 1, at + 2)),
    `Write ${whole}.${decimals}, or put a space after a comma that separates items.`,
  );
}
