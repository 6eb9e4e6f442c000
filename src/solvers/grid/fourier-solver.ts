/** Solves a periodic system with the same weights at all points: the Fourier transform makes it block diagonal. */
import { range } from "../../algebra/combinatorics.js";
import { shapeOf } from "../../codegen/layout.js";
import { InputError } from "../../language/errors.js";
import { Complex } from "../../numerics/complex.js";
import { ComplexLU, complexIdentity } from "../../numerics/complex-matrix.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { FourierTransform } from "../../numerics/fft.js";
import { type LinearSolver, maxNorm } from "../../numerics/vector.js";
import type { WeightOf } from "./matrix-solver.js";
import type { Unknowns } from "./unknowns.js";

/** A mode whose determinant is this small, relative to the weights, is not determined. */
const SINGULAR = 1e-14;
/** The share of the right side that may lie in such modes. */
const INCOMPATIBLE = 1e-6;

/** In a steady problem, the modes that the equations leave free, such as the mean, are set to zero. */
export function fourierSolver(unknowns: Unknowns, weightOf: WeightOf, isSteady: boolean): LinearSolver {
  const width = unknowns.solve.arrays.length;
  const transform = new FourierTransform(shapeOf(unknowns.box));
  const { inverses, free } = invertModes(unknowns, weightOf, transform);
  if (free.length > 0 && !isSteady) throw new SingularMatrixError(free[0]);
  const spectra = range(width).map(() => new Float64Array(2 * transform.size));
  const result = new Float64Array(2 * transform.size);
  return {
    solve(right) {
      for (const [slot, spectrum] of spectra.entries()) {
        spectrum.fill(0);
        for (let point = 0; point < transform.size; point++) spectrum[2 * point] = right[point * width + slot];
        transform.forward(spectrum);
        if (free.length > 0) checkCompatible(spectrum, free);
      }
      for (let row = 0; row < width; row++) {
        result.fill(0);
        for (const [column, spectrum] of spectra.entries())
          addProduct(result, inverses[row * width + column], spectrum);
        transform.inverse(result);
        for (let point = 0; point < transform.size; point++) right[point * width + row] = result[2 * point];
      }
    },
  };
}

/** Each entry of the inverse block, for all modes. The eigenvalues of a circulant are the transform of its first column. */
function invertModes(
  unknowns: Unknowns,
  weightOf: WeightOf,
  transform: FourierTransform,
): { inverses: Float64Array[]; free: number[] } {
  const { arrays, rows } = unknowns.solve;
  const width = arrays.length;
  const blocks = range(width * width).map(() => new Float64Array(2 * transform.size));
  const corner = unknowns.box.map(([first]) => [first, first] as const);
  let scale = 1;
  for (const row of rows) {
    const weights = row.terms.map((_, term) => Number(weightOf(row, term)));
    for (const [term, { array, offsets }] of row.terms.entries()) {
      const [point] = unknowns.pointsOf(
        corner,
        offsets.map((offset) => -offset),
      );
      blocks[arrays.indexOf(row.array) * width + arrays.indexOf(array)][2 * point] += weights[term];
    }
    scale *= Math.max(...weights.map(Math.abs));
  }
  for (const block of blocks) transform.forward(block);
  const free: number[] = [];
  const units = complexIdentity(width);
  for (let mode = 0; mode < transform.size; mode++) {
    const entry = (block: Float64Array): Complex => new Complex(block[2 * mode], block[2 * mode + 1]);
    const factors = new ComplexLU(
      range(width).map((row) => blocks.slice(row * width, (row + 1) * width).map(entry)),
      Number.MIN_VALUE,
    );
    const isFree = !(factors.determinant().abs() > SINGULAR * scale);
    if (isFree) free.push(mode);
    for (const [column, unit] of units.entries()) {
      for (const [row, { re, im }] of factors.solve(unit).entries())
        blocks[row * width + column].set(isFree ? [0, 0] : [re, im], 2 * mode);
    }
  }
  return { inverses: blocks, free };
}

function checkCompatible(spectrum: Float64Array, free: readonly number[]): void {
  const limit = INCOMPATIBLE * maxNorm(spectrum);
  if (free.every((mode) => Math.hypot(spectrum[2 * mode], spectrum[2 * mode + 1]) <= limit)) return;
  throw new InputError(
    "on a periodic grid these equations have no solution",
    undefined,
    "The source must have mean zero. If the problem is not periodic, add a boundary entry.",
  );
}

/** sum ← sum + x·y, for complex entries. */
function addProduct(sum: Float64Array, x: Float64Array, y: Float64Array): void {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += x[k] * y[k] - x[k + 1] * y[k + 1];
    sum[k + 1] += x[k] * y[k + 1] + x[k + 1] * y[k];
  }
}
