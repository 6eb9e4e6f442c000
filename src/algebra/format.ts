/** Results as strings with explicit `*` and `^`, factored and ordered as a textbook would print them. */
import { type Factor, factor, squareFreeFactors } from "./factor.js";
import { formatExpr } from "./format-expression.js";
import { builtIns } from "./functions.js";
import { attempt } from "./limits.js";
import { meaningOf, normalForm } from "./normal-form.js";
import { Polynomial, type Powers, type Term } from "./polynomial.js";
import { radicalNamed } from "./radicals.js";
import type { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";

/** Factoring is for the reader's eye, so it is skipped where it would keep the reader waiting. */
const MAX_TERMS_FACTORED = 300;
const SECONDS_TO_FACTOR = 5;

/** Numbers such as i and sqrt(3) first, then parameters, steps and functions. */
function placeOf(name: string): number {
  if (name === "i" || name === "pi" || radicalNamed(name)?.radicand.isConstant()) return 0;
  if (/^d[txyz]$/.test(name)) return 2;
  return name.includes("(") ? 3 : 1;
}

function formatVariable(name: string, exponent: number): string {
  const meaning = meaningOf(name);
  const radical = radicalNamed(name);
  if (meaning.kind === "call" && meaning.args.length === 1 && builtIns.has(meaning.name)) {
    return `${meaning.name}(${format(normalForm(meaning.args[0]))})${exponent === 1 ? "" : `^${exponent}`}`;
  }
  if (meaning.kind === "symbol" || radical?.degree !== 2) {
    const text = meaning.kind === "symbol" ? name : formatExpr(meaning);
    return exponent === 1 ? text : `${meaning.kind === "power" ? `(${text})` : text}^${exponent}`;
  }
  return `sqrt(${formatExpanded(radical.radicand)})${exponent === 1 ? "" : `^${exponent}`}`;
}

function formatPowers(powers: Powers): string[] {
  const sorted = [...powers].sort(([a], [b]) => placeOf(a) - placeOf(b) || (a < b ? -1 : 1));
  const texts = sorted.map(([name, exponent]) => formatVariable(name, exponent));
  // Roots of numbers are held as roots of primes; sqrt(3)*sqrt(5) is shown as sqrt(15).
  const roots = texts.filter((text) => /^sqrt\(\d+\)$/.test(text));
  const radicand = roots.reduce((total, text) => total * BigInt(text.slice("sqrt(".length, -1)), 1n);
  return texts.flatMap((text) => (text === roots[0] ? `sqrt(${radicand})` : roots.includes(text) ? [] : text));
}

function degreeOf({ powers }: Term): number {
  return [...powers].reduce((total, [name, exponent]) => total + (placeOf(name) === 0 ? 0.01 : exponent), 0);
}

/** Lowest degree first, as in 1 − 6ν + 6ν². */
function readingOrder(polynomial: Polynomial): Term[] {
  return polynomial.terms().sort((a, b) => degreeOf(a) - degreeOf(b) || a.powers.size - b.powers.size);
}

function formatFraction(constant: Rational, above: readonly string[], below: readonly string[]): string {
  const size = constant.abs();
  const top = size.numerator === 1n && above.length > 0 ? above : [`${size.numerator}`, ...above];
  const bottom = size.denominator === 1n ? below : [`${size.denominator}`, ...below];
  const divisor = bottom.length > 1 ? `/(${bottom.join("*")})` : bottom.map((each) => `/${each}`).join("");
  return `${constant.sign() < 0 ? "-" : ""}${top.join("*")}${divisor}`;
}

/** Joins terms, each of which may begin with a minus sign. */
export function formatSum(terms: readonly string[]): string {
  const signed = terms.map((term, k) => (k === 0 ? term : term.startsWith("-") ? ` - ${term.slice(1)}` : ` + ${term}`));
  return signed.join("") || "0";
}

export function formatExpanded(polynomial: Polynomial): string {
  return formatSum(
    readingOrder(polynomial).map((term) => formatFraction(term.coefficient, formatPowers(term.powers), [])),
  );
}

/** Puts back together the factors whose product has two terms, as in 1 − ν². */
function joinBinomials(factors: readonly Factor[]): Factor[] {
  const joined: Factor[] = [];
  for (const each of factors.toSorted((a, b) => a.factor.degree() - b.factor.degree())) {
    const partner = joined.findIndex(
      (other) => other.multiplicity === each.multiplicity && other.factor.mul(each.factor).termCount === 2,
    );
    if (partner < 0) joined.push(each);
    else joined[partner] = { ...each, factor: joined[partner].factor.mul(each.factor) };
  }
  return joined;
}

function formatFactors(polynomial: Polynomial): { constant: Rational; factors: string[] } {
  const powers = polynomial.commonPowers();
  const rest = polynomial.div(Polynomial.monomial(powers));
  const factored = rest.termCount > MAX_TERMS_FACTORED ? undefined : attempt(SECONDS_TO_FACTOR, () => factor(rest));
  let { constant, factors } = factored ?? squareFreeFactors(rest);
  const texts = joinBinomials(factors).map(({ factor: part, multiplicity }) => {
    const flip = readingOrder(part)[0].coefficient.sign() < 0;
    if (flip && multiplicity % 2 === 1) constant = constant.neg();
    return `(${formatExpanded(flip ? part.neg() : part)})${multiplicity > 1 ? `^${multiplicity}` : ""}`;
  });
  texts.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  return { constant, factors: [...formatPowers(powers), ...texts] };
}

/** Shows each scaled radical as its scale times the root of a fraction, the root being a variable named by its text. */
function withRootsOfFractions(value: RationalFunction): RationalFunction {
  return value.variables.reduce((shown, name) => {
    const radical = radicalNamed(name);
    if (!radical || radical.scale.isOne()) return shown;
    const inside = format(RationalFunction.from(radical.radicand, radical.scale.pow(radical.degree)));
    const root = radical.degree === 2 ? `sqrt(${inside})` : `((${inside})^(1/${radical.degree}))`;
    return shown.at(name, RationalFunction.from(radical.scale.mul(Polynomial.variable(root))));
  }, value);
}

/** The value as one product, times `last` if given: `-a*dx^2*(1 - nu^2)/6*u_xxx`. It is safe as a term of a sum. */
export function formatTerm(value: RationalFunction, last?: string): string {
  if (value.isZero()) return "0";
  const { numerator, denominator } = withRootsOfFractions(value);
  const [top, bottom] = [formatFactors(numerator), formatFactors(denominator)];
  const text = formatFraction(top.constant.div(bottom.constant), top.factors, bottom.factors);
  if (!last) return text;
  return /^-?1$/.test(text) ? text.replace("1", last) : `${text}*${last}`;
}

/** The value, factored. */
export function format(value: RationalFunction | Polynomial): string {
  const fraction = value instanceof Polynomial ? RationalFunction.from(value) : value;
  const term = formatTerm(fraction);
  const single = fraction.isPolynomial() && /^-?\([^()]*\)$/.test(term.replace(/\w\([^()]*\)/g, ""));
  return single ? formatExpanded(fraction.numerator) : term;
}

/** The value as a sum over monomials in `names`, lowest degree first, each with its factored coefficient. */
export function formatCollected(value: RationalFunction, names: readonly string[]): string {
  if (names.some((name) => value.denominator.has(name))) return format(value);
  const total = (exponents: readonly number[]): number => exponents.reduce((a, b) => a + b, 0);
  const terms = value.collect(names).sort((a, b) => total(a.exponents) - total(b.exponents));
  const texts = terms.map(({ exponents, coefficient }) => {
    const monomial = names.flatMap((name, v) => (exponents[v] > 0 ? [formatVariable(name, exponents[v])] : []));
    return monomial.length > 0 ? formatTerm(coefficient, monomial.join("*")) : format(coefficient);
  });
  return formatSum(texts);
}
