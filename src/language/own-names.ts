/** Names whose meaning the whole document decides. They are settled first, and every span's source then tells them. */
import { findCoordinates } from "./coordinates.js";
import type { Document } from "./document.js";
import { tokenize } from "./lexer.js";
import type { Source } from "./source.js";
import { isName, isSymbol, type Token } from "./tokens.js";

export function withOwnNames(document: Document): Document {
  const [pde, ode, scheme, definitions] = ["pde", "ode", "scheme", "let"].map((key) => {
    const entry = document.entries.get(key);
    return entry ? tokenize(entry.span) : [];
  });
  const coordinates = findCoordinates(pde, scheme, definitions);
  const namesE = [pde, ode, scheme, definitions].some((tokens) => tokens.some(isQuantityE));
  if (coordinates.size === 0 && !namesE) return document;

  const marked = (source: Source): Source => ({ ...source, coordinates, namesE });
  const entries = [...document.entries].map(
    ([key, entry]) => [key, { ...entry, span: { ...entry.span, source: marked(entry.span.source) } }] as const,
  );
  return { source: marked(document.source), entries: new Map(entries) };
}

/** An e that is no base of a power and no part of a name such as `u_e` or `e_0`. */
function isQuantityE(token: Token, at: number, tokens: readonly Token[]): boolean {
  const [before, after] = [-1, 1].map((side) => tokens[at + (isSymbol(tokens[at + side], "{", "}") ? 2 * side : side)]);
  if (!isName(token, "e") || isSymbol(before, "_", "^") || isSymbol(after, "^")) return false;
  return !isSymbol(after, "_") || /^t+$/.test(tokens[at + 2]?.text ?? "");
}
