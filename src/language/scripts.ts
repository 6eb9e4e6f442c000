import { Rational } from "../algebra/rational.js";
import type { Context } from "./context.js";
import { type Cursor, shown } from "./cursor.js";
import { InputError } from "./errors.js";
import { joinSpans } from "./source.js";
import { scriptTokens, typedIndices } from "./subscripts.js";
import { VARIABLES } from "./symbols.js";
import type { Syntax } from "./syntax.js";
import { isGroup, isName, isSymbol, MAX_NESTING, spanOf, splitAt, type Token } from "./tokens.js";
import { binaryNode, constantOf, derivativeNode, nameNode } from "./tree.js";

const MAX_EXPONENT = Rational.of(10000);

/** Reads the powers, derivative subscripts, primes and indices after an operand that is not a bare name. */
export function readScripts(cursor: Cursor, operand: Syntax): Syntax {
  let node = operand;
  for (let count = 0; count < MAX_NESTING; count++) {
    const isNumber = (node.kind === "negate" ? node.operand : node).kind === "number";
    const indices = isNumber ? undefined : readIndices(cursor, node.kind === "index");
    if (indices) node = { kind: "index", base: node, indices, span: cursor.since(node) };
    else if (cursor.accept("^")) node = powerNode(node, cursor.exponent());
    else if (cursor.accept("'")) node = derivativeNode(node, ["'"], cursor.since(node));
    else if (cursor.accept("_")) {
      const script = cursor.next();
      const variables = variablesOf(scriptTokens(script), cursor.context);
      if (!variables) throw badSubscript(script);
      node = derivativeNode(node, variables, cursor.since(node));
    } else return node;
  }
  throw new InputError("too many scripts stand on one term", operand.span);
}

export function badSubscript(script: Token): InputError {
  const hint = "A subscript is a derivative (u_xx), an index of a scheme (u_{j+1}) or part of a name (c_0).";
  return new InputError(`cannot read the subscript "${shown(script.span)}"`, script.span, hint);
}

/** base^exponent, where e^x is exp(x), but for a numeric power of a quantity named e. */
export function powerNode(base: Syntax, exponent: Syntax): Syntax {
  if (base.kind === "name" && base.name === "e" && !(base.span.source.namesE && constantOf(exponent))) {
    return { kind: "call", name: "exp", args: [exponent], span: joinSpans(base.span, exponent.span) };
  }
  const literal = exponent.kind === "negate" ? exponent.operand : exponent;
  if (literal.kind === "number" && literal.value.compare(MAX_EXPONENT) > 0) {
    throw new InputError(`the exponent is beyond the limit of ±${MAX_EXPONENT}`, exponent.span);
  }
  return binaryNode("^", base, exponent);
}

/** The variables of a subscript such as `xxy`, if it holds nothing else. */
export function variablesOf(script: readonly Token[], context: Context): string[] | undefined {
  const known = context.variables ?? VARIABLES;
  if (script.length === 0 || !script.every((token) => isName(token))) return undefined;
  const letters = script.flatMap(({ text }) => (known.includes(text) ? [text] : [...text]));
  return letters.every((letter) => known.includes(letter)) ? letters : undefined;
}

/** Reads one subscript, superscript or square bracket of indices, if one comes next. */
export function readIndices(cursor: Cursor, named: boolean): Syntax[] | undefined {
  const [token, script] = [cursor.peek(), cursor.peek(1)];
  if (token && isGroup(token, "[")) {
    return holdsIndices(token, cursor.context, named) ? readIndexList(cursor, cursor.next()) : undefined;
  }
  const letters = cursor.context.indexLetters;
  if (!letters || !script || !isSymbol(token, "_", "^")) return undefined;
  const typed = typedIndices(scriptTokens(script), (name) => letters.has(name));
  if (!typed) return undefined;
  cursor.at += 2;
  if (script.kind === "name") refuseLooseOffset(cursor, script);
  return typed.map(({ tokens }) => cursor.parse(tokens, spanOf(tokens)));
}

/** In `u_j^n+1 = …` the braces round n+1 were most likely forgotten. */
function refuseLooseOffset(cursor: Cursor, letter: Token): void {
  const [sign, number] = [cursor.peek(), cursor.peek(1)];
  if (!sign || !isSymbol(sign, "+", "-") || sign.spaced || number?.kind !== "number" || number.spaced) return;
  const length = isSymbol(cursor.peek(2), "/") && cursor.peek(3)?.kind === "number" ? 4 : 2;
  const after = cursor.peek(length);
  if (after && !isSymbol(after, "^", "_", "=", "+", "-", ",")) return;
  const span = joinSpans(letter.span, cursor.tokens[cursor.at + length - 1].span);
  const hint = `Write {${shown(span)}} for an index, or put spaces round the sign for a sum.`;
  throw new InputError(`"${shown(span)}" may be one index, or an index and then a number`, span, hint);
}

/** Tells `u[j+1]` from `r[u_{j+1} - u_j]`, whose square brackets only group. */
export function holdsIndices(group: Token, context: Context, named: boolean): boolean {
  const isLetter = (name: string): boolean => context.indexLetters?.has(name) ?? /^[i-n]$/.test(name);
  if (typedIndices(group.children, isLetter)) return true;
  const nests = (token: Token, at: number, run: readonly Token[]): boolean =>
    isSymbol(token, "_", "^") || (token.kind === "group" && (isName(run[at - 1]) || token.children.some(nests)));
  return named && !group.spaced && !group.children.some(nests);
}

/** The indices in a bracket. A slice becomes a call of ":", and the `% N` of a periodic index is dropped. */
export function readIndexList(cursor: Cursor, group: Token): Syntax[] {
  return splitAt(group.children, ",").map((index) => {
    if (cursor.context.dialect !== "discrete") return cursor.parse(index, group.span);
    const ends = splitAt(index, ":");
    if (ends.length === 1) return cursor.parse(withoutWrapping(index), group.span);
    const args = ends.map((end) => (end.length > 0 ? cursor.parse(end, group.span) : nameNode("", group.span)));
    return { kind: "call", name: ":", args, span: spanOf(index) };
  });
}

/** `(i - 1 + N) % N` is `i - 1`. */
function withoutWrapping(index: readonly Token[]): readonly Token[] {
  const [inner, percent, period] = index;
  if (index.length !== 3 || !isSymbol(percent, "%")) return index;
  if (!isGroup(inner, "(")) return [inner];
  const isPeriod = (at: number): boolean =>
    isName(inner.children[at], period.text) && isSymbol(inner.children[at - 1], "+");
  return inner.children.filter((_, at) => !isPeriod(at) && !isPeriod(at + 1));
}
