import { checkDeadline } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import type { Axis } from "../context.js";
import { shown } from "../cursor.js";
import { InputError } from "../errors.js";
import { toText } from "../print-text.js";
import type { Span } from "../source.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { binaryNode, constantOf, mapChildren, nameNode, nodesOf, numberNode } from "../tree.js";
import { applyDifference, type Difference, type Direction, differenceNamed, moved, shiftNamed } from "./differences.js";
import { factorsOf, gridName, gridValuesOf, indexNode, lettersOf, widthAlong } from "./grid.js";

const MAX_POWER = 40;
const MAX_NODES = 50000;

/** The names in a scheme that stand for difference operators. Means are decided where they stand. */
export function findOperators(equations: readonly Syntax[], reserved: ReadonlySet<string>): Set<string> {
  const indexed = new Set(gridValuesOf(equations).map(gridName));
  const names = nodesOf(equations)
    .flatMap((node) => (node.kind === "name" || node.kind === "call" ? [node.name] : []))
    .filter((name) => !reserved.has(name) && !indexed.has(name))
    .filter((name) => shiftNamed(name) || (differenceNamed(name)?.family ?? "mu") !== "mu");
  // δ, δ_0, D_0, D_x and E are also common names of numbers, and may be so where differences are written out.
  const doubtful = names.every((name) => /^(?:delta|delta_0|D_[0xyz]+|E(?:_?[txyz])?)$/.test(name));
  const writtenOut = lettersOf(equations).some((letter) => letter !== "n" && widthAlong(equations, letter) > 1);
  return new Set(doubtful && writtenOut ? names.filter((name) => actsAsOperator(name, equations)) : names);
}

/** Whether a name always has a power, as in δ² u[j], and neither divides nor multiplies a difference that is written out. */
function actsAsOperator(name: string, equations: readonly Syntax[]): boolean {
  const nodes = nodesOf(equations);
  const isIt = (node: Syntax): boolean => (node.kind === "name" || node.kind === "call") && node.name === name;
  const powers = nodes.filter((node) => node.kind === "binary" && node.operator === "^" && isIt(node.left));
  if (name !== "D_0" && powers.length < nodes.filter(isIt).length) return false;
  return nodes.every((node) => {
    const factors = factorsOf(node, false);
    const own = factors.filter(({ factor }) => isIt(factor) || powers.includes(factor));
    if (own.length === 0) return true;
    const all = factors.map(({ factor }) => factor);
    const isDifference = lettersOf(all).some((letter) => letter !== "n" && widthAlong(all, letter) > 1);
    return !isDifference && own.every(({ below }) => !below);
  });
}

/** Δ, Δ_h and ∇² mean different things from book to book, and must not pass for numbers. */
export function refuseVagueOperators(
  equations: readonly Syntax[],
  reserved: ReadonlySet<string>,
  inSpace: boolean,
): void {
  for (const node of nodesOf(equations)) {
    const simple = simpleOperator(node);
    const isLaplacian = inSpace && simple?.name === "nabla" && simple.exponent !== undefined;
    const name = node.kind === "name" && !reserved.has(node.name) ? node.name : "";
    if (!isLaplacian && !/^(?:Delta|(?:Delta|nabla|delta|D)_h(?:_?(?:plus|minus|0))?)$/.test(name)) continue;
    const hint =
      "Write Δ_+ for a forward difference or D_{+x} D_{-x} for a second derivative, or define the name with let.";
    throw new InputError(`"${shown(node.span)}" has several meanings in a scheme`, node.span, hint);
  }
}

export interface OperatorRules {
  readonly operators: ReadonlySet<string>;
  readonly reserved: ReadonlySet<string>;
  readonly axes: readonly Axis[];
  readonly letters: readonly string[];
  readonly sameSteps: boolean;
  /** Whether δ, Δ and ∇ include the division by the step, as D always does. */
  readonly deltasDivided: boolean;
  readonly notes: string[];
}

/** An operator that still waits for what it acts on. */
type Action = (operand: Syntax) => Syntax;
type Link = { readonly operator: "*" | "/"; readonly operand: Syntax };

/** Replaces difference operators, and polynomials in them, by grid values. */
export function expandOperators(node: Syntax, rules: OperatorRules): Syntax {
  const result = evaluate(node, rules);
  if (typeof result !== "function") return result;
  const hint = "Put a grid value after it; if the name is a number, define it with let.";
  throw new InputError(`the difference operator in "${shown(node.span)}" acts on nothing`, node.span, hint);
}

