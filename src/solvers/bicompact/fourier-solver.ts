/** A direct solver on a uniform periodic mesh: a Fourier transform leaves a 2 × 2 pencil (M, K) per axis and wavenumber. */
import { range } from "../../algebra/combinatorics.js";
import type { CellKind } from "../../analysis/bicompact/cells.js";
import { placesIn } from "../../analysis/bicompact/symbol.js";
import { sizeOf } from "../../codegen/layout.js";
import { Complex } from "../../numerics/complex.js";
import {
  type ComplexMatrix,
  complexAddMultiple,
  complexIdentity,
  complexNorm,
  complexProduct,
  complexSolve,
} from "../../numerics/complex-matrix.js";
import { eigenvalues } from "../../numerics/eigenvalues.js";
import { FourierTransform } from "../../numerics/fft.js";
import { lineOperator } from "./line-operator.js";
import { lineStarts, strideOf } from "./mesh.js";

/** An axis whose last 2·N slots hold the unknowns, and the equations, of its N cells. K = Σ coefficients[m]·∂ᵐ. */
export interface PeriodicAxis {
  readonly widths: Float64Array;
  readonly coefficients: readonly number[];
}

const ROUNDING = 1e-11;

export class FourierSolver {
  private readonly axes: readonly (AxisModes | undefined)[];
  private readonly waves: Float64Array;
  /** For each of three axes, the complex diagonals of M and of K by slot. */
  private readonly diagonals: readonly (readonly [mass: Float64Array, stiffness: Float64Array])[];

  /** Nothing is coupled along an axis that is undefined. */
  constructor(kind: CellKind, shape: readonly number[], axes: readonly (PeriodicAxis | undefined)[]) {
    this.axes = axes.map((axis, k) => axis && new AxisModes(kind, shape, k, axis));
    this.waves = new Float64Array(2 * sizeOf(shape));
    this.diagonals = range(3).map((k) => {
      const ones = new Float64Array(2 * (shape[k] ?? 1)).map((_, i) => 1 - (i % 2));
      return [this.axes[k]?.mass ?? ones, this.axes[k]?.stiffness ?? new Float64Array(ones.length)];
    });
  }

  /** right ← (mass·𝓜 + weight·𝓚)⁻¹·right, with no part in the modes that both annihilate. */
  solve(mass: number, weight: number, right: Float64Array): void {
    const { waves, axes } = this;
    for (let i = 0; i < right.length; i++) {
      waves[2 * i] = right[i];
      waves[2 * i + 1] = 0;
    }
    for (const axis of axes) axis?.toModes(waves);
    this.divide(mass, weight);
    for (const axis of axes) axis?.fromModes(waves);
    for (let i = 0; i < right.length; i++) right[i] = waves[2 * i];
  }

  /** The symbol is m_x·p + k_x·q, with q = weight·m_y·m_z and p = mass·m_y·m_z + weight·(k_y·m_z + m_y·k_z). */
  private divide(mass: number, weight: number): void {
    const { waves } = this;
    const [[mx, kx], [my, ky], [mz, kz]] = this.diagonals;
    for (let z = 0, at = 0; z < mz.length; z += 2) {
      for (let y = 0; y < my.length; y += 2) {
        const bothRe = productRe(my, y, mz, z);
        const bothIm = productIm(my, y, mz, z);
        const pRe = mass * bothRe + weight * (productRe(ky, y, mz, z) + productRe(my, y, kz, z));
        const pIm = mass * bothIm + weight * (productIm(ky, y, mz, z) + productIm(my, y, kz, z));
        for (let x = 0; x < mx.length; x += 2, at += 2) {
          const re = mx[x] * pRe - mx[x + 1] * pIm + weight * (kx[x] * bothRe - kx[x + 1] * bothIm);
          const im = mx[x] * pIm + mx[x + 1] * pRe + weight * (kx[x] * bothIm + kx[x + 1] * bothRe);
          const scale = re === 0 && im === 0 ? 0 : 1 / (re * re + im * im);
          const real = (waves[at] * re + waves[at + 1] * im) * scale;
          waves[at + 1] = (waves[at + 1] * re - waves[at] * im) * scale;
          waves[at] = real;
        }
      }
    }
  }
}

function productRe(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] - a[i + 1] * b[j + 1];
}

function productIm(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j + 1] + a[i + 1] * b[j];
}

/** The transforms along one axis that make M and K diagonal. */
class AxisModes {
  readonly mass: Float64Array;
  readonly stiffness: Float64Array;
  /** W and V of each wavenumber, as eight numbers each. */
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly transform: FourierTransform;
  private readonly starts: Int32Array;
  private readonly stride: number;
  private readonly even: Float64Array;
  private readonly odd: Float64Array;

  constructor(kind: CellKind, shape: readonly number[], axis: number, { widths, coefficients }: PeriodicAxis) {
    const cells = widths.length;
    const skipped = shape[axis] - 2 * cells;
    const [mass, stiffness] = [[1], coefficients].map((each) => lineOperator(kind, widths.subarray(0, 1), each));
    const pencils = range(cells).map((wave) => {
      const [m, k] = [mass, stiffness].map((rows) => symbolOf(kind, rows, widths[0], (2 * Math.PI * wave) / cells));
      return diagonalise(m, k, wave === 0);
    });
    const flat = (values: readonly Complex[]): Float64Array =>
      Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
    const padding = range(skipped).map(() => Complex.zero);
    const scales = scalesOf(kind, widths[0]);
    this.mass = flat([...padding, ...pencils.flatMap((pencil) => pencil.mass)]);
    this.stiffness = flat([...padding, ...pencils.flatMap((pencil) => pencil.stiffness)]);
    this.left = flat(
      pencils.flatMap(({ left }) => left.flatMap((row) => row.map((entry, j) => entry.scale(scales.rows[j])))),
    );
    this.right = flat(
      pencils.flatMap(({ right }) => right.flatMap((row, i) => row.map((entry) => entry.scale(scales.columns[i])))),
    );
    this.transform = new FourierTransform([cells]);
    this.stride = 2 * strideOf(shape, axis);
    this.starts = lineStarts(shape, axis).map((start) => 2 * start + skipped * this.stride);
    [this.even, this.odd] = [new Float64Array(2 * cells), new Float64Array(2 * cells)];
  }

