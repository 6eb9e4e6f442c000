/** The second half of the root condition at one wavenumber: roots on the circle must not grow like a power of n. */
import type { AlgebraicPoint } from "../../algebra/cad/point.js";
import { range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { determinant, type Matrix, mapMatrix } from "../../algebra/matrix.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { conjugate } from "../../algebra/radicals.js";
import type { RealAlgebraic } from "../../algebra/real-algebraic.js";
import type { Axis } from "../../model/jets.js";
import { type FourierSymbol, ROOT, shiftVariable } from "../fourier/symbol.js";
import { inTangent, onDisc, reversed, tangentVariable } from "./schur-cohn.js";

/** tan(kh/2) along each axis; undefined stands for kh = π. */
export type Wave = readonly (RealAlgebraic | undefined)[];

export function wavenumbersOf(wave: Wave): number[] {
  return wave.map((tangent) => (tangent ? 2 * Math.atan(tangent.toNumber()) : Math.PI));
}

/** The entries of a matrix, each with one column and one row struck out, as determinants. */
export function firstMinors(matrix: Matrix<Polynomial>): Polynomial[] {
  const without = <T>(list: readonly T[], place: number): T[] => list.filter((_, k) => k !== place);
  return mapMatrix(matrix, (_, i, j) =>
    determinant(
      Polynomial,
      without(matrix, i).map((row) => without(row, j)),
    ),
  ).flat();
}

/** Polynomials in the root whose coefficients are exact complex numbers: those of a symbol at one mode. */
export class ModeAlgebra {
  private readonly point: AlgebraicPoint;

  constructor(
    private readonly symbol: Pick<FourierSymbol, "axes" | "time">,
    parameters: AlgebraicPoint,
    private readonly wave: Wave,
  ) {
    this.point = symbol.axes.reduce((point, axis, k) => {
      const tangent = wave[k];
      return tangent ? point.with(tangentVariable(axis), tangent) : point;
    }, parameters);
  }

  /** Polynomials in the shifts at this mode, all times one nonzero number. */
  evaluate(polynomials: readonly Polynomial[]): Polynomial[] {
    const along = (list: Polynomial[], axis: Axis, k: number): Polynomial[] => {
      const degree = Math.max(0, ...list.map((each) => each.degree(shiftVariable(axis))));
      return list.map((each) =>
        this.wave[k]
          ? this.point.reduce(inTangent(each, axis, degree))
          : each.at(shiftVariable(axis), Polynomial.of(-1)),
      );
    };
    const given = polynomials.map((each) => this.point.reduce(each));
    return this.symbol.axes.reduce(along, given).map((each) => this.trimmed(each));
  }

  /** Whether a root on the circle has a multiplicity above `allowed`. No root may lie outside it. */
  exceeds(polynomial: Polynomial, allowed: number): boolean {
    const derivatives = [polynomial];
    for (const k of range(allowed)) derivatives.push(derivatives[k].derivative(ROOT));
    const repeated = onDisc(this.gcd(derivatives), this.symbol.time);
    return this.gcd([repeated, reversed(conjugate(repeated), ROOT)]).has(ROOT);
  }

  /**
   * det / gcd(first minors), in which each root has the size of its largest Jordan block as its multiplicity.
   * Undefined if the matrix is singular for every root.
   */
  minimalPolynomial(matrix: Matrix<Polynomial>): Polynomial | undefined {
    const here = matrix.map((row) => this.evaluate(row));
    const full = this.trimmed(determinant(Polynomial, here));
    return full.isZero() ? undefined : this.divide(full, this.gcd(firstMinors(here))).quotient;
  }

  private trimmed(polynomial: Polynomial): Polynomial {
    const list = this.point.reduce(polynomial).coefficientsIn(ROOT);
    while (list.length > 0 && this.point.annuls(list[list.length - 1])) list.pop();
    return Polynomial.fromCoefficients(ROOT, list);
  }

  /** Up to a nonzero number. */
  private divide(dividend: Polynomial, divisor: Polynomial): { quotient: Polynomial; remainder: Polynomial } {
    const leading = (each: Polynomial): Polynomial => each.coefficientsIn(ROOT)[each.degree(ROOT)];
    let [quotient, remainder] = [Polynomial.zero, dividend];
    while (remainder.degree(ROOT) >= divisor.degree(ROOT)) {
      checkDeadline();
      const term = leading(remainder).mul(Polynomial.variable(ROOT, remainder.degree(ROOT) - divisor.degree(ROOT)));
      quotient = this.point.reduce(quotient.mul(leading(divisor)).add(term));
      remainder = this.trimmed(remainder.mul(leading(divisor)).sub(term.mul(divisor)));
    }
    return { quotient, remainder };
  }

  private gcd(polynomials: readonly Polynomial[]): Polynomial {
    let common = Polynomial.zero;
    for (const polynomial of polynomials) {
      let rest = this.trimmed(polynomial).primitive();
      while (!rest.isZero()) [common, rest] = [rest, this.divide(common, rest).remainder.primitive()];
      if (common.degree(ROOT) === 0) break;
    }
    return common;
  }
}