function evaluate(node: Syntax, rules: OperatorRules): Syntax | Action {
  if (node.kind === "index") return node;
  const shift = shiftAction(node, rules);
  if (shift) return shift;
  const simple = simpleOperator(node);
  if (simple && rules.operators.has(simple.name)) return actionOf(simple, node, rules);
  if (node.kind === "call" && rules.operators.has(node.name) && node.args.length === 1) {
    return evaluate(binaryNode("*", nameNode(node.name, node.span), node.args[0], node.span), rules);
  }
  if (node.kind === "negate") {
    const operand = evaluate(node.operand, rules);
    return typeof operand === "function" ? (value) => ({ ...node, operand: operand(value) }) : { ...node, operand };
  }
  if (node.kind !== "binary") return mapChildren(node, (child) => expandOperators(child, rules));
  if (node.operator === "*" || node.operator === "/") return evaluateProduct(node, rules);
  const [left, right] = [evaluate(node.left, rules), evaluate(node.right, rules)];
  if (typeof left !== "function" && typeof right !== "function") return { ...node, left, right };
  if (node.operator !== "^") return (value) => limited({ ...node, left: act(left, value), right: act(right, value) });
  const power = wholePower(node.right);
  return (value) => Array.from({ length: power }).reduce((result: Syntax) => act(left, result), value);
}

/** A term of an operator polynomial that is no operator multiplies; 1 and I leave the value alone. */
function act(term: Syntax | Action, value: Syntax): Syntax {
  if (typeof term === "function") return term(value);
  const isIdentity = term.kind === "name" ? term.name === "I" : term.kind === "number" && term.value.isOne();
  return isIdentity ? value : binaryNode("*", term, value, term.span);
}

/** An operator acts on the first factor to its right that holds grid values. */
function evaluateProduct(product: SyntaxOf<"binary">, rules: OperatorRules): Syntax | Action {
  const links = linksOf(product);
  const factors = links.map(({ operand }, at) => meanAt(links, at, rules) ?? evaluate(operand, rules));
  let result: Syntax | undefined;
  let pending: Action[] = [];
  let applied = false;
  for (const [at, factor] of factors.entries()) {
    const { operator, operand } = links[at];
    const onGrid = typeof factor === "function" || gridValuesOf([factor]).length > 0;
    if (typeof factor === "function" && operator === "/") {
      throw new InputError(
        "a difference operator stands in a denominator",
        operand.span,
        "Multiply the equation by it.",
      );
    }
    if (applied && onGrid && operator === "*") {
      const hint = "Add brackets: (D u) v, or D (u v).";
      throw new InputError("the operator may act on the first grid value, or on the whole product", product.span, hint);
    }
    if (typeof factor === "function") {
      pending.push(factor);
      continue;
    }
    let value = factor;
    if (onGrid && operator === "*" && pending.length > 0) {
      value = pending.reduceRight((inner, action) => action(inner), factor);
      [pending, applied] = [[], true];
    }
    if (!result && operator === "/") result = numberNode(Rational.one, operand.span);
    result = result ? binaryNode(operator, result, value, { ...product.span, end: operand.span.end }) : value;
  }
  const coefficient = result ?? numberNode(Rational.one, product.span);
  if (pending.length === 0) return { ...coefficient, span: product.span };
  return (value) =>
    act(
      coefficient,
      pending.reduceRight((inner, action) => action(inner), value),
    );
}

/** The factors of a product as typed: a bracket is one factor. */
function linksOf(product: SyntaxOf<"binary">): Link[] {
  const { left } = product;
  const continues = left.kind === "binary" && "*/".includes(left.operator) && left.span.start === left.left.span.start;
  const last: Link = { operator: product.operator === "/" ? "/" : "*", operand: product.right };
  return continues ? [...linksOf(left), last] : [{ operator: "*", operand: left }, last];
}

interface SimpleOperator {
  readonly name: string;
  readonly difference: Difference;
  readonly exponent?: Syntax;
}

function simpleOperator(node: Syntax | undefined): SimpleOperator | undefined {
  const [base, exponent] = node?.kind === "binary" && node.operator === "^" ? [node.left, node.right] : [node];
  const difference = base?.kind === "name" ? differenceNamed(base.name) : undefined;
  return base?.kind === "name" && difference ? { name: base.name, difference, exponent } : undefined;
}

