/** The right side of a modified equation, as a list of terms. */
import * as expr from "../../algebra/expression.js";
import { meaningOf } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { jetOf } from "../../model/jets.js";

export interface Term {
  /** A product of derivatives, such as u_x·u_xx or a_x·u_x; or an unknown; or 1. */
  readonly factor: Polynomial;
  /** The number of derivatives in the factor. */
  readonly derivatives: number;
  readonly coefficient: RationalFunction;
}

export interface ModifiedEquation {
  /** `u_t`, `u_tt`, the result of an operator, or `0` for a steady problem. */
  readonly left: string;
  /** With the steps free, whatever values they were given. */
  readonly terms: readonly Term[];
  /** The terms less those of the continuous problem. */
  readonly error: readonly Term[];
}

/** The number of derivatives that a variable stands for. Those of f(u) by u do not count, those of a(x) by x do. */
function derivativesIn(variable: string, unknowns: readonly string[]): number {
  const meaning = meaningOf(variable);
  if (meaning.kind === "symbol") return jetOf(variable, unknowns)?.variables.length ?? 0;
  if (meaning.kind !== "call") return 0;
  return meaning.partials.filter((k) => expr.symbolsOf(meaning.args[k]).every((name) => !unknowns.includes(name)))
    .length;
}

/** Sorts a value into terms by its products of derivatives. */
export function termsOf(value: RationalFunction, unknowns: readonly string[]): Term[] {
  const usable = value.numerator.variables.filter((name) => !value.denominator.has(name));
  const names = usable.filter((name) => derivativesIn(name, unknowns) > 0);
  const split = (part: RationalFunction, by: readonly string[]): Term[] =>
    part.collect(by).map(({ exponents, coefficient }) => ({
      factor: Polynomial.monomial(new Map(by.map((name, k) => [name, exponents[k]]))),
      derivatives: exponents.reduce((total, exponent, k) => total + exponent * derivativesIn(by[k], unknowns), 0),
      coefficient,
    }));
  const plain = usable.filter((name) => unknowns.includes(name));
  return split(value, names).flatMap((term) => (term.factor.isOne() ? split(term.coefficient, plain) : [term]));
}

/** Adds the terms with equal factors and drops zeros. Fewer derivatives come first, then x before y. */
export function mergeTerms(terms: readonly Term[]): Term[] {
  const groups = new Map<string, Term[]>();
  for (const term of terms) groups.set(`${term.factor}`, [...(groups.get(`${term.factor}`) ?? []), term]);
  return [...groups]
    .sort(
      ([a, [s]], [b, [t]]) =>
        s.derivatives - t.derivatives || s.factor.degree() - t.factor.degree() || (a < b ? -1 : 1),
    )
    .map(([, alike]) => ({
      ...alike[0],
      coefficient: RationalFunction.sum(alike.map(({ coefficient }) => coefficient)),
    }))
    .filter(({ coefficient }) => !coefficient.isZero());
}

export function mapCoefficients(
  terms: readonly Term[],
  change: (coefficient: RationalFunction, term: Term) => RationalFunction,
): Term[] {
  return terms
    .map((term) => ({ ...term, coefficient: change(term.coefficient, term) }))
    .filter(({ coefficient }) => !coefficient.isZero());
}

export function subtractTerms(a: readonly Term[], b: readonly Term[]): Term[] {
  return mergeTerms([...a, ...mapCoefficients(b, (coefficient) => coefficient.neg())]);
}
