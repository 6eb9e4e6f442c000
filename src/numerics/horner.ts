import { Complex } from "./complex.js";
import { productError, sumError } from "./rounding.js";

/** p(z) and p′(z). */
export interface ValueAndSlope {
  readonly value: Complex;
  readonly slope: Complex;
}

/** Horner's rule for p(z) = Σ coefficients[k]·z^k and its derivative. */
export function horner(coefficients: readonly Complex[], z: Complex): ValueAndSlope {
  let value = Complex.zero;
  let slope = Complex.zero;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    slope = slope.mul(z).add(value);
    value = value.mul(z).add(coefficients[k]);
  }
  return { value, slope };
}

/** Horner's rule with every rounding error carried along, as if in twice the precision (Graillat and Ménissier-Morain). */
export function compensatedHorner(coefficients: readonly Complex[], z: Complex): ValueAndSlope {
  let value: Compensated = { rounded: Complex.zero, error: Complex.zero };
  let slope = value;
  for (let k = coefficients.length - 1; k >= 0; k--) {
    slope = multiplyAdd(slope, z, value);
    value = multiplyAdd(value, z, { rounded: coefficients[k], error: Complex.zero });
  }
  return { value: value.rounded.add(value.error), slope: slope.rounded.add(slope.error) };
}

/** The number rounded + error. */
interface Compensated {
  readonly rounded: Complex;
  readonly error: Complex;
}

/** a·z + b. */
function multiplyAdd(a: Compensated, z: Complex, b: Compensated): Compensated {
  const { re, im } = a.rounded;
  const fresh = new Complex(
    roundingError(re, z.re, -im, z.im, b.rounded.re),
    roundingError(re, z.im, im, z.re, b.rounded.im),
  );
  return { rounded: a.rounded.mul(z).add(b.rounded), error: a.error.mul(z).add(b.error).add(fresh) };
}

/** What floating point loses in (a·b + c·d) + e. */
function roundingError(a: number, b: number, c: number, d: number, e: number): number {
  return productError(a, b) + productError(c, d) + sumError(a * b, c * d) + sumError(a * b + c * d, e);
}
