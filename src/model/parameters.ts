/** The symbols of a problem that are not unknowns: what `let`, `assume` and `--set` say about them. */

import { toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { DivisionByZeroError } from "../algebra/field.js";
import { freeSymbols, normalForm } from "../algebra/normal-form.js";
import type { RationalFunction } from "../algebra/rational-function.js";
import type { Context } from "../language/context.js";
import { InputError, nearestWord } from "../language/errors.js";
import { tokenize } from "../language/lexer.js";
import { parseExpression, parseItems } from "../language/parse.js";
import type { Span } from "../language/source.js";
import { builtInFunction } from "../language/symbols.js";
import type { Syntax } from "../language/syntax.js";
import { isName, isSymbol } from "../language/tokens.js";
import { type Constant, type Definitions, keepingNames, readDefinitions, writeOut } from "./definitions.js";
import type { Input } from "./input.js";
import { jetOf, STEPS } from "./jets.js";
import { lower, type Scope } from "./lower.js";

/** value > 0, value ≥ 0 or value ≠ 0. */
export interface Assumption {
  readonly value: RationalFunction;
  readonly relation: ">" | ">=" | "!=";
  readonly span?: Span;
}

/** A value given to a step, or to a name that is built from steps. */
export interface Constraint {
  readonly name: string;
  readonly value: RationalFunction;
  readonly span: Span;
}

export interface Parameters {
  /** The names from `let`, and the parameters that `--set` fixes. Equations keep these names; `resolve` writes them out. */
  readonly constants: ReadonlyMap<string, Constant>;
  /** `dt = 0.01`, `nu = 1/2`. They are kept apart, because orders of accuracy need the steps to stay free. */
  readonly constraints: readonly Constraint[];
  /** Resolved. That the steps are positive goes without saying. */
  readonly assumptions: readonly Assumption[];
}

/** The items of an entry; none if the file lacks it. */
export function itemsOf({ document }: Pick<Input, "document">, key: string, context?: Context): Syntax[] {
  const entry = document.entries.get(key);
  return entry ? parseItems(entry.span, context) : [];
}

/** The expression with every constant written out, in normal form. */
export function resolve(value: Expr, { constants }: Pick<Parameters, "constants">): RationalFunction {
  return normalForm(writeOut(value, constants));
}

export function hasSteps(value: RationalFunction): boolean {
  return freeSymbols(value).some((name) => STEPS.includes(name));
}

/** `let`, `assume` and `--set` for a file whose other entries hold only parameters, such as a tableau. */
export function readPlainParameters(input: Input): Parameters & { readonly scope: Scope } {
  const definitions = readDefinitions(itemsOf(input, "let"));
  return { ...readParameters(input, definitions), scope: definitions.scope };
}

export interface ParameterOptions {
  readonly context?: Context;
  /** Other spellings of names, as `h` for `dx`. */
  readonly renamed?: ReadonlyMap<string, string>;
  /** Names that may be set and stand for a combination of steps, though `let` does not define them. */
  readonly groups?: readonly string[];
}

export function readParameters(input: Input, definitions: Definitions, options: ParameterOptions = {}): Parameters {
  const { context, renamed, groups = [] } = options;
  const named = keepingNames(
    definitions.constants,
    input.settings.map(({ name }) => renamed?.get(name) ?? name),
  );
  const pending = new Map<string, Constant>();
  for (const [name, constant] of named) {
    if (!STEPS.includes(name)) continue;
    pending.set(name, constant);
    named.delete(name);
  }
  for (const setting of input.settings) {
    const name = renamed?.get(setting.name) ?? setting.name;
    const given = { value: lower(parseExpression(setting.value, context), definitions.scope), span: setting.span };
    const others = new Map([...named].filter(([other]) => other !== name));
    if (expr.symbolsOf(writeOut(given.value, others)).includes(name)) {
      throw new InputError(`${name} is set in terms of itself`, setting.value);
    }
    const holdsSteps = expr.symbolsOf(writeOut(expr.symbol(name), named)).some((each) => STEPS.includes(each));
    (holdsSteps || groups.includes(name) ? pending : named).set(name, given);
  }
  const constants = new Map<string, Constant>();
  for (const [name, { value, span }] of named)
    constants.set(name, { value: located(span, () => writeOut(value, named)), span });
  const constraints = [...pending].map(([name, { value, span }]) => ({
    name,
    value: located(span, () => resolve(value, { constants })),
    span,
  }));
  const assumptions = itemsOf(input, "assume", context)
    .flatMap((item) => assumptionsOf(lower(item, definitions.scope), item.span))
    .map(({ value, relation, span }) => ({
      value: located(span, () => resolve(value, { constants })),
      relation,
      span,
    }));
  return { constants, constraints, assumptions: openAssumptions(assumptions) };
}

/** Runs work on the user's values, and blames a division by zero on the given place. */
export function located<T>(span: Span, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof DivisionByZeroError) throw new InputError("with the given values this divides by zero", span);
    throw error;
  }
}