  toModes(waves: Float64Array): void {
    for (const start of this.starts) {
      this.gather(waves, start);
      this.transform.forward(this.even);
      this.transform.forward(this.odd);
      this.mix(this.left);
      this.scatter(waves, start);
    }
  }

  fromModes(waves: Float64Array): void {
    for (const start of this.starts) {
      this.gather(waves, start);
      this.mix(this.right);
      this.transform.inverse(this.even);
      this.transform.inverse(this.odd);
      this.scatter(waves, start);
    }
  }

  private gather(waves: Float64Array, start: number): void {
    const { even, odd, stride } = this;
    for (let i = 0, at = start; i < even.length; i += 2, at += 2 * stride) {
      even[i] = waves[at];
      even[i + 1] = waves[at + 1];
      odd[i] = waves[at + stride];
      odd[i + 1] = waves[at + stride + 1];
    }
  }

  private scatter(waves: Float64Array, start: number): void {
    const { even, odd, stride } = this;
    for (let i = 0, at = start; i < even.length; i += 2, at += 2 * stride) {
      waves[at] = even[i];
      waves[at + 1] = even[i + 1];
      waves[at + stride] = odd[i];
      waves[at + stride + 1] = odd[i + 1];
    }
  }

  /** Multiplies the pair of each wavenumber by its matrix. */
  private mix(matrices: Float64Array): void {
    const { even, odd } = this;
    for (let i = 0, m = 0; i < even.length; i += 2, m += 8) {
      const firstRe = productRe(matrices, m, even, i) + productRe(matrices, m + 2, odd, i);
      const firstIm = productIm(matrices, m, even, i) + productIm(matrices, m + 2, odd, i);
      const secondRe = productRe(matrices, m + 4, even, i) + productRe(matrices, m + 6, odd, i);
      odd[i + 1] = productIm(matrices, m + 4, even, i) + productIm(matrices, m + 6, odd, i);
      odd[i] = secondRe;
      even[i] = firstRe;
      even[i + 1] = firstIm;
    }
  }
}

/** The factors that free the equations and the unknowns of the width of a cell. */
function scalesOf(kind: CellKind, width: number): { rows: number[]; columns: number[] } {
  return { rows: [1, width], columns: [1, kind === "hermite" ? 1 / width : 1] };
}

/** The scaled 2 × 2 symbol of a cell's rows. */
function symbolOf(kind: CellKind, weights: Float64Array, width: number, phase: number): ComplexMatrix {
  const places = placesIn(kind);
  const { rows, columns } = scalesOf(kind, width);
  return rows.map((rowScale, row) =>
    columns.map((columnScale, column) =>
      places.reduce((total, { which, shift }, k) => {
        const weight = which === column ? rowScale * columnScale * weights[row * places.length + k] : 0;
        return total.add(Complex.polar(weight, shift * phase));
      }, Complex.zero),
    ),
  );
}

interface Pencil {
  readonly left: ComplexMatrix;
  readonly right: ComplexMatrix;
  readonly mass: readonly Complex[];
  readonly stiffness: readonly Complex[];
}

/** W and V with W·M·V and W·K·V diagonal, from the eigenvectors of (M + s·K)⁻¹·M. The mean wave has exact zeros. */
function diagonalise(mass: ComplexMatrix, stiffness: ComplexMatrix, isMean: boolean): Pencil {
  const shift = 1 / complexNorm(stiffness);
  const shifted = complexAddMultiple(mass, new Complex(shift, 0), stiffness);
  const right = eigenvectorsOf(complexSolve(shifted, mass));
  const left = complexSolve(complexProduct(shifted, right), complexIdentity(2));
  const diagonalOf = (matrix: ComplexMatrix, scale: number): Complex[] =>
    complexProduct(left, complexProduct(matrix, right)).map((row, k) =>
      isMean && scale * row[k].abs() < ROUNDING ? Complex.zero : row[k],
    );
  return { left, right, mass: diagonalOf(mass, 1), stiffness: diagonalOf(stiffness, shift) };
}

/** As columns. Those of a 2 × 2 matrix A are the columns of A − λ·I, for the other eigenvalue λ. */
function eigenvectorsOf(matrix: ComplexMatrix): ComplexMatrix {
  if (matrix[0][1].abs() + matrix[1][0].abs() < ROUNDING * complexNorm(matrix)) return complexIdentity(2);
  const vectors = eigenvalues(matrix).map((value) => {
    const rows = complexAddMultiple(matrix, value.neg(), complexIdentity(2));
    const lengths = [0, 1].map((column) => rows[0][column].abs() + rows[1][column].abs());
    const column = lengths[0] >= lengths[1] ? 0 : 1;
    return rows.map((row) => row[column].scale(1 / lengths[column]));
  });
  return [0, 1].map((row) => vectors.map((vector) => vector[row]));
}
