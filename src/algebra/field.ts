/** What generic algorithms need from a value: the ring operations, as methods. */
export interface RingElement<T> {
  add(other: T): T;
  sub(other: T): T;
  mul(other: T): T;
  neg(): T;
  isZero(): boolean;
}

/** A ring element with division. In a ring that is no field, `div` is exact division. */
export interface FieldElement<T> extends RingElement<T> {
  div(other: T): T;
}

/** The constants of a ring. The classes `Rational`, `Polynomial` and `RationalFunction` are rings as they stand. */
export interface Ring<T> {
  readonly zero: T;
  readonly one: T;
  /** The image of the fraction numerator / denominator. */
  of(numerator: bigint | number, denominator?: bigint | number): T;
}

/** A divisor is exactly zero. Readers of user input turn this into a located error. */
export class DivisionByZeroError extends RangeError {
  constructor() {
    super("division by zero");
  }
}

export function sum<T extends RingElement<T>>(ring: Ring<T>, terms: Iterable<T>): T {
  let total = ring.zero;
  for (const term of terms) total = total.add(term);
  return total;
}

export function product<T extends RingElement<T>>(ring: Ring<T>, factors: Iterable<T>): T {
  let total = ring.one;
  for (const factor of factors) total = total.mul(factor);
  return total;
}

/** base^exponent for a whole exponent ≥ 0, by repeated squaring. */
export function power<T extends { mul(other: T): T }>(one: T, base: T, exponent: number): T {
  let result = one;
  let square = base;
  for (let rest = exponent; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result = result === one ? square : result.mul(square);
    if (rest > 1) square = square.mul(square);
  }
  return result;
}
