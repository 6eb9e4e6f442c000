import type { Context } from "./context.js";
import { InputError } from "./errors.js";
import { parseRun } from "./grammar.js";
import { itemsOf, withoutTrailer } from "./items.js";
import { tokenize } from "./lexer.js";
import type { Span } from "./source.js";
import type { Syntax } from "./syntax.js";
import { groupBrackets, isGroup, isName, isSymbol, spanOf, type Token, unbraced } from "./tokens.js";
import { heightOf } from "./tree.js";

export type { Context } from "./context.js";

/** The tallest tree accepted, so that code that walks one may recurse. A sum of n terms has height n. */
const MAX_HEIGHT = 1000;

/** Parses one expression or relation. */
export function parseExpression(span: Span, context: Context = {}): Syntax {
  return parseTokens(groupBrackets(withoutTrailer(tokenize(span))), context, span);
}

/** Parses a block of equations or a list. */
export function parseItems(span: Span, context: Context = {}): Syntax[] {
  return itemsOf(tokenize(span)).map((item) => parseTokens(groupBrackets(item), context, span));
}

/** Parses grouped tokens. `span` is blamed if there are none. */
export function parseTokens(tokens: readonly Token[], context: Context, span: Span): Syntax {
  const syntax = parseRun(prepare(tokens, context), context, span);
  checkHeight(syntax);
  return syntax;
}

export function checkHeight(syntax: Syntax): void {
  if (heightOf(syntax) <= MAX_HEIGHT) return;
  const hint = "Split it, and name the parts.";
  throw new InputError(`the expression has more terms in a row than the limit of ${MAX_HEIGHT}`, syntax.span, hint);
}

/** Splits the words that are products, and drops the braces round a lone name, as in `\bar{u}_j`. */
export function prepare(tokens: readonly Token[], context: Context): Token[] {
  return tokens.flatMap((token, at): Token[] => {
    if (token.kind === "group") {
      const children = prepare(token.children, context);
      const scripted = isSymbol(tokens[at + 1], "_", "^") || isGroup(tokens[at + 1], "[");
      const isArgument =
        isSymbol(tokens[at - 1], "_", "^") || isGroup(tokens[at - 1], "{") || isName(tokens[at - 1], "sqrt");
      const lone = token.text === "{" && children.length === 1 && isName(children[0]) && scripted && !isArgument;
      return [lone ? { ...children[0], span: token.span } : { ...token, children }];
    }
    const factors = isName(token) && !isSymbol(tokens[at - 1], "_") ? context.products?.get(token.text) : undefined;
    return factors ? factors.map((text) => ({ ...token, text })) : [token];
  });
}

/**
 * Reads a lone catalogue name with its arguments, if any: `euler(gamma = 1.4)`, `weno5-js`. The result is a name or
 * a call, and undefined if the text is anything else.
 */
export function parseReference(span: Span, context: Context = {}): Syntax | undefined {
  const items = itemsOf(tokenize(span));
  if (items.length !== 1) return undefined;
  const tokens = unbraced(groupBrackets(items[0]));
  const args = isGroup(tokens.at(-1), "(") ? tokens.slice(-1) : [];
  const words = tokens.slice(0, tokens.length - args.length);
  const name = words.map((word, at) => (word.spaced && at > 0 ? " " : "") + word.text).join("");
  if (!/^[A-Za-z][A-Za-z\d]*(?:-[A-Za-z\d]+)*$/.test(name)) return undefined;
  if (args.length === 0) return { kind: "name", name, span: spanOf(words) };
  const list = parseTokens([{ ...args[0], text: "[" }], context, span);
  return { kind: "call", name, args: list.kind === "list" ? list.items : [list], span: spanOf(tokens) };
}
