import { DivisionByZeroError, power } from "./field.js";
import { gcd, lcm } from "./gcd.js";
import { Polynomial } from "./polynomial.js";
import { hasRadicals, rationalizingFactor, reduceRadicals } from "./radicals.js";
import { Rational } from "./rational.js";

/**
 * A quotient of polynomials in lowest terms: the exact value type of every analysis. Variables may be radicals
 * (`i`, `sqrt(3)`), which are kept reduced and out of the denominator. The denominator is primitive.
 */
export class RationalFunction {
  static readonly zero: RationalFunction = new RationalFunction(Polynomial.zero, Polynomial.one);
  static readonly one: RationalFunction = new RationalFunction(Polynomial.one, Polynomial.one);

  private constructor(
    readonly numerator: Polynomial,
    readonly denominator: Polynomial,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): RationalFunction {
    return RationalFunction.constant(Rational.of(numerator, denominator));
  }

  static constant(value: Rational): RationalFunction {
    return new RationalFunction(Polynomial.constant(value), Polynomial.one);
  }

  static variable(name: string): RationalFunction {
    return new RationalFunction(Polynomial.variable(name), Polynomial.one);
  }

  static from(numerator: Polynomial, denominator: Polynomial = Polynomial.one): RationalFunction {
    if (hasRadicals(denominator)) {
      const multiplier = rationalizingFactor(reduceRadicals(denominator));
      return RationalFunction.from(numerator.mul(multiplier), reduceRadicals(denominator.mul(multiplier)));
    }
    if (denominator.isZero()) throw new DivisionByZeroError();
    const top = reduceRadicals(numerator);
    const common = gcd(top, denominator);
    return RationalFunction.coprime(top.div(common), denominator.div(common));
  }

  /** The sum of many terms, over one common denominator and with one cancellation. */
  static sum(terms: readonly RationalFunction[]): RationalFunction {
    const nonzero = terms.filter((term) => !term.isZero());
    if (nonzero.length <= 1) return nonzero[0] ?? RationalFunction.zero;
    const { numerators, denominator } = RationalFunction.overCommonDenominator(nonzero);
    return RationalFunction.from(Polynomial.sum(numerators), denominator);
  }

  static sumOfProducts(pairs: readonly (readonly [RationalFunction, RationalFunction])[]): RationalFunction {
    if (pairs.some(([a, b]) => !a.isPolynomial() || !b.isPolynomial()))
      return RationalFunction.sum(pairs.map(([a, b]) => a.mul(b)));
    return RationalFunction.from(Polynomial.sumOfProducts(pairs.map(([a, b]) => [a.numerator, b.numerator])));
  }

  static overCommonDenominator(values: readonly RationalFunction[]): {
    numerators: Polynomial[];
    denominator: Polynomial;
  } {
    let denominator = Polynomial.one;
    for (const { denominator: own } of values) {
      if (!own.isOne() && !own.equals(denominator)) denominator = lcm(denominator, own);
    }
    const numerators = values.map((value) =>
      value.denominator.equals(denominator) ? value.numerator : value.numerator.mul(denominator.div(value.denominator)),
    );
    return { numerators, denominator };
  }

  private static coprime(numerator: Polynomial, denominator: Polynomial): RationalFunction {
    if (numerator.isZero()) return RationalFunction.zero;
    if (denominator.isOne()) return new RationalFunction(numerator, denominator);
    const scale = denominator.content().inverse();
    return new RationalFunction(numerator.scale(scale), denominator.scale(scale));
  }

  get variables(): string[] {
    return [...new Set([...this.numerator.variables, ...this.denominator.variables])].sort();
  }

  has(name: string): boolean {
    return this.numerator.has(name) || this.denominator.has(name);
  }

  isZero(): boolean {
    return this.numerator.isZero();
  }

  isOne(): boolean {
    return this.numerator.isOne() && this.isPolynomial();
  }

  isPolynomial(): boolean {
    return this.denominator.isOne();
  }

  /** The value, if it is a rational number. */
  toRational(): Rational | undefined {
    return this.isPolynomial() && this.numerator.isConstant() ? this.numerator.leadingCoefficient() : undefined;
  }

  equals(other: RationalFunction): boolean {
    return this.numerator.equals(other.numerator) && this.denominator.equals(other.denominator);
  }

  add(other: RationalFunction): RationalFunction {
    if (this.isZero()) return other;
    if (other.isZero()) return this;
    if (this.isPolynomial() && other.isPolynomial()) {
      return new RationalFunction(this.numerator.add(other.numerator), Polynomial.one);
    }
    // Only the factor that the denominators share can cancel (Henrici).
    const shared = gcd(this.denominator, other.denominator);
    const [own, others] = [this.denominator.div(shared), other.denominator.div(shared)];
    const numerator = this.numerator.mul(others).add(other.numerator.mul(own));
    const common = gcd(numerator, shared);
    return RationalFunction.coprime(numerator.div(common), own.mul(other.denominator.div(common)));
  }

