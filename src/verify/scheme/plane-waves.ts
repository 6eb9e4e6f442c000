/** The plane waves of a differential equation, in floating point, with its coefficients frozen. */
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { complexValue, type Values } from "../../analysis/fourier/modes.js";
import type { Continuous } from "../../model/continuous.js";
import { continuousSymbol, partial } from "../../model/linearized.js";
import type { Parameters } from "../../model/parameters.js";
import { Complex } from "../../numerics/complex.js";
import { ComplexLU } from "../../numerics/complex-matrix.js";
import { eigenvector } from "../../numerics/eigenvalues.js";
import { rootClusters } from "../../numerics/polynomial-roots.js";

/** The relative rounding error of a coefficient of the determinant. */
const ROUNDING = 1e-13;

/** vector·exp(rate·s + i·k·x), where s is time or, in a steady problem, the first coordinate. */
export interface PlaneWave {
  readonly rate: Complex;
  readonly vector: () => Complex[];
}

/** The waves for the wavenumbers k, one per axis. That along the direction of evolution, if any, is not used. */
export type PlaneWaves = (values: Values, k: readonly number[]) => PlaneWave[];

export function planeWavesOf(
  continuous: Continuous,
  parameters: Pick<Parameters, "constants">,
  along = "t",
): PlaneWaves {
  const variables = [along, ...continuous.axes.map((axis) => (axis === along ? "" : axis))].map(partial);
  const rows = continuousSymbol(continuous, parameters).map((row) => row.map((entry) => entry.collect(variables)));
  const degree = rows.reduce(
    (total, row) => total + Math.max(0, ...row.flat().map(({ exponents }) => exponents[0])),
    0,
  );
  return (values, k) => {
    const weighted = rows.map((row) =>
      row.map((terms) =>
        terms.map(({ exponents: [power, ...inSpace], coefficient }) => ({
          power,
          weight: inSpace.reduce(
            (product, exponent, axis) => product.mul(new Complex(0, k[axis]).pow(exponent)),
            complexValue(coefficient, values),
          ),
        })),
      ),
    );
    const matrixAt = (rate: Complex): Complex[][] =>
      weighted.map((row) =>
        row.map((terms) =>
          terms.reduce((sum, { power, weight }) => sum.add(weight.mul(rate.pow(power))), Complex.zero),
        ),
      );
    const rough = determinantRoots(matrixAt, degree, 1, 0);
    const radius = Math.max(...rough.map((rate) => rate.abs())) || 1;
    const rates = Number.isFinite(radius) ? determinantRoots(matrixAt, degree, radius, ROUNDING) : [];
    return rates.map((rate) => ({ rate, vector: () => eigenvector(matrixAt(rate), Complex.zero) }));
  };
}

/** The distinct roots of a determinant, whose coefficients come from its values on a circle. */
function determinantRoots(
  matrixAt: (z: Complex) => Complex[][],
  degree: number,
  radius: number,
  tolerance: number,
): Complex[] {
  const count = degree + 1;
  const angles = range(count).map((k) => (2 * Math.PI * k) / count);
  const samples = angles.map((angle) => new ComplexLU(matrixAt(Complex.polar(radius, angle))).determinant());
  const coefficients = range(count).map((power) =>
    samples.reduce((sum, sample, k) => sum.add(sample.mul(Complex.polar(1, -power * angles[k]))), Complex.zero),
  );
  const largest = Math.max(...coefficients.map((coefficient) => coefficient.abs()));
  if (!Number.isFinite(largest)) return [];
  const cleaned = coefficients.map((coefficient) =>
    coefficient.abs() < ROUNDING * largest ? Complex.zero : coefficient,
  );
  return rootClusters(cleaned, tolerance).map(({ value }) => value.scale(radius));
}

/** The largest modulus of a rate, over some frozen states. */
export function fastestRate(waves: PlaneWaves, states: readonly Values[], k: readonly number[]): number {
  return Math.max(0, ...states.flatMap((state) => waves(state, k).map(({ rate }) => rate.abs())));
}

/** A sum of every wave for each wave vector, with unequal weights, as a formula per unknown. */
export function superposition(
  { unknowns, axes }: Continuous,
  waves: readonly { readonly k: readonly number[]; readonly wave: PlaneWave; readonly weight?: Complex }[],
  { along, real }: { readonly along: string; readonly real: boolean },
): Map<string, Expr> {
  const times = (factor: number, value: Expr): Expr => expr.product(expr.number(factor), value);
  const terms = waves.map(({ k, wave, weight: given }, index) => {
    const [s, { re, im }] = [expr.symbol(along), wave.rate];
    const phase = expr.sum(times(im, s), ...axes.map((axis, a) => times(axis === along ? 0 : k[a], expr.symbol(axis))));
    const envelope = expr.call("exp", [times(re, s)]);
    const [cosine, sine] = [expr.call("cos", [phase]), expr.call("sin", [phase])];
    const weight = given ?? Complex.polar(1 / (1 + index), index - Math.PI / 2);
    return wave.vector().map((component) => {
      const { re: a, im: b } = component.mul(weight);
      const imaginary = real ? expr.zero : expr.product(expr.symbol("i"), expr.sum(times(a, sine), times(b, cosine)));
      return expr.product(envelope, expr.sum(times(a, cosine), times(-b, sine), imaginary));
    });
  });
  return new Map(unknowns.map((unknown, u) => [unknown, expr.sum(...terms.map((term) => term[u]))]));
}
