/** The names of an element file: its fields, its parameters, and the words `for` and `with` that qualify its items. */

import type { Expr } from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { freeSymbols, substituteInto } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Context } from "../../language/context.js";
import { InputError } from "../../language/errors.js";
import { itemsOf as tokenItems } from "../../language/items.js";
import { tokenize } from "../../language/lexer.js";
import { parseExpression, parseTokens } from "../../language/parse.js";
import type { Span } from "../../language/source.js";
import type { Syntax } from "../../language/syntax.js";
import { groupBrackets, isGroup, isName, isSymbol, spanOf, type Token } from "../../language/tokens.js";
import { nameNode } from "../../language/tree.js";
import { type Definitions, definedName, readDefinitions } from "../definitions.js";
import type { Input } from "../input.js";
import { AXES, jetOf, STEPS } from "../jets.js";
import { lower, sidesOf } from "../lower.js";
import { itemsOf, located, type Parameters, readParameters, resolve } from "../parameters.js";

/** An expression, and the call that follows it after `with`. */
export interface QualifiedItem {
  readonly body: Syntax;
  readonly qualifier?: Syntax;
}

/** The words of the entries that a bracket follows. */
const CALLS = ["lagrange", "hermite", "internal", "shapes", "N", "gauss", "lobatto", "modes", "blend"];
const CELL_CALLS = ["parallelogram", "quadrilateral", "arch", "cylinder", "surface", "ans"];
const WORDS = [
  "for",
  "with",
  "sqrt",
  "consistent",
  "lumped",
  "hrz",
  "arc",
  "chord",
  "free",
  "periodic",
  "symmetric",
  "clamped",
];
const PROSE = ["name", "reference", "claim", "require", "minimize"];

/** The tokens of each item of an entry, with brackets grouped. */
export function itemTokens({ document }: Input, key: string): Token[][] {
  const entry = document.entries.get(key);
  const items = entry ? tokenItems(tokenize(entry.span)).map(groupBrackets) : [];
  if (entry && items.length === 0) throw new InputError(`${key} has no value`, entry.keySpan);
  return items;
}

/** Parses tokens in which the words of the element language are calls. */
export function parseKeywords(tokens: readonly Token[], span: Span): Syntax {
  return parseTokens(tokens, { functions: new Set([...CALLS, ...CELL_CALLS]) }, span);
}

/** The items of an entry. A qualifier ends its item, so a signed term after it begins another. */
export function qualifiedItems(input: Input, key: string, context: Context): QualifiedItem[] {
  const split = (tokens: readonly Token[]): QualifiedItem[] => {
    const span = spanOf(tokens);
    const at = tokens.findIndex((token) => isName(token, "with"));
    const head = at < 0 ? tokens : tokens.slice(0, at);
    const body = key === "cell" ? parseKeywords(head, span) : parseTokens(head, context, span);
    if (at < 0) return [{ body }];
    const end = at + (isGroup(tokens[at + 2], "(") ? 3 : 2);
    const item = { body, qualifier: parseKeywords(tokens.slice(at + 1, end), tokens[at].span) };
    if (end >= tokens.length) return [item];
    if (isSymbol(tokens[end], "+", "-")) return [item, ...split(tokens.slice(end))];
    throw new InputError("expected the end of the term", tokens[end].span, "Put the next term on a line of its own.");
  };
  return itemTokens(input, key).flatMap(split);
}

/** What the parser must know of the names that `let` defines. */
export function contextOf(input: Input): Context {
  const heads = itemsOf(input, "let").map((item) => sidesOf(item)[0]);
  const named = (kind: string): Set<string> =>
    new Set(heads.flatMap((head) => (head.kind === kind && "name" in head ? [head.name] : [])));
  return { parameters: named("name"), functions: named("call") };
}

/** Turns the expressions of an element file into exact values. */
export class ElementReader {
  readonly definitions: Definitions;
  readonly parameters: Parameters;
  /** What the file and `--set` give for the steps and the names that stay symbols, none in terms of another. */
  readonly values = new Map<string, RationalFunction>();
  /** dy in terms of dx, which fixes the shape of the cell and so holds in every limit. */
  private readonly aspect = new Map<string, RationalFunction>();

