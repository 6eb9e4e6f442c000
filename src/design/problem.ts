/** The entries `find`, `require`, `assume` and `minimize`, as conditions on the free coefficients. */
import * as expr from "../algebra/expression.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { realAndImaginary } from "../algebra/radicals.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { splitItems } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import { readClaims, wholeArgument } from "../model/claims.js";
import type { Input } from "../model/input.js";
import { lower } from "../model/lower.js";
import { type Assumption, assumptionsOf, itemsOf } from "../model/parameters.js";
import type { Designable } from "./designable.js";
import { type Objective, readObjective, resolveIn } from "./objective.js";

export interface DesignProblem {
  readonly unknowns: readonly string[];
  /** Each must vanish. */
  readonly conditions: readonly RationalFunction[];
  /** Those that involve an unknown. */
  readonly inequalities: readonly Assumption[];
  /** The items of `require` that only an analysis of a solution can decide, such as `A-stable`. */
  readonly claims: readonly Span[];
  readonly order?: number;
  readonly objective?: Objective;
}

export function readDesignProblem(input: Input, subject: Designable): DesignProblem {
  const unknowns = readUnknowns(input, subject);
  const entry = input.document.entries.get("require");
  const requirements = (entry ? splitItems(entry.span) : []).map((span) => readRequirement(span, input, subject));
  const order = requirements.find((each) => each.order !== undefined)?.order;
  const objective = readObjective(input, subject, order);
  if (!entry && !objective) {
    const place = input.document.entries.get("find")?.keySpan;
    throw new InputError("nothing is asked of these coefficients", place, "Add require: order = 2, or minimize: ….");
  }
  const conditions = requirements.flatMap((each) => each.conditions ?? []).flatMap(realParts);
  const involvesUnknown = ({ value }: Assumption): boolean =>
    freeSymbols(value).some((name) => unknowns.includes(name));
  const change = (each: Assumption): Assumption => ({
    ...each,
    value: subject.change?.apply(each.value) ?? each.value,
  });
  const required = requirements.flatMap((each) => each.inequalities ?? []);
  const idle = required.find((each) => !involvesUnknown(each));
  if (idle)
    throw new InputError("this inequality holds none of the coefficients to find", idle.span, "Put it under assume.");
  const divisors = [
    ...(subject.nonzero ?? []),
    ...conditions.map(({ denominator }) => RationalFunction.from(denominator)),
  ];
  const inequalities = [
    ...subject.parameters.assumptions.map(change),
    ...required,
    ...divisors.map((value): Assumption => ({ value, relation: "!=" })),
  ].filter(involvesUnknown);
  const claims = requirements.flatMap((each) => each.claim ?? []);
  return { unknowns, conditions, inequalities, claims, order, objective };
}

/** The coefficients are real, so a complex condition is two. */
function realParts({ numerator, denominator }: RationalFunction): RationalFunction[] {
  return realAndImaginary(numerator).flatMap((part) =>
    part.isZero() ? [] : [RationalFunction.from(part, denominator)],
  );
}

/** The names after `find`, unchecked. */
export function namesToFind(input: Input): string[] {
  return itemsOf(input, "find", { dialect: "formula" }).flatMap((item) => (item.kind === "name" ? [item.name] : []));
}

/** The names after `find`, less those that `--set` gives a value. */
function readUnknowns(input: Input, { symbols, parameters, stepsPerGroup = {} }: Designable): string[] {
  const items = itemsOf(input, "find", { dialect: "formula" });
  if (items.length === 0) {
    const place = { source: input.document.source, start: 0, end: 0 };
    throw new InputError("there is nothing to design", place, "Name the free coefficients, as in find: a, b.");
  }
  const names: string[] = [];
  for (const item of items) {
    if (item.kind !== "name")
      throw new InputError("expected the name of a coefficient", item.span, "For example find: a, b.");
    const { name, span } = item;
    if (names.includes(name)) throw new InputError(`${name} is listed twice`, span);
    if (input.settings.some((setting) => setting.name === name)) continue;
    if (parameters.constants.has(name) && !Object.hasOwn(stepsPerGroup, name))
      throw new InputError(`${name} has a value already`, span, "Remove it from let.");
    if (!symbols.includes(name)) {
      const nearest = nearestWord(name, symbols);
      throw new InputError(`there is no free coefficient ${name}`, span, nearest && `Did you mean ${nearest}?`);
    }
    names.push(name);
  }
  return names;
}

interface Requirement {
  readonly conditions?: readonly RationalFunction[];
  readonly inequalities?: readonly Assumption[];
  readonly claim?: Span;
  readonly order?: number;
}

function readRequirement(span: Span, input: Input, subject: Designable): Requirement {
  const text = spanText(span);
  if (/\border\b/i.test(text)) {
    const entries = new Map([["require", { key: "require", keySpan: span, span: withoutAtLeast(span) }]]);
    const [claim] = readClaims({ document: { ...input.document, entries } }, Object.keys(subject.orders), "require");
    if (claim.negated) throw new InputError("an order can only be required, not excluded", span);
    const order = wholeArgument(claim);
    return { conditions: subject.orders[claim.subject](order), ...(claim.subject === "order" ? { order } : {}) };
  }
  if (!/[=<>≤≥≠∈]|\sin\s/.test(text) || /\s(if|for)\s/.test(text)) {
    const words = text
      .trim()
      .toLowerCase()
      .replace(/[\s\p{Pd}_.]+/gu, " ");
    const [, conditions] = Object.entries(subject.properties ?? {}).find(([name]) => name === words) ?? [];
    return { conditions: conditions?.(), claim: span };
  }
  const relation = lower(parseExpression(span, subject.context), subject.scope);
  const sides = (node: expr.Expr): expr.Expr[] | undefined => {
    if (node.kind !== "call") return undefined;
    if (node.name === "=") return [expr.difference(node.args[0], node.args[1])];
    const parts = node.name === "and" ? node.args.map(sides) : [undefined];
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  };
  const equations = sides(relation);
  if (equations) return { conditions: equations.map((each) => resolveIn(subject, each, span)) };
  return {
    inequalities: assumptionsOf(relation, span).map((each) => ({
      ...each,
      value: resolveIn(subject, each.value, span),
    })),
  };
}

/** A required order is a least order, so `order >= 4` reads as `order = 4`. */
function withoutAtLeast(span: Span): Span {
  const { name, text } = span.source;
  const own = spanText(span).replace(">=", " =").replace("≥", "=");
  return { ...span, source: { name, text: text.slice(0, span.start) + own + text.slice(span.end) } };
}
