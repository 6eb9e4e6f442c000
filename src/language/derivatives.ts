import { type Cursor, shown } from "./cursor.js";
import { InputError } from "./errors.js";
import { spanText } from "./source.js";
import { STEPS, VARIABLES } from "./symbols.js";
import type { Syntax } from "./syntax.js";
import { isGroup, isName, isSymbol, spanOf, type Token, unbraced } from "./tokens.js";
import { binaryNode, derivativeNode, nodesOf } from "./tree.js";

const MAX_ORDER = 100;
const MAX_LAPLACIAN_OPERAND = 500;

/** The top of a Leibniz quotient: `∂²u`, `du_j`, or `d` alone. */
interface Numerator {
  readonly partial: boolean;
  readonly order: number;
  readonly operand: readonly Token[];
}

/** Reads `∂u/∂t`, `\frac{d^2 u}{dx^2}`, `d/dt (…)`, `∂_x u` or a Laplacian, if one comes next. */
export function readDerivative(cursor: Cursor): Syntax | undefined {
  const first = cursor.peek();
  if (!first || cursor.context.dialect === "formula") return undefined;
  if (isName(first, "Delta", "nabla")) return readLaplacian(cursor, first);
  if (isSymbol(first, "∂") && isSymbol(cursor.peek(1), "_")) return readSubscriptedPartial(cursor, first);
  const quotient = readQuotient(cursor, first);
  if (quotient || !isSymbol(first, "∂")) return quotient;
  throw new InputError("this derivative is incomplete", first.span, "Write ∂u/∂x, ∂_x u or u_x.");
}

function readQuotient(cursor: Cursor, first: Token): Syntax | undefined {
  const parts = quotientParts(cursor, first);
  const numerator = parts && readNumerator(parts.top);
  if (!parts || !numerator) return undefined;
  const { variables, length } = readDenominator(parts.bottom, numerator);
  if (variables.length === 0 || (parts.stacked && length < parts.bottom.length)) return undefined;
  if (!numerator.partial && !isOrdinaryDerivative(cursor, numerator, variables)) return undefined;
  cursor.at += parts.stacked ? 3 : parts.top.length + 1 + length;
  if (variables.length !== numerator.order) {
    const reason = `the orders above and below differ in "${shown(cursor.since(first))}"`;
    throw new InputError(reason, cursor.since(first), "Write a second derivative as ∂²u/∂x² or u_xx.");
  }
  const { operand } = numerator;
  const inner = operand.length > 0 ? cursor.parse(operand, spanOf(operand)) : cursor.factor();
  return derivativeNode(inner, variables, cursor.since(first));
}

/** The tokens above and below the bar of a `\frac`, or before and after the next slash. */
function quotientParts(
  cursor: Cursor,
  first: Token,
): { top: readonly Token[]; bottom: readonly Token[]; stacked: boolean } | undefined {
  if (first.kind === "command" && first.text === "frac") {
    const [top, bottom] = [1, 2].map((ahead) =>
      unbraced(cursor.tokens.slice(cursor.at + ahead, cursor.at + ahead + 1)),
    );
    return { top, bottom, stacked: true };
  }
  if (!startsDifferential(first)) return undefined;
  const ahead = cursor.tokens.slice(cursor.at, cursor.at + 30);
  const slash = ahead.findIndex((token, at) => at > 0 && token.kind === "symbol" && !isSymbol(token, "_", "^", "'"));
  if (!isSymbol(ahead[slash], "/", "over")) return undefined;
  return { top: ahead.slice(0, slash), bottom: ahead.slice(slash + 1), stacked: false };
}

/** `∂`, or a word typed with a `d`: the step `Δx` is also named dx, but is no differential. */
function startsDifferential(token: Token | undefined): boolean {
  if (token?.kind !== "name") return isSymbol(token, "∂");
  return token.text.startsWith("d") && !/^delta/.test(token.text) && !/elta|[Δ∆δ]/.test(spanText(token.span));
}

function readNumerator(tokens: readonly Token[]): Numerator | undefined {
  const [head, ...rest] = tokens;
  if (!startsDifferential(head)) return undefined;
  const partial = head.kind === "symbol";
  const [, digits, word] = /^.(\d*)(.*)$/.exec(head.text) ?? [];
  if (word) return { partial, order: Number(digits || 1), operand: [{ ...head, text: word }, ...rest] };
  const power = readOrder(rest, 0);
  return { partial, order: power?.order ?? Number(digits || 1), operand: rest.slice(power ? 2 : 0) };
}

