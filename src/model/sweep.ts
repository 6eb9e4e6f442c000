/** The `sweep` entry, with `minimize` and `require`: the values for which a problem is to be run, and how to rank the runs. */

import { cartesianProduct } from "../algebra/combinatorics.js";
import { evaluate } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import { LimitError } from "../algebra/limits.js";
import { type Entry, readDocument, splitItems } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { withOwnNames } from "../language/own-names.js";
import { parseExpression } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import { checkKeys, type Input, type Setting } from "./input.js";
import { lower } from "./lower.js";
import { itemsOf } from "./parameters.js";

export interface Choice extends Setting {
  readonly number: number;
}

export interface Criterion {
  readonly value: Expr;
  readonly span: Span;
}

export interface Sweep {
  /** The problem, without the entries of the sweep. */
  readonly problem: Input;
  /** The settings of each run. The last line of the entry varies fastest. */
  readonly designs: readonly (readonly Choice[])[];
  readonly objective?: Criterion;
  readonly requirements: readonly Criterion[];
}

const OWN_KEYS = ["sweep", "minimize", "require"];
const MOST_RUNS = 10_000;

/** Lines `Q = 300, 400` or `(B, H) = (4, 8), (5, 6)`. A name before them is the file to run; otherwise it is this one. */
export function readSweep(input: Input, entry: Entry): Sweep {
  const items = splitItems(entry.span);
  const other = items.length > 0 && !spanText(items[0]).includes("=") ? items.shift() : undefined;
  const lists = readLists(items);
  if (lists.length === 0)
    throw new InputError("the sweep has no values", entry.keySpan, "For example Q = 300, 400, 500.");
  const firsts = lists.flatMap(([first]) => first);
  const twice = firsts.find(({ name }, k) =>
    [...firsts.slice(0, k), ...input.settings].some((each) => each.name === name),
  );
  if (twice) throw new InputError(`${twice.name} is given twice`, twice.span, "A name is either swept once or set.");
  if (lists.reduce((count, { length }) => count * length, 1) > MOST_RUNS)
    throw new LimitError(`a sweep takes at most ${MOST_RUNS} runs`);
  if (other) checkKeys(input, [...OWN_KEYS, "name", "reference"], "a sweep of another file");
  const document = other
    ? withOwnNames(readDocument(input.load(spanText(other), other)))
    : { ...input.document, entries: new Map([...input.document.entries].filter(([key]) => !OWN_KEYS.includes(key))) };
  if (document.entries.has("sweep")) throw new InputError("this file is a sweep itself", other);
  const [[objective, second], requirements] = ["minimize", "require"].map((key) =>
    itemsOf(input, key).map((item) => ({ value: lower(item), span: item.span })),
  );
  if (second) throw new InputError("minimize takes one formula", second.span);
  const stray = requirements.find(
    ({ value }) => value.kind !== "call" || !["<", "<=", "!=", "and", "or"].includes(value.name),
  );
  if (stray) throw new InputError("a requirement of a sweep must be an inequality", stray.span);
  return {
    problem: { ...input, document },
    designs: cartesianProduct(lists).map((chosen) => chosen.flat()),
    objective,
    requirements,
  };
}

/** For each line, its tuples of settings. */
function readLists(items: readonly Span[]): Choice[][][] {
  const lists: Choice[][][] = [];
  let names: Span[] = [];
  for (const item of items) {
    const at = spanText(item).indexOf("=");
    if (at >= 0) {
      names = membersOf({ ...item, end: item.start + at });
      lists.push([]);
    }
    const typed = { ...item, start: item.start + at + 1 };
    const values = names.length > 1 ? membersOf(typed) : [typed];
    if (values.length !== names.length)
      throw new InputError("expected one value for each name", item, "For example (B, H) = (4, 8), (5, 6).");
    lists[lists.length - 1].push(names.map((span, k) => choiceOf(span, values[k])));
  }
  return lists;
}

function membersOf(span: Span): Span[] {
  const text = spanText(span);
  if (!/^\s*\(.*\)\s*$/s.test(text)) return [span];
  return splitItems({ ...span, start: span.start + text.indexOf("(") + 1, end: span.start + text.lastIndexOf(")") });
}

function choiceOf(span: Span, value: Span): Choice {
  const head = parseExpression(span, { dialect: "formula" });
  if (head.kind !== "name") throw new InputError("expected a name before the =", span);
  const number = evaluate(lower(parseExpression(value)));
  if (!Number.isFinite(number))
    throw new InputError("expected a number", value, "A datum is swept in the unit that data gives it.");
  return { name: head.name, span, value, number };
}
