import { isGroup, isName, isSymbol, type Token, unbraced } from "./tokens.js";

/** One index as typed: `j`, `j+1`, `j-\frac{1}{2}`. */
export interface TypedIndex {
  readonly letter: string;
  readonly shifted: boolean;
  readonly tokens: readonly Token[];
}

/**
 * Cuts a script into indices, if it is a list of letters with numeric offsets. Commas may be left out, as in `ij`
 * and `i+1j`.
 */
export function typedIndices(script: readonly Token[], isLetter: (name: string) => boolean): TypedIndex[] | undefined {
  const indices: Token[][] = [];
  let afterComma = true;
  for (const token of unbraced(script)) {
    if (isName(token)) {
      const letters = isLetter(token.text) ? [token.text] : [...token.text];
      if (!letters.every(isLetter)) return undefined;
      for (const text of letters) indices.push([{ ...token, text }]);
    } else if (!afterComma && isNumeric(token)) indices[indices.length - 1].push(token);
    else if (afterComma || !isSymbol(token, ",")) return undefined;
    afterComma = isSymbol(token, ",");
  }
  const wellFormed = (index: Token[]): boolean =>
    index.length === 1 || (isSymbol(index[1], "+", "-") && index[index.length - 1].kind !== "symbol");
  if (afterComma || !indices.every(wellFormed)) return undefined;
  return indices.map((tokens) => ({ letter: tokens[0].text, shifted: tokens.length > 1, tokens }));
}

function isNumeric(token: Token): boolean {
  if (token.kind === "group") return token.children.every(isNumeric);
  return (
    token.kind === "number" || isSymbol(token, "+", "-", "/") || (token.kind === "command" && token.text === "frac")
  );
}

/** The tokens of a script, without braces or the round brackets of `u^{(n+1)}`. */
export function scriptTokens(token: Token): readonly Token[] {
  const inside = unbraced([token]);
  return inside.length === 1 && isGroup(inside[0], "(") ? inside[0].children : inside;
}

const MARKS: ReadonlyMap<string, string> = new Map([
  ["+", "plus"],
  ["-", "minus"],
  ["*", "star"],
]);

/** A script as part of a name: `max`, `12` for `{1,2}`, `plus` for `+`. */
export function labelOf(script: readonly Token[]): string | undefined {
  const words = script.filter((token) => !isSymbol(token, ",")).map((token) => MARKS.get(token.text) ?? token.text);
  const isOffset = script.some((token, at) => at > 0 && at < script.length - 1 && isSymbol(token, "+", "-"));
  return !isOffset && words.length > 0 && words.every((word) => /^[A-Za-z\d]+$/.test(word))
    ? words.join("")
    : undefined;
}