/** μ is often a mesh ratio. It is the mean in `μδ u` and `δ_t μ_x u`, but not in `μ δ² u` or `μ_x δ_x² u`. */
function meanAt(links: readonly Link[], at: number, rules: OperatorRules): Action | undefined {
  const mean = simpleOperator(links[at].operand);
  if (mean?.difference.stencil !== "mean" || rules.reserved.has(mean.name)) return undefined;
  const { variable } = mean.difference;
  const next = simpleOperator(links[at + 1]?.operand);
  const order = next ? next.difference.power * (next.exponent ? wholePower(next.exponent) : 1) : 0;
  const oddCentral = next?.difference.stencil === "central" && order % 2 === 1;
  const elsewhere = next
    ? next.difference.variable !== (variable ?? "x") && !!next.difference.variable
    : links[at + 1]?.operand.kind === "index";
  return oddCentral || (variable && elsewhere) ? actionOf(mean, links[at].operand, rules) : undefined;
}

function wholePower(exponent: Syntax): number {
  const power = constantOf(exponent)?.toNumber() ?? 0;
  if (Number.isInteger(power) && power >= 1 && power <= MAX_POWER) return power;
  throw new InputError(
    `the power of a difference operator must be a whole number from 1 to ${MAX_POWER}`,
    exponent.span,
  );
}

function actionOf({ name, difference, exponent }: SimpleOperator, typed: Syntax, rules: OperatorRules): Action {
  const { span } = typed;
  const power = wholePower(numberNode(Rational.of(difference.power * (exponent ? wholePower(exponent) : 1)), span));
  const along = directionOf(difference, typed, rules);
  const sample: Syntax = {
    kind: "index",
    base: nameNode("u", span),
    indices: [indexNode(along.letter, Rational.zero, span)],
    span,
  };
  const meaning = toText(applyDifference(difference, power, along, sample, span));
  rules.notes.push(`${operatorText(name, exponent, span)} u[${along.letter}] = ${meaning}`);
  return (operand) => {
    if (!lettersOf([operand]).includes(along.letter)) {
      throw new InputError(
        `"${shown(span)}" acts on a value without the index ${along.letter}`,
        operand.span,
        "Add the index.",
      );
    }
    return limited(applyDifference(difference, power, along, operand, span));
  };
}

/** E^p u[j] = u[j + p], for any rational p. */
function shiftAction(node: Syntax, rules: OperatorRules): Action | undefined {
  const [base, exponent] = node.kind === "binary" && node.operator === "^" ? [node.left, node.right] : [node];
  const shift = base.kind === "name" && rules.operators.has(base.name) ? shiftNamed(base.name) : undefined;
  if (!shift || base.kind !== "name") return undefined;
  const power = exponent ? constantOf(exponent) : Rational.one;
  if (!power) throw new InputError("the power of a shift must be a number", node.span);
  const along = directionOf({ family: "E", variable: shift.variable }, node, rules);
  const next = toText(indexNode(along.letter, shift.cells, node.span));
  rules.notes.push(`${operatorText(base.name, undefined, node.span)} u[${along.letter}] = u[${next}]`);
  return (operand) => moved(operand, along, shift.cells.mul(power));
}

/** `D_plus_t` as a book prints it: D_{+t}. */
function operatorText(name: string, exponent: Syntax | undefined, span: Span): string {
  const [family, ...labels] = name.replace("nabla", "∇").replace("plus", "+").replace("minus", "−").split("_");
  const script = labels.join("");
  const symbol = nameNode(family + (script.length > 1 ? `_{${script}}` : script && `_${script}`), span);
  return toText(exponent ? binaryNode("^", symbol, exponent) : symbol);
}

function directionOf(
  difference: Pick<Difference, "family" | "variable">,
  typed: Syntax,
  rules: OperatorRules,
): Direction {
  const { axes, letters } = rules;
  const variable = difference.variable ?? (axes.length === 1 ? axes[0] : axes.length === 0 ? "t" : undefined);
  const letter = variable === "t" ? "n" : letters[axes.indexOf(variable as Axis)];
  if (!variable || !letter) {
    const reason = variable ? `the scheme has no index for ${variable}` : `"${shown(typed.span)}" has no direction`;
    throw new InputError(reason, typed.span, `Name one of ${axes.join(", ") || "t"}, as in δ_x or D_{+x}.`);
  }
  const step = `d${variable !== "t" && rules.sameSteps ? axes[0] : variable}`;
  const divided = difference.family === "D" || (difference.family !== "mu" && rules.deltasDivided);
  return { letter, variable, step, divided };
}

function limited(expanded: Syntax): Syntax {
  checkDeadline();
  if (nodesOf([expanded]).length <= MAX_NODES) return expanded;
  const hint = "Name an intermediate result in an equation of its own.";
  throw new InputError("the difference operators expand to too many terms", expanded.span, hint);
}
