import { tokenize } from "./lexer.js";
import type { Span } from "./source.js";
import { checkCommas, decimalCommaError, isDecimalComma, isSymbol, spanOf, type Token } from "./tokens.js";

export const ASSIGNMENTS = ["=", "+=", "-=", "*=", "/="];
export const COMPARISONS = ["=", "!=", "<", "<=", ">", ">=", "in"];
const OPERATORS = ["+", "-", "*", "/", "^", "and", "or", ...ASSIGNMENTS, ...COMPARISONS];

/** The logical items of a value: what top-level commas, semicolons and lines separate. */
export function splitItems(span: Span): Span[] {
  return itemsOf(tokenize(span)).map(spanOf);
}

/** The tokens of each item. */
export function itemsOf(tokens: readonly Token[]): Token[][] {
  return joinContinuedLines(linesOf(tokens))
    .flatMap(splitAtPunctuation)
    .map(withoutTrailer)
    .filter((item) => item.length > 0);
}

export function linesOf(tokens: readonly Token[]): Token[][] {
  const lines: Token[][] = [[]];
  for (const token of tokens) {
    if (token.kind === "break") lines.push([]);
    else lines[lines.length - 1].push(token);
  }
  return lines.filter((line) => line.length > 0);
}

export function depthChange(token: Token): number {
  return isSymbol(token, "(", "[", "{") ? 1 : isSymbol(token, ")", "]", "}") ? -1 : 0;
}

/** An item goes on while a bracket is open or an operator stands at the break, unless the line brings a second `=`. */
function joinContinuedLines(lines: readonly Token[][]): Token[][] {
  const joined: Token[][] = [];
  let depth = 0;
  let hasEquals = false;
  for (const line of lines) {
    const above = joined.at(-1);
    const open = depth > 0 || isSymbol(above?.at(-1), ...OPERATORS) || isSymbol(line[0], ...OPERATORS);
    if (!above || !open || (hasEquals && bringsEquals(line))) {
      joined.push([]);
      depth = 0;
      hasEquals = false;
    }
    for (const token of line) {
      joined[joined.length - 1].push(token);
      depth += depthChange(token);
      if (depth === 0 && isSymbol(token, ",", ";", ...ASSIGNMENTS)) hasEquals = !isSymbol(token, ",", ";");
    }
  }
  return joined;
}

function bringsEquals(line: readonly Token[]): boolean {
  let depth = 0;
  for (const token of line) {
    depth += depthChange(token);
    if (depth <= 0 && isSymbol(token, ",", ";", ...ASSIGNMENTS)) return !isSymbol(token, ",", ";");
  }
  return false;
}

function splitAtPunctuation(line: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  const separators: number[] = [];
  let depth = 0;
  for (const [at, token] of line.entries()) {
    depth += depthChange(token);
    if (depth <= 0 && isSymbol(token, ",", ";")) {
      separators.push(at);
      items.push([]);
    } else items[items.length - 1].push(token);
  }
  // `1,2` is a list and so is `a=1,2b=3`, but in `a = 0,5` the comma cuts a relation in two.
  const isRelation = items.map((item) => item.some((token) => isSymbol(token, ...COMPARISONS)));
  for (const [item, at] of separators.entries()) {
    if (isDecimalComma(line, at) && isRelation[item] !== isRelation[item + 1]) throw decimalCommaError(line, at);
  }
  checkCommas(line, separators);
  return items;
}

/** An item without the punctuation that ends a sentence or a statement. */
export function withoutTrailer(item: readonly Token[]): Token[] {
  return item.slice(0, item.findLastIndex((token) => token.kind !== "break" && !isSymbol(token, ".", ",", ";")) + 1);
}
