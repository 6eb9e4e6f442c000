import { parseRun } from "./grammar.js";
import { tokenize } from "./lexer.js";
import { wholeSpan } from "./source.js";
import type { Syntax } from "./syntax.js";
import { groupBrackets } from "./tokens.js";

export { sumTerms } from "./tree.js";

/** Parses a string in the notation of the JSON results. Subscripts belong to names, and there is no limit on length. */
export function parseFormula(text: string): Syntax {
  const span = wholeSpan({ name: "formula", text });
  return parseRun(groupBrackets(tokenize(span, Number.POSITIVE_INFINITY)), { dialect: "formula" }, span);
}
