/** The continuous problem: the `pde` or `ode` entry. */

import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { builtIns } from "../algebra/functions.js";
import { findInCatalog } from "../catalog/catalog.js";
import { type Document, readDocument } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { readDeclarations } from "../language/notation/problem.js";
import { type Notation, readNotation } from "../language/notation.js";
import { startOf } from "../language/source.js";
import type { Syntax, SyntaxOf } from "../language/syntax.js";
import { nodesOf } from "../language/tree.js";
import { type Definitions, definedName, readDefinitions } from "./definitions.js";
import { type Equation, residualOf } from "./equation.js";
import type { Input } from "./input.js";
import { AXES, type Axis, isCoordinate, type Jet, jetsOf, timesDifferentiated } from "./jets.js";
import { lower, lowerEquation, type Scope, sidesOf } from "./lower.js";
import { itemsOf } from "./parameters.js";

export interface Continuous {
  readonly unknowns: readonly string[];
  readonly axes: readonly Axis[];
  /** In the symbols `u`, `u_x`, `u_tt`, with derivatives of brackets worked out. */
  readonly equations: readonly Equation[];
  /** The same as typed, for methods that need the conservation form. Lower its parts with `definitions.scope`. */
  readonly syntax: readonly Syntax[];
  /** Each arbitrary function at its own arguments: `a(x)`, `f(u)`. */
  readonly functions: ReadonlyMap<string, Expr>;
  /** For an operator such as `D = u_x`, the unknowns that it defines; otherwise none. */
  readonly outputs: readonly string[];
  readonly definitions: Definitions;
}

/**
 * Reads the notation of a file and its continuous problem, which may be a catalogue name such as `euler(gamma = 1.4)`.
 * `fields` are names that stand for given functions of the space coordinates.
 */
export function readContinuous(
  input: Input,
  fields: readonly string[] = [],
): { continuous: Continuous; notation: Notation } {
  const own = readNotation(input.document);
  const [first, ...more] = own.continuous;
  if (!first) {
    const { source } = input.document;
    throw new InputError(
      "the continuous problem is missing",
      startOf(source),
      "Add a line such as pde: u_t + a u_x = 0.",
    );
  }
  const reference = more.length === 0 && (first.kind === "name" || first.kind === "call") ? first : undefined;
  const borrowed = reference && borrow(input, reference);
  const notation = borrowed ? readNotation(input.document, borrowed.equations) : own;
  const ownItems = [...itemsOf(input, "let", notation.context), ...notation.definitions];
  const items = [
    ...ownItems,
    ...(borrowed?.items ?? []).filter((item) => !ownItems.some((each) => definedName(each) === definedName(item))),
  ];
  return { continuous: describe(input, notation, items, fields), notation };
}

/** The file that a name stands for. On a domain in x and y, `euler` is `euler-2d` if the catalogue has that. */
export function equationFile(input: Input, { name, span }: SyntaxOf<"name" | "call">): Document {
  const variant = `${name}-${readDeclarations(input.document).axes.length}d`;
  return readDocument(input.load(findInCatalog(variant) ? variant : name, span));
}

/** The equations of a catalogue entry, and its definitions with the given arguments in place of its own. */
function borrow(input: Input, reference: SyntaxOf<"name" | "call">): { equations: Syntax[]; items: Syntax[] } {
  const document = equationFile(input, reference);
  const notation = readNotation(document);
  if (notation.continuous.length === 0) throw new InputError(`${reference.name} holds no equation`, reference.span);
  const defaults = itemsOf({ document }, "let", notation.context);
  const known = nodesOf([...notation.continuous, ...defaults]).flatMap((node) =>
    node.kind === "name" ? [node.name] : [],
  );
  const given = reference.kind === "call" ? reference.args : [];
  const stray = given.find((arg) => !known.includes(definedName(arg)));
  if (stray)
    throw new InputError(
      `${reference.name} has no parameter of this name`,
      stray.span,
      `schemescope show ${reference.name} prints it.`,
    );
  const kept = defaults.filter((item) => !given.some((arg) => definedName(arg) === definedName(item)));
  return { equations: [...notation.continuous], items: [...given, ...kept] };
}

