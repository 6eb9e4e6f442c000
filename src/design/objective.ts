/** The `minimize` entry. */
import { evaluator, toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { freeSymbols, toExpr } from "../algebra/normal-form.js";
import { conjugate } from "../algebra/radicals.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { entryText, splitItems } from "../language/document.js";
import { InputError, nearestWord } from "../language/errors.js";
import { parseExpression, parseItems } from "../language/parse.js";
import { type Span, spanText } from "../language/source.js";
import type { Input } from "../model/input.js";
import { lower } from "../model/lower.js";
import { located, resolve } from "../model/parameters.js";
import { gaussLegendre, ruleOn } from "../numerics/quadrature.js";
import type { Designable, WaveError } from "./designable.js";

export interface Objective {
  readonly label: string;
  readonly symbols: readonly string[];
  /** The function that is minimised, from the values of `symbols`. */
  readonly at: (values: ArrayLike<number>) => number;
  /** The same exactly, where it has a formula. */
  readonly formula?: () => RationalFunction;
  /** The function is a sum of squares, and its square root is what is reported. */
  readonly squared: boolean;
}

const LEADING_ERROR = "leading error";
const QUADRATURE_POINTS = 40;

/** The user's expression in the symbols of the conditions. */
export function resolveIn(subject: Designable, value: Expr, span: Span): RationalFunction {
  const { symbols, parameters, change } = subject;
  const known = [...symbols, ...parameters.constants.keys(), "pi", "i"];
  const stray = expr.symbolsOf(value).find((name) => !known.includes(name));
  if (stray !== undefined) {
    const nearest = nearestWord(stray, [...known, ...Object.keys(subject.orders)]);
    throw new InputError(`${stray} is not a coefficient or a parameter`, span, nearest && `Did you mean ${nearest}?`);
  }
  return located(span, () => change?.apply(resolve(value, parameters)) ?? resolve(value, parameters));
}

export function readObjective(
  { document }: Input,
  subject: Designable,
  order: number | undefined,
): Objective | undefined {
  const entry = document.entries.get("minimize");
  if (!entry) return undefined;
  const [span, second] = splitItems(entry.span);
  if (!span || second) throw new InputError("expected one quantity to minimize", second ?? entry.keySpan);
  const label = entryText(entry);
  const [head, words] = /^([\p{L}\s-]*error\b)?\s*/iu.exec(spanText(span)) as RegExpExecArray;
  if (words === undefined) {
    const value = resolveIn(subject, lower(parseExpression(span, subject.context), subject.scope), span);
    if (value.has("i")) throw new InputError("the quantity to minimize must be real", span);
    return { ...numericForm(toExpr(value)), label, formula: () => value, squared: false };
  }
  const name = words.toLowerCase().replace(/[\s-]+/g, " ");
  const rest = { ...span, start: span.start + head.length };
  const waveError = subject.waveErrors?.[name];
  if (waveError) return { ...bandError(waveError(), rest, subject), label };
  if (name !== LEADING_ERROR || rest.start < rest.end) {
    const names = [LEADING_ERROR, ...Object.keys(subject.waveErrors ?? {}).map((each) => `${each}(low, high)`)];
    throw new InputError(`unknown objective "${label}"`, span, `Here it can be an expression, or ${names.join(", ")}.`);
  }
  if (order === undefined)
    throw new InputError("the leading error depends on the order", span, "Add require: order = ….");
  return leadingError(subject, order);
}

/** The Euclidean norm of the coefficients of the leading error. */
export function leadingError(subject: Designable, order: number): Objective {
  const terms = subject.leadingError?.(order) ?? subject.orders.order(order + 1);
  const squares = terms.map((term) => (term.has("i") ? toExpr(squaredModulus(term)) : expr.power(toExpr(term), 2)));
  const formula = (): RationalFunction => RationalFunction.sum(terms.map(squaredModulus));
  return { ...numericForm(expr.sum(...squares)), label: LEADING_ERROR, formula, squared: true };
}

function squaredModulus(value: RationalFunction): RationalFunction {
  return value.mul(RationalFunction.from(conjugate(value.numerator), value.denominator));
}

function numericForm(value: Expr): Pick<Objective, "symbols" | "at"> {
  const symbols = expr.symbolsOf(value).filter((name) => name !== "pi");
  const evaluate = evaluator([value], symbols);
  return { symbols, at: (values) => evaluate(values)[0] };
}

/** ∫ weight(kh)·error(kh)² d(kh) over a band, from the arguments `(low, high)` or `(low, high, weight)`. */
function bandError(error: WaveError, args: Span, subject: Designable): Omit<Objective, "label"> {
  const inside = /^\(.*\)$/s.test(spanText(args))
    ? parseItems({ ...args, start: args.start + 1, end: args.end - 1 }, { dialect: "formula" })
    : [];
  if (inside.length < 2 || inside.length > 3) {
    throw new InputError(
      "expected a band of kh, and perhaps a weight",
      args,
      "For example (0, pi/2) or (0, 2, exp(-kh)).",
    );
  }
  const withWavenumber = { ...subject, symbols: [...subject.symbols, "kh"] };
  const [lowEnd, highEnd, weight = RationalFunction.one] = inside.map((item) =>
    resolveIn(withWavenumber, lower(item, subject.scope), item.span),
  );
  const [low, high] = [toNumber(lowEnd), toNumber(highEnd)];
  if (!(low < high && Math.max(-low, high) <= Math.PI)) {
    throw new InputError("the band must run from a smaller number to a larger one, within ±pi", args);
  }
  const rule = ruleOn(gaussLegendre(QUADRATURE_POINTS), low, high);
  const weights = Array.from(rule.nodes, (kh, k) => rule.weights[k] * toNumber(weight, new Map([["kh", kh]])));
  if (freeSymbols(weight).some((name) => name !== "kh") || !weights.every((each) => each >= 0)) {
    throw new InputError("the weight must be a function of kh alone that is not negative in the band", inside[2].span);
  }
  const at = (values: ArrayLike<number>): number => {
    const errorAt = error.at(new Map(error.symbols.map((name, k) => [name, values[k]])));
    return weights.reduce((total, each, k) => total + each * errorAt(rule.nodes[k]) ** 2, 0);
  };
  return { symbols: error.symbols, at, squared: true };
}
