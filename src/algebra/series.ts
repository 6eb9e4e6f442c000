import { range } from "./combinatorics.js";
import type { FieldElement, Ring } from "./field.js";
import { checkDeadline } from "./limits.js";
import type { Rational } from "./rational.js";

/** A ring that may know a faster way to add many products. */
export type SeriesRing<T> = Ring<T> & { sumOfProducts?(pairs: readonly (readonly [T, T])[]): T };

/**
 * A power series in one variable, known up to but not including the power `length`. A series in several variables is
 * a series in their common scale whose coefficients are homogeneous polynomials.
 */
export class Series<T extends FieldElement<T>> {
  constructor(
    readonly ring: SeriesRing<T>,
    readonly coefficients: readonly T[],
  ) {}

  /** The series with these leading coefficients, cut or filled with zeros to `length`. */
  static of<T extends FieldElement<T>>(ring: SeriesRing<T>, leading: readonly T[], length: number): Series<T> {
    return new Series(
      ring,
      range(length).map((k) => leading[k] ?? ring.zero),
    );
  }

  /** Series of one length as a ring, so that polynomials and matrices can be evaluated on them. */
  static ring<T extends FieldElement<T>>(ring: SeriesRing<T>, length: number): Ring<Series<T>> {
    const of = (top: bigint | number, bottom?: bigint | number): Series<T> =>
      Series.of(ring, [ring.of(top, bottom)], length);
    return { zero: of(0), one: of(1), of };
  }

  get length(): number {
    return this.coefficients.length;
  }

  isZero(): boolean {
    return this.valuation() === this.length;
  }

  /** The power of the first nonzero term; `length` if there is none. */
  valuation(): number {
    const first = this.coefficients.findIndex((coefficient) => !coefficient.isZero());
    return first < 0 ? this.length : first;
  }

  map(change: (coefficient: T, power: number) => T): Series<T> {
    return new Series(this.ring, this.coefficients.map(change));
  }

  /** Cut, or filled with zeros. */
  resize(length: number): Series<T> {
    return Series.of(this.ring, this.coefficients, length);
  }

  /** Times the variable to a power; a negative power drops the leading terms. */
  shift(power: number): Series<T> {
    return this.build(this.length + power, (k) => this.coefficients[k - power] ?? this.ring.zero);
  }

  add(other: Series<T>): Series<T> {
    return this.build(Math.min(this.length, other.length), (k) => this.coefficients[k].add(other.coefficients[k]));
  }

  sub(other: Series<T>): Series<T> {
    return this.add(other.neg());
  }

  neg(): Series<T> {
    return this.map((coefficient) => coefficient.neg());
  }

  scale(factor: T): Series<T> {
    return this.map((coefficient) => coefficient.mul(factor));
  }

  mul(other: Series<T>): Series<T> {
    const length = Math.min(this.length, other.length);
    return this.build(length, (k) => this.convolve(this.coefficients, other.coefficients, k));
  }

  /** The quotient. Leading zeros of the divisor cancel against this series, which shortens the result. */
  div(other: Series<T>): Series<T> {
    const zeros = other.valuation();
    if (zeros === other.length || zeros > this.valuation()) throw new RangeError("the quotient is not a power series");
    const [top, bottom] = [this.coefficients.slice(zeros), other.coefficients.slice(zeros)];
    const length = Math.min(top.length, bottom.length);
    return this.build(length, (k, known) => top[k].sub(this.convolve(known, bottom, k)).div(bottom[0]));
  }

  derivative(): Series<T> {
    return this.map((coefficient, k) => coefficient.mul(this.ring.of(k))).shift(-1);
  }

  /** The integral from 0. */
  integral(): Series<T> {
    return this.map((coefficient, k) => coefficient.mul(this.ring.of(1, k + 1))).shift(1);
  }

  /** log(f / f(0)) = ∫ f′/f. */
  log(): Series<T> {
    return this.length <= 1 ? this.map(() => this.ring.zero) : this.derivative().div(this).integral();
  }

  /** exp(f − f(0)), from y′ = f′·y. */
  exp(): Series<T> {
    const slope = this.derivative().coefficients;
    return this.build(this.length, (k, known) =>
      k === 0 ? this.ring.one : this.convolve(known, slope, k - 1).mul(this.ring.of(1, k)),
    );
  }

  /** (f / f(0))^exponent. */
  pow(exponent: Rational): Series<T> {
    return this.log().scale(this.ring.of(exponent.numerator, exponent.denominator)).exp();
  }

  /** f(inner), for inner(0) = 0. */
  compose(inner: Series<T>): Series<T> {
    const length = Math.min(this.length, inner.length);
    const constant = (value: T): Series<T> => Series.of(this.ring, [value], length);
    return this.coefficients.reduceRight(
      (total, value) => total.mul(inner).add(constant(value)),
      constant(this.ring.zero),
    );
  }

  /** The inverse function, for f(0) = 0 ≠ f′(0). By Lagrange's formula its k-th coefficient is [s^(k−1)] (s/f)^k / k. */
  revert(): Series<T> {
    const one = Series.of(this.ring, [this.ring.one], this.length);
    const ratio = one.div(this.shift(-1));
    let power = one;
    return this.build(this.length, (k) => {
      if (k === 0) return this.ring.zero;
      power = power.mul(ratio);
      return power.coefficients[k - 1].mul(this.ring.of(1, k));
    });
  }

  private build(length: number, next: (power: number, known: readonly T[]) => T): Series<T> {
    checkDeadline();
    const known: T[] = [];
    for (let k = 0; k < length; k++) known.push(next(k, known));
    return new Series(this.ring, known);
  }

  /** Σ a[j]·b[k − j] over the entries that a has. */
  private convolve(a: readonly T[], b: readonly T[], k: number): T {
    checkDeadline();
    const pairs: [T, T][] = [];
    for (let j = Math.min(k, a.length - 1); j >= 0; j--) {
      if (!a[j].isZero() && !b[k - j].isZero()) pairs.push([a[j], b[k - j]]);
    }
    if (pairs.length > 1 && this.ring.sumOfProducts) return this.ring.sumOfProducts(pairs);
    return pairs.reduce((total, [left, right]) => total.add(left.mul(right)), this.ring.zero);
  }
}

/**
 * The root y of Σ polynomial[k]·y^k = 0 that starts from the simple root `start` of the constant terms,
 * by Newton's iteration, which doubles the number of right terms at each step.
 */
export function liftRoot<T extends FieldElement<T>>(polynomial: readonly Series<T>[], start: T): Series<T> {
  const { ring, length } = polynomial[0];
  if (polynomial.length === 2) return polynomial[0].neg().div(polynomial[1]);
  const slope = polynomial.slice(1).map((coefficient, k) => coefficient.scale(ring.of(k + 1)));
  const at = (coefficients: readonly Series<T>[], y: Series<T>): Series<T> =>
    coefficients.reduceRight((total, coefficient) => total.mul(y).add(coefficient));
  let root = Series.of(ring, [start], 1);
  while (root.length < length) {
    const known = root.length;
    const longer = root.resize(Math.min(2 * known, length));
    root = longer.sub(at(polynomial, longer).shift(-known).div(at(slope, root)).shift(known));
  }
  return root;
}
