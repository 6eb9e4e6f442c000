import { factor } from "./factor.js";
import { checkDeadline } from "./limits.js";
import type { Dense } from "./modular.js";
import { Polynomial } from "./polynomial.js";
import { Rational } from "./rational.js";
import { RationalFunction } from "./rational-function.js";
import { type Isolation, isolateRoots, rootBound, signAt } from "./real-roots.js";
import { nthRoot } from "./roots.js";

const HALF = Rational.of(1, 2);

/** A real algebraic number: its minimal polynomial, and an isolating interval that narrows as comparisons need it. */
export class RealAlgebraic {
  private constructor(
    /** Ascending coprime integers, the last one positive. */
    readonly minimalPolynomial: Dense,
    private interval: Isolation,
  ) {}

  static of(value: Rational): RealAlgebraic {
    return new RealAlgebraic([-value.numerator, value.denominator], { low: value, high: value });
  }

  /** The distinct real roots of nonzero polynomials, each in one variable, in ascending order. */
  static roots(...polynomials: Polynomial[]): RealAlgebraic[] {
    const irreducible = new Map<string, Dense>();
    for (const { factor: part } of polynomials.flatMap((polynomial) => factor(polynomial).factors)) {
      const dense = part.integerCoefficients();
      irreducible.set(dense.join(), dense);
    }
    const roots = [...irreducible.values()].flatMap((dense) =>
      dense.length === 2
        ? [RealAlgebraic.of(Rational.of(-dense[0], dense[1]))]
        : isolateRoots(dense).map((interval) => new RealAlgebraic(dense, interval)),
    );
    return roots.sort((a, b) => a.compare(b));
  }

  /** A simple fraction strictly between a < b. An absent end is unbounded. */
  static between(a: RealAlgebraic | undefined, b: RealAlgebraic | undefined): Rational {
    if (!a) return b ? Rational.of(b.interval.low.ceil() - 1n) : Rational.zero;
    if (!b) return Rational.of(a.interval.high.floor() + 1n);
    while (a.interval.high.compare(b.interval.low) >= 0) for (const end of [a, b]) end.bisect();
    return Rational.simplestBetween(a.interval.high, b.interval.low);
  }

  get degree(): number {
    return this.minimalPolynomial.length - 1;
  }

  toRational(): Rational | undefined {
    return this.degree === 1 ? this.interval.low : undefined;
  }

  /** Rational bounds at most `width` apart. */
  bounds(width: Rational): Isolation {
    while (this.interval.high.sub(this.interval.low).compare(width) > 0) this.bisect();
    return this.interval;
  }

  sign(): number {
    return this.compare(RealAlgebraic.of(Rational.zero));
  }

  compare(other: RealAlgebraic): number {
    if (this.degree === 1 && other.degree === 1) return this.interval.low.compare(other.interval.low);
    const [own, others] = [this.minimalPolynomial, other.minimalPolynomial];
    const conjugates = own.length === others.length && own.every((value, k) => value === others[k]);
    for (;;) {
      const [a, b] = [this.interval, other.interval];
      if (a.high.compare(b.low) <= 0) return -1;
      if (b.high.compare(a.low) <= 0) return 1;
      const low = a.low.compare(b.low) > 0 ? a.low : b.low;
      const high = a.high.compare(b.high) < 0 ? a.high : b.high;
      if (conjugates && signAt(own, low) !== signAt(own, high)) return 0;
      this.bisect();
      other.bisect();
    }
  }

  /** The sign of a polynomial in one variable at this number. */
  signOf(polynomial: Polynomial): number {
    const dense = polynomial.integerCoefficients();
    if (this.degree > 1 && !polynomial.isConstant()) {
      if (polynomial.tryDiv(Polynomial.fromIntegers(polynomial.variables[0], this.minimalPolynomial))) return 0;
      while (rootBound(dense, this.interval) > 0) this.bisect();
    }
    return signAt(dense, this.middle());
  }

  toNumber(): number {
    const precision = Rational.of(2).pow(-60);
    while (this.interval.high.sub(this.interval.low).compare(this.middle().abs().mul(precision)) > 0) this.bisect();
    return this.middle().toNumber();
  }

  /** The number in radicals, where its minimal polynomial is linear or quadratic in a power of the variable. */
  toRadicals(): RationalFunction | undefined {
    const coefficients = this.minimalPolynomial;
    const stride = [this.degree, this.degree / 2].find(
      (step) => Number.isInteger(step) && coefficients.every((value, k) => k % step === 0 || value === 0n),
    );
    if (stride === undefined) return undefined;
    const [c, b, a] = [0, stride, 2 * stride].map((k) => coefficients[k]);
    let power = RationalFunction.of(-c, b === 0n ? 1n : b);
    if (a !== undefined) {
      const side = this.signOf(Polynomial.variable("x", stride).add(Polynomial.of(b, 2n * a)));
      const offset = nthRoot(RationalFunction.of(b * b - 4n * a * c), 2).scale(Rational.of(side, 2n * a));
      power = offset.sub(RationalFunction.of(b, 2n * a));
    }
    const root = nthRoot(power, stride);
    return stride % 2 === 0 && this.sign() < 0 ? root.neg() : root;
  }

  private middle(): Rational {
    return this.interval.low.add(this.interval.high).mul(HALF);
  }

  private bisect(): void {
    checkDeadline();
    const { low, high } = this.interval;
    const middle = this.middle();
    const below = signAt(this.minimalPolynomial, low) === signAt(this.minimalPolynomial, middle);
    this.interval = below ? { low: middle, high } : { low, high: middle };
  }
}
