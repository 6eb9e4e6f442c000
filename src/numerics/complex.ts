import { type FieldElement, power } from "../algebra/field.js";

const LARGEST_REPEATED_PRODUCT = 1024;

/** An immutable complex number in double precision. The class is a `Ring<Complex>`; branch cuts are the principal ones. */
export class Complex implements FieldElement<Complex> {
  static readonly zero: Complex = new Complex(0, 0);
  static readonly one: Complex = new Complex(1, 0);
  static readonly i: Complex = new Complex(0, 1);

  constructor(
    readonly re: number,
    readonly im: number = 0,
  ) {}

  /** The real fraction numerator / denominator, as in every ring. For re + i·im use the constructor. */
  static of(numerator: bigint | number, denominator: bigint | number = 1): Complex {
    return new Complex(Number(numerator) / Number(denominator), 0);
  }

  /** modulus · exp(i·angle). */
  static polar(modulus: number, angle: number): Complex {
    return new Complex(modulus * Math.cos(angle), angle === 0 ? 0 : modulus * Math.sin(angle));
  }

  add(other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im);
  }

  sub(other: Complex): Complex {
    return new Complex(this.re - other.re, this.im - other.im);
  }

  mul(other: Complex): Complex {
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  /** Smith's division, which squares nothing and so does not overflow early. A zero divisor gives NaN. */
  div(other: Complex): Complex {
    if (Math.abs(other.re) >= Math.abs(other.im)) {
      const ratio = other.im / other.re;
      const divisor = other.re + other.im * ratio;
      return new Complex((this.re + this.im * ratio) / divisor, (this.im - this.re * ratio) / divisor);
    }
    const ratio = other.re / other.im;
    const divisor = other.re * ratio + other.im;
    return new Complex((this.re * ratio + this.im) / divisor, (this.im * ratio - this.re) / divisor);
  }

  scale(factor: number): Complex {
    return new Complex(factor * this.re, factor * this.im);
  }

  neg(): Complex {
    return new Complex(0 - this.re, 0 - this.im);
  }

  conj(): Complex {
    return new Complex(this.re, 0 - this.im);
  }

  isZero(): boolean {
    return this.re === 0 && this.im === 0;
  }

  isFinite(): boolean {
    return Number.isFinite(this.re) && Number.isFinite(this.im);
  }

  abs(): number {
    return hypot(this.re, this.im);
  }

  /** The angle in (−π, π]. The sign of a zero is ignored, so that arg(−1) is always π. */
  arg(): number {
    return Math.atan2(this.im + 0, this.re + 0);
  }

  exp(): Complex {
    return Complex.polar(Math.exp(this.re), this.im);
  }

  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }

  /** The root with re ≥ 0, from the half-angle formula in the form that does not cancel. */
  sqrt(): Complex {
    if (this.isZero()) return Complex.zero;
    const larger = Math.sqrt(this.abs() / 2 + Math.abs(this.re) / 2);
    const smaller = Math.abs(this.im) / (2 * larger);
    const sign = this.im < 0 ? -1 : 1;
    return this.re >= 0 ? new Complex(larger, sign * smaller) : new Complex(smaller, sign * larger);
  }

  /** exp(exponent · log z); by multiplication for a small whole exponent. */
  pow(exponent: Complex | number): Complex {
    const { re, im } = typeof exponent === "number" ? new Complex(exponent) : exponent;
    if (im === 0 && Number.isInteger(re) && Math.abs(re) <= LARGEST_REPEATED_PRODUCT) {
      const product = power<Complex>(Complex.one, this, Math.abs(re));
      return re < 0 ? Complex.one.div(product) : product;
    }
    if (this.isZero() && re > 0) return Complex.zero;
    return this.log().mul(new Complex(re, im)).exp();
  }

  sin(): Complex {
    return new Complex(Math.sin(this.re) * Math.cosh(this.im), Math.cos(this.re) * Math.sinh(this.im));
  }

  cos(): Complex {
    return new Complex(Math.cos(this.re) * Math.cosh(this.im), 0 - Math.sin(this.re) * Math.sinh(this.im));
  }

  toString(): string {
    return this.im === 0 ? `${this.re}` : `${this.re} ${this.im < 0 ? "-" : "+"} ${Math.abs(this.im)}*i`;
  }
}

/** √(x² + y²). `Math.hypot` is many times slower, so it serves only where the squares leave the range of doubles. */
export function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  return square > 1e-290 && square < 1e290 ? Math.sqrt(square) : Math.hypot(x, y);
}
