/** Reads a file that states a time integrator, in any of its forms. */
import type { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import type { Document } from "../../language/document.js";
import { InputError } from "../../language/errors.js";
import { readNotation } from "../../language/notation.js";
import { parseExpression } from "../../language/parse.js";
import type { Syntax } from "../../language/syntax.js";
import { nameNode, nodesOf, numberNode, rewrite } from "../../language/tree.js";
import { type Definitions, readDefinitions } from "../definitions.js";
import { type Heading, readHeading } from "../heading.js";
import type { Input } from "../input.js";
import type { Method } from "../integrator.js";
import { lower, sidesOf } from "../lower.js";
import { type Assumption, itemsOf, located, readParameters, resolve } from "../parameters.js";
import type { Form, TypedEntry } from "./form.js";
import { symbolsIn } from "./methods.js";
import { readEquations } from "./read-equations.js";
import { readNystrom } from "./read-nystrom.js";
import { readTableau } from "./read-tableau.js";
import { displacements, roundedNumbers } from "./rounding.js";

export interface Integrator extends Heading {
  /** With `let` and `--set` written out. */
  readonly method: Method;
  /** The names that can be given a value: free parameters, names from `let`, and `dt` if coefficients depend on it. */
  readonly names: readonly string[];
  readonly assumptions: readonly Assumption[];
  /** The value given to `dt`. It is kept out of the coefficients, because the order needs the step to stay free. */
  readonly step?: RationalFunction;
  /** The method with its rounded numbers moved within their last digits; empty if all are exact. */
  readonly variations: () => readonly Method[];
  readonly entries: readonly TypedEntry[];
  /** The method with a symbol in place of one typed entry. */
  readonly withUnknown: (entry: TypedEntry, symbol: string) => Method;
  readonly reading: Pick<Form, "equations" | "notes">;
}

const FORM_KEYS = ["tableau", "nystrom", "scheme"];

/** Whether a file states an integrator, and not a grid scheme. */
export function statesIntegrator({ entries }: Document): boolean {
  return !entries.has("pde") && !entries.has("operator") && FORM_KEYS.some((key) => entries.has(key));
}

/** The name that an item of `let` defines. */
export function definedName(item: Syntax): string {
  const [head] = sidesOf(item);
  return head.kind === "name" || head.kind === "call" ? head.name : "";
}

/** `overrides` are definitions that replace the file's own. The caller checks the settings against `names`. */
export function readIntegrator(input: Input, overrides: readonly Syntax[] = []): Integrator {
  const { document } = input;
  const notation = readNotation(document);
  const context: Context = { ...notation.context, unknowns: new Set() };
  const settings = input.settings.map(({ name, span, value }): Syntax => {
    const operands = [nameNode(context.renamed?.get(name) ?? name, span), parseExpression(value, context)];
    return { kind: "relation", operators: ["="], operands, span };
  });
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

  const define = (edit: (root: Syntax) => Syntax): Definitions => readDefinitions(items.map(edit), {}, []);
  const build = (replace?: (node: Syntax) => Syntax | undefined): Method => {
    const edit = (root: Syntax): Syntax => (replace ? rewrite(root, replace) : root);
    const definitions = define(edit);
    const parameters = readParameters({ ...input, settings: [] }, definitions, { context });
    return form.build((syntax, extend = (scope) => scope) =>
      located(syntax.span, () => resolve(lower(edit(syntax), extend(definitions.scope)), parameters)),
    );
  };

  const method = build();
  const definitions = define((root) => root);
  const { assumptions, constraints } = readParameters({ ...input, settings: [] }, definitions, { context });
  const step = constraints.find(({ name }) => name === "dt")?.value;
  const typed = [...form.entries.map(({ syntax }) => syntax), ...items];
  const mentioned = nodesOf([...form.entries.map(({ syntax }) => syntax), ...(form.equations ?? []), ...own]).flatMap(
    (node) => (node.kind === "name" && replacing.has(node.name) ? [node.name] : []),
  );
  let variations: Method[] | undefined;
  return {
    ...readHeading(document),
    method,
    names: [...new Set([...symbolsIn(method), ...own.map(definedName), ...mentioned])],
    assumptions,
    ...(step && { step }),
    variations: () => {
      variations ??= displacements(typed.flatMap(roundedNumbers)).map((moved) =>
        build((node) => {
          const value = moved.get(node);
          return value && numberNode(value, node.span);
        }),
      );
      return variations;
    },
    entries: form.entries,
    withUnknown: ({ syntax }, symbol) => build((node) => (node === syntax ? nameNode(symbol, node.span) : undefined)),
    reading: form,
  };
}
