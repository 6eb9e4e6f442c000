/** Complex numbers of any precision that carry a bound on their own error. */
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { type FieldElement, power, type Ring } from "../algebra/field.js";
import { abs, bitLength, max } from "../algebra/integer.js";
import { LimitError } from "../algebra/limits.js";
import { Rational } from "../algebra/rational.js";
import { Complex } from "./complex.js";

/** A ball is too wide for an operation, as when a divisor may be zero. More bits may help. */
export class PrecisionError extends LimitError {}

/** Cutting both parts of a centre moves it by less than this many units. */
const ROUNDING = 2n;
/** The argument of the exponential is halved until it is below 2^−REDUCTION. */
const REDUCTION = 8;
const MAX_EXPONENT = 1e5;

/**
 * The disc with centre re + i·im and a radius, all in units of 2^−bits. The result of an operation holds every value
 * that it can take on its operands, which must have the same `bits`.
 */
export class Ball implements FieldElement<Ball> {
  constructor(
    readonly re: bigint,
    readonly im: bigint,
    readonly radius: bigint,
    readonly bits: number,
  ) {}

  static ring(bits: number): Ring<Ball> {
    const of = (top: bigint | number, bottom: bigint | number = 1n): Ball => {
      const [scaled, divisor] = [BigInt(top) << BigInt(bits), BigInt(bottom)];
      return new Ball(scaled / divisor, 0n, scaled % divisor === 0n ? 0n : 1n, bits);
    };
    return { zero: of(0), one: of(1), of };
  }

  /** A point close to a complex double. */
  static near(value: Complex, bits: number): Ball {
    const unit = Rational.of(1n << BigInt(bits));
    const [re, im] = [value.re, value.im].map((part) => Rational.fromNumber(part).mul(unit).floor());
    return new Ball(re, im, 0n, bits);
  }

  /** An upper bound on the modulus of the centre, in units. */
  get size(): bigint {
    const [a, b] = [abs(this.re), abs(this.im)];
    return a > b ? a + (b + 1n) / 2n : b + (a + 1n) / 2n;
  }

  /** Exactly zero. */
  isZero(): boolean {
    return this.re === 0n && this.im === 0n && this.radius === 0n;
  }

  mayBeZero(): boolean {
    return this.re * this.re + this.im * this.im <= this.radius * this.radius;
  }

  centre(): Ball {
    return new Ball(this.re, this.im, 0n, this.bits);
  }

  widen(units: bigint): Ball {
    return new Ball(this.re, this.im, this.radius + units, this.bits);
  }

  withBits(bits: number): Ball {
    const shift = BigInt(bits - this.bits);
    const radius = (this.radius << shift) + (shift < 0n ? ROUNDING + 1n : 0n);
    return new Ball(this.re << shift, this.im << shift, radius, bits);
  }

  add(other: Ball): Ball {
    return new Ball(this.re + other.re, this.im + other.im, this.radius + other.radius, this.bits);
  }

  sub(other: Ball): Ball {
    return new Ball(this.re - other.re, this.im - other.im, this.radius + other.radius, this.bits);
  }

  neg(): Ball {
    return new Ball(-this.re, -this.im, this.radius, this.bits);
  }

  conj(): Ball {
    return new Ball(this.re, -this.im, this.radius, this.bits);
  }

  mul(other: Ball): Ball {
    if (this.isZero() || other.isZero()) return this.isZero() ? this : other;
    const shift = BigInt(this.bits);
    const spread = this.size * other.radius + (other.size + other.radius) * this.radius;
    const re = this.re * other.re - this.im * other.im;
    const im = this.re * other.im + this.im * other.re;
    return new Ball(re >> shift, im >> shift, (spread >> shift) + ROUNDING + 1n, this.bits);
  }

  /** With centres a, b and radii r, s, the quotient is within (r + |a/b|·s)/(|b| − s) of a/b. */
  div(other: Ball): Ball {
    const least = max(abs(other.re), abs(other.im)) - other.radius;
    if (least <= 0n) throw new PrecisionError("a divisor cannot be told from zero");
    const shift = BigInt(this.bits);
    const square = other.re * other.re + other.im * other.im;
    const re = ((this.re * other.re + this.im * other.im) << shift) / square;
    const im = ((this.im * other.re - this.re * other.im) << shift) / square;
    const quotient = new Ball(re, im, 0n, this.bits);
    const spread = (this.radius << shift) + (quotient.size + ROUNDING) * other.radius;
    return quotient.widen(spread / least + ROUNDING + 1n);
  }

  /** exp(z) = exp(z/2^s)^(2^s). The tail of the Taylor series is smaller than its last term. */
  exp(): Ball {
    const highest = Rational.of(this.re + this.radius, 1n << BigInt(this.bits)).toNumber();
    if (highest < -this.bits) return new Ball(0n, 0n, 1n, this.bits);
    if (highest > MAX_EXPONENT) throw new PrecisionError(`an exponential is larger than exp(${MAX_EXPONENT})`);
    const halvings = Math.max(0, bitLength(this.size + this.radius) - this.bits + REDUCTION);
    const bits = this.bits + 2 * halvings + REDUCTION;
    const ring = Ball.ring(bits);
    const small = new Ball(this.re, this.im, this.radius, this.bits + halvings).withBits(bits);
    let [total, term] = [ring.one, ring.one];
    for (let k = 1; k === 1 || term.size > ROUNDING; k++) {
      term = term.mul(small).div(ring.of(k));
      total = total.add(term);
    }
    total = total.widen(term.size + term.radius);
    for (let k = 0; k < halvings; k++) total = total.mul(total);
    return total.withBits(this.bits);
  }

