import { readDocument } from "../../src/language/document.js";
import { InputError } from "../../src/language/errors.js";
import { type Notation, readNotation } from "../../src/language/notation.js";
import { type Span, wholeSpan } from "../../src/language/source.js";
import type { Syntax } from "../../src/language/syntax.js";

export function spanOf(text: string): Span {
  return wholeSpan({ name: "test", text });
}

export function notationOf(text: string): Notation {
  return readNotation(readDocument({ name: "test", text }));
}

export function errorOf(work: () => unknown): InputError {
  try {
    work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("the input was accepted");
}

/** A tree with every bracket shown, independent of the printers. */
export function shape(node: Syntax): string {
  switch (node.kind) {
    case "number":
      return `${node.value}`;
    case "name":
      return node.name;
    case "negate":
      return `(-${shape(node.operand)})`;
    case "binary":
      return `(${shape(node.left)} ${node.operator} ${shape(node.right)})`;
    case "call":
      return `${node.name}<${node.args.map(shape).join(", ")}>`;
    case "index":
      return `${shape(node.base)}[${node.indices.map(shape).join(", ")}]`;
    case "derivative":
      return `{${shape(node.operand)}; ${node.variables.join("")}}`;
    case "relation":
      return node.operands.map((operand, at) => (at ? ` ${node.operators[at - 1]} ` : "") + shape(operand)).join("");
    case "list":
      return `[${node.items.map(shape).join(", ")}]`;
  }
}

/** A number in [1, 2) that depends on every character of a text. */
function scatter(text: string): number {
  let hash = 7;
  for (const character of text) hash = (hash * 7919 + character.charCodeAt(0) ** 3) % 1000003;
  return 1 + ((hash * hash) % 1000003) / 1000003;
}

/** The value of a tree when each name, grid value and derivative has an arbitrary value of its own. */
export function sampled(node: Syntax): number {
  switch (node.kind) {
    case "number":
      return node.value.toNumber();
    case "negate":
      return -sampled(node.operand);
    case "binary": {
      const [a, b] = [sampled(node.left), sampled(node.right)];
      return { "+": a + b, "-": a - b, "*": a * b, "/": a / b, "^": a ** b, and: a * b, or: a + b }[node.operator];
    }
    case "call":
      return node.args.reduce((value, arg) => Math.atan(value + sampled(arg)), scatter(node.name));
    case "relation":
      return sampled(node.operands[0]) - sampled(node.operands[1]);
    case "index":
      return scatter(shape(node.base) + node.indices.map((index) => sampled(index).toFixed(6)).join());
    default:
      return scatter(shape(node));
  }
}
