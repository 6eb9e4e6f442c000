/** Reads a file that states a time integrator, in any of its forms. */

import { substituteInto } from "../../algebra/normal-form.js";
import type { Rational } from "../../algebra/rational.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import { InputError } from "../../language/errors.js";
import { readNotation } from "../../language/notation.js";
import { parseExpression } from "../../language/parse.js";
import type { Syntax } from "../../language/syntax.js";
import { nameNode, namesOf, numberNode, rewrite } from "../../language/tree.js";
import { definedName, readDefinitions } from "../definitions.js";
import { type Heading, readHeading } from "../heading.js";
import type { Input } from "../input.js";
import type { Method } from "../integrator.js";
import { lower, sidesOf } from "../lower.js";
import {
  type Assumption,
  hasSteps,
  itemsOf,
  located,
  openAssumptions,
  type Parameters,
  readParameters,
  resolve,
} from "../parameters.js";
import type { Form, TypedEntry, ValueOf } from "./form.js";
import { mapCoefficients, symbolsIn } from "./methods.js";
import { numbersIn, readEquations } from "./read-equations.js";
import { readNystrom } from "./read-nystrom.js";
import { readTableau } from "./read-tableau.js";
import { displacements, roundedNumbers } from "./rounding.js";

/** A method whose coefficients may have been rounded. */
export interface TypedMethod {
  /** With `let` and `--set` written out. */
  readonly method: Method;
  /** The method with its rounded numbers moved within their last digits; empty if all are exact. */
  readonly variations: () => readonly Method[];
}

export interface Integrator extends Heading, TypedMethod {
  /** The names that can be given a value: free parameters, names from `let`, and `dt` if coefficients depend on it. */
  readonly names: readonly string[];
  /** In the parameters of `atFixedStep()`. */
  readonly assumptions: readonly Assumption[];
  /** The value given to `dt`. It is kept out of the coefficients, because the order needs the step to stay free. */
  readonly step?: RationalFunction;
  /** With a step, or the value of `dt`, put in; without either, with the names that depend on it as parameters. */
  readonly atFixedStep: (step?: RationalFunction) => TypedMethod;
  /** The value of an expression in the names of the file. */
  readonly value: (syntax: Syntax) => RationalFunction;
  readonly entries: readonly TypedEntry[];
  /** The method with a symbol in place of one typed entry. */
  readonly withUnknown: (entry: TypedEntry, symbol: string) => TypedMethod;
  readonly reading: Pick<Form, "equations" | "equation" | "notes">;
}

type Replace = (node: Syntax) => Syntax | undefined;

const FORM_KEYS = ["tableau", "nystrom", "scheme"];

/** The item `name = value`. */
export function definition(name: string, value: Syntax): Syntax {
  return { kind: "relation", operators: ["="], operands: [nameNode(name, value.span), value], span: value.span };
}

/** `overrides` are definitions that replace the file's own. The caller checks the settings against `names`. */
export function readIntegrator(input: Input, overrides: readonly Syntax[] = []): Integrator {
  const { document } = input;
  const notation = readNotation(document);
  const context: Context = { ...notation.context, unknowns: new Set() };
  const settings = input.settings.map(({ name, value }) =>
    definition(context.renamed?.get(name) ?? name, parseExpression(value, context)),
  );
  const own = itemsOf(input, "let", context);
  const replacing = new Map([...overrides, ...settings].map((item) => [definedName(item), item]));
  const items = [...own.filter((item) => !replacing.has(definedName(item))), ...replacing.values()];
  const [key, second] = FORM_KEYS.flatMap((each) => document.entries.get(each) ?? []);
  if (!key) throw new InputError("the input states no integrator", { source: document.source, start: 0, end: 0 });
  if (second) throw new InputError(`a method is given by ${key.key} or by ${second.key}, not both`, second.keySpan);
  const form =
    key.key === "scheme"
      ? readEquations(document, notation, items.map(definedName))
      : (key.key === "tableau" ? readTableau : readNystrom)(key, context);

  const valuesWith = (replace: Replace, kept: readonly string[] = []): { value: ValueOf; parameters: Parameters } => {
    const edit = (root: Syntax): Syntax => rewrite(root, replace);
    const definitions = readDefinitions(items.filter((item) => !kept.includes(definedName(item))).map(edit), {}, []);
    const parameters = readParameters({ ...input, settings: [] }, definitions, { context });
    const value: ValueOf = (syntax, extend = (scope) => scope) =>
      located(syntax.span, () => resolve(lower(edit(syntax), extend(definitions.scope)), parameters));
    return { value, parameters };
  };
  const rounded = [...form.entries.map(({ syntax }) => syntax), ...items].flatMap(roundedNumbers);
  const typedMethod = (replace: Replace, kept?: readonly string[]): TypedMethod => {
    let variations: Method[] | undefined;
    const moved =
      (numbers: ReadonlyMap<Syntax, Rational>): Replace =>
      (node) => {
        const number = numbers.get(node);
        return replace(node) ?? (number && numberNode(number, node.span));
      };
    return {
      method: form.build(valuesWith(replace, kept).value),
      variations: () => {
        variations ??= displacements(rounded).map((numbers) => form.build(valuesWith(moved(numbers), kept).value));
        return variations;
      },
    };
  };

  const asTyped = typedMethod(() => undefined);
  const { value, parameters } = valuesWith(() => undefined);
  const step = parameters.constraints.find(({ name }) => name === "dt")?.value;
  const atStep = (each: RationalFunction, dt = step): RationalFunction =>
    dt ? substituteInto(each, new Map([["dt", dt]])) : each;
  const withStep = [...parameters.constants].flatMap(([name, constant]) =>
    hasSteps(resolve(constant.value, parameters)) ? [name] : [],
  );
  const frozen = step || withStep.length === 0 ? parameters : valuesWith(() => undefined, withStep).parameters;
  const atFixedStep = (dt = step): TypedMethod => {
    if (!dt) return withStep.length === 0 ? asTyped : typedMethod(() => undefined, withStep);
    openAssumptions(parameters.assumptions.map((each) => ({ ...each, value: atStep(each.value, dt) })));
    const fixed = (method: Method): Method =>
      located(key.keySpan, () => mapCoefficients(method, (each) => atStep(each, dt)));
    return { method: fixed(asTyped.method), variations: () => asTyped.variations().map(fixed) };
  };
  const mentioned = namesOf([
    ...form.entries.map(({ syntax }) => syntax),
    ...(form.equations ?? []),
    ...own,
    ...[...replacing.values()].map((item) => sidesOf(item)[1]),
  ]);
  const given = [...replacing.keys()].filter((name) => mentioned.has(name));
  return {
    ...readHeading(document),
    ...asTyped,
    names: [...new Set([...symbolsIn(asTyped.method), ...own.map(definedName), ...given])],
    assumptions: openAssumptions(frozen.assumptions.map((each) => ({ ...each, value: atStep(each.value) }))),
    ...(step && { step }),
    atFixedStep,
    value,
    entries: [
      ...form.entries,
      ...own.filter((item) => items.includes(item)).flatMap((item) => numbersIn(sidesOf(item)[1])),
    ],
    withUnknown: ({ syntax }, symbol) =>
      typedMethod((node) => (node === syntax ? nameNode(symbol, node.span) : undefined)),
    reading: form,
  };
}
