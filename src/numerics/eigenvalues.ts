import { checkDeadline } from "../algebra/limits.js";
import { Complex, hypot } from "./complex.js";
import { ComplexLU, type ComplexMatrix, complexApply, complexNorm } from "./complex-matrix.js";
import { ConvergenceError } from "./errors.js";
import { Random } from "./random.js";

const MOST_STEPS_PER_EIGENVALUE = 400;
const STEPS_BETWEEN_EXCEPTIONAL_SHIFTS = 10;

/**
 * All eigenvalues, largest modulus first, by balancing, reduction to Hessenberg form and the shifted QR algorithm.
 * They are exact for a matrix within rounding of the given one. An entry that is not finite gives NaN.
 */
export function eigenvalues(matrix: ComplexMatrix): Complex[] {
  if (!matrix.every((row) => row.every((entry) => entry.isFinite()))) {
    return matrix.map(() => new Complex(Number.NaN, Number.NaN));
  }
  const coupled = coupledIndices(matrix);
  const isolated = matrix.flatMap((row, index) => (coupled.includes(index) ? [] : [row[index]]));
  const work = new Workspace(coupled.map((row) => coupled.map((column) => matrix[row][column])));
  balance(work);
  reduceToHessenberg(work);
  return [...isolated, ...hessenbergEigenvalues(work)].sort((a, b) => b.abs() - a.abs());
}

export function spectralRadius(matrix: ComplexMatrix): number {
  return eigenvalues(matrix)[0]?.abs() ?? 0;
}

/** An eigenvector for a computed eigenvalue, by inverse iteration. Its largest component is 1. */
export function eigenvector(matrix: ComplexMatrix, eigenvalue: Complex): Complex[] {
  const shifted = matrix.map((row, index) => row.with(index, row[index].sub(eigenvalue)));
  const factors = new ComplexLU(shifted, Number.EPSILON * (complexNorm(matrix) || 1));
  const random = new Random();
  let vector = matrix.map(() => new Complex(random.uniform(0.5, 1.5)));
  let best = { vector, residual: Number.POSITIVE_INFINITY };
  // For a defective eigenvalue the first iterate is the best one, so the residual decides.
  for (let step = 0; step < 3; step++) {
    const next = factors.solve(vector);
    const largest = next.reduce((a, b) => (b.abs() > a.abs() ? b : a));
    vector = next.map((component) => component.div(largest));
    const residual = complexNorm([complexApply(shifted, vector)]);
    if (step === 0 || residual < best.residual) best = { vector, residual };
  }
  return best.vector;
}

/** The unitary matrix [[c, s], [−s̄, c]] with real c. */
interface Rotation {
  readonly c: number;
  readonly s: Complex;
}

/** A square matrix, row by row, that similarity transformations overwrite. */
class Workspace {
  readonly size: number;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  constructor(matrix: ComplexMatrix) {
    const size = matrix.length;
    this.size = size;
    this.re = new Float64Array(size * size);
    this.im = new Float64Array(size * size);
    for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) this.set(i, j, matrix[i][j]);
  }

  at(row: number, column: number): Complex {
    return new Complex(this.re[row * this.size + column], this.im[row * this.size + column]);
  }

  set(row: number, column: number, value: Complex): void {
    this.re[row * this.size + column] = value.re;
    this.im[row * this.size + column] = value.im;
  }

  /** Multiplies rows `row` and `row + 1` by G from the left, in columns from…to. */
  rotateRows({ c, s }: Rotation, row: number, from: number, to: number): void {
    const start = row * this.size;
    for (let j = from; j <= to; j++) this.rotatePair(start + j, start + this.size + j, c, s.re, s.im);
  }

  /** Multiplies columns `column` and `column + 1` by Gᴴ from the right, in rows from…to. */
  rotateColumns({ c, s }: Rotation, column: number, from: number, to: number): void {
    for (let i = from; i <= to; i++) {
      this.rotatePair(i * this.size + column, i * this.size + column + 1, c, s.re, -s.im);
    }
  }

  private rotatePair(p: number, q: number, c: number, sRe: number, sIm: number): void {
    const { re, im } = this;
    const pRe = re[p];
    const pIm = im[p];
    re[p] = c * pRe + sRe * re[q] - sIm * im[q];
    im[p] = c * pIm + sRe * im[q] + sIm * re[q];
    re[q] = c * re[q] - sRe * pRe - sIm * pIm;
    im[q] = c * im[q] - sRe * pIm + sIm * pRe;
  }
}

/** The rotation that takes (a, b) to (r, 0). */
function rotationOf(a: Complex, b: Complex): Rotation {
  const modulus = a.abs();
  const length = hypot(modulus, b.abs());
  if (length === 0) return { c: 1, s: Complex.zero };
  const phase = modulus === 0 ? Complex.one : a.div(new Complex(modulus));
  return { c: modulus / length, s: phase.mul(b.conj().div(new Complex(length))) };
}

