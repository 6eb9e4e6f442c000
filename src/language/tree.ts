import { Rational } from "../algebra/rational.js";
import { joinSpans, type Span } from "./source.js";
import type { BinaryOperator, Syntax } from "./syntax.js";

export function numberNode(value: Rational, span: Span): Syntax {
  return { kind: "number", value, text: value.toString(), span };
}

export function nameNode(name: string, span: Span): Syntax {
  return { kind: "name", name, span };
}

export function binaryNode(operator: BinaryOperator, left: Syntax, right: Syntax, span?: Span): Syntax {
  return { kind: "binary", operator, left, right, span: span ?? joinSpans(left.span, right.span) };
}

/** A derivative; that of a derivative is merged into one node, unless either is a prime. */
export function derivativeNode(operand: Syntax, variables: readonly string[], span: Span): Syntax {
  if (operand.kind === "derivative" && ![...operand.variables, ...variables].includes("'")) {
    return { ...operand, variables: [...operand.variables, ...variables], span };
  }
  return { kind: "derivative", operand, variables, span };
}

export function childrenOf(node: Syntax): readonly Syntax[] {
  switch (node.kind) {
    case "number":
    case "name":
      return [];
    case "negate":
    case "derivative":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "call":
      return node.args;
    case "index":
      return [node.base, ...node.indices];
    case "relation":
      return node.operands;
    case "list":
      return node.items;
  }
}

/** A copy of a node with each child replaced. */
export function mapChildren(node: Syntax, replace: (child: Syntax) => Syntax): Syntax {
  switch (node.kind) {
    case "number":
    case "name":
      return node;
    case "negate":
    case "derivative":
      return { ...node, operand: replace(node.operand) };
    case "binary":
      return { ...node, left: replace(node.left), right: replace(node.right) };
    case "call":
      return { ...node, args: node.args.map((child) => replace(child)) };
    case "index":
      return { ...node, base: replace(node.base), indices: node.indices.map((child) => replace(child)) };
    case "relation":
      return { ...node, operands: node.operands.map((child) => replace(child)) };
    case "list":
      return { ...node, items: node.items.map((child) => replace(child)) };
  }
}

/** Replaces, from the top down, each node for which `replace` has an answer. */
export function rewrite(node: Syntax, replace: (node: Syntax) => Syntax | undefined): Syntax {
  const visit = (child: Syntax): Syntax => replace(child) ?? mapChildren(child, visit);
  return visit(node);
}

/** Every node of some trees, in reading order. */
export function nodesOf(roots: readonly Syntax[]): Syntax[] {
  const nodes: Syntax[] = [];
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    nodes.push(node);
    for (const child of childrenOf(node).toReversed()) pending.push(child);
  }
  return nodes;
}

export function namesOf(roots: readonly Syntax[]): Set<string> {
  return new Set(nodesOf(roots).flatMap((node) => (node.kind === "name" ? [node.name] : [])));
}

/** The number of nodes on the longest path from the root to a leaf. */
export function heightOf(root: Syntax): number {
  let height = 0;
  for (let level: readonly Syntax[] = [root]; level.length > 0; level = level.flatMap(childrenOf)) height++;
  return height;
}

/** The operands of a left-nested chain such as a + b − c, each with the operator before it (`operators[0]` at first). */
export function chainOf(
  node: Syntax,
  operators: readonly BinaryOperator[],
): { operator: BinaryOperator; operand: Syntax }[] {
  const links: { operator: BinaryOperator; operand: Syntax }[] = [];
  let rest = node;
  for (; rest.kind === "binary" && operators.includes(rest.operator); rest = rest.left) {
    links.push({ operator: rest.operator, operand: rest.right });
  }
  links.push({ operator: operators[0], operand: rest });
  return links.reverse();
}

/** The terms of a sum with their signs, so that a long sum can be wrapped. A term that is a sum needs brackets. */
export function sumTerms(sum: Syntax): { negative: boolean; term: Syntax }[] {
  return chainOf(sum, ["+", "-"]).map(({ operator, operand }) =>
    operand.kind === "negate"
      ? { negative: operator === "+", term: operand.operand }
      : { negative: operator === "-", term: operand },
  );
}

/** The value of an expression made of numbers and the four operations. */
export function constantOf(node: Syntax): Rational | undefined {
  const form = linearForm(node);
  return form && [...form.keys()].every((name) => name === "") ? (form.get("") ?? Rational.zero) : undefined;
}

/** The non-zero coefficients of an expression that is linear in its names; the constant has the key "". */
export function linearForm(node: Syntax): Map<string, Rational> | undefined {
  if (node.kind === "number") return scaled(new Map([["", Rational.one]]), node.value);
  if (node.kind === "name") return new Map([[node.name, Rational.one]]);
  if (node.kind === "negate") return scaled(linearForm(node.operand), Rational.of(-1));
  if (node.kind !== "binary") return undefined;
  const [left, right] = [linearForm(node.left), linearForm(node.right)];
  if (!left || !right) return undefined;
  const [leftValue, rightValue] = [left, right].map((form) =>
    form.size === 0 ? Rational.zero : form.size === 1 ? form.get("") : undefined,
  );
  if (node.operator === "*") return leftValue ? scaled(right, leftValue) : rightValue && scaled(left, rightValue);
  if (node.operator === "/") return rightValue?.sign() ? scaled(left, rightValue.inverse()) : undefined;
  if (node.operator !== "+" && node.operator !== "-") return undefined;
  for (const [name, coefficient] of right) {
    const sum = (left.get(name) ?? Rational.zero).add(node.operator === "+" ? coefficient : coefficient.neg());
    if (sum.isZero()) left.delete(name);
    else left.set(name, sum);
  }
  return left;
}

function scaled(form: Map<string, Rational> | undefined, factor: Rational): Map<string, Rational> | undefined {
  return form && new Map(factor.isZero() ? [] : [...form].map(([name, value]) => [name, value.mul(factor)]));
}
