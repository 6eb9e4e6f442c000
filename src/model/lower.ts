/** From the syntax tree to the expression graph. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { builtIns } from "../algebra/functions.js";
import { normalForm } from "../algebra/normal-form.js";
import { InputError, nearestWord } from "../language/errors.js";
import type { Syntax, SyntaxOf } from "../language/syntax.js";
import type { Equation } from "./equation.js";
import { totalDerivative } from "./jets.js";

/** What the names in an expression mean. A name that it does not know is a symbol. */
export interface Scope {
  /** Functions of the independent variables; their derivatives are symbols such as `u_xx`. */
  readonly unknowns?: readonly string[];
  /** The variable that a prime on an unknown stands for; t by default. */
  readonly primed?: string;
  /** The value of a name that stands for an expression. */
  readonly value?: (node: SyntaxOf<"name">) => Expr | undefined;
  /** The value of a call of a function that is not built in. */
  readonly call?: (node: SyntaxOf<"call">, args: readonly Expr[]) => Expr | undefined;
  /** The value of an indexed name; without it, indices are an error. */
  readonly indexed?: (node: SyntaxOf<"index">) => Expr;
}

export function lower(node: Syntax, scope: Scope = {}): Expr {
  switch (node.kind) {
    case "number":
      return expr.number(node.value);
    case "name":
      return scope.value?.(node) ?? expr.symbol(node.name);
    case "negate":
      return expr.negate(lower(node.operand, scope));
    case "binary":
      return lowerBinary(node, scope);
    case "call":
      return lowerCall(node, scope);
    case "derivative":
      return lowerDerivative(node, scope);
    case "relation":
      return lowerRelation(node, scope);
    case "index":
      if (scope.indexed) return scope.indexed(node);
      throw new InputError("a grid value cannot stand here", node.span, "Grid values belong in the scheme entry.");
    case "list":
      throw new InputError("a list cannot stand here", node.span, "Use round brackets to group terms.");
  }
}

/** Both sides of `left = right`. */
export function sidesOf(node: Syntax): readonly [Syntax, Syntax] {
  if (node.kind === "relation" && node.operators.join() === "=") return [node.operands[0], node.operands[1]];
  throw new InputError("expected an equation with one =", node.span, "Write it as left side = right side.");
}

export function lowerEquation(node: Syntax, scope: Scope): Equation {
  const [left, right] = sidesOf(node).map((side) => lower(side, scope));
  return { left, right, span: node.span };
}

function lowerBinary(node: SyntaxOf<"binary">, scope: Scope): Expr {
  if (node.operator === "+" || node.operator === "-") {
    const terms: Expr[] = [];
    let rest: Syntax = node;
    for (; rest.kind === "binary" && (rest.operator === "+" || rest.operator === "-"); rest = rest.left) {
      const term = lower(rest.right, scope);
      terms.push(rest.operator === "-" ? expr.negate(term) : term);
    }
    return expr.sum(lower(rest, scope), ...terms.reverse());
  }
  const [left, right] = [lower(node.left, scope), lower(node.right, scope)];
  if (node.operator === "*") return expr.product(left, right);
  if (node.operator === "and" || node.operator === "or") return expr.call(node.operator, [left, right]);
  const negativePower = right.kind === "number" && right.value.sign() < 0;
  if (node.operator === "/") checkDivisor(right, node.right);
  else if (negativePower) checkDivisor(left, node.left);
  return node.operator === "/" ? expr.quotient(left, right) : expr.power(left, right);
}

/** Larger divisors are not expanded just to check them. */
const MAX_NODES_CHECKED = 12;

function checkDivisor(divisor: Expr, typed: Syntax): void {
  if (expr.nodesOf(divisor).length <= MAX_NODES_CHECKED && normalForm(divisor).isZero()) {
    throw new InputError("division by zero", typed.span);
  }
}

function lowerCall(node: SyntaxOf<"call">, scope: Scope): Expr {
  const args = node.args.map((arg) => lower(arg, scope));
  const own = scope.call?.(node, args);
  if (own) return own;
  const builtIn = builtIns.get(node.name);
  if (!builtIn) {
    const nearest = nearestWord(node.name, builtIns.keys());
    const hint = nearest
      ? `Did you mean ${nearest}?`
      : `Define it with let: ${node.name}(s) = …, or write * to multiply.`;
    throw new InputError(`${node.name} is not a known function`, node.span, hint);
  }
  if (builtIn.arity === "many" ? args.length < 2 : args.length !== builtIn.arity) {
    const wanted = builtIn.arity === "many" ? "two or more arguments" : `${builtIn.arity} argument(s)`;
    throw new InputError(`${node.name} takes ${wanted}, not ${args.length}`, node.span);
  }
  if (node.name === "log" && args[0] === expr.zero) throw new InputError("zero has no logarithm", node.span);
  return expr.call(node.name, args);
}

function lowerDerivative({ operand, variables, span }: SyntaxOf<"derivative">, scope: Scope): Expr {
  const unknowns = scope.unknowns ?? [];
  if (operand.kind === "call" && variables.every((variable) => variable === "'") && !unknowns.includes(operand.name)) {
    if (operand.args.length !== 1) throw new InputError("a prime needs a function of one argument", span);
    const argument: Syntax = { kind: "name", name: "#argument", span };
    const general = lower({ ...operand, args: [argument] }, scope);
    const derivative = variables.reduce((value) => totalDerivative(value, argument.name, []), general);
    return expr.substitute(derivative, new Map([[argument.name, lower(operand.args[0], scope)]]));
  }
  const value = lower(operand, scope);
  if (expr.gridValuesOf(value).length > 0) {
    throw new InputError("a grid value cannot be differentiated here", span, "Write the difference quotient out.");
  }
  const named = variables.map((variable) => (variable === "'" ? (scope.primed ?? "t") : variable));
  return named.reduce((result, variable) => totalDerivative(result, variable, unknowns), value);
}

function lowerRelation({ operators, operands, span }: SyntaxOf<"relation">, scope: Scope): Expr {
  const links = operators.map((operator, k) => {
    const [before, after] = [operands[k], operands[k + 1]];
    const left = lower(before, scope);
    if (operator === "in") {
      if (after.kind !== "list" || after.items.length !== 2)
        throw new InputError("expected a range such as [0, 1]", span);
      const [low, high] = after.items.map((end) => lower(end, scope));
      return expr.call("and", [expr.call("<=", [low, left]), expr.call("<=", [left, high])]);
    }
    const right = lower(after, scope);
    return operator.startsWith(">")
      ? expr.call(operator.replace(">", "<"), [right, left])
      : expr.call(operator, [left, right]);
  });
  return links.reduce((all, link) => expr.call("and", [all, link]));
}
