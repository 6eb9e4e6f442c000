import type { Cursor } from "./cursor.js";
import { InputError } from "./errors.js";
import { badSubscript, powerNode, readIndexList, readIndices, readScripts, variablesOf } from "./scripts.js";
import { labelOf, scriptTokens } from "./subscripts.js";
import { VARIABLES } from "./symbols.js";

import type { Syntax } from "./syntax.js";
import { isDecimalComma, isGroup, isName, isSymbol, runsOf, splitAt, type Token, unbraced } from "./tokens.js";
import { binaryNode, derivativeNode, nameNode } from "./tree.js";

/** A name with everything that hangs on it, in whatever order that was typed. */
interface Named {
  name: string;
  variables: string[];
  indices: Syntax[];
  args?: Syntax[];
  exponent?: Syntax;
}

/** Reads a name with its accents, scripts, primes, indices and arguments. */
export function readNamed(cursor: Cursor): Syntax {
  const first = cursor.next();
  if (first.kind === "accent") return readAccented(cursor, first);
  const named: Named = { name: first.text, variables: [], indices: [] };
  while (readAttachment(cursor, named));
  const span = cursor.since(first);
  const name = cursor.context.renamed?.get(named.name) ?? named.name;
  let node: Syntax = named.args ? { kind: "call", name, args: named.args, span } : nameNode(name, span);
  if (named.variables.length > 0) node = derivativeNode(node, named.variables, span);
  if (named.indices.length > 0) node = { kind: "index", base: node, indices: named.indices, span };
  return readScripts(cursor, named.exponent ? { ...powerNode(node, named.exponent), span } : node);
}

/** `\bar u` is the name u_bar, and `\dot u` is u_t. */
function readAccented(cursor: Cursor, accent: Token): Syntax {
  const mark = (node: Syntax): Syntax => {
    if (node.kind === "index") return { ...node, base: mark(node.base) };
    if (node.kind === "binary" && node.operator === "^") return { ...node, left: mark(node.left) };
    if (accent.text.endsWith("dot")) return derivativeNode(node, accent.text === "dot" ? ["t"] : ["t", "t"], node.span);
    if (node.kind === "name" || node.kind === "call") return { ...node, name: `${node.name}_${accent.text}` };
    throw new InputError("an accent must stand on a name", accent.span, "Give the quantity a name of its own.");
  };
  return { ...mark(cursor.factor()), span: cursor.since(accent) };
}

function readAttachment(cursor: Cursor, named: Named): boolean {
  const token = cursor.peek();
  if (!token || named.args) return false;
  const indices = readIndices(cursor, !named.exponent);
  if (indices) named.indices = named.indices.concat(indices);
  else if (cursor.accept("'")) named.variables.push("'");
  else if (cursor.accept("_")) readSubscript(cursor, named);
  else if (isSymbol(token, "^") && !named.exponent) readSuperscript(cursor, named);
  else if (named.indices.length > 0 && isTimeArgument(token)) cursor.next();
  else if (!isGroup(token, "(") || named.indices.length > 0) return false;
  else if (named.exponent && !isPowerOfCall(cursor, named, token)) return false;
  else if (cursor.context.gridFunctions?.has(named.name)) named.indices = readIndexList(cursor, cursor.next());
  else if (isCall(cursor, named, token)) named.args = readList(cursor, cursor.next());
  else return false;
  return true;
}

/** The `(t)` of a semi-discrete `u_j(t)` says nothing new. */
function isTimeArgument(token: Token): boolean {
  return isGroup(token, "(") && !token.spaced && token.children.length === 1 && isName(token.children[0], "t");
}

function readSubscript(cursor: Cursor, named: Named): void {
  const { context } = cursor;
  const token = cursor.next();
  const script = scriptTokens(token);
  const variables = variablesOf(script, context);
  const label = labelOf(script);
  const varies = !context.unknowns || context.unknowns.has(named.name) || context.functions?.has(named.name);
  const declared = context.dialect === "formula" || context.parameters?.has(`${named.name}_${label}`);
  // A scheme has no space derivatives, so there `E_z` is a component.
  const isComponent = context.dialect === "discrete" && !variables?.includes("t");
  if (variables && varies && !declared && !isComponent) named.variables = named.variables.concat(variables);
  else if (label && named.variables.length === 0) named.name += `_${label}`;
  else throw badSubscript(token);
}

