/** Entries that ask for something in words, with options in brackets: `derive: invariants(rank = 5), symmetries`. */
import { splitItems } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";

import { parseItems } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";

import type { Syntax } from "../language/syntax.js";
import { checkKeys, type Input } from "./input.js";
import { MethodOptions, optionValues } from "./method.js";
import { checkSettings, namesInEntries } from "./parameters.js";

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

const WITHOUT_FORMULAS = ["name", "reference", "method", "derive", "time", "state"];
const EVERYWHERE = ["name", "reference", "let", "assume"];

/** Refuses an entry that this kind of file does not use, and a `--set` of a name that is no parameter of it. */
export function checkEntries(
  input: Input,
  noun: string,
  keys: readonly string[],
  reserved: readonly string[],
  implied: readonly string[] = [],
): void {
  checkKeys(input, [...keys, ...EVERYWHERE], noun);
  const formulas = [...input.document.entries.keys()].filter((key) => !WITHOUT_FORMULAS.includes(key));
  checkSettings(input, [...namesInEntries(input, formulas, reserved), ...implied]);
}
