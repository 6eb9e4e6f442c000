/** A user's own question about all values of some variables: an inequality to hold, or a supremum to find. */
import { isRealPolynomial } from "../algebra/cad/condition.js";
import type { Range } from "../algebra/cad/for-all.js";
import type { Constraint } from "../algebra/cad/solution-set.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { freeSymbols } from "../algebra/normal-form.js";
import type { RationalFunction } from "../algebra/rational-function.js";
import { entryText } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { type Span, startOf } from "../language/source.js";
import type { Syntax } from "../language/syntax.js";
import { nodesOf } from "../language/tree.js";
import { type Heading, readHeading } from "./heading.js";
import { checkKeys, type Input } from "./input.js";
import { lower } from "./lower.js";
import { checkSettings, itemsOf, located, readPlainParameters, resolve } from "./parameters.js";

export interface Interval extends Range {
  readonly lowExcluded?: boolean;
  readonly highExcluded?: boolean;
}

/** value ≥ 0, or value > 0. */
export interface Requirement {
  readonly value: RationalFunction;
  readonly strict: boolean;
}

export interface InequalityProblem extends Heading {
  /** The entries as typed. */
  readonly text: { readonly forall: string; readonly question: string };
  readonly variables: ReadonlyMap<string, Interval>;
  readonly parameters: readonly string[];
  readonly domain: readonly Constraint[];
  /** All of the requirements must hold; the supremum is that of the largest of the functions. */
  readonly question: { readonly require: readonly Requirement[] } | { readonly supremum: readonly RationalFunction[] };
  readonly span: Span;
}

const KEYS = ["name", "reference", "forall", "require", "supremum", "let", "assume"];
const RATIONAL_HINT =
  "Write c for cos(kh), with forall: -1 <= c <= 1. abs and max may stand outermost, on the smaller side.";

export function readInequality(input: Input): InequalityProblem {
  const { entries, source } = input.document;
  checkKeys(input, KEYS, "a question with forall");
  const [forall, required, supremum] = ["forall", "require", "supremum"].map((key) => entries.get(key));
  const asked = required ?? supremum;
  if (!forall || !asked || (required && supremum)) {
    const hint = "For example forall: -1 <= c <= 1 with supremum: abs(1 - tau (1 - c)).";
    throw new InputError("give forall, and either require or supremum", startOf(source), hint);
  }
  const given = readPlainParameters(input);
  const lowered = (item: Syntax): Expr => lower(item, given.scope);
  const rational = (value: Expr, span: Span): RationalFunction => {
    const form = located(span, () => resolve(value, given));
    if (isRealPolynomial(form.numerator) && isRealPolynomial(form.denominator)) return form;
    throw new InputError("expected a real rational function", span, RATIONAL_HINT);
  };
  const variables = readRanges(itemsOf(input, "forall"), lowered, rational);
  const items = itemsOf(input, required ? "require" : "supremum");
  if (items.length === 0 || (supremum && items.length > 1))
    throw new InputError(`expected one ${required ? "inequality or more" : "function"}`, asked.span);
  const require = (required ? items : []).flatMap((item) =>
    comparisonsOf(lowered(item), item.span).flatMap(({ small, large, strict }) =>
      largestOf(small).flatMap((left) =>
        smallestOf(large).map((right) => ({ value: rational(expr.difference(right, left), item.span), strict })),
      ),
    ),
  );
  const functions = required ? [] : largestOf(lowered(items[0])).map((each) => rational(each, items[0].span));
  const parameters = freeSymbols(...require.map(({ value }) => value), ...functions)
    .filter((name) => !variables.has(name))
    .sort();
  const typed = [...itemsOf(input, "forall"), ...items, ...itemsOf(input, "let")].flatMap((item) => nodesOf([item]));
  checkSettings(
    input,
    typed.flatMap((node) => (node.kind === "name" && !variables.has(node.name) ? [node.name] : [])),
  );
  const domain = given.assumptions.map(({ value, relation, span }) => {
    const polynomial = value.numerator.mul(value.denominator);
    if (isRealPolynomial(polynomial) && freeSymbols(value).every((name) => parameters.includes(name)))
      return { polynomial, relation };
    throw new InputError(
      "an assumption must be a polynomial inequality in the free parameters",
      span,
      "Give ranges of the variables in forall.",
    );
  });
  const [range, question] = [forall, asked].map((entry) =>
    entryText(entry)
      .trim()
      .replace(/\s*\n\s*/g, ", "),
  );
  return {
    ...readHeading(input.document),
    text: { forall: range, question },
    variables,
    parameters,
    domain,
    question: required ? { require } : { supremum: functions },
    span: asked.span,
  };
}

function comparisonsOf(condition: Expr, span: Span): { small: Expr; large: Expr; strict: boolean }[] {
  if (condition.kind === "call" && condition.name === "and")
    return condition.args.flatMap((each) => comparisonsOf(each, span));
  if (condition.kind === "call" && (condition.name === "<" || condition.name === "<="))
    return [{ small: condition.args[0], large: condition.args[1], strict: condition.name === "<" }];
  throw new InputError("expected an inequality with <, <=, >= or >", span);
}

/** The expressions of which a value is the largest. */
function largestOf(value: Expr): Expr[] {
  if (value.kind === "call" && value.name === "abs")
    return [...largestOf(value.args[0]), ...smallestOf(value.args[0]).map(expr.negate)];
  return value.kind === "call" && value.name === "max" ? value.args.flatMap(largestOf) : [value];
}

function smallestOf(value: Expr): Expr[] {
  return value.kind === "call" && value.name === "min" ? value.args.flatMap(smallestOf) : [value];
}

/** `c`, `x > 0`, `-1 <= c <= 1`. */
function readRanges(
  items: readonly Syntax[],
  lowered: (item: Syntax) => Expr,
  rational: (value: Expr, span: Span) => RationalFunction,
): Map<string, Interval> {
  const ranges = new Map<string, Interval>();
  for (const item of items) {
    const node = lowered(item);
    if (node.kind === "symbol") ranges.set(node.name, {});
    for (const { small, large, strict } of node.kind === "symbol" ? [] : comparisonsOf(node, item.span)) {
      const [low, high] = [small, large].map((side) => rational(side, item.span).toRational());
      const variable = low ? large : small;
      const known = variable.kind === "symbol" ? ranges.get(variable.name) : undefined;
      if (variable.kind !== "symbol" || !low === !high || (low ? known?.low : known?.high))
        throw new InputError("expected one variable between rational numbers", item.span, "For example -1 <= c <= 1.");
      const range: Interval = {
        ...known,
        ...(low && { low, lowExcluded: strict }),
        ...(high && { high, highExcluded: strict }),
      };
      if (range.low && range.high && range.low.compare(range.high) >= 0)
        throw new InputError("the range must have a positive length", item.span);
      ranges.set(variable.name, range);
    }
  }
  if (ranges.size === 0)
    throw new InputError("forall names no variable", undefined, "For example forall: -1 <= c <= 1.");
  return ranges;
}