function describe(input: Input, notation: Notation, items: readonly Syntax[], fields: readonly string[]): Continuous {
  const defined = items.map(definedName);
  const nodes = nodesOf([...notation.continuous, ...items.map((item) => sidesOf(item)[1])]);
  const gridded = nodesOf(notation.discrete).flatMap((node) =>
    node.kind === "index" ? (subjectOf(node.base) ?? []) : [],
  );
  const calls = nodes
    .filter((node) => node.kind === "call")
    .filter(({ name }) => !builtIns.has(name) && !defined.includes(name));
  const outputs = notation.continuous.flatMap((equation) => outputOf(equation, nodes, gridded) ?? []);
  const isOperator = outputs.length === notation.continuous.length;
  const unknowns = findUnknowns(
    input,
    notation,
    nodes,
    gridded,
    [...defined, ...fields, ...(input.document.entries.has("ode") ? [] : AXES), "t"],
    isOperator ? outputs : [],
  );

  // A name with grid values that is no unknown is a coefficient that varies in space.
  const axes = notation.axes;
  const functions = new Map(fields.map((name) => [name, expr.call(name, axes.map(expr.symbol))]));
  for (const node of nodes) {
    const free = node.kind === "name" && ![...unknowns, ...defined, ...AXES, "t"].includes(node.name);
    if (free && gridded.includes(node.name)) functions.set(node.name, expr.call(node.name, axes.map(expr.symbol)));
  }
  const scope: Scope = {
    unknowns,
    primed: input.document.entries.has("ode") || axes.length === 0 ? "t" : axes[0],
    value: ({ name }) => functions.get(name),
    call: (node, args) => {
      if (unknowns.includes(node.name)) return expr.symbol(node.name);
      const declared = calls.find(({ name }) => name === node.name);
      if (declared && declared.args.length !== args.length) {
        throw new InputError(`${node.name} takes ${declared.args.length} argument(s), not ${args.length}`, node.span);
      }
      return declared || functions.has(node.name) ? expr.call(node.name, args) : undefined;
    },
  };
  for (const call of calls.toReversed())
    if (!unknowns.includes(call.name)) functions.set(call.name, lower(call, scope));
  const definitions = readDefinitions(items, scope);
  const equations = notation.continuous.map((equation) => lowerEquation(equation, definitions.scope));
  return {
    unknowns,
    axes,
    equations,
    syntax: notation.continuous,
    functions,
    outputs: isOperator ? outputs : [],
    definitions,
  };
}

/** The name in `u`, `u_xx` or `u(x, t)`. */
function subjectOf(node: Syntax): string | undefined {
  if (node.kind === "derivative") return subjectOf(node.operand);
  const ofCoordinates = node.kind === "call" && node.args.every((arg) => arg.kind === "name" && isCoordinate(arg.name));
  return node.kind === "name" || (ofCoordinates && !builtIns.has(node.name)) ? node.name : undefined;
}

/** D in `D = u_x`: a name alone on the left that has grid values and stands nowhere else. */
function outputOf(equation: Syntax, nodes: readonly Syntax[], gridded: readonly string[]): string | undefined {
  const [left] = sidesOf(equation);
  if (left.kind !== "name" || !gridded.includes(left.name)) return undefined;
  return nodes.some((node) => node !== left && node.kind === "name" && node.name === left.name) ? undefined : left.name;
}