function readSuperscript(cursor: Cursor, named: Named): void {
  cursor.next();
  const token = cursor.peek();
  const primes = token ? unbraced([token]) : [];
  const label = token && superscriptLabel(cursor, token, named);
  if (primes.length > 0 && primes.every((prime) => isSymbol(prime, "'")))
    named.variables.push(...primes.map(() => "'"));
  else if (label) named.name += `_${label}`;
  else {
    const exponent = cursor.exponent();
    // A number written against a name is one factor in `e^-2t`, though not in `u^2v`.
    const isTight = cursor.peek(-1)?.kind === "number" && isName(cursor.peek()) && !cursor.peek()?.spaced;
    const goesOn = isTight && named.name === "e" && !cursor.span.source.namesE;
    named.exponent = goesOn ? binaryNode("*", exponent, cursor.factor()) : exponent;
    return;
  }
  cursor.next();
}

/** The superscripts that mark a stage, a side or a direction, and are no powers: `u^*`, `u^{(1)}`, `f^+`, `u^L`. */
function superscriptLabel(cursor: Cursor, token: Token, named: Named): string | undefined {
  const script = unbraced([token]);
  if (script.length > 0 && script.every((mark) => isSymbol(mark, "*", "^"))) {
    return script.map((mark) => (mark.text === "*" ? "star" : "starstar")).join("");
  }
  const isDefined = isSymbol(script[0], "+", "-") && isSymbol(cursor.peek(1), "=");
  if ((cursor.context.dialect !== "discrete" && !isDefined) || script.length !== 1) return undefined;
  const [mark] = script;
  if (isSymbol(mark, "+", "-")) {
    const after = cursor.peek(1);
    return token !== mark || after?.kind !== "number" || after.spaced ? labelOf(script) : undefined;
  }
  if (token !== mark && isGroup(mark, "(") && mark.children.length === 1) return labelOf(mark.children);
  if (/^(?:D|[dD]elta|nabla)(?:_|$)/.test(named.name) && isName(mark, "t", "x", "y", "z")) return mark.text;
  if (named.name === "D" && mark.text === "0") return "0";
  const isSide = isName(mark, "L", "R", "new", "old", "pred") && !cursor.context.parameters?.has(mark.text);
  return isSide ? mark.text : undefined;
}

/** Tells the call `f(u)` from the product `nu(a - b)`. */
function isCall(cursor: Cursor, named: Named, group: Token): boolean {
  const { context } = cursor;
  const inside = group.children;
  if (context.dialect === "formula") return true;
  if (inside.some((_, at) => isDecimalComma(inside, at)) && context.parameters?.has(named.name)) return false;
  if (inside.some((token) => isSymbol(token, ",", "="))) return true;
  if (context.functions?.has(named.name)) return !group.spaced || isOneValue(inside);
  if (group.spaced || context.parameters?.has(named.name)) return false;
  if (!runsOf(inside).some((run) => run.some((token) => isName(token)))) return true;
  if (context.dialect === "discrete") return isOneValue(inside) && !context.unknowns?.has(named.name);
  return inside.length === 1 && isName(inside[0]);
}

/** `c^2(x)` is the square of c(x), if c is a function or the bracket holds only coordinates. */
function isPowerOfCall({ context }: Cursor, { name, exponent }: Named, group: Token): boolean {
  const ofCoordinates = group.children.every((token) => isName(token, ...VARIABLES) || isSymbol(token, ","));
  const declares = context.dialect === "continuous" && ofCoordinates && name !== "e" && !context.parameters?.has(name);
  if (group.spaced || !(declares || context.functions?.has(name))) return false;
  if (exponent?.kind === "negate") throw negativePowerError(name, exponent);
  return true;
}

export function negativePowerError(name: string, exponent: Syntax): InputError {
  const hint = `Write 1/${name}(x) for the reciprocal; an inverse function needs its own name, as asin has.`;
  return new InputError(`a negative power of ${name} has two readings`, exponent.span, hint);
}

/** Whether tokens spell one name with its indices. */
function isOneValue(tokens: readonly Token[]): boolean {
  const attaches = (token: Token, at: number): boolean =>
    isSymbol(token, "_", "^") || isSymbol(tokens[at - 1], "_", "^") || (token.kind === "group" && !token.spaced);
  return isName(tokens[0]) && tokens.every((token, at) => at === 0 || attaches(token, at));
}

export function readList(cursor: Cursor, group: Token): Syntax[] {
  if (group.children.length === 0) return [];

  return splitAt(group.children, ",").map((item) => cursor.parse(item, group.span));
}
