import { checkDeadline } from "../algebra/limits.js";
import { identity, transpose } from "../algebra/matrix.js";
import { Complex } from "./complex.js";
import { SingularMatrixError } from "./errors.js";

/** A dense complex matrix as a list of rows. */
export type ComplexMatrix = readonly (readonly Complex[])[];

export function complexIdentity(size: number): Complex[][] {
  return identity<Complex>(Complex, size);
}

export function complexProduct(a: ComplexMatrix, b: ComplexMatrix): Complex[][] {
  const columns = transpose(b);
  return a.map((row) => complexApply(columns, row));
}

/** The product of a matrix and a vector. */
export function complexApply(matrix: ComplexMatrix, vector: readonly Complex[]): Complex[] {
  return matrix.map((row) => {
    let re = 0;
    let im = 0;
    for (let k = 0; k < row.length; k++) {
      re += row[k].re * vector[k].re - row[k].im * vector[k].im;
      im += row[k].re * vector[k].im + row[k].im * vector[k].re;
    }
    return new Complex(re, im);
  });
}

/** a + factor·b. */
export function complexAddMultiple(a: ComplexMatrix, factor: Complex, b: ComplexMatrix): Complex[][] {
  return a.map((row, i) => row.map((entry, j) => entry.add(factor.mul(b[i][j]))));
}

/** The largest sum of moduli along a row. */
export function complexNorm(matrix: ComplexMatrix): number {
  return Math.max(0, ...matrix.map((row) => row.reduce((total, entry) => total + entry.abs(), 0)));
}

/** P·A = L·U with partial pivoting. A singular matrix can be factored, and has determinant zero, but not solved with. */
export class ComplexLU {
  private readonly rows: Complex[][];
  private readonly order: number[];
  private sign = 1;

  /** Pivots below `leastPivot` are raised to it, which is what inverse iteration wants. */
  constructor(matrix: ComplexMatrix, leastPivot = 0) {
    const rows = matrix.map((row) => [...row]);
    this.rows = rows;
    this.order = [...rows.keys()];
    for (let k = 0; k < rows.length; k++) {
      if (k % 16 === 15) checkDeadline();
      this.raisePivot(k);
      if (rows[k][k].abs() < leastPivot) rows[k][k] = new Complex(leastPivot);
      for (const row of rows.slice(k + 1)) {
        if (row[k].isZero()) continue;
        row[k] = row[k].div(rows[k][k]);
        for (let j = k + 1; j < row.length; j++) row[j] = row[j].sub(row[k].mul(rows[k][j]));
      }
    }
  }

  determinant(): Complex {
    return this.rows.reduce((product, row, k) => product.mul(row[k]), new Complex(this.sign));
  }

  solve(right: readonly Complex[]): Complex[] {
    const { rows } = this;
    const x = this.order.map((row) => right[row]);
    for (let i = 0; i < x.length; i++) {
      for (let j = 0; j < i; j++) x[i] = x[i].sub(rows[i][j].mul(x[j]));
    }
    for (let i = x.length - 1; i >= 0; i--) {
      if (rows[i][i].isZero()) throw new SingularMatrixError(i);
      for (let j = i + 1; j < x.length; j++) x[i] = x[i].sub(rows[i][j].mul(x[j]));
      x[i] = x[i].div(rows[i][i]);
    }
    return x;
  }

  private raisePivot(k: number): void {
    const { rows, order } = this;
    let best = k;
    for (let i = k + 1; i < rows.length; i++) if (rows[i][k].abs() > rows[best][k].abs()) best = i;
    if (best === k) return;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    [order[k], order[best]] = [order[best], order[k]];
    this.sign = -this.sign;
  }
}

/** A⁻¹·B. */
export function complexSolve(a: ComplexMatrix, b: ComplexMatrix): Complex[][] {
  const factors = new ComplexLU(a);
  return transpose(transpose(b).map((column) => factors.solve(column)));
}
