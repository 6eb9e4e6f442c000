/** The `method` entry: `name` or `name(option = value, flag)`. `--set option=value` overrides an option. */
import { evaluate } from "../algebra/evaluate.js";
import type { Context } from "../language/context.js";
import { type Document, entryText } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";
import { parseExpression, parseReference } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import type { Syntax } from "../language/syntax.js";
import type { Input } from "./input.js";
import { lower, sidesOf } from "./lower.js";

/** The value of a formula in an option, for a method whose options may use the names of `let`. */
type NumberReader = (node: Syntax) => number;

/** The name that the entry begins with, in lower case. Nothing is parsed, so a kind of input can be matched by it. */
export function methodName({ entries }: Document): string | undefined {
  const entry = entries.get("method");
  return entry && /^[A-Za-z][\w-]*/.exec(entryText(entry).trim())?.[0].toLowerCase();
}

/** Reads the options of the method, and refuses any that is not `known`. */
export function readMethodOptions(
  input: Input,
  known: readonly string[],
  context?: Context,
  numberOf?: NumberReader,
): MethodOptions {
  const entry = input.document.entries.get("method");
  const reference = entry && parseReference(entry.span, context);
  if (entry && !reference) {
    throw new InputError("expected the name of a method", entry.span, "Options go in brackets: name(option = value).");
  }
  const values = optionValues(reference?.kind === "call" ? reference.args : [], known, "the method");
  for (const { name, value } of input.settings) {
    if (known.includes(name)) values.set(name, parseExpression(value, context));
  }
  return new MethodOptions(values, numberOf);
}

/** Items `name = value` or `name`, by name. `owner` is what a message calls the thing that they belong to. */
export function optionValues(items: readonly Syntax[], known: readonly string[], owner: string): Map<string, Syntax> {
  const values = new Map<string, Syntax>();
  for (const argument of items) {
    const [head, value] = argument.kind === "relation" ? sidesOf(argument) : [argument, argument];
    const name = head.kind === "name" && known.includes(head.name) ? head.name : spanText(head.span).trim();
    if (!known.includes(name)) throw strayWord(`${owner} has no option ${name}`, head.span, known);
    if (values.has(name)) throw new InputError(`${name} is given twice`, argument.span);
    values.set(name, value);
  }
  return values;
}

/** Each reader gives undefined for an option that is absent. */
export class MethodOptions {
  constructor(
    private readonly values: ReadonlyMap<string, Syntax>,
    readonly numberOf: NumberReader = (node) => evaluate(lower(node)),
  ) {}

  syntax(name: string): Syntax | undefined {
    return this.values.get(name);
  }

  word<Word extends string>(name: string, words: readonly Word[]): Word | undefined {
    const value = this.values.get(name);
    if (!value) return undefined;
    const typed = spanText(value.span)
      .toLowerCase()
      .replace(/\s*\p{Pd}\s*/gu, "-");
    const word = words.find((each) => each === typed.trim());
    if (!word) throw strayWord(`${name} cannot be ${typed}`, value.span, words);
    return word;
  }

  /** True for the name alone or `name = true`. */
  flag(name: string): boolean {
    const value = this.values.get(name);
    return value !== undefined && (spanText(value.span) === name || this.word(name, ["true", "false"]) === "true");
  }

  positive(name: string): number | undefined {
    return this.number(name, (value) => value > 0, "a positive number");
  }

  whole(name: string, least: number, most: number): number | undefined {
    const fits = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
    return this.number(name, fits, `a whole number from ${least} to ${most}`);
  }

  number(name: string, fits: (value: number) => boolean = () => true, wanted = "a number"): number | undefined {
    const typed = this.values.get(name);
    if (!typed) return undefined;
    const value = this.numberOf(typed);
    if (!(Number.isFinite(value) && fits(value))) throw new InputError(`${name} must be ${wanted}`, typed.span);
    return value;
  }
}

function strayWord(reason: string, span: Span, words: readonly string[]): InputError {
  const nearest = nearestWord(spanText(span), words);
  const list = words.length > 0 ? `The choices are ${words.join(", ")}.` : undefined;
  return new InputError(reason, span, nearest ? `Did you mean ${nearest}?` : list);
}
