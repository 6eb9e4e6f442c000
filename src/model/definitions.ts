/** The `let` entry: named numbers, named expressions and named functions. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { InputError } from "../language/errors.js";
import type { Span } from "../language/source.js";
import type { Syntax } from "../language/syntax.js";
import { jetOf, totalDerivative } from "./jets.js";
import { lower, type Scope, sidesOf } from "./lower.js";

/** A named quantity that is the same at every point and time. Equations keep its name. */
export interface Constant {
  /** Free of other constants' names. */
  readonly value: Expr;
  /** With those names, as `let` has it. */
  readonly typed?: Expr;
  readonly span: Span;
}

export interface Definitions {
  readonly constants: ReadonlyMap<string, Constant>;
  /** The given scope, extended by the functions and by the names that vary, which are written out where they are used. */
  readonly scope: Scope;
  /** What a name that varies, or a function at its own arguments, stands for: `1 + x^2` for `a(x) = 1 + x^2`. */
  readonly varying: ReadonlyMap<string, Expr>;
}

interface Typed {
  readonly head: Syntax;
  readonly parameters?: readonly string[];
  readonly body: Syntax;
}

/** Reads `name = value` and `name(s) = value` items, which may use each other in any order. */
export function readDefinitions(
  items: readonly Syntax[],
  outer: Scope = {},
  variables = ["t", "x", "y", "z"],
): Definitions {
  const typed = indexByName(items);
  const values = new Map<string, Expr | undefined>();
  const varies = (value: Expr): boolean =>
    expr.symbolsOf(value).some((name) => variables.includes(name) || jetOf(name, outer.unknowns ?? []));

  const bodyOf = (name: string, { head, parameters = [], body }: Typed): Expr => {
    if (values.has(name)) return values.get(name) ?? raiseCycle(name, head.span);
    values.set(name, undefined);
    const local: Scope["value"] = (node) =>
      parameters.includes(node.name) ? expr.symbol(node.name) : scope.value?.(node);
    const value = lower(body, { ...scope, value: local });
    values.set(name, value);
    return value;
  };

  /** `p_x`, if p is defined and varies. */
  const derivativeNamed = (name: string): Expr | undefined => {
    const jet = jetOf(name, [...typed.keys()]);
    const definition = jet && typed.get(jet.unknown);
    if (!jet || !definition || (values.has(jet.unknown) && !values.get(jet.unknown))) return undefined;
    const value = bodyOf(jet.unknown, definition);
    if (!varies(value)) return undefined;
    return jet.variables.reduce((result, variable) => totalDerivative(result, variable, outer.unknowns ?? []), value);
  };

  const scope: Scope = {
    ...outer,
    value: (node) => {
      const definition = typed.get(node.name);
      if (!definition) return outer.value?.(node) ?? derivativeNamed(node.name);
      const value = bodyOf(node.name, definition);
      return definition.parameters || varies(value) ? value : undefined;
    },
    call: (node, args) => {
      const definition = typed.get(node.name);
      if (!definition?.parameters) return outer.call?.(node, args);
      if (definition.parameters.length !== args.length) {
        throw new InputError(
          `${node.name} takes ${definition.parameters.length} argument(s), not ${args.length}`,
          node.span,
        );
      }
      const bound = new Map(definition.parameters.map((parameter, k) => [parameter, args[k]]));
      return expr.substitute(bodyOf(node.name, definition), bound);
    },
  };

  const varying = new Map<string, Expr>();
  const named = new Map<string, Constant>();
  for (const [name, definition] of typed) {
    const value = bodyOf(name, definition);
    if (definition.parameters || varies(value)) varying.set(name, value);
    else named.set(name, { value, span: definition.head.span });
  }
  const constants = new Map(
    [...named].map(([name, { value, span }]) => [name, { value: writeOut(value, named), typed: value, span }]),
  );
  return { constants, scope, varying };
}

/** Replaces the name of each constant by its value. */
export function writeOut(value: Expr, constants: ReadonlyMap<string, Constant>): Expr {
  return expr.rewrite(value, (node, self) => {
    const constant = node.kind === "symbol" ? constants.get(node.name) : undefined;
    return constant && self(constant.value);
  });
}

/** The same constants with some names left standing in their values, so that these can be given other values. */
export function keepingNames(
  constants: ReadonlyMap<string, Constant>,
  names: readonly string[],
): Map<string, Constant> {
  const asTyped = [...constants].map(
    ([name, { value, typed = value, span }]) => [name, { value: typed, span }] as const,
  );
  const others = new Map(asTyped.filter(([name]) => !names.includes(name)));
  return new Map(asTyped.map(([name, { value, span }]) => [name, { value: writeOut(value, others), span }]));
}

function raiseCycle(name: string, span: Span): never {
  throw new InputError(`${name} is defined in terms of itself`, span);
}

function indexByName(items: readonly Syntax[]): Map<string, Typed> {
  const typed = new Map<string, Typed>();
  for (const item of items) {
    const [head, body] = sidesOf(item);
    const parameters =
      head.kind === "call" ? head.args.flatMap((arg) => (arg.kind === "name" ? [arg.name] : [])) : undefined;
    if (head.kind !== "name" && (head.kind !== "call" || parameters?.length !== head.args.length)) {
      const hint =
        head.kind === "index"
          ? "Define grid values in the scheme entry."
          : "For example: nu = a dt/dx, or f(u) = u^2/2.";
      throw new InputError("a definition needs a name on its left", head.span, hint);
    }
    if (typed.has(head.name)) throw new InputError(`${head.name} is defined twice`, head.span);
    if (head.name === "i" || head.name === "pi") {
      throw new InputError(`${head.name} is a built-in constant`, head.span, "Choose another name.");
    }
    typed.set(head.name, { head, parameters, body });
  }
  return typed;
}

/** The name that an item of `let` defines; empty if its left side is no name. */
export function definedName(item: Syntax): string {
  const [head] = sidesOf(item);
  return head.kind === "name" || head.kind === "call" ? head.name : "";
}
