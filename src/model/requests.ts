/** Entries that ask for something in words, with options in brackets: `derive: invariants(rank = 5), symmetries`. */
import { splitItems } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";
import { tokenize } from "../language/lexer.js";
import { parseItems } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import { builtInFunction } from "../language/symbols.js";
import type { Syntax } from "../language/syntax.js";
import type { Input } from "./input.js";
import { MethodOptions, optionValues } from "./method.js";
import { checkSettings } from "./parameters.js";

export interface Request {
  readonly subject: string;
  readonly options: MethodOptions;
  /** The arguments that have no name. */
  readonly operands: readonly Syntax[];
  readonly span: Span;
}

export function optionsOf(items: readonly Syntax[], known: readonly string[], owner: string): MethodOptions {
  return new MethodOptions(optionValues(items, known, owner));
}

/** What may be asked for: the names of its options, how many arguments it takes without a name, and other spellings. */
export type Subjects = Readonly<
  Record<
    string,
    { readonly options?: readonly string[]; readonly operands?: number; readonly also?: readonly string[] }
  >
>;

/** The items of an entry; none if the file lacks it. A plural `s` makes no difference. */
export function readRequests({ document }: Pick<Input, "document">, key: string, subjects: Subjects): Request[] {
  const entry = document.entries.get(key);
  const singular = (words: string): string => words.replace(/ies$/, "y").replace(/s$/, "");
  const names = Object.keys(subjects);
  return (entry ? splitItems(entry.span) : []).map((span) => {
    const [, head = "", inside] = /^([^(]*)(?:\((.*)\))?$/s.exec(spanText(span)) ?? [];
    const words = head
      .trim()
      .toLowerCase()
      .replace(/[\s_-]+/g, " ");
    const subject = names.find((name) =>
      [name, ...(subjects[name].also ?? [])].map(singular).includes(singular(words)),
    );
    if (!subject) {
      const nearest = nearestWord(words, names);
      const hint = nearest ? `Did you mean "${nearest}"?` : `Here ${key} takes: ${names.join(", ")}.`;
      throw new InputError(`cannot read "${spanText(span)}" in ${key}`, span, hint);
    }
    const args = inside ? parseItems({ ...span, start: span.start + head.length + 1, end: span.end - 1 }) : [];
    const operands = args.filter((arg) => arg.kind !== "relation");
    const { options = [], operands: wanted = 0 } = subjects[subject];
    if (operands.length !== wanted) {
      const hint = options.length > 0 ? `Write its options as ${options[0]} = ….` : undefined;
      throw new InputError(`${subject} takes ${wanted} argument(s) without a name`, span, hint);
    }
    return {
      subject,
      options: optionsOf(
        args.filter((arg) => arg.kind === "relation"),
        options,
        subject,
      ),
      operands,
      span,
    };
  });
}

const EVERYWHERE = ["name", "reference", "let", "assume"];

/** Refuses an entry that this kind of file does not use, and a `--set` of a name that is no parameter of it. */
export function checkEntries(
  input: Input,
  noun: string,
  keys: readonly string[],
  reserved: readonly string[],
  implied: readonly string[] = [],
): void {
  const entries = [...input.document.entries.values()];
  const stray = entries.find(({ key }) => !keys.includes(key) && !EVERYWHERE.includes(key));
  if (stray)
    throw new InputError(`${stray.key} does not apply to ${noun}`, stray.keySpan, `Its keys are ${keys.join(", ")}.`);
  const formulas = entries.filter(
    ({ key }) => !["name", "reference", "method", "derive", "time", "state"].includes(key),
  );
  const words = formulas.flatMap(({ span }) => wordsIn(span));
  checkSettings(input, [...words.filter((word) => !reserved.includes(word)), ...implied]);
}

/** The names in a text with their subscripts, without those of functions and derivatives. */
function wordsIn(span: Span): string[] {
  const tokens = tokenize(span);
  return tokens.flatMap((token, at) => {
    if (token.kind !== "name" || tokens[at - 1]?.text === "_" || builtInFunction(token.text)) return [];
    const label = tokens[at + 1]?.text === "_" ? (tokens[at + 2]?.text ?? "") : "";
    return ["to", "at"].includes(token.text) ? [] : [/^[txyz]*$/.test(label) ? token.text : `${token.text}_${label}`];
  });
}