  sub(other: RationalFunction): RationalFunction {
    return this.add(other.neg());
  }

  neg(): RationalFunction {
    return new RationalFunction(this.numerator.neg(), this.denominator);
  }

  scale(factor: Rational): RationalFunction {
    return factor.isZero()
      ? RationalFunction.zero
      : new RationalFunction(this.numerator.scale(factor), this.denominator);
  }

  mul(other: RationalFunction): RationalFunction {
    if (this.isZero() || other.isZero()) return RationalFunction.zero;
    if (hasRadicals(this.numerator) && hasRadicals(other.numerator)) {
      return RationalFunction.from(this.numerator.mul(other.numerator), this.denominator.mul(other.denominator));
    }
    const [left, right] = [gcd(this.numerator, other.denominator), gcd(other.numerator, this.denominator)];
    const numerator = this.numerator.div(left).mul(other.numerator.div(right));
    return new RationalFunction(numerator, this.denominator.div(right).mul(other.denominator.div(left)));
  }

  inverse(): RationalFunction {
    if (this.isZero()) throw new DivisionByZeroError();
    if (hasRadicals(this.numerator)) return RationalFunction.from(this.denominator, this.numerator);
    return RationalFunction.coprime(this.denominator, this.numerator);
  }

  div(other: RationalFunction): RationalFunction {
    return this.mul(other.inverse());
  }

  pow(exponent: number): RationalFunction {
    if (exponent < 0) return this.inverse().pow(-exponent);
    if (hasRadicals(this.numerator)) return power(RationalFunction.one, this, exponent);
    return new RationalFunction(this.numerator.pow(exponent), this.denominator.pow(exponent));
  }

  /** The partial derivative with every other variable held fixed, also one that stands for a function of `name`. */
  derivative(name: string): RationalFunction {
    const { numerator, denominator } = this;
    if (!denominator.has(name)) return RationalFunction.from(numerator.derivative(name), denominator);
    const top = numerator
      .derivative(name)
      .mul(denominator)
      .sub(numerator.mul(denominator.derivative(name)));
    return RationalFunction.from(top, denominator.pow(2));
  }

  /** The coefficients of name⁰, name¹, …; the denominator must be free of `name`. */
  coefficientsIn(name: string): RationalFunction[] {
    return this.numerator
      .coefficientsIn(name)
      .map((coefficient) => RationalFunction.from(coefficient, this.denominator));
  }

  /** The terms by monomials in `names`; the denominator must be free of them. */
  collect(names: readonly string[]): { exponents: number[]; coefficient: RationalFunction }[] {
    return this.numerator.collect(names).map(({ exponents, coefficient }) => ({
      exponents,
      coefficient: RationalFunction.from(coefficient, this.denominator),
    }));
  }

  /** Replaces variables, all at once. It does not look inside radicals or calls; `substituteInto` does. */
  substitute(values: ReadonlyMap<string, RationalFunction>): RationalFunction {
    if (!this.variables.some((name) => values.has(name))) return this;
    return evaluateAt(this.numerator, values).div(evaluateAt(this.denominator, values));
  }

  /** Replaces one variable. */
  at(name: string, value: RationalFunction): RationalFunction {
    return this.substitute(new Map([[name, value]]));
  }

  /** The expanded form: a key and a debugging aid. Results are printed by `format`. */
  toString(): string {
    return this.isPolynomial() ? `${this.numerator}` : `(${this.numerator})/(${this.denominator})`;
  }
}

/** The polynomial at rational values: each term is put over the denominators to their highest powers. */
function evaluateAt(polynomial: Polynomial, values: ReadonlyMap<string, RationalFunction>): RationalFunction {
  const used = [...values].filter(([name]) => polynomial.has(name));
  const tables = used.map(([name, value]) => {
    const powersOf = (base: Polynomial): Polynomial[] => {
      const powers = [Polynomial.one];
      for (let k = polynomial.degree(name); k > 0; k--)
        powers.push(reduceRadicals(powers[powers.length - 1].mul(base)));
      return powers;
    };
    const down = powersOf(value.denominator).reverse();
    return { factors: powersOf(value.numerator).map((up, k) => up.mul(down[k])), denominator: down[0] };
  });
  const terms = polynomial
    .collect(used.map(([name]) => name))
    .map(({ exponents, coefficient }) => exponents.reduce((term, k, v) => term.mul(tables[v].factors[k]), coefficient));
  const denominator = tables.reduce((total, table) => total.mul(table.denominator), Polynomial.one);
  return RationalFunction.from(Polynomial.sum(terms), denominator);
}