/** The inequalities that a condition such as 0 < s <= 1 stands for. */
export function assumptionsOf(
  condition: Expr,
  span: Span,
): { value: Expr; relation: Assumption["relation"]; span: Span }[] {
  if (condition.kind === "call") {
    if (condition.name === "and") return condition.args.flatMap((part) => assumptionsOf(part, span));
    const relation = ({ "<": ">", "<=": ">=", "!=": "!=" } as const)[condition.name];
    if (relation) return [{ value: expr.difference(condition.args[1], condition.args[0]), relation, span }];
  }
  throw new InputError(
    "an assumption must be an inequality",
    span,
    "For example a > 0 or 0 <= theta <= 1. Give values in let.",
  );
}

/** Checks the assumptions that have become numbers, and returns the others. */
export function openAssumptions(assumptions: readonly Assumption[]): Assumption[] {
  return assumptions.filter(({ value, relation, span }) => {
    if (freeSymbols(value).length > 0) return true;
    const sign = value.isZero() ? 0 : Math.sign(toNumber(value));
    const holds = relation === ">" ? sign > 0 : relation === ">=" ? sign >= 0 : sign !== 0;
    if (!holds) throw new InputError("the given values contradict this assumption", span);
    return false;
  });
}

/** Refuses a `--set` of a name that the problem does not have. */
export function checkSettings({ settings }: Input, known: Iterable<string>): void {
  const names = [...new Set(known)].filter((name) => name !== "i" && name !== "pi").sort();
  const stray = settings.find(({ name }) => !names.includes(name));
  if (!stray) return;
  const nearest = nearestWord(stray.name, names);
  const list = names.length > 0 ? `The parameters are ${names.join(", ")}.` : "It has no parameters.";
  throw new InputError(
    `there is no parameter ${stray.name} to set`,
    stray.span,
    nearest ? `Did you mean ${nearest}? ${list}` : list,
  );
}

/** The names in some entries with their subscripts, but for built-in functions and `reserved`. Nothing is parsed. */
export function namesInEntries({ document }: Input, keys: readonly string[], reserved: readonly string[]): string[] {
  const tokens = keys
    .flatMap((key) => document.entries.get(key) ?? [])
    .flatMap(({ span }) => tokenize(span))
    .filter((token) => !isSymbol(token, "{", "}"));
  const names = tokens.flatMap((token, at) => {
    if (!isName(token) || isSymbol(tokens[at - 1], "_") || builtInFunction(token.text)) return [];
    const label = isSymbol(tokens[at + 1], "_") ? (tokens[at + 2]?.text ?? "") : "";
    return label ? [`${token.text}_${label}`, ...(/^[txyz]+$/.test(label) ? [token.text] : [])] : [token.text];
  });
  return names.filter((name) => !jetOf(name, reserved) && name !== "to" && name !== "at");
}
