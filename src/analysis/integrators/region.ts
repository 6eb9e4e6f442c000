/** The stability region in floating point: its growth factor, the angle α of A(α)-stability, and its extent. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import type { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { Complex } from "../../numerics/complex.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";
import { minimizeScalar } from "../../numerics/scalar.js";
import { GROWTH, Z } from "./stability-polynomial.js";

const LOCUS_SAMPLES = 720;
/** Nearer to the origin than this, the direction of a point of the locus is lost in rounding. */
const NEAR_ORIGIN = 1e-6;

function valueAt(coefficients: readonly Complex[], at: Complex): Complex {
  return coefficients.reduceRight((total, value) => total.mul(at).add(value), Complex.zero);
}

export class StabilityRegion {
  /** Entry [l][j] multiplies g^l·z^j. */
  private readonly rows: Complex[][];

  constructor(phi: Polynomial) {
    const scale = phi
      .coefficientsIn(GROWTH)
      .at(-1)
      ?.coefficientsIn(Z)
      .find((value) => !value.isZero());
    this.rows = phi.coefficientsIn(GROWTH).map((row) => {
      const coefficients = row.coefficientsIn(Z).map((value) => toNumber(RationalFunction.from(value, scale)));
      return range(phi.degree(Z) + 1).map((j) => new Complex(coefficients[j] ?? 0, 0));
    });
  }

  /** The roots g at z, largest first. */
  roots(z: Complex): Complex[] {
    const coefficients = this.rows.map((row) => valueAt(row, z));
    if (coefficients[coefficients.length - 1].isZero()) return [new Complex(Number.POSITIVE_INFINITY, 0)];
    return coefficients.length === 2 ? [coefficients[0].div(coefficients[1]).neg()] : polynomialRoots(coefficients);
  }

  growth(z: Complex): number {
    return this.roots(z)[0].abs();
  }

  /** The points z at which e^(i·angle) is a root. The boundary of the region lies among them. */
  locusAt(angle: number): Complex[] {
    const g = Complex.polar(1, angle);
    return polynomialRoots(
      this.rows[0].map((_, j) =>
        valueAt(
          this.rows.map((row) => row[j]),
          g,
        ),
      ),
    ).filter((z) => z.isFinite());
  }

  /** The upper half of the locus, or its mirror image. */
  locus(): Complex[] {
    return range(LOCUS_SAMPLES).flatMap((k) => this.locusAt((Math.PI * (k + 0.5)) / LOCUS_SAMPLES));
  }

  /** In degrees: the least angle between the locus and the negative real axis, which must be stable throughout. */
  wedgeAngle(): number {
    const angleAt = (angle: number): number =>
      Math.min(
        Math.PI / 2,
        ...this.locusAt(angle)
          .filter((z) => z.abs() > NEAR_ORIGIN)
          .map((z) => Math.abs(z.neg().arg())),
      );
    const step = Math.PI / LOCUS_SAMPLES;
    const angles = range(LOCUS_SAMPLES).map((k) => angleAt((k + 0.5) * step));
    const best = angles.indexOf(Math.min(...angles));
    const { value } = minimizeScalar(
      angleAt,
      Math.max(1e-4, best - 0.5) * step,
      Math.min(LOCUS_SAMPLES - 1e-4, best + 1.5) * step,
    );
    return (180 / Math.PI) * Math.min(value, angles[best]);
  }
}
