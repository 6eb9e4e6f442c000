/** The input's text with a solution put in. */
import { type Entry, splitItems } from "../language/document.js";
import { tokenize } from "../language/lexer.js";
import { type Span, spanText } from "../language/source.js";
import type { Input } from "../model/input.js";
import type { Designable } from "./designable.js";

const REPLACED = ["find", "require", "minimize", "let", "assume", "claim"];

export interface Choice {
  /** The formula or decimal for each coefficient that has one. */
  readonly values: ReadonlyMap<string, string>;
  /** What a member of a family must meet. */
  readonly conditions: readonly string[];
  readonly claims: readonly string[];
}

/** The design entries give way to `let` items and claims. Values from `--set` are kept, since the solution rests on them. */
export function savedText({ document, settings }: Input, subject: Designable, choice: Choice): string {
  const itemsOf = (key: string): Span[] => {
    const entry = document.entries.get(key);
    return entry ? splitItems(entry.span) : [];
  };
  const namesIn = (span: Span): string[] =>
    tokenize(span).flatMap((token) => (token.kind === "name" ? [token.text] : []));
  const fixed = settings.filter(({ name }) => subject.parameters.constraints.every((each) => each.name !== name));
  const values = new Map([...fixed.map(({ name, value }) => [name, spanText(value)] as const), ...choice.values]);
  for (const [group, step] of Object.entries(subject.stepsPerGroup ?? {})) {
    if (!choice.values.has(group)) continue;
    values.set("dt", `(${choice.values.get(group)})*${step}`);
    values.delete(group);
  }
  const used = [...values.values()].join(" ").split(/\W+/);
  const groups = Object.entries(subject.definitions ?? {}).filter(([name]) => used.includes(name));
  const isEquation = (condition: string): boolean => condition.includes(" = ");
  const blocks = {
    let: [
      ...itemsOf("let")
        .filter((item) => !values.has(namesIn(item)[0]))
        .map(spanText),
      ...[...groups, ...values].map(([name, value]) => `${name} = ${value}`),
    ],
    assume: [
      ...itemsOf("assume")
        .filter((item) => !namesIn(item).some((name) => choice.values.has(name)))
        .map(spanText),
      ...choice.conditions.filter((condition) => !isEquation(condition)),
    ],
    claim: [...new Set([...itemsOf("claim").map(spanText), ...choice.claims])],
  };
  const lines = [
    ...[...document.entries.values()].filter(({ key }) => !REPLACED.includes(key)).map(entryAsTyped),
    ...Object.entries(blocks).flatMap(([key, items]) => (items.length > 0 ? [`${key}:`, ...items.map(indented)] : [])),
    ...choice.conditions.filter(isEquation).map((condition) => `# The free coefficients must satisfy ${condition}.`),
    ...settings
      .filter((each) => !fixed.includes(each))
      .map(({ name, value }) => `# Designed for --set ${name}=${spanText(value).replace(/\s+/g, " ")}`),
  ];
  return `${lines.join("\n")}\n`;
}

function indented(text: string): string {
  return text.replace(/^/gm, "  ");
}

export function entryAsTyped({ key, keySpan, span }: Entry): string {
  if (keySpan.start === keySpan.end) return `${key}:\n${indented(spanText(span))}`;
  return spanText({ ...keySpan, end: span.end });
}