function readOrder(tokens: readonly Token[], at: number): { order: number } | undefined {
  const exponent = isSymbol(tokens[at], "^") ? unbraced(tokens.slice(at + 1, at + 2)) : [];
  const order = exponent.length === 1 ? Number(exponent[0].text) : 0;
  return Number.isInteger(order) && order > 0 && order <= MAX_ORDER ? { order } : undefined;
}

/** The variables of `∂x²∂y` or `dt`, and the number of tokens that they take. */
function readDenominator(tokens: readonly Token[], numerator: Numerator): { variables: string[]; length: number } {
  const variables: string[] = [];
  let at = 0;
  while (variables.length < numerator.order && startsDifferential(tokens[at])) {
    const joined = tokens[at].text.length > 1;
    const named = joined ? [tokens[at]] : unbraced(tokens.slice(at + 1, at + 2));
    if (named.length !== 1 || !isName(named[0])) break;
    const [, variable, digits] = /^(\D*)(\d?)$/.exec(named[0].text.slice(joined ? 1 : 0)) ?? [];
    if (!variable || (!numerator.partial && !VARIABLES.includes(variable))) break;
    at += joined ? 1 : 2;
    const power = readOrder(tokens, at);
    if (power) at += 2;
    variables.push(...Array<string>(power?.order ?? Number(digits || 1)).fill(variable));
  }
  return { variables, length: at };
}

/** Outside the continuous problem, `dt/dx` and `d/dx^2` are quotients; only an unknown has a derivative. */
function isOrdinaryDerivative({ context }: Cursor, { operand, order }: Numerator, variables: string[]): boolean {
  if (context.dialect === "continuous") return true;
  const name = operand[0]?.kind === "name" ? operand[0].text : undefined;
  if (variables.length !== order || context.parameters?.has("d") || context.parameters?.has(`d${name}`)) return false;
  const inTime = variables.every((variable) => variable === "t");
  if (name === undefined) return inTime;
  if (context.unknowns) return context.unknowns.has(name) && (inTime || context.dialect !== "discrete");
  return !STEPS.includes(`d${name}`) && !STEPS.includes(name);
}

/** `∂_t u`, `∂_{xx} u`, `∂_x^2 u`. */
function readSubscriptedPartial(cursor: Cursor, first: Token): Syntax {
  cursor.at += 2;
  const letters = unbraced([cursor.next()]).flatMap((token) => [...token.text]);
  const known = cursor.context.variables ?? VARIABLES;
  if (letters.length === 0 || !letters.every((letter) => known.includes(letter))) {
    throw new InputError("∂ needs variables as its subscript", cursor.since(first), "Write ∂_x u, with the space.");
  }
  const power = readOrder(cursor.tokens, cursor.at);
  if (power) cursor.at += 2;
  const variables = letters.length > 1 ? letters : Array<string>(power?.order ?? 1).fill(letters[0]);
  return derivativeNode(cursor.factor(), variables, cursor.since(first));
}

/** Δu = ∇²u = u_xx + u_yy + …, over the axes of the problem. */
function readLaplacian(cursor: Cursor, first: Token): Syntax | undefined {
  if (cursor.context.dialect !== "continuous") return undefined;
  const power = readOrder(cursor.tokens, cursor.at + 1)?.order;
  const times = first.text === "Delta" ? (power ?? 1) : (power ?? 1) / 2;
  const operand = cursor.peek(power ? 3 : 1);
  if (first.text === "Delta" && !isName(operand) && !isGroup(operand, "(", "{")) return undefined;
  const { axes } = cursor.context;
  if (times !== 1 && times !== 2) {
    throw new InputError("only the Laplacian is read in vector notation", first.span, "Write u_x, u_y and u_z.");
  }
  if (!axes?.length) {
    const hint = "Write u_xx + u_yy, or give a scheme or a domain.";
    throw new InputError("the number of dimensions of this Laplacian is not known", first.span, hint);
  }
  cursor.at += power ? 3 : 1;
  let result = cursor.factor();
  const span = cursor.since(first);
  if (nodesOf([result]).length > MAX_LAPLACIAN_OPERAND) throw new InputError("too many Laplacians are nested", span);
  for (let done = 0; done < times; done++) {
    const terms = axes.map((axis) => derivativeNode(result, [axis, axis], span));
    result = terms.reduce((sum, term) => binaryNode("+", sum, term));
  }
  return result;
}
