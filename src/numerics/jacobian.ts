/** result ← F(x). */
export type VectorFunction = (x: Float64Array, result: Float64Array) => void;

/** Balances the truncation error of a central difference against rounding. */
const RELATIVE_STEP = Math.cbrt(Number.EPSILON);
/** An unknown that passes through zero is stepped as if it had this size, or its difference would drown in rounding. */
const LEAST_SIZE = 1e-3;

/** The Jacobian of a function with `rows` components, row by row, by central differences; one-sided at the edge of its domain. */
export function differenceJacobian(f: VectorFunction, x: Float64Array, rows: number): Float64Array {
  const jacobian = new Float64Array(rows * x.length);
  const valuesAt = (column: number, position: number): { position: number; values: Float64Array } => {
    const values = new Float64Array(rows);
    f(x.with(column, position), values);
    return values.every(Number.isFinite) || position === x[column] ? { position, values } : valuesAt(column, x[column]);
  };
  for (let column = 0; column < x.length; column++) {
    const step = RELATIVE_STEP * Math.max(Math.abs(x[column]), LEAST_SIZE);
    const [ahead, behind] = [valuesAt(column, x[column] + step), valuesAt(column, x[column] - step)];
    for (let row = 0; row < rows; row++) {
      jacobian[row * x.length + column] = (ahead.values[row] - behind.values[row]) / (ahead.position - behind.position);
    }
  }
  return jacobian;
}
