/** A list of points as typed: `-1, 0, 1/2`, `-h, 0, sqrt(2) h`, `-3..3`. */
import { range } from "../algebra/combinatorics.js";
import { LimitError } from "../algebra/limits.js";
import { normalForm } from "../algebra/normal-form.js";
import { RationalFunction } from "../algebra/rational-function.js";
import { InputError } from "../language/errors.js";
import { parseExpression } from "../language/parse.js";
import { type Source, type Span, spanText } from "../language/source.js";
import { lower } from "../model/lower.js";
import { located } from "../model/parameters.js";

const MAX_POINTS = 1001;

/** The distinct points of a list with commas. A range goes in steps of 1. */
export function readPoints(source: Source): RationalFunction[] {
  const points = new Map<string, RationalFunction>();
  for (const item of itemsOf(source)) {
    for (const point of pointsOf(item)) {
      const key = `${point.toRational() ?? point}`;
      if (points.has(key)) throw new InputError(`the point ${key} is given twice`, item);
      points.set(key, point);
    }
    checkCount(points.size);
  }
  return [...points.values()];
}

function checkCount(count: number): void {
  if (count > MAX_POINTS) throw new LimitError(`a formula takes at most ${MAX_POINTS} points`);
}

function itemsOf(source: Source): Span[] {
  const items: Span[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of source.text.matchAll(/[(),]/g)) {
    depth += Number(mark === "(") - Number(mark === ")");
    if (mark !== "," || depth > 0) continue;
    items.push({ source, start, end: index });
    start = index + 1;
  }
  return [...items, { source, start, end: source.text.length }];
}

function pointsOf(item: Span): RationalFunction[] {
  const dots = /\.{2,}|…/.exec(spanText(item));
  if (!dots) return [pointOf(item)];
  const first = pointOf({ ...item, end: item.start + dots.index });
  const last = pointOf({ ...item, start: item.start + dots.index + dots[0].length });
  const length = last.sub(first).toRational();
  if (!length?.isInteger()) {
    throw new InputError("the ends of a range must be a whole number apart", item, "For example -3..3 or -3/2..3/2.");
  }
  const count = length.abs().toNumber() + 1;
  checkCount(count);
  return range(count).map((k) => first.add(RationalFunction.of(k * length.sign())));
}

function pointOf(span: Span): RationalFunction {
  const hint = "Separate the points with commas, as in -1,0,1, or give a range such as -3..3.";
  if (spanText(span).trim() === "") throw new InputError("a point is missing", span, hint);
  // In `-1 0 1` the spaces would multiply, and in `-2 -1` they would subtract.
  if (/[\d.]\s+[-+]?[\d.]/.test(spanText(span))) throw new InputError("a comma is missing", span, hint);
  const syntax = parseExpression(span, { dialect: "formula" });
  if (syntax.kind === "relation") throw new InputError("expected a point", span, hint);
  return located(span, () => normalForm(lower(syntax)));
}