/** Drops each index whose row or column is zero off the diagonal, so that a triangular matrix keeps exact eigenvalues. */
function coupledIndices(matrix: ComplexMatrix): number[] {
  const indices = [...matrix.keys()];
  const isIsolated = (i: number): boolean =>
    indices.every((j) => j === i || matrix[i][j].isZero()) || indices.every((j) => j === i || matrix[j][i].isZero());
  for (let found = indices.findIndex(isIsolated); found >= 0; found = indices.findIndex(isIsolated)) {
    indices.splice(found, 1);
  }
  return indices;
}

/** A diagonal similarity in powers of two that evens out the norms of rows and columns (Parlett and Reinsch). */
function balance(work: Workspace): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (let i = 0; i < work.size; i++) {
      let row = 0;
      let column = 0;
      for (let j = 0; j < work.size; j++) {
        if (j === i) continue;
        row += work.at(i, j).abs();
        column += work.at(j, i).abs();
      }
      const factor = 2 ** Math.round((Math.log2(row) - Math.log2(column)) / 2);
      if (!(column * factor + row / factor < 0.9 * (column + row))) continue;
      changed = true;
      for (let j = 0; j < work.size; j++) {
        if (j === i) continue;
        work.set(i, j, work.at(i, j).scale(1 / factor));
        work.set(j, i, work.at(j, i).scale(factor));
      }
    }
  }
}

function reduceToHessenberg(work: Workspace): void {
  const last = work.size - 1;
  for (let column = 0; column < last - 1; column++) {
    if (column % 16 === 15) checkDeadline();
    for (let row = last; row > column + 1; row--) {
      if (work.at(row, column).isZero()) continue;
      const rotation = rotationOf(work.at(row - 1, column), work.at(row, column));
      work.rotateRows(rotation, row - 1, column, last);
      work.rotateColumns(rotation, row - 1, 0, last);
      work.set(row, column, Complex.zero);
    }
  }
}

function hessenbergEigenvalues(work: Workspace): Complex[] {
  const values: Complex[] = [];
  for (let last = work.size - 1; last >= 0; last--) {
    if (last % 16 === 15) checkDeadline();
    for (let step = 1, first = blockStart(work, last); first < last; step++, first = blockStart(work, last)) {
      if (step > MOST_STEPS_PER_EIGENVALUE)
        throw new ConvergenceError("the QR algorithm did not find every eigenvalue");
      // Wilkinson's shift leaves a cyclic permutation as it is; an occasional shift off to one side breaks the symmetry.
      const shift =
        step % STEPS_BETWEEN_EXCEPTIONAL_SHIFTS === 0
          ? work.at(last, last).add(Complex.polar(0.75 * work.at(last, last - 1).abs(), step))
          : wilkinsonShift(work, last);
      qrStep(work, first, last, shift);
    }
    values.push(work.at(last, last));
  }
  return values;
}

/** The first row of the block that ends at `last` and has no negligible subdiagonal entry. */
function blockStart(work: Workspace, last: number): number {
  for (let k = last; k > 0; k--) {
    const diagonal = work.at(k, k).abs() + work.at(k - 1, k - 1).abs();
    const above = k > 1 ? work.at(k - 1, k - 2).abs() : 0;
    const below = k < last ? work.at(k + 1, k).abs() : 0;
    if (work.at(k, k - 1).abs() <= Number.EPSILON * (diagonal || above + below)) {
      work.set(k, k - 1, Complex.zero);
      return k;
    }
  }
  return 0;
}

/** The eigenvalue of the trailing block [[a, b], [c, d]] nearer to d: d − bc/(t ± √(t² + bc)) with t = (a − d)/2. */
function wilkinsonShift(work: Workspace, last: number): Complex {
  const d = work.at(last, last);
  const halfGap = work
    .at(last - 1, last - 1)
    .sub(d)
    .scale(0.5);
  const scale = new Complex(halfGap.abs() + work.at(last - 1, last).abs() + work.at(last, last - 1).abs());
  const t = halfGap.div(scale);
  const bc = work
    .at(last - 1, last)
    .div(scale)
    .mul(work.at(last, last - 1).div(scale));
  const root = t.mul(t).add(bc).sqrt();
  const divisor = t.re * root.re + t.im * root.im >= 0 ? t.add(root) : t.sub(root);
  return divisor.isZero() ? d : d.sub(bc.div(divisor).mul(scale));
}

/** One implicit QR step on rows and columns first…last: a rotation makes a bulge, and the others chase it out. */
function qrStep(work: Workspace, first: number, last: number, shift: Complex): void {
  for (let k = first; k < last; k++) {
    const column = Math.max(first, k - 1);
    const top = k === first ? work.at(k, k).sub(shift) : work.at(k, column);
    const rotation = rotationOf(top, work.at(k + 1, column));
    work.rotateRows(rotation, k, column, last);
    work.rotateColumns(rotation, k, first, Math.min(k + 2, last));
    if (k > first) work.set(k + 1, column, Complex.zero);
  }
}
