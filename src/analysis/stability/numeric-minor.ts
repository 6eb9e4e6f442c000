/** A Schur–Cohn minor in floating point. */
import { toNumber } from "../../algebra/evaluate.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Axis } from "../../model/jets.js";
import type { Values } from "../fourier/modes.js";
import { type Trigonometric, tangentVariable } from "./schur-cohn.js";
import { searchPlan, type WaveFunction } from "./wave-search.js";

/** A minor at given parameter values. In powers of tan(kh/2) it suffers no cancellation at long waves. */
export interface NumericMinor {
  readonly absolute: WaveFunction;
  /** The value over the sum of the sizes of its terms. It lies in [−1, 1] and does not tend to 0 with kh. */
  readonly relative: WaveFunction;
  /** It is zero at every wavenumber, to rounding. */
  readonly vanishes: boolean;
}

/** A relative value above minus this is taken for zero. */
export const ROUNDING = 1e-13;

export function numericMinor(minor: Trigonometric, axes: readonly Axis[]): (values: Values) => NumericMinor {
  const tangents = axes.map(tangentVariable);
  const groups = minor.polynomial.scale(minor.polynomial.content().abs().inverse()).collect(tangents);
  const names = minor.polynomial.variables.filter((name) => !tangents.includes(name));
  const terms = groups.map(({ coefficient }) =>
    coefficient.terms().map((term) => ({
      number: term.coefficient.toNumber(),
      exponents: names.map((name) => term.powers.get(name) ?? 0),
    })),
  );
  const lengths = names.map((name) => minor.polynomial.degree(name) + 1);
  const count = groups.length;
  const fillBasis = basisOf(
    groups.map(({ exponents }) => exponents),
    minor.degrees,
  );
  const { points } = searchPlan(axes.length);
  const [scratch, tabulated] = [new Float64Array(count), new Float64Array(count * points.length)];
  for (const [point, kh] of points.entries()) fillBasis(kh, tabulated.subarray(point * count));
  return (values) => {
    const powers = names.map((name, v) => {
      const value = values.get(name) ?? toNumber(RationalFunction.variable(name), values);
      return Array.from({ length: lengths[v] }, (_, k) => value ** k);
    });
    const [weights, sizes] = [new Float64Array(count), new Float64Array(count)];
    for (const [k, list] of terms.entries()) {
      for (const { number, exponents } of list) {
        let term = number;
        for (let v = 0; v < powers.length; v++) term *= powers[v][exponents[v]];
        weights[k] += term;
        sizes[k] += Math.abs(term);
      }
    }
    const measure = (relative: boolean): WaveFunction => ({
      at: (kh) => weightedSum(weights, sizes, fillBasis(kh, scratch), 0, relative),
      atPoint: (point) => weightedSum(weights, sizes, tabulated, point * count, relative),
    });
    const vanishes = weights.every((weight, k) => Math.abs(weight) <= ROUNDING * sizes[k]);
    return { absolute: measure(false), relative: measure(true), vanishes };
  };
}

function weightedSum(
  weights: Float64Array,
  sizes: Float64Array,
  basis: Float64Array,
  start: number,
  relative: boolean,
): number {
  let value = 0;
  let size = 0;
  for (let k = 0; k < weights.length; k++) {
    value += weights[k] * basis[start + k];
    size += sizes[k] * Math.abs(basis[start + k]);
  }
  return relative && size > 0 ? value / size : value;
}

/** For each list of exponents m, the product over the axes of sin^m(kh/2)·cos^(2·degree − m)(kh/2). */
function basisOf(
  exponents: readonly (readonly number[])[],
  degrees: readonly number[],
): (kh: ArrayLike<number>, into: Float64Array) => Float64Array {
  const columns = degrees.map((_, axis) => Int32Array.from(exponents, (row) => row[axis]));
  const tables = degrees.map((degree) => new Float64Array(2 * degree + 1));
  return (kh, into) => {
    into.fill(1, 0, exponents.length);
    for (let axis = 0; axis < tables.length; axis++) {
      const table = tables[axis];
      const column = columns[axis];
      const sine = Math.sin(kh[axis] / 2);
      const cosine = Math.cos(kh[axis] / 2);
      for (let k = 0, power = 1; k < table.length; k++, power *= sine) table[k] = power;
      for (let k = table.length - 1, power = 1; k >= 0; k--, power *= cosine) table[k] *= power;
      for (let k = 0; k < column.length; k++) into[k] *= table[column[k]];
    }
    return into;
  };
}
