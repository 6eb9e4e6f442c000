import type { LinearOperator } from "./vector.js";

/** Compressed sparse rows: row i has entries starts[i]…starts[i + 1] − 1, in ascending and distinct columns. */
export class SparseMatrix implements LinearOperator {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly starts: Int32Array,
    readonly indices: Int32Array,
    readonly values: Float64Array,
  ) {}

  /** Where an entry is kept in `values`, or −1. With it a matrix can be assembled again in place. */
  placeOf(row: number, column: number): number {
    let low = this.starts[row];
    let high = this.starts[row + 1] - 1;
    while (low <= high) {
      const middle = (low + high) >>> 1;
      if (this.indices[middle] === column) return middle;
      if (this.indices[middle] < column) low = middle + 1;
      else high = middle - 1;
    }
    return -1;
  }

  at(row: number, column: number): number {
    const place = this.placeOf(row, column);
    return place < 0 ? 0 : this.values[place];
  }

  apply(x: Float64Array, result: Float64Array): void {
    const { starts, indices, values } = this;
    for (let row = 0; row < this.rows; row++) {
      let total = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) total += values[k] * x[indices[k]];
      result[row] = total;
    }
  }

  times(other: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(this.rows, other.columns);
    for (let row = 0; row < this.rows; row++) {
      const sums = new Map<number, number>();
      for (let k = this.starts[row]; k < this.starts[row + 1]; k++) {
        for (let j = other.starts[this.indices[k]]; j < other.starts[this.indices[k] + 1]; j++) {
          sums.set(other.indices[j], (sums.get(other.indices[j]) ?? 0) + this.values[k] * other.values[j]);
        }
      }
      for (const [column, value] of sums) builder.add(row, column, value);
    }
    return builder.build();
  }

  transpose(): SparseMatrix {
    const starts = bucketStarts(this.indices, this.columns);
    const next = starts.slice();
    const indices = new Int32Array(this.indices.length);
    const values = new Float64Array(this.values.length);
    for (let row = 0; row < this.rows; row++) {
      for (let k = this.starts[row]; k < this.starts[row + 1]; k++) {
        const place = next[this.indices[k]]++;
        indices[place] = row;
        values[place] = this.values[k];
      }
    }
    return new SparseMatrix(this.columns, this.rows, starts, indices, values);
  }
}

/** Collects entries in any order. Those in one place are summed; zeros stay in the pattern. */
export class SparseBuilder {
  private count = 0;
  private rowOf = new Int32Array(64);
  private columnOf = new Int32Array(64);
  private values = new Float64Array(64);

  constructor(
    readonly rows: number,
    readonly columns: number = rows,
  ) {}

  add(row: number, column: number, value: number): void {
    if (!(row >= 0 && row < this.rows && column >= 0 && column < this.columns)) {
      throw new RangeError(`entry (${row}, ${column}) lies outside a ${this.rows} × ${this.columns} matrix`);
    }
    if (this.count === this.values.length) this.grow();
    this.rowOf[this.count] = row;
    this.columnOf[this.count] = column;
    this.values[this.count++] = value;
  }

  /** Sorts by column and then, in transposing, by row: two counting sorts. */
  build(): SparseMatrix {
    const starts = bucketStarts(this.columnOf.subarray(0, this.count), this.columns);
    const next = starts.slice();
    const indices = new Int32Array(this.count);
    const values = new Float64Array(this.count);
    for (let k = 0; k < this.count; k++) {
      const place = next[this.columnOf[k]]++;
      indices[place] = this.rowOf[k];
      values[place] = this.values[k];
    }
    return sumRepeats(new SparseMatrix(this.columns, this.rows, starts, indices, values).transpose());
  }

  private grow(): void {
    const { rowOf, columnOf, values, count } = this;
    this.rowOf = new Int32Array(2 * count);
    this.columnOf = new Int32Array(2 * count);
    this.values = new Float64Array(2 * count);
    this.rowOf.set(rowOf);
    this.columnOf.set(columnOf);
    this.values.set(values);
  }
}

/** Where each key's run would begin if the keys were sorted. */
function bucketStarts(keys: Int32Array, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  return starts;
}

function sumRepeats({ rows, columns, starts, indices, values }: SparseMatrix): SparseMatrix {
  const packed = new Int32Array(rows + 1);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (count > packed[row] && indices[count - 1] === indices[k]) {
        values[count - 1] += values[k];
      } else {
        indices[count] = indices[k];
        values[count++] = values[k];
      }
    }
    packed[row + 1] = count;
  }
  return new SparseMatrix(rows, columns, packed, indices.slice(0, count), values.slice(0, count));
}
