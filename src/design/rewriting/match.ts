/** Pattern matching in which sums and products may be regrouped and reordered. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { ANY_CONSTANT, ANY_FUNCTION, ANY_TERM, OPERATOR, type Rule } from "./rules.js";

/** A function is bound to its value at `ARGUMENT`. */
type Bindings = ReadonlyMap<string, Expr>;
type Operation = "sum" | "product";

const OPERATIONS = { sum: expr.sum, product: expr.product };
const ARGUMENT = expr.symbol("#argument");

export class Matcher {
  /** `operators` are those of the rules themselves, which like D, S and T are no functions. */
  constructor(
    private readonly isConstant: (node: Expr) => boolean,
    private readonly operators: readonly string[],
  ) {}

  /** What the rule can make of this very node. A sum or a product may keep operands that the pattern does not take. */
  *rewrites({ pattern, replacement }: Rule, node: Expr): Generator<Expr> {
    if (pattern.kind !== "sum" && pattern.kind !== "product") {
      for (const bindings of this.match(pattern, node, new Map())) yield instantiate(replacement, bindings);
      return;
    }
    const { kind } = pattern;
    if (node.kind !== kind) return;
    for (const [bindings, rest] of this.assign(kind, ordered(pattern, kind), operandsOf(node, kind), new Map()))
      yield OPERATIONS[kind](...rest, instantiate(replacement, bindings));
  }

  private *match(pattern: Expr, node: Expr, bindings: Bindings): Generator<Bindings> {
    if (isPlaceholder(pattern)) {
      if (ANY_TERM.test(pattern.name) || this.isConstant(node)) yield* bind(bindings, pattern.name, node);
    } else if (pattern.kind === "sum" || pattern.kind === "product") {
      const { kind } = pattern;
      for (const [found, rest] of this.assign(kind, ordered(pattern, kind), operandsOf(node, kind), bindings))
        if (rest.length === 0) yield found;
    } else if (pattern.kind === "call" && ANY_FUNCTION.test(pattern.name)) {
      if (node.kind !== "call" || node.args.length !== 1) return;
      if (OPERATOR.test(node.name) || this.operators.includes(node.name)) return;
      const partials = pattern.partials.length;
      if (node.partials.length < partials) return;
      for (const found of bind(bindings, pattern.name, expr.call(node.name, [ARGUMENT], node.partials.slice(partials))))
        yield* this.match(pattern.args[0], node.args[0], found);
    } else if (pattern.kind === "call" || pattern.kind === "power") {
      const args = expr.argumentsOf(node);
      if (
        node.kind === pattern.kind &&
        args.length === pattern.args.length &&
        expr.withArguments(pattern, args) === node
      )
        yield* this.matchAll(pattern.args, args, bindings);
    } else if (pattern === node) yield bindings;
  }

  private *matchAll(patterns: readonly Expr[], nodes: readonly Expr[], bindings: Bindings): Generator<Bindings> {
    if (patterns.length === 0) yield bindings;
    else
      for (const found of this.match(patterns[0], nodes[0], bindings))
        yield* this.matchAll(patterns.slice(1), nodes.slice(1), found);
  }

  /** Each pattern takes one operand, but a last placeholder takes all that are left. Gives the operands not taken. */
  private *assign(
    kind: Operation,
    [pattern, ...later]: readonly Expr[],
    operands: readonly Expr[],
    bindings: Bindings,
  ): Generator<[Bindings, readonly Expr[]]> {
    if (!pattern) {
      yield [bindings, operands];
    } else if (later.length === 0 && operands.length > 0 && isPlaceholder(pattern) && !bindings.has(pattern.name)) {
      for (const found of this.match(pattern, OPERATIONS[kind](...operands), bindings)) yield [found, []];
    } else {
      for (const [k, operand] of operands.entries())
        for (const found of this.match(pattern, operand, bindings))
          yield* this.assign(kind, later, operands.toSpliced(k, 1), found);
    }
  }
}

function isPlaceholder(node: Expr): node is expr.ExprOf<"symbol"> {
  return node.kind === "symbol" && (ANY_TERM.test(node.name) || ANY_CONSTANT.test(node.name));
}

function bind(bindings: Bindings, name: string, value: Expr): Bindings[] {
  const known = bindings.get(name);
  if (!known) return [new Map([...bindings, [name, value]])];
  return sorted(known) === sorted(value) ? [bindings] : [];
}

function operandsOf(node: Expr, kind: Operation): Expr[] {
  return node.kind === kind ? node.args.flatMap((arg) => operandsOf(arg, kind)) : [node];
}

/** The operands of a pattern, the most particular first. */
function ordered(pattern: Expr, kind: Operation): Expr[] {
  const freedom = (node: Expr): number => (isPlaceholder(node) ? 1 + Number(ANY_TERM.test(node.name)) : 0);
  return operandsOf(pattern, kind).sort((a, b) => freedom(a) - freedom(b));
}

/** One node for all terms that differ only in the order and the grouping of sums and products. */
export function sorted(root: Expr): Expr {
  return expr.rewrite(root, (node, self) => {
    if (node.kind !== "sum" && node.kind !== "product") return undefined;
    const operands = operandsOf(node, node.kind).map(self);
    return OPERATIONS[node.kind](...operands.sort((a, b) => a.id - b.id));
  });
}

function instantiate(replacement: Expr, bindings: Bindings): Expr {
  return expr.rewrite(replacement, (node, self) => {
    const bound = node.kind === "symbol" || node.kind === "call" ? bindings.get(node.name) : undefined;
    if (!bound || node.kind !== "call") return bound;
    const derivative = node.partials.reduce((value: Expr) => differentiate(value, ARGUMENT), bound);
    return expr.rewrite(derivative, (each) => (each === ARGUMENT ? self(node.args[0]) : undefined));
  });
}
