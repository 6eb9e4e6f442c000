/** Complex numbers of about 31 digits, each part an unevaluated sum of two doubles (Dekker). */

import type { FieldElement } from "../algebra/field.js";
import { checkDeadline } from "../algebra/limits.js";
import type { Matrix } from "../algebra/matrix.js";
import { Complex } from "./complex.js";
import { productError, sumError } from "./rounding.js";

/** The class is a `Ring<DoubleDouble>`. The error of an operation is about 2⁻¹⁰⁴ of the size of its operands. */
export class DoubleDouble implements FieldElement<DoubleDouble> {
  static readonly zero: DoubleDouble = new DoubleDouble(0, 0, 0, 0);
  static readonly one: DoubleDouble = new DoubleDouble(1, 0, 0, 0);

  private constructor(
    private readonly re: number,
    private readonly reLow: number,
    private readonly im: number,
    private readonly imLow: number,
  ) {}

  /** Exactly these doubles. */
  static from(re: number, im = 0): DoubleDouble {
    return new DoubleDouble(re, 0, im, 0);
  }

  static of(numerator: bigint | number, denominator: bigint | number = 1): DoubleDouble {
    const [top, bottom] = [numerator, denominator].map((whole) => {
      const high = Number(whole);
      return new DoubleDouble(
        high,
        typeof whole === "bigint" && Number.isFinite(high) ? Number(whole - BigInt(high)) : 0,
        0,
        0,
      );
    });
    return top.div(bottom);
  }

  /** A number whose modulus is 1 to all digits, and whose argument is the angle to those of a double. */
  static turn(angle: number): DoubleDouble {
    const half = DoubleDouble.from(Math.cos(angle / 2), Math.sin(angle / 2));
    return half.div(half.conj());
  }

  /** (a + b + small, c + d + tiny), each part normalised. */
  private static sum(a: number, b: number, small: number, c: number, d: number, tiny: number): DoubleDouble {
    const reLow = sumError(a, b) + small;
    const imLow = sumError(c, d) + tiny;
    const re = a + b + reLow;
    const im = c + d + imLow;
    return new DoubleDouble(re, sumError(a + b, reLow), im, sumError(c + d, imLow));
  }

  add(other: DoubleDouble): DoubleDouble {
    return DoubleDouble.sum(this.re, other.re, this.reLow + other.reLow, this.im, other.im, this.imLow + other.imLow);
  }

  sub(other: DoubleDouble): DoubleDouble {
    return this.add(other.neg());
  }

  neg(): DoubleDouble {
    return new DoubleDouble(-this.re, -this.reLow, -this.im, -this.imLow);
  }

  conj(): DoubleDouble {
    return new DoubleDouble(this.re, this.reLow, -this.im, -this.imLow);
  }

  /** The real and the imaginary part. */
  parts(): [DoubleDouble, DoubleDouble] {
    return [new DoubleDouble(this.re, this.reLow, 0, 0), new DoubleDouble(this.im, this.imLow, 0, 0)];
  }

  mul(other: DoubleDouble): DoubleDouble {
    const { re: a, reLow: aLow, im: b, imLow: bLow } = this;
    const { re: c, reLow: cLow, im: d, imLow: dLow } = other;
    const small = productError(a, c) - productError(b, d) + a * cLow + aLow * c - b * dLow - bLow * d;
    const tiny = productError(a, d) + productError(b, c) + a * dLow + aLow * d + b * cLow + bLow * c;
    return DoubleDouble.sum(a * c, -(b * d), small, a * d, b * c, tiny);
  }

  /** The quotient of the doubles, corrected by that of its remainder. */
  div(other: DoubleDouble): DoubleDouble {
    const roughly = (value: DoubleDouble): DoubleDouble => {
      const { re, im } = value.toComplex().div(other.toComplex());
      return DoubleDouble.from(re, im);
    };
    const first = roughly(this);
    return first.add(roughly(this.sub(first.mul(other))));
  }

  isZero(): boolean {
    return this.re === 0 && this.im === 0;
  }

  toComplex(): Complex {
    return new Complex(this.re, this.im);
  }
}

/** A⁻¹·B by Gauss–Jordan elimination with partial pivoting on rows of unit size; undefined at a zero pivot. */
export function solveDoubleDouble(a: Matrix<DoubleDouble>, b: Matrix<DoubleDouble>): DoubleDouble[][] | undefined {
  checkDeadline();
  const sizeOf = (entry: DoubleDouble): number => entry.toComplex().abs();
  const rows = a.map((row, i) => {
    const scale = DoubleDouble.from(1 / (Math.max(...row.map(sizeOf)) || 1));
    return [...row, ...b[i]].map((entry) => entry.mul(scale));
  });
  for (let k = 0; k < rows.length; k++) {
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (sizeOf(rows[i][k]) > sizeOf(rows[best][k])) best = i;
    if (!(sizeOf(rows[best][k]) > 0)) return undefined;
    const inverse = DoubleDouble.one.div(rows[best][k]);
    [rows[best], rows[k]] = [rows[k], rows[best].map((entry) => entry.mul(inverse))];
    for (const row of rows) {
      if (row === rows[k] || row[k].isZero()) continue;
      const factor = row[k].neg();
      for (let j = k + 1; j < row.length; j++) row[j] = row[j].add(factor.mul(rows[k][j]));
    }
  }
  return rows.map((row) => row.slice(rows.length));
}
