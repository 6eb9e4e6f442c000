import type { Syntax, SyntaxOf } from "./syntax.js";

/** How tightly a printed expression holds together. It needs brackets wherever a higher level is asked for. */
export const Level = { or: 0, and: 1, relation: 2, sum: 3, negation: 4, product: 5, power: 6, atom: 7 } as const;

const BINARY_LEVELS = {
  or: Level.or,
  and: Level.and,
  "+": Level.sum,
  "-": Level.sum,
  "*": Level.product,
  "/": Level.product,
  "^": Level.power,
};

export function levelOf(node: Syntax): number {
  if (node.kind === "binary") return BINARY_LEVELS[node.operator];
  if (node.kind === "relation") return Level.relation;
  if (node.kind === "negate") return Level.negation;
  if (node.kind !== "number") return Level.atom;
  if (node.value.sign() < 0) return Level.negation;
  return numberText(node).includes("/") ? Level.product : Level.atom;
}

/** A number as it was typed, if that was a decimal, and otherwise as a fraction. */
export function numberText({ text, value }: SyntaxOf<"number">): string {
  return /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/.test(text) ? text : value.toString();
}
