/** Solution sets as the strings of results: `0 < nu <= sqrt(3)`, `nu^2 <= 2*r <= 1`. */
import { format, formatExpanded } from "../format.js";
import { Polynomial } from "../polynomial.js";
import type { RealAlgebraic } from "../real-algebraic.js";
import type { Formula } from "./formula.js";
import type { Constraint, End, Interval } from "./solution-set.js";

const MAX_EXACT_LENGTH = 60;
const MAX_INLINE_LENGTH = 24;
const DIGITS = 8;

/** The number in radicals, if it has a short form of that kind. */
export function exactForm(value: RealAlgebraic): string | undefined {
  if (value.degree > 1 && value.minimalPolynomial.join("").length > MAX_EXACT_LENGTH) return undefined;
  const radicals = value.toRadicals();
  return radicals && format(radicals);
}

/** The exact form if it reads at a glance, or else eight digits. */
export function formatAlgebraic(value: RealAlgebraic): string {
  const exact = exactForm(value);
  return exact && (value.degree === 1 || exact.length <= MAX_INLINE_LENGTH)
    ? exact
    : value.toNumber().toPrecision(DIGITS);
}

/** An end of an interval as it is to be printed. */
export interface Bound {
  readonly text: string;
  readonly strict: boolean;
}

/** `0 < x <= 1`, `x >= 0`; for the whole line, `true`. */
export function formatBounds(name: string, low: Bound | undefined, high: Bound | undefined): string {
  const equal = ({ strict }: Bound): string => (strict ? "" : "=");
  if (!high) return low ? `${name} >${equal(low)} ${low.text}` : "true";
  return `${low ? `${low.text} <${equal(low)} ` : ""}${name} <${equal(high)} ${high.text}`;
}

/** An end that was not decided is printed as left out. */
export function formatIntervals(name: string, intervals: readonly Interval[]): string {
  const bound = (end?: End): Bound | undefined => end && { text: formatAlgebraic(end.value), strict: !end.included };
  return intervals.map(({ low, high }) => formatBounds(name, bound(low), bound(high))).join(" or ") || "false";
}

/** Conjunctions joined by `or`, which binds less tightly than `and`. */
export function formatFormula(formula: Formula): string {
  return formula.map(formatConjunction).join(" or ") || "false";
}

/** left (relation) right, with `relation` one of <, <=, = and !=. */
interface Comparison {
  readonly left: Polynomial;
  readonly relation: string;
  readonly right: Polynomial;
}

/** Puts each term on the side where it is positive; a constant stands alone if it can. */
function balance({ polynomial, relation }: Constraint): Comparison {
  const excess = relation.includes(">") ? polynomial : polynomial.neg();
  const terms = excess.terms();
  const side = (sign: number): Polynomial =>
    Polynomial.fromTerms(terms.filter(({ coefficient, powers }) => powers.size > 0 && coefficient.sign() === sign));
  const [right, left] = [side(1), side(-1).neg()];
  const constant = excess.sub(right).add(left);
  const onRight = right.isZero() || (!left.isZero() && constant.leadingCoefficient().sign() > 0);
  const sides = onRight ? { left, right: right.add(constant) } : { left: left.sub(constant), right };
  return { ...sides, relation: relation.replace(">", "<") };
}

export function formatConjunction(constraints: readonly Constraint[]): string {
  const open = constraints.map(balance);
  const texts: string[] = [];
  const follows = (a: Comparison, b: Comparison): boolean =>
    [a, b].every(({ relation }) => relation.includes("<")) &&
    !a.right.isConstant() &&
    a.right.primitive().equals(b.left.primitive());
  for (let first = open.shift(); first; first = open.shift()) {
    const own = first;
    const partner = open.findIndex((other) => follows(own, other) || follows(other, own));
    const [other] = partner < 0 ? [] : open.splice(partner, 1);
    if (!other) texts.push(formatChain(own));
    else texts.push(follows(own, other) ? formatChain(own, other) : formatChain(other, own));
  }
  return texts.join(" and ") || "true";
}

/** One comparison, or two that share their middle. Between constants the middle loses its common factor. */
function formatChain(first: Comparison, second?: Comparison): string {
  const last = second?.right.scale(first.right.content().div(second.left.content()));
  const sides = [first.left, first.right, ...(last ? [last] : [])];
  const variable = sides.filter((side) => !side.isConstant());
  const divisor = variable.length === 1 ? variable[0].content().inverse() : undefined;
  const [a, b, c] = sides.map((side) => formatExpanded(divisor ? side.scale(divisor) : side));
  if (second) return `${a} ${first.relation} ${b} ${second.relation} ${c}`;
  return first.left.isConstant() ? `${b} ${first.relation.replace("<", ">")} ${a}` : `${a} ${first.relation} ${b}`;
}