/** As many unknowns as there are equations, the best evidence first. An operator has its inputs as well. */
function findUnknowns(
  { document }: Input,
  { continuous, context }: Notation,
  nodes: readonly Syntax[],
  gridded: readonly string[],
  excluded: readonly (string | undefined)[],
  outputs: readonly string[],
): string[] {
  const called = nodes.flatMap((node) => (node.kind === "call" ? [node.name] : []));
  const namesIn = (within: readonly Syntax[]): string[] =>
    within.flatMap((node) => (node.kind === "name" && !called.includes(node.name) ? [node.name] : []));
  const derivatives = nodes.filter((node) => node.kind === "derivative");
  const inTime = derivatives.filter(({ variables }) => variables.includes("t") || variables.includes("'"));
  const subjects = (among: readonly Syntax[]): string[] => among.flatMap((node) => subjectOf(node) ?? []);
  const plain = namesIn(nodes);
  const assigned = ["initial", "exact", "manufactured"]
    .flatMap((key) => itemsOf({ document }, key, context))
    .flatMap((item) => (item.kind === "relation" ? (subjectOf(item.operands[0]) ?? []) : []));
  const bracketed = namesIn(nodesOf([...inTime, ...derivatives]));
  const evidence = [
    ...subjects(inTime).filter((name) => plain.includes(name)),
    ...subjects(derivatives).filter((name) => plain.includes(name)),
    ...[...bracketed, ...plain].filter((name) => gridded.includes(name) || assigned.includes(name)),
    ...subjects([...inTime, ...derivatives]),
    ...bracketed,
  ];
  const ranked = [...new Set(evidence)].filter((name) => !excluded.includes(name) && name !== "i" && name !== "pi");
  const inputs = ranked.filter((name) => gridded.includes(name) && plain.includes(name) && !outputs.includes(name));
  if (outputs.length > 0)
    return [
      ...new Set([...outputs, ...(inputs.length > 0 ? inputs : ranked.filter((name) => gridded.includes(name)))]),
    ];
  // An unknown of a differential-algebraic system may have no derivative, and is then the only name left over.
  const undecided = [...new Set(plain)].filter((name) => ![...ranked, ...excluded, "i", "pi"].includes(name));
  const isAlgebraic = document.entries.has("ode") && ranked.length + undecided.length === continuous.length;
  const unknowns = [...ranked, ...(isAlgebraic ? undecided : [])].slice(0, continuous.length);
  const spare = derivatives.find(
    (node) =>
      node.operand.kind === "name" &&
      ranked.slice(continuous.length).includes(node.operand.name) &&
      plain.includes(node.operand.name) &&
      !gridded.includes(node.operand.name),
  );
  if (spare) {
    const name = subjectOf(spare);
    const hint = `If ${name} is given, write its arguments, as in ${name}(x) or ${name}(${unknowns[0]}); if not, add its equation.`;
    throw new InputError("there are more unknowns than equations", spare.span, hint);
  }
  if (unknowns.length < continuous.length) {
    throw new InputError(
      "there are more equations than unknowns",
      continuous[continuous.length - 1].span,
      "Write derivatives as u_t and u_xx.",
    );
  }
  return unknowns;
}

/** The derivatives of the unknowns that the equations hold, the unknowns themselves included. */
export function jetsIn({ equations, unknowns }: Continuous): Jet[] {
  return jetsOf(expr.sum(...equations.map(residualOf)), unknowns);
}

/** The highest time derivative of an unknown. */
export function timeOrderOf(continuous: Continuous, unknown: string): number {
  const own = jetsIn(continuous).filter((jet) => jet.unknown === unknown);
  return Math.max(0, ...own.map((jet) => timesDifferentiated(jet, "t")));
}

/** The highest number of space derivatives in one factor. */
export function spaceOrderOf(continuous: Continuous): number {
  return Math.max(0, ...jetsIn(continuous).map((jet) => jet.variables.length - timesDifferentiated(jet, "t")));
}

/** Writes each arbitrary function and its derivatives as a symbol: `a`, `a_xx`, `f_u`. */
export function withFunctionsAsSymbols(value: Expr, { functions }: Pick<Continuous, "functions">): Expr {
  return expr.rewrite(value, (node) => {
    const declared = node.kind === "call" ? functions.get(node.name) : undefined;
    if (node.kind !== "call" || declared?.kind !== "call") return undefined;
    if (node.args.some((arg, k) => arg !== declared.args[k] || arg.kind !== "symbol")) return undefined;
    const variables = node.partials.flatMap((k) => expr.symbolsOf(node.args[k]));
    return expr.symbol(variables.length === 0 ? node.name : `${node.name}_${variables.join("")}`);
  });
}

/** With a term such as u_xxt the equation is itself an endless series in the derivatives, which a few terms do not approximate. */
export function hasMixedRates(continuous: Continuous): boolean {
  return jetsIn(continuous).some((jet) => {
    const inTime = timesDifferentiated(jet, "t");
    return inTime > 0 && inTime < jet.variables.length && inTime === timeOrderOf(continuous, jet.unknown);
  });
}
