/** Calls of the built-in functions, with or without brackets. */
import { checkDeadline } from "../algebra/limits.js";
import { Rational } from "../algebra/rational.js";
import { type Cursor, shown } from "./cursor.js";
import { InputError } from "./errors.js";
import { negativePowerError, readList } from "./named.js";
import { powerNode } from "./scripts.js";
import type { Span } from "./source.js";
import { BUILT_IN_FUNCTIONS, builtInFunction, RECIPROCALS, VARIABLES } from "./symbols.js";
import type { Syntax } from "./syntax.js";
import { checkCommas, decimalCommaError, isDecimalComma, isGroup, isName, isSymbol } from "./tokens.js";
import { binaryNode, linearForm, namesOf, nodesOf, numberNode } from "./tree.js";

/** Reads `sin(x)`, `\sin^2 \pi x`, `√3` or `\sqrt[3]{x}`. Without an argument the word is an ordinary name. */
export function readBuiltIn(cursor: Cursor): Syntax | undefined {
  const first = cursor.next();
  const name = builtInFunction(first.text) ?? first.text;
  const isOwn = cursor.context.parameters?.has(first.text) || cursor.context.functions?.has(first.text);
  if (isOwn || !(cursor.startsFactor() || isSymbol(cursor.peek(), "^"))) {
    cursor.at--;
    return undefined;
  }
  const root = name === "sqrt" && isGroup(cursor.peek(), "[") && isGroup(cursor.peek(1), "{") && cursor.next();
  const exponent = cursor.accept("^") && cursor.exponent();
  const token = cursor.peek();
  if (!token) throw cursor.unexpected();
  if (exponent && exponent.kind === "negate") throw negativePowerError(name, exponent);
  const args = token.kind === "group" ? readList(cursor, cursor.next()) : [readBareArgument(cursor, name)];
  const span = cursor.since(first);
  const [least, most] = BUILT_IN_FUNCTIONS.get(name) ?? [1, 1];
  if (most > least) checkCommas(token.children);
  if (args.length < least || args.length > most) {
    const comma = token.children.findIndex((_, at) => isDecimalComma(token.children, at));
    if (comma >= 0 && args.length > most) throw decimalCommaError(token.children, comma);
    const count = `${most > least ? "at least " : ""}${least} argument${least > 1 ? "s" : ""}`;
    throw new InputError(`${name} takes ${count}, not ${args.length}`, span);
  }
  if (root) {
    const power = binaryNode("/", numberNode(Rational.one, span), cursor.parse(root.children, root.span), span);
    return binaryNode("^", args[0], power, span);
  }
  const call = callNode(name, args, span);
  return exponent ? { ...powerNode(call, exponent), span } : call;
}

/** Functions such as `pow`, `sech` and `heaviside` are written in terms of the others. */
function callNode(name: string, args: readonly Syntax[], span: Span): Syntax {
  const call = (callee: string, ...operands: Syntax[]): Syntax => ({
    kind: "call",
    name: callee,
    args: operands,
    span,
  });
  const [zero, one, ten] = [0, 1, 10].map((value) => numberNode(Rational.of(value), span));
  const reciprocal = RECIPROCALS.get(name);
  if (reciprocal) return binaryNode("/", one, call(reciprocal, ...args), span);
  if (name === "log10") return binaryNode("/", call("log", ...args), call("log", ten), span);
  if (name === "pow") return { ...powerNode(args[0], args[1]), span };
  if (name !== "heaviside") return call(name, ...args);
  return call("if", { kind: "relation", operators: ["<"], operands: [args[0], zero], span }, zero, one);
}

/** An argument without brackets: the names up to the next operator, function, derivative or grid value. */
function readBareArgument(cursor: Cursor, name: string): Syntax {
  let argument = cursor.factor();
  if (name === "sqrt") return argument;
  const ambiguous = (): InputError =>
    new InputError(
      `the argument of ${name} may end after "${shown(argument.span)}", or go on`,
      argument.span,
      `Put it in brackets: ${name}(…).`,
    );
  while (cursor.startsFactor() && !builtInFunction(cursor.peek()?.text ?? "")) {
    checkDeadline();
    const [start, first] = [cursor.at, cursor.peek()];
    const next = cursor.factor();
    // Nobody means the sine of 2π in `sin 2π(x - t)`.
    const belongs = isMultipleOfPi(argument) || (isName(first) && !cursor.context.unknowns?.has(first?.text ?? ""));
    if (standsApart(next) || (!belongs && cursor.context.dialect === "discrete")) {
      cursor.at = start;
      return argument;
    }
    if (!belongs) throw ambiguous();
    argument = binaryNode("*", argument, next);
  }
  const isNumber = [...namesOf([argument])].every((each) => each === "pi");
  if (isSymbol(cursor.peek(), "/") || (isSymbol(cursor.peek(), "*") && isNumber && name !== "log")) throw ambiguous();
  return argument;
}

/** Whether a factor holds a derivative, a grid value other than a position, or an exponential. */
function standsApart(factor: Syntax): boolean {
  return nodesOf([factor]).some((node) => {
    if (node.kind === "index") return node.base.kind !== "name" || !VARIABLES.includes(node.base.name);
    return node.kind === "derivative" || (node.kind === "call" && node.name === "exp");
  });
}

function isMultipleOfPi(argument: Syntax): boolean {
  const form = linearForm(argument);
  return form?.size === 1 && form.get("pi")?.isInteger() === true;
}