  /** The principal logarithm, by Newton's iteration. With d = z·exp(−y) − 1, it is within 2·|d| of y if |d| ≤ 1/2. */
  log(): Ball {
    const { one } = Ball.ring(this.bits);
    const start = this.toComplex().log();
    if (!start.isFinite()) throw new PrecisionError("a logarithm is out of range");
    const defectAt = (y: Ball): Ball => this.div(y.exp()).sub(one);
    let y = Ball.near(start, this.bits);
    for (let right = 32; right < 2 * this.bits; right *= 2) y = y.add(defectAt(y)).centre();
    const defect = defectAt(y);
    const reach = 2n * (defect.size + defect.radius);
    if (reach > one.re) throw new PrecisionError("the argument of a logarithm cannot be told from zero");
    return y.widen(reach);
  }

  /** The real and the imaginary part of the centre. */
  parts(): [Rational, Rational] {
    const unit = 1n << BigInt(this.bits);
    return [Rational.of(this.re, unit), Rational.of(this.im, unit)];
  }

  toComplex(): Complex {
    const [re, im] = [this.re, this.im].map((part) => {
      const excess = Math.max(0, bitLength(part) - 100);
      const half = (excess - this.bits) >> 1;
      return Number(part >> BigInt(excess)) * 2 ** half * 2 ** (excess - this.bits - half);
    });
    return new Complex(re, im);
  }

  /** The natural logarithm of a number of units, which may lie outside the range of doubles. */
  logOf(units: bigint): number {
    const excess = Math.max(0, bitLength(units) - 100);
    return Math.log(Number(units >> BigInt(excess))) + (excess - this.bits) * Math.LN2;
  }
}

/** Encloses formulas without free symbols. */
export function encloser(bits: number): (formula: Expr) => Ball {
  const ring = Ball.ring(bits);
  const i = new Ball(0n, ring.one.re, 0n, bits);
  const even = (z: Ball): Ball => z.exp().add(z.neg().exp()).div(ring.of(2));
  const odd = (z: Ball): Ball => z.exp().sub(z.neg().exp()).div(ring.of(2));
  const root = (z: Ball): Ball => z.log().div(ring.of(2)).exp();
  const atan = (z: Ball): Ball =>
    ring.one
      .add(i.mul(z))
      .div(ring.one.sub(i.mul(z)))
      .log()
      .div(i.add(i));
  const asin = (z: Ball): Ball =>
    i
      .mul(z)
      .add(root(ring.one.sub(z.mul(z))))
      .log()
      .div(i);
  const functions: Record<string, (z: Ball) => Ball> = {
    exp: (z) => z.exp(),
    log: (z) => z.log(),
    cosh: even,
    sinh: odd,
    tanh: (z) => odd(z).div(even(z)),
    cos: (z) => even(i.mul(z)),
    sin: (z) => odd(i.mul(z)).div(i),
    tan: (z) => odd(i.mul(z)).div(even(i.mul(z)).mul(i)),
    atan,
    asin,
    acos: (z) => atan(ring.one).mul(ring.of(2)).sub(asin(z)),
    abs: (z) => new Ball(abs(z.re), 0n, z.radius + abs(z.im), bits),
  };
  return expr.memoized<Ball>((node, self) => {
    if (node.kind === "number") return ring.of(node.value.numerator, node.value.denominator);
    if (node === expr.symbol("i")) return i;
    if (node === expr.symbol("pi")) return ring.of(-1).log().div(i);
    if (node.kind === "sum") return node.args.map(self).reduce((a, b) => a.add(b));
    if (node.kind === "product") return node.args.map(self).reduce((a, b) => a.mul(b));
    if (node.kind === "power") return raise(self(node.args[0]), node.args[1], self);
    if (node.kind === "call" && Object.hasOwn(functions, node.name)) return functions[node.name](self(node.args[0]));
    throw new LimitError(`${"name" in node ? node.name : "a grid value"} cannot be computed to high precision`);
  });
}

/** An odd root of a negative number is the real one. */
function raise(base: Ball, exponent: Expr, enclose: (formula: Expr) => Ball): Ball {
  const { one } = Ball.ring(base.bits);
  const fraction = exponent.kind === "number" ? exponent.value : undefined;
  if (fraction?.isInteger()) {
    const whole = power(one, base, fraction.abs().toNumber());
    return fraction.sign() < 0 ? one.div(whole) : whole;
  }
  if (!fraction || base.re >= 0n || fraction.denominator % 2n === 0n) return base.log().mul(enclose(exponent)).exp();
  const size = raise(base.neg(), exponent, enclose);
  return fraction.numerator % 2n === 0n ? size : size.neg();
}