  /** `kept` names stay symbols even where they have values, as the steps do. */
  constructor(
    readonly input: Input,
    readonly context: Context,
    readonly fields: readonly string[],
    kept: readonly string[],
  ) {
    const settings = input.settings.map(({ name, span, value }): Syntax => {
      const operands = [nameNode(name, span), parseExpression(value, context)];
      return { kind: "relation", operators: ["="], operands, span };
    });
    const own = itemsOf(input, "let", context).filter(
      (item) => !input.settings.some((s) => s.name === definedName(item)),
    );
    const items = [...own, ...settings];
    const isKept = (item: Syntax): boolean => [...STEPS, ...kept].includes(definedName(item) ?? "");
    const written = items.filter((item) => !isKept(item));
    this.definitions = readDefinitions(written, { unknowns: fields, primed: "x" }, [...AXES]);
    this.parameters = readParameters({ ...input, settings: [] }, this.definitions, { context });
    for (const item of items.filter(isKept)) this.keep(definedName(item) ?? "", sidesOf(item)[1]);
  }

  /** `functions` have derivatives too, as the fields do. */
  formula(node: Syntax, functions: readonly string[] = []): Expr {
    return located(node.span, () =>
      lower(node, { ...this.definitions.scope, unknowns: [...this.fields, ...functions] }),
    );
  }

  /** The normal form, with the constants written out. */
  exact(node: Syntax, functions: readonly string[] = []): RationalFunction {
    return located(node.span, () =>
      substituteInto(resolve(this.formula(node, functions), this.parameters), this.aspect),
    );
  }

  /** A value that is the same at every point and free of the fields. */
  constant(node: Syntax): RationalFunction {
    const value = this.exact(node);
    const varying = freeSymbols(value).find((name) => this.varies(name));
    if (varying) throw new InputError(`this must be a constant, but it depends on ${varying}`, node.span);
    if (value.has("i")) throw new InputError("this must be real", node.span, "The name i is the imaginary unit.");
    return value;
  }

  /** Whether a symbol is a coordinate, a field or one of its derivatives. Nothing depends on time, so t is free for a thickness. */
  varies(name: string): boolean {
    return AXES.some((axis) => axis === name) || jetOf(name, this.fields) !== undefined;
  }

  /** The names that the file uses for quantities, whether or not they have values. */
  typedParameters(): string[] {
    const entries = [...this.input.document.entries.values()].filter(({ key }) => !PROSE.includes(key));
    const tokens = entries.flatMap(({ span }) => tokenize(span));
    // A subscript that is no derivative belongs to its name, as in D_s.
    const names = tokens.flatMap((token, at) => {
      if (!isName(token) || isSymbol(tokens[at - 1], "_")) return [];
      return isSymbol(tokens[at + 1], "_") ? [`${token.text}_${tokens[at + 2]?.text}`] : [token.text];
    });
    const words = [...CALLS, ...CELL_CALLS, ...WORDS].filter((word) => word !== "N");
    return names.filter((name) => !words.includes(name) && !builtIns.has(name) && !this.varies(name));
  }

  step(axis: string): RationalFunction {
    return this.aspect.get(`d${axis}`) ?? RationalFunction.variable(`d${axis}`);
  }

  private keep(name: string, node: Syntax): void {
    const typed = this.constant(node);
    if (name === "dy" && typed.has("dx") && !typed.has("dy")) {
      this.aspect.set(name, typed);
      return;
    }
    const value = located(node.span, () => substituteInto(typed, this.values));
    if (freeSymbols(value).includes(name)) throw new InputError(`${name} is given in terms of itself`, node.span);
    if ((value.toRational()?.sign() ?? 1) <= 0) throw new InputError(`${name} must be positive`, node.span);
    for (const [other, known] of this.values) this.values.set(other, substituteInto(known, new Map([[name, value]])));
    this.values.set(name, value);
  }
}
