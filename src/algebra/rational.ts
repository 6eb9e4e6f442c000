import { DivisionByZeroError } from "./field.js";
import { abs, bitLength, gcd, sign } from "./integer.js";

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  static readonly zero: Rational = new Rational(0n, 1n);
  static readonly one: Rational = new Rational(1n, 1n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const top = BigInt(numerator);
    const bottom = BigInt(denominator);
    if (bottom === 1n) return new Rational(top, 1n);
    if (bottom === 0n) throw new DivisionByZeroError();
    const common = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
    return new Rational(top / common, bottom / common);
  }

  /** Reads `3`, `-2/7`, `0.1` or `1e-20` exactly. */
  static parse(text: string): Rational {
    const [top, bottom] = text.split("/");
    if (bottom !== undefined) return Rational.parse(top).div(Rational.parse(bottom));
    const match = /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?$/.exec(text.trim());
    if (!match) throw new SyntaxError(`not a number: ${text}`);
    const [, signText, whole, decimals, exponent = "0"] = match;
    return Rational.of(BigInt(signText + whole + decimals)).mul(
      Rational.of(10).pow(Number(exponent) - decimals.length),
    );
  }

  /** The shortest decimal that rounds to `value`: 0.1 gives 1/10. */
  static fromNumber(value: number): Rational {
    return Number.isSafeInteger(value) ? Rational.of(value) : Rational.parse(String(value));
  }

  /** The fraction with the smallest denominator strictly between low and high. */
  static simplestBetween(low: Rational, high: Rational): Rational {
    if (low.sign() < 0 && high.sign() > 0) return Rational.zero;
    if (high.sign() <= 0) return Rational.simplestBetween(high.neg(), low.neg()).neg();
    // The continued fractions of both ends, as far as they agree; d = 0 stands for an infinite upper end.
    let [a, b, c, d] = [low.numerator, low.denominator, high.numerator, high.denominator];
    let [p0, q0, p1, q1] = [0n, 1n, 1n, 0n];
    for (;;) {
      const whole = a / b;
      if ((whole + 1n) * d < c) return Rational.of((whole + 1n) * p1 + p0, (whole + 1n) * q1 + q0);
      [p0, q0, p1, q1] = [p1, q1, whole * p1 + p0, whole * q1 + q0];
      [a, b, c, d] = [d, c - whole * d, b, a - whole * b];
    }
  }

  add(other: Rational): Rational {
    if (this.denominator === other.denominator) return Rational.of(this.numerator + other.numerator, this.denominator);
    return Rational.of(
      this.numerator * other.denominator + other.numerator * this.denominator,
      this.denominator * other.denominator,
    );
  }

  sub(other: Rational): Rational {
    return this.add(other.neg());
  }

  mul(other: Rational): Rational {
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  div(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  neg(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.numerator < 0n ? this.neg() : this;
  }

  inverse(): Rational {
    return Rational.one.div(this);
  }

  pow(exponent: number): Rational {
    if (exponent < 0) return this.inverse().pow(-exponent);
    return new Rational(this.numerator ** BigInt(exponent), this.denominator ** BigInt(exponent));
  }

  floor(): bigint {
    const quotient = this.numerator / this.denominator;
    return quotient * this.denominator > this.numerator ? quotient - 1n : quotient;
  }

  ceil(): bigint {
    return -this.neg().floor();
  }

  /** The part in [0, 1) that is left above the floor. */
  fractionalPart(): Rational {
    return this.sub(Rational.of(this.floor()));
  }

  sign(): number {
    return sign(this.numerator);
  }

  compare(other: Rational): number {
    return sign(this.numerator * other.denominator - other.numerator * this.denominator);
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  isZero(): boolean {
    return this.numerator === 0n;
  }

  isOne(): boolean {
    return this.numerator === 1n && this.denominator === 1n;
  }

  isInteger(): boolean {
    return this.denominator === 1n;
  }

  /** The nearest double to within rounding, also where numerator and denominator overflow. */
  toNumber(): number {
    const small = abs(this.numerator) < 2n ** 53n && this.denominator < 2n ** 53n;
    if (small) return Number(this.numerator) / Number(this.denominator);
    const shift = 80 - bitLength(this.numerator) + bitLength(this.denominator);
    const scaled = (this.numerator << BigInt(Math.max(shift, 0))) / (this.denominator << BigInt(Math.max(-shift, 0)));
    const half = Math.trunc(shift / 2);
    return Number(scaled) * 2 ** -half * 2 ** (half - shift);
  }

  toString(): string {
    return this.denominator === 1n ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
