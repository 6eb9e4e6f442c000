import { itemsOf, linesOf } from "../items.js";
import { tokenize } from "../lexer.js";
import { type Span, spanText } from "../source.js";
import { groupBrackets, isName, isSymbol, spanOf, type Token } from "../tokens.js";

const LOOP_HEAD = /^(?:for|forall|parfor|do)\b\s*(?:\(|\d*\s*\w+\s*(?:=|in\b)|concurrent)/i;
const LOOP_END = /^(?:end\s*(?:do|for)?|\d+\s+continue)\s*;?$/i;
const TYPE_WORDS = ["const", "double", "float", "auto", "let", "var"];
/** `un = u.copy()`, `u[:] = unew`, `u = unew`, `u, un = un, u`. */
const COPY =
  /^\w+(?:[[(][:, ]+[\])])?\s*=\s*(?:np\.copy\(\w+\)|\w+(?:\.copy\(\)|[[(][:, ]+[\])])?)\s*;?$|^\w+, *\w+ *= *\w+, *\w+$/;

/** The grouped tokens of each equation of a scheme, without the loops and array copies of pasted code. */
export function readStatements(span: Span, notes: string[]): Token[][] {
  const lines = linesOf(tokenize(span));
  const kept: Token[] = [];
  let inLoop = false;
  for (const line of lines) {
    const text = spanText(spanOf(line));
    if (LOOP_HEAD.test(text)) inLoop = true;
    else if (inLoop && (LOOP_END.test(text) || text === "{" || text === "}")) continue;
    else if (lines.length > 1 && COPY.test(text) && !/=\s*\d/.test(text)) notes.push(`"${text}" only copies an array`);
    else {
      const start = line.findIndex((token, at) => !isName(token, ...TYPE_WORDS) || !isName(line[at + 1]));
      for (const token of line.slice(start)) kept.push(token);
      kept.push({ ...line[0], kind: "break" });
    }
  }
  if (inLoop) notes.push("loops are taken to run over the whole grid");
  return itemsOf(kept).map((item) => unglue(groupBrackets(item)));
}

/** In `u_ju_{j+1}` and `\delta_xu_j`, LaTeX takes one letter as the script and the next as a new name. */
function unglue(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, at): Token[] => {
    if (token.kind === "group") return [{ ...token, children: unglue(token.children) }];
    const between = isSymbol(tokens[at - 1], "_", "^") && isSymbol(tokens[at + 1], "_", "^");
    const glued = between && /^[i-ntxyz][a-hp-su-wA-Z]$/.test(spanText(token.span));
    return glued ? [...token.text].map((text) => ({ ...token, text })) : [token];
  });
}
