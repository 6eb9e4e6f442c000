import type { Axis } from "../context.js";
import type { Document } from "../document.js";
import { itemsOf } from "../items.js";
import { tokenize } from "../lexer.js";
import { labelOf, scriptTokens } from "../subscripts.js";
import { AXES, BUILT_IN_FUNCTIONS, VARIABLES } from "../symbols.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { groupBrackets, isGroup, isName, isSymbol, runsOf, type Token } from "../tokens.js";
import { namesOf, nodesOf } from "../tree.js";
import { factorsOf } from "./grid.js";

/** What the entries other than the equations say about names. */
export interface Declarations {
  /** Defined by `let` or sought by `find`. */
  readonly quantities: ReadonlySet<string>;
  readonly functions: ReadonlySet<string>;
  /** Given initial or exact values. */
  readonly unknowns: ReadonlySet<string>;
  /** The directions of the domain. */
  readonly axes: readonly Axis[];
}

/** What the continuous problem says about the scheme. */
export interface Problem {
  readonly names: ReadonlySet<string>;
  readonly unknowns: ReadonlySet<string>;
  /** The D of `D = u_x`. */
  readonly operator: string | undefined;
  readonly functions: ReadonlySet<string>;
  readonly axes: readonly Axis[];
  /** The highest order of a space derivative. */
  readonly spaceOrder: number;
  readonly kind: "absent" | "ordinary" | "evolution" | "steady";
}

/** The grouped tokens of each item of an entry. */
export function entryItems(document: Document, key: string): Token[][] {
  const entry = document.entries.get(key);
  return entry ? itemsOf(tokenize(entry.span)).map(groupBrackets) : [];
}

/** `inline` are definitions that stand outside `let`. */
export function readDeclarations(document: Document, inline: readonly Token[][] = []): Declarations {
  const heads = (...keys: string[]): ReturnType<typeof headOf> =>
    keys.flatMap((key) => entryItems(document, key)).flatMap(headOf);
  const named = [...heads("let", "find", "data"), ...inline.flatMap(headOf)];
  // A free surface such as `y = h(x, t)` is declared in the boundary conditions.
  const surfaces = entryItems(document, "boundary").flatMap(runsOf).flatMap(functionsOfVariables);
  // Impulses are known only in ordinary differential equations, and there only if the name is not taken.
  const impulse = document.entries.has("ode") && !named.some(({ name }) => name === "dirac") ? ["dirac"] : [];
  const domain = heads("domain").map(({ name }) => name);
  return {
    quantities: new Set(named.filter(({ called }) => !called).map(({ name }) => name)),
    functions: new Set([...named.filter(({ called }) => called).map(({ name }) => name), ...surfaces, ...impulse]),
    unknowns: new Set(heads("initial", "exact", "manufactured").map(({ name }) => name.split("_t")[0])),
    axes: AXES.filter((axis) => domain.includes(axis)),
  };
}

/** The name that an item begins with, subscripts included. */
function headOf(item: readonly Token[]): { name: string; called: boolean }[] {
  if (!isName(item[0])) return [];
  let name = item[0].text;
  let at = 1;
  for (; isSymbol(item[at], "_", "^") && item[at + 1]; at += 2) name += `_${labelOf(scriptTokens(item[at + 1]))}`;
  return [{ name, called: isGroup(item[at], "(") }];
}

function functionsOfVariables(run: readonly Token[]): string[] {
  const isCalled = (group: Token | undefined): boolean =>
    isGroup(group, "(") &&
    !group?.spaced &&
    !!group?.children.every((t) => isSymbol(t, ",") || isName(t, ...VARIABLES));
  return run
    .filter((token, at) => isName(token) && isCalled(run[at + 1]) && !isSymbol(run[at - 1], "_"))
    .map(({ text }) => text)
    .filter((name) => !BUILT_IN_FUNCTIONS.has(name) && !VARIABLES.includes(name));
}

export function describeProblem(equations: readonly Syntax[], ordinary: boolean): Problem {
  const nodes = nodesOf(equations);
  const derivatives = nodes.filter((node) => node.kind === "derivative");
  const variables = new Set(derivatives.flatMap((node) => node.variables));
  const axes = ordinary ? [] : AXES.filter((axis) => variables.has(axis));
  const calls = nodes.flatMap((node) =>
    node.kind === "call" && !BUILT_IN_FUNCTIONS.has(node.name) ? [node.name] : [],
  );
  // In D = f'(x) there is nothing else to be the unknown.
  const isAlone = derivatives.every(({ operand }) => operand.kind === "call") && new Set(calls).size === 1 && !ordinary;
  const evolving = derivatives.flatMap(({ operand, variables }) =>
    operand.kind === "call" && (isAlone || variables.includes("t")) ? [operand.name] : [],
  );
  const unknowns = new Set([...derivatives.flatMap(baseName), ...evolving]);
  const timed = variables.has("t");
  const kind = ordinary || (timed && axes.length === 0) ? "ordinary" : timed ? "evolution" : "steady";
  const [first] = equations;
  const left = kind === "steady" && first?.kind === "relation" ? first.operands[0] : undefined;
  return {
    names: new Set([...namesOf(equations), ...calls]),
    unknowns,
    operator: left?.kind === "name" && !unknowns.has(left.name) ? left.name : undefined,
    functions: new Set(calls.filter((name) => !evolving.includes(name))),
    axes,
    spaceOrder: derivatives.reduce((most, node) => Math.max(most, node.variables.filter((v) => v !== "t").length), 0),
    kind: equations.length === 0 && !ordinary ? "absent" : kind,
  };
}

function baseName({ operand }: SyntaxOf<"derivative">): string[] {
  return operand.kind === "name" ? [operand.name] : [];
}

/** The names, like the a of `a_x u_x + a_y u_y`, that only ever stand subscripted in front of another derivative. */
export function subscriptedCoefficients(equations: readonly Syntax[]): Set<string> {
  const inFront = new Set<Syntax>();
  const nodes = nodesOf(equations);
  for (const product of nodes) {
    if (product.kind !== "binary" || product.operator !== "*") continue;
    if (!nodesOf([product.right]).some((node) => node.kind === "derivative")) continue;
    for (const { factor } of factorsOf(product.left, false)) {
      const base = factor.kind === "binary" && factor.operator === "^" ? factor.left : factor;
      if (base.kind === "derivative" && base.variables.every((v) => v !== "t" && v !== "'")) inFront.add(base.operand);
    }
  }
  const names = nodes.filter((node) => node.kind === "name");
  const elsewhere = new Set(names.filter((node) => !inFront.has(node)).map(({ name }) => name));
  return new Set(names.map(({ name }) => name).filter((name) => !elsewhere.has(name)));
}
