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
/** Where every root is lost in rounding, the next circle is this much smaller. */
const SHRINK = 1e-4;
const MOST_CIRCLES = 6;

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
    const rates = determinantRoots(matrixAt, degree, boundOf(weighted));
    return rates.map((rate) => ({ rate, vector: () => eigenvector(matrixAt(rate), Complex.zero) }));
  };
}

/** A size that the rates do not much exceed, from the terms of each equation over its highest one. */
function boundOf(rows: readonly (readonly (readonly { power: number; weight: Complex }[])[])[]): number {
  const bounds = rows.flatMap((row) => {
    const terms = row.flat().filter(({ weight }) => !weight.isZero());
    const highest = Math.max(...terms.map(({ power }) => power));
    const lead = Math.max(...terms.map(({ power, weight }) => (power === highest ? weight.abs() : 0)));
    return terms.map(({ power, weight }) => (power < highest ? (weight.abs() / lead) ** (1 / (highest - power)) : 0));
  });
  return Math.max(...bounds) || 1;
}

/** The distinct roots of a determinant. Its coefficients come from its values on a circle about as large as the roots. */
function determinantRoots(matrixAt: (z: Complex) => Complex[][], degree: number, bound: number): Complex[] {
  const angles = range(degree + 1).map((k) => (2 * Math.PI * k) / (degree + 1));
  const rootsOn = (radius: number): Complex[] => {
    const samples = angles.map((angle) => new ComplexLU(matrixAt(Complex.polar(radius, angle))).determinant());
    const coefficients = range(degree + 1).map((power) =>
      samples.reduce((sum, sample, k) => sum.add(sample.mul(Complex.polar(1, -power * angles[k]))), Complex.zero),
    );
    const largest = Math.max(...coefficients.map((coefficient) => coefficient.abs()));
    if (!Number.isFinite(largest)) return [];
    const cleaned = coefficients.map((each) => (each.abs() < ROUNDING * largest ? Complex.zero : each));
    return rootClusters(cleaned, ROUNDING).map(({ value }) => value.scale(radius));
  };
  for (let radius = bound, attempts = 0; ; attempts++) {
    const roots = rootsOn(radius);
    const size = Math.max(0, ...roots.map((root) => root.abs()));
    if (roots.length === 0 || attempts === MOST_CIRCLES || (size > radius / 3 && size < 3 * radius)) return roots;
    radius = size || radius * SHRINK;
  }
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
