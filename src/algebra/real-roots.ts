/** Real roots of integer polynomials in one variable, by Descartes' rule of signs. Coefficients are ascending. */
import { bitLength, sign } from "./integer.js";
import { checkDeadline } from "./limits.js";
import type { Dense } from "./modular.js";
import { Rational } from "./rational.js";

/** An open interval that holds exactly one root, or the root itself if the ends are equal. */
export interface Isolation {
  readonly low: Rational;
  readonly high: Rational;
}

export function signAt(polynomial: Dense, point: Rational): number {
  let value = 0n;
  let scale = 1n;
  for (let k = polynomial.length - 1; k >= 0; k--, scale *= point.denominator) {
    value = value * point.numerator + polynomial[k] * scale;
  }
  return sign(value);
}

/** p(x + shift). */
function translate(polynomial: Dense, shift: bigint): bigint[] {
  const moved = [...polynomial];
  for (let done = 0; done < moved.length - 1; done++) {
    for (let k = moved.length - 2; k >= done; k--) moved[k] += shift === 1n ? moved[k + 1] : shift * moved[k + 1];
  }
  return moved;
}

/** A positive multiple of p(low + (high − low)·x), whose roots in (0, 1) are those of p in (low, high). */
function ontoUnitInterval(polynomial: Dense, { low, high }: Isolation): Dense {
  const denominator = low.denominator * high.denominator;
  const start = low.numerator * high.denominator;
  const width = high.numerator * low.denominator - start;
  const scaled = polynomial.map((value, k) => value * denominator ** BigInt(polynomial.length - 1 - k));
  return translate(scaled, start).map((value, k) => value * width ** BigInt(k));
}

/** Descartes' bound on the number of roots in (0, 1). It is exact when it is 0 or 1. */
function unitBound(polynomial: Dense): number {
  const signs = translate(polynomial.toReversed(), 1n)
    .map(sign)
    .filter((value) => value !== 0);
  return signs.filter((value, k) => k > 0 && value !== signs[k - 1]).length;
}

/** An upper bound on the number of roots in an open interval. */
export function rootBound(polynomial: Dense, interval: Isolation): number {
  return unitBound(ontoUnitInterval(polynomial, interval));
}

/** Isolates the roots of a square-free polynomial in an open interval, or all of them, in ascending order. */
export function isolateRoots(polynomial: Dense, within: Isolation = enclosure(polynomial)): Isolation[] {
  const found: Isolation[] = [];
  const search = (unit: Dense, low: Rational, high: Rational): void => {
    checkDeadline();
    const bound = unitBound(unit);
    if (bound === 0) return;
    const endIsRoot = unit[0] === 0n || unit.reduce((a, b) => a + b) === 0n;
    if (bound === 1 && !endIsRoot) {
      found.push({ low, high });
      return;
    }
    const middle = low.add(high).mul(Rational.of(1, 2));
    const left = unit.map((value, k) => value << BigInt(unit.length - 1 - k));
    const right = translate(left, 1n);
    search(left, low, middle);
    if (right[0] === 0n) found.push({ low: middle, high: middle });
    search(right, middle, high);
  };
  if (polynomial.length > 1) search(ontoUnitInterval(polynomial, within), within.low, within.high);
  return found;
}

/** An interval that holds every root: Fujiwara's bound, rounded up to a power of two. */
function enclosure(polynomial: Dense): Isolation {
  const degree = polynomial.length - 1;
  const leadBits = bitLength(polynomial[degree] ?? 0n);
  const sizes = polynomial.slice(0, -1).map((value, k) => Math.ceil((bitLength(value) - leadBits + 1) / (degree - k)));
  const high = Rational.of(2).pow(2 + Math.max(0, ...sizes));
  return { low: high.neg(), high };
}
