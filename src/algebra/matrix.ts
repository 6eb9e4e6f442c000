/** Exact linear algebra on lists of rows, over any ring with exact division. */
import { range } from "./combinatorics.js";
import { type FieldElement, type Ring, type RingElement, sum } from "./field.js";
import { checkDeadline } from "./limits.js";

export type Matrix<T> = readonly (readonly T[])[];

export function identity<T>(ring: Ring<T>, size: number): T[][] {
  return range(size).map((i) => range(size).map((j) => (i === j ? ring.one : ring.zero)));
}

export function transpose<T>(matrix: Matrix<T>): T[][] {
  return (matrix[0] ?? []).map((_, j) => matrix.map((row) => row[j]));
}

export function mapMatrix<T, U>(matrix: Matrix<T>, change: (entry: T, i: number, j: number) => U): U[][] {
  return matrix.map((row, i) => row.map((entry, j) => change(entry, i, j)));
}

export function dot<T extends RingElement<T>>(ring: Ring<T>, a: readonly T[], b: readonly T[]): T {
  const terms = a.flatMap((entry, k) => (entry.isZero() || b[k].isZero() ? [] : [entry.mul(b[k])]));
  return sum(ring, terms);
}

export function multiply<T extends RingElement<T>>(ring: Ring<T>, a: Matrix<T>, b: Matrix<T>): T[][] {
  const columns = transpose(b);
  return a.map((row) => columns.map((column) => dot(ring, row, column)));
}

/** rows / scale is the reduced row echelon form; `pivots` lists the pivot column of each nonzero row. */
export interface Echelon<T> {
  readonly rows: Matrix<T>;
  readonly pivots: readonly number[];
  readonly scale: T;
}

/**
 * Fraction-free elimination (Bareiss) in the first `columns` columns: every entry stays a minor of the input, so each
 * division is exact. With `above` false the rows above a pivot are left alone. For a regular matrix `scale` is its determinant.
 */
export function eliminate<T extends FieldElement<T>>(
  ring: Ring<T>,
  matrix: Matrix<T>,
  columns: number,
  above: boolean,
): Echelon<T> {
  const rows = [...matrix];
  const pivots: number[] = [];
  let scale = ring.one;
  for (let column = 0; column < columns; column++) {
    const top = pivots.length;
    const found = rows.findIndex((row, i) => i >= top && !row[column].isZero());
    if (found < 0) continue;
    if (found !== top) [rows[top], rows[found]] = [rows[found], rows[top].map((entry) => entry.neg())];
    const pivotRow = rows[top];
    const pivot = pivotRow[column];
    for (let i = above ? 0 : top + 1; i < rows.length; i++) {
      if (i === top) continue;
      checkDeadline();
      const factor = rows[i][column];
      rows[i] = rows[i].map((entry, j) =>
        j === column ? ring.zero : entry.mul(pivot).sub(factor.mul(pivotRow[j])).div(scale),
      );
    }
    pivots.push(column);
    scale = pivot;
  }
  return { rows, pivots, scale };
}

/** The fraction-free reduced row echelon form, with pivots sought in the first `columns` columns. */
export function echelon<T extends FieldElement<T>>(ring: Ring<T>, matrix: Matrix<T>, columns?: number): Echelon<T> {
  return eliminate(ring, matrix, columns ?? matrix[0]?.length ?? 0, true);
}

export function determinant<T extends FieldElement<T>>(ring: Ring<T>, matrix: Matrix<T>): T {
  const { pivots, scale } = eliminate(ring, matrix, matrix.length, false);
  return pivots.length === matrix.length ? scale : ring.zero;
}

export function rank<T extends FieldElement<T>>(ring: Ring<T>, matrix: Matrix<T>): number {
  return eliminate(ring, matrix, matrix[0]?.length ?? 0, false).pivots.length;
}

/** A basis of the solutions of matrix·x = 0, free of fractions. */
export function nullSpace<T extends FieldElement<T>>(ring: Ring<T>, matrix: Matrix<T>): T[][] {
  const { rows, pivots, scale } = echelon(ring, matrix);
  const columns = range(matrix[0]?.length ?? 0);
  return columns
    .filter((free) => !pivots.includes(free))
    .map((free) => columns.map((j) => (j === free ? scale : (rows[pivots.indexOf(j)]?.[free].neg() ?? ring.zero))));
}

/** A solution X of a·X = b over a field, with free unknowns set to zero; undefined if there is none. */
export function solve<T extends FieldElement<T>>(ring: Ring<T>, a: Matrix<T>, b: Matrix<T>): T[][] | undefined {
  const unknowns = a[0]?.length ?? 0;
  const augmented = a.map((row, i) => [...row, ...b[i]]);
  const { rows, pivots, scale } = echelon(ring, augmented, unknowns);
  if (rows.slice(pivots.length).some((row) => row.some((entry) => !entry.isZero()))) return undefined;
  return range(unknowns).map((j) =>
    b[0].map((_, k) => rows[pivots.indexOf(j)]?.[unknowns + k].div(scale) ?? ring.zero),
  );
}

/** The inverse of a square matrix over a field; undefined if it is singular. */
export function inverse<T extends FieldElement<T>>(ring: Ring<T>, matrix: Matrix<T>): T[][] | undefined {
  return solve(ring, matrix, identity(ring, matrix.length));
}

/** The coefficients of det(λ·I − matrix), ascending, by the Faddeev–LeVerrier recurrence. */
export function characteristicCoefficients<T extends RingElement<T>>(ring: Ring<T>, matrix: Matrix<T>): T[] {
  const coefficients = [ring.one];
  let adjugate = identity(ring, matrix.length);
  for (let k = 1; k <= matrix.length; k++) {
    checkDeadline();
    const product = multiply(ring, matrix, adjugate);
    const diagonal = product.map((row, i) => row[i]);
    const coefficient = sum(ring, diagonal).mul(ring.of(-1, k));
    coefficients.unshift(coefficient);
    adjugate = mapMatrix(product, (entry, i, j) => (i === j ? entry.add(coefficient) : entry));
  }
  return coefficients;
}
