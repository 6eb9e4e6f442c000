import { DivisionByZeroError, power, type Ring, type RingElement } from "./field.js";
import { gcd, lcm } from "./integer.js";
import { Rational } from "./rational.js";
import {
  checkPowerSize,
  collectTerms,
  combineTerms,
  compareExponents,
  divideTerms,
  type Exponents,
  maxExponents,
  multiplyTerms,
  sumOfProducts,
  type Terms,
} from "./terms.js";

const LARGE_EXPONENT = 20;

/** A product of variables, as the nonzero exponent of each. */
export type Powers = ReadonlyMap<string, number>;

export interface Term {
  readonly coefficient: Rational;
  readonly powers: Powers;
}

/**
 * A sparse polynomial over the rationals in named variables: integer terms over one positive denominator.
 * The form is canonical: the variables are sorted and all occur, and the fraction is in lowest terms.
 */
export class Polynomial implements Terms {
  static readonly zero: Polynomial = new Polynomial([], [], [], 1n);
  static readonly one: Polynomial = new Polynomial([], [[]], [1n], 1n);

  private constructor(
    readonly variables: readonly string[],
    readonly exponents: readonly Exponents[],
    readonly coefficients: readonly bigint[],
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Polynomial {
    return Polynomial.constant(Rational.of(numerator, denominator));
  }

  static constant(value: Rational): Polynomial {
    return value.isZero() ? Polynomial.zero : new Polynomial([], [[]], [value.numerator], value.denominator);
  }

  static variable(name: string, exponent = 1): Polynomial {
    return exponent === 0 ? Polynomial.one : new Polynomial([name], [[exponent]], [1n], 1n);
  }

  static monomial(powers: Powers, coefficient: Rational = Rational.one): Polynomial {
    if (coefficient.isZero()) return Polynomial.zero;
    const variables = [...powers.keys()].filter((name) => powers.get(name) !== 0).sort();
    return new Polynomial(
      variables,
      [variables.map((name) => powers.get(name) ?? 0)],
      [coefficient.numerator],
      coefficient.denominator,
    );
  }

  static fromTerms(terms: readonly Term[]): Polynomial {
    const variables = [...new Set(terms.flatMap((term) => [...term.powers.keys()]))].sort();
    const denominator = terms.reduce((common, term) => lcm(common, term.coefficient.denominator), 1n);
    const rows = terms.map(({ coefficient, powers }): [Exponents, bigint] => [
      variables.map((name) => powers.get(name) ?? 0),
      coefficient.numerator * (denominator / coefficient.denominator),
    ]);
    return Polynomial.fromIntegerTerms(variables, collectTerms(rows), denominator);
  }

  /** Σ coefficients[k]·name^k. */
  static fromCoefficients(name: string, coefficients: readonly Polynomial[]): Polynomial {
    return Polynomial.sum(coefficients.map((coefficient, k) => coefficient.mul(Polynomial.variable(name, k))));
  }

  /** Σ coefficients[k]·name^k for integers. */
  static fromIntegers(name: string, coefficients: readonly bigint[]): Polynomial {
    return Polynomial.fromIntegerTerms([name], collectTerms(coefficients.map((value, k) => [[k], value])), 1n);
  }

  /** The canonical form of terms / denominator, for sorted variables and a positive denominator. */
  static fromIntegerTerms(variables: readonly string[], terms: Terms, denominator: bigint): Polynomial {
    if (terms.coefficients.length === 0) return Polynomial.zero;
    let common = denominator;
    for (let k = 0; common !== 1n && k < terms.coefficients.length; k++) common = gcd(terms.coefficients[k], common);
    const coefficients = common === 1n ? terms.coefficients : terms.coefficients.map((value) => value / common);
    const used = variables.map((_, v) => terms.exponents.some((row) => row[v] !== 0));
    if (!used.includes(false)) return new Polynomial(variables, terms.exponents, coefficients, denominator / common);
    const keep = <T>(row: readonly T[]): T[] => row.filter((_, v) => used[v]);
    return new Polynomial(keep(variables), terms.exponents.map(keep), coefficients, denominator / common);
  }

  /** The sum of many polynomials, added pairwise so that the cost stays near linear. */
  static sum(terms: readonly Polynomial[]): Polynomial {
    if (terms.length <= 1) return terms[0] ?? Polynomial.zero;
    const middle = terms.length >> 1;
    return Polynomial.sum(terms.slice(0, middle)).add(Polynomial.sum(terms.slice(middle)));
  }

  /** Σ a·b, in one pass. */
  static sumOfProducts(pairs: readonly (readonly [Polynomial, Polynomial])[]): Polynomial {
    const variables = pairs.reduce<readonly string[]>(
      (all, [a, b]) => mergeNames(mergeNames(all, a.variables), b.variables),
      [],
    );
    const common = pairs.reduce((all, [a, b]) => lcm(all, a.denominator * b.denominator), 1n);
    const products = pairs.map(
      ([a, b]) => [a.over(variables), b.over(variables), common / (a.denominator * b.denominator)] as const,
    );
    return Polynomial.fromIntegerTerms(variables, sumOfProducts(products, variables.length), common);
  }

  get termCount(): number {
    return this.coefficients.length;
  }

  isZero(): boolean {
    return this.termCount === 0;
  }

  isOne(): boolean {
    return this.isConstant() && this.coefficients[0] === 1n && this.denominator === 1n;
  }

  isConstant(): boolean {
    return this.variables.length === 0;
  }

  has(name: string): boolean {
    return this.variables.includes(name);
  }

  equals(other: Polynomial): boolean {
    return (
      this.termCount === other.termCount &&
      this.denominator === other.denominator &&
      sameNames(this.variables, other.variables) &&
      this.coefficients.every((value, k) => value === other.coefficients[k]) &&
      this.exponents.every((row, k) => compareExponents(row, other.exponents[k]) === 0)
    );
  }

  /** The coefficient of the lexicographically largest term; for a constant, its value. */
  leadingCoefficient(): Rational {
    return Rational.of(this.coefficients[0] ?? 0n, this.denominator);
  }

  terms(): Term[] {
    return this.exponents.map((row, k) => ({
      coefficient: Rational.of(this.coefficients[k], this.denominator),
      powers: this.powersOf(row),
    }));
  }

  /** The degree in one variable, or the total degree; −1 for zero. */
  degree(name?: string): number {
    const v = name === undefined ? -1 : this.variables.indexOf(name);
    const of = (row: Exponents): number => (name === undefined ? row.reduce((a, b) => a + b, 0) : v < 0 ? 0 : row[v]);
    return this.exponents.reduce((most, row) => Math.max(most, of(row)), -1);
  }

  degrees(): Powers {
    return this.powersOf(maxExponents(this, this.variables.length));
  }

  /** The largest monomial that divides every term. */
  commonPowers(): Powers {
    return this.powersOf(
      this.variables.map((_, v) => this.exponents.reduce((m, row) => Math.min(m, row[v]), Infinity)),
    );
  }

  add(other: Polynomial): Polynomial {
    return this.combine(other, 1n);
  }

  sub(other: Polynomial): Polynomial {
    return this.combine(other, -1n);
  }

  neg(): Polynomial {
    const coefficients = this.coefficients.map((value) => -value);
    return new Polynomial(this.variables, this.exponents, coefficients, this.denominator);
  }

  scale(factor: Rational): Polynomial {
    if (factor.isOne()) return this;
    const coefficients = factor.isZero() ? [] : this.coefficients.map((value) => value * factor.numerator);
    const terms = { exponents: this.exponents, coefficients };
    return Polynomial.fromIntegerTerms(this.variables, terms, this.denominator * factor.denominator);
  }

  mul(other: Polynomial): Polynomial {
    if (other.isOne() || this.isOne()) return other.isOne() ? this : other;
    if (other.isConstant()) return this.scale(other.leadingCoefficient());
    if (this.isConstant()) return other.scale(this.leadingCoefficient());
    const variables = mergeNames(this.variables, other.variables);
    const terms = multiplyTerms(this.over(variables), other.over(variables), variables.length);
    return Polynomial.fromIntegerTerms(variables, terms, this.denominator * other.denominator);
  }

  pow(exponent: number): Polynomial {
    if (exponent > LARGE_EXPONENT) checkPowerSize(this, this.variables.length, exponent);
    if (this.termCount !== 1 || exponent === 0) return power(Polynomial.one, this, exponent);
    const [row, whole] = [this.exponents[0].map((each) => each * exponent), BigInt(exponent)];
    return new Polynomial(this.variables, [row], [this.coefficients[0] ** whole], this.denominator ** whole);
  }

  /** this / divisor, or undefined if the division leaves a remainder. */
  tryDiv(divisor: Polynomial): Polynomial | undefined {
    if (divisor.isZero()) throw new DivisionByZeroError();
    if (divisor.isOne()) return this;
    if (this.isZero() || divisor.isConstant()) return this.scale(divisor.leadingCoefficient().inverse());
    if (!divisor.variables.every((name) => this.has(name))) return undefined;
    const terms = divideTerms(this, divisor.primitive().over(this.variables), this.variables.length);
    if (!terms) return undefined;
    return Polynomial.fromIntegerTerms(this.variables, terms, this.denominator).scale(divisor.content().inverse());
  }

  /** Exact division. */
  div(divisor: Polynomial): Polynomial {
    const quotient = this.tryDiv(divisor);
    if (!quotient) throw new RangeError("polynomial division is not exact");
    return quotient;
  }

  /** The number c for which this / c has coprime integer coefficients, the leading one positive. */
  content(): Rational {
    let common = 0n;
    for (let k = 0; common !== 1n && k < this.termCount; k++) common = gcd(this.coefficients[k], common);
    return Rational.of(this.coefficients[0] < 0n ? -common : common, this.denominator);
  }

  primitive(): Polynomial {
    return this.isZero() ? this : this.scale(this.content().inverse());
  }

  derivative(name: string): Polynomial {
    const v = this.variables.indexOf(name);
    if (v < 0) return Polynomial.zero;
    const kept = [...this.exponents.keys()].filter((k) => this.exponents[k][v] > 0);
    const exponents = kept.map((k) => this.exponents[k].with(v, this.exponents[k][v] - 1));
    const coefficients = kept.map((k) => this.coefficients[k] * BigInt(this.exponents[k][v]));
    return Polynomial.fromIntegerTerms(this.variables, { exponents, coefficients }, this.denominator);
  }

  /** The coefficients of name⁰, name¹, …, up to the degree; empty for zero. */
  coefficientsIn(name: string): Polynomial[] {
    const list = new Array<Polynomial>(this.degree(name) + 1).fill(Polynomial.zero);
    for (const { exponents, coefficient } of this.collect([name])) list[exponents[0]] = coefficient;
    return list;
  }

  /** The polynomial as a sum over monomials in `names`, with coefficients in the other variables. */
  collect(names: readonly string[]): { exponents: number[]; coefficient: Polynomial }[] {
    const places = names.map((name) => this.variables.indexOf(name));
    const kept = [...this.variables.keys()].filter((v) => !places.includes(v));
    const others = <T>(row: readonly T[]): T[] => kept.map((v) => row[v]);
    const groups = new Map<string | number, { own: number[]; exponents: Exponents[]; coefficients: bigint[] }>();
    this.exponents.forEach((row, k) => {
      const own = places.map((v) => (v < 0 ? 0 : row[v]));
      const key = own.length === 1 ? own[0] : own.join();
      const group = groups.get(key) ?? { own, exponents: [], coefficients: [] };
      groups.set(key, group);
      group.exponents.push(others(row));
      group.coefficients.push(this.coefficients[k]);
    });
    return [...groups.values()].map((group) => ({
      exponents: group.own,
      coefficient: Polynomial.fromIntegerTerms(others(this.variables), group, this.denominator),
    }));
  }

  /** The integer coefficients of a polynomial in one variable, ascending, without the common denominator. */
  integerCoefficients(): bigint[] {
    if (this.variables.length > 1) throw new RangeError("not a polynomial in one variable");
    const list = new Array<bigint>(this.degree() + 1).fill(0n);
    for (const [k, row] of this.exponents.entries()) list[row[0] ?? 0] = this.coefficients[k];
    return list;
  }

  /** Replaces variables, all at once. */
  substitute(values: ReadonlyMap<string, Polynomial>): Polynomial {
    const name = this.variables.find((variable) => values.has(variable));
    const value = name === undefined ? undefined : values.get(name);
    if (name === undefined || value === undefined) return this;
    const coefficients = this.coefficientsIn(name).map((coefficient) => coefficient.substitute(values));
    if (value.termCount === 1)
      return Polynomial.sum(coefficients.map((c, k) => (c.isZero() ? c : c.mul(value.pow(k)))));
    return coefficients.reduceRight((total, coefficient) => total.mul(value).add(coefficient));
  }

  /** Replaces one variable. */
  at(name: string, value: Polynomial | Rational): Polynomial {
    return this.substitute(new Map([[name, value instanceof Rational ? Polynomial.constant(value) : value]]));
  }

  /** The value in any ring, given the value of each variable. */
  evaluate<T extends RingElement<T>>(ring: Ring<T>, value: (name: string) => T): T {
    const powers = this.variables.map((name) => [ring.one, value(name)]);
    let total = ring.zero;
    this.exponents.forEach((row, k) => {
      let term = ring.of(this.coefficients[k], this.denominator);
      row.forEach((exponent, v) => {
        const known = powers[v];
        while (known.length <= exponent) known.push(known[known.length - 1].mul(known[1]));
        if (exponent > 0) term = term.mul(known[exponent]);
      });
      total = total.add(term);
    });
    return total;
  }

  /** The expanded form, largest term first: a key and a debugging aid. Results are printed by `format`. */
  toString(): string {
    const terms = this.terms().map(({ coefficient, powers }) => {
      const factors = [...powers].map(([name, exponent]) => (exponent === 1 ? name : `${name}^${exponent}`));
      if (factors.length === 0 || !coefficient.abs().isOne()) factors.unshift(coefficient.abs().toString());
      return `${coefficient.sign() < 0 ? "-" : "+"} ${factors.join("*")}`;
    });
    return terms.join(" ").replace(/^\+ /, "").replace(/^- /, "-") || "0";
  }

  private combine(other: Polynomial, sign: bigint): Polynomial {
    if (other.isZero()) return this;
    if (this.isZero()) return sign > 0n ? other : other.neg();
    const variables = mergeNames(this.variables, other.variables);
    const common = this.denominator === other.denominator ? this.denominator : lcm(this.denominator, other.denominator);
    const [scale, otherScale] = [common / this.denominator, (sign * common) / other.denominator];
    const terms = combineTerms(this.over(variables), scale, other.over(variables), otherScale);
    return Polynomial.fromIntegerTerms(variables, terms, common);
  }

  /** The integer terms over a sorted superset of the variables. */
  private over(variables: readonly string[]): Terms {
    if (variables.length === this.variables.length) return this;
    const places = variables.map((name) => this.variables.indexOf(name));
    const exponents = this.exponents.map((row) => places.map((v) => (v < 0 ? 0 : row[v])));
    return { exponents, coefficients: this.coefficients };
  }

  private powersOf(row: Exponents): Powers {
    const powers = new Map<string, number>();
    for (let v = 0; v < row.length; v++) if (row[v] !== 0) powers.set(this.variables[v], row[v]);
    return powers;
  }
}

function sameNames(a: readonly string[], b: readonly string[]): boolean {
  return a === b || (a.length === b.length && a.every((name, v) => name === b[v]));
}

function mergeNames(a: readonly string[], b: readonly string[]): readonly string[] {
  if (sameNames(a, b)) return a;
  const extra = b.filter((name) => !a.includes(name));
  return extra.length === 0 ? a : [...a, ...extra].sort();
}
