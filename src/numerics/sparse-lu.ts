import { LimitError } from "../algebra/limits.js";
import { nestedDissection, type Separator } from "./dissection.js";
import { SingularMatrixError } from "./errors.js";
import { blockOf, eliminateFront, type Front } from "./front.js";
import type { SparseMatrix } from "./sparse.js";
import type { LinearSolver } from "./vector.js";

/** Two gibibytes of doubles. */
const MOST_ENTRIES = 2 ** 28;

/** What is kept of a front: its pivot rows whole, and the multipliers below them. */
interface Factor {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly pivots: number;
  readonly upper: Float64Array;
  readonly lower: Float64Array;
}

/** A Schur complement on its way up the tree. Its first `delayed` rows and columns found no stable pivot. */
interface Update extends Front {
  readonly delayed: number;
}

/**
 * Multifrontal LU (Duff and Reid) of a square sparse matrix, in nested-dissection order, with rows scaled to unit size
 * and threshold pivoting. Zeros on the diagonal are allowed. Throws `SingularMatrixError` at a zero pivot.
 */
export class SparseLU implements LinearSolver {
  /** The order of elimination. Pass it on to factor another matrix with the same pattern. */
  readonly order: Separator;
  private readonly factors: readonly Factor[];
  private readonly rowScales: Float64Array;
  private readonly work: Float64Array;
  private readonly gathered: Float64Array;

  constructor(matrix: SparseMatrix, order?: Separator) {
    const transpose = matrix.transpose();
    this.order = order ?? nestedDissection(matrix, transpose);
    this.rowScales = rowScalesOf(matrix);
    const elimination = new Elimination(matrix, transpose, this.rowScales);
    const left = elimination.eliminate(this.order);
    if (left.delayed > 0) throw new SingularMatrixError(left.columns[0]);
    this.factors = elimination.factors;
    this.work = new Float64Array(matrix.rows);
    this.gathered = new Float64Array(matrix.rows);
  }

  /** The number of entries stored in L and U. */
  get fill(): number {
    return this.factors.reduce((total, { upper, lower }) => total + upper.length + lower.length, 0);
  }

  solve(right: Float64Array): void {
    const { work, factors } = this;
    for (let i = 0; i < work.length; i++) work[i] = right[i] * this.rowScales[i];
    for (const factor of factors) this.substituteForward(factor);
    for (let k = factors.length - 1; k >= 0; k--) this.substituteBack(factors[k], right);
  }

  private substituteForward({ rows, pivots, upper, lower }: Factor): void {
    const { work, gathered } = this;
    for (let i = 0; i < rows.length; i++) {
      const multipliers = i < pivots ? upper : lower;
      const start = i < pivots ? i * rows.length : (i - pivots) * pivots;
      let value = work[rows[i]];
      for (let j = Math.min(i, pivots) - 1; j >= 0; j--) value -= multipliers[start + j] * gathered[j];
      work[rows[i]] = value;
      gathered[i] = value;
    }
  }

  private substituteBack({ rows, columns, pivots, upper }: Factor, solution: Float64Array): void {
    const { work, gathered } = this;
    const size = columns.length;
    for (let j = pivots; j < size; j++) gathered[j] = solution[columns[j]];
    for (let i = pivots - 1; i >= 0; i--) {
      let value = work[rows[i]];
      for (let j = i + 1; j < size; j++) value -= upper[i * size + j] * gathered[j];
      gathered[i] = value / upper[i * size + i];
      solution[columns[i]] = gathered[i];
    }
  }
}

function rowScalesOf({ rows, starts, values }: SparseMatrix): Float64Array {
  return new Float64Array(rows).map((_, row) => {
    let largest = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) largest = Math.max(largest, Math.abs(values[k]));
    return largest === 0 ? 1 : 1 / largest;
  });
}

/** The walk up the tree of separators. */
class Elimination {
  readonly factors: Factor[] = [];
  private stored = 0;
  /** 1 for a vertex whose row and column have gone into a front. */
  private readonly assembled: Uint8Array;
  /** The place of each row and column in the current front. */
  private readonly rowPlaces: Int32Array;
  private readonly columnPlaces: Int32Array;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly transpose: SparseMatrix,
    private readonly rowScales: Float64Array,
  ) {
    this.assembled = new Uint8Array(matrix.rows);
    this.rowPlaces = new Int32Array(matrix.rows);
    this.columnPlaces = new Int32Array(matrix.rows);
  }

  eliminate({ vertices, children }: Separator): Update {
    const updates = children.map((child) => this.eliminate(child));
    const front = this.emptyFront(vertices, updates);
    for (const vertex of vertices) this.addEntriesOf(vertex, front);
    for (const update of updates) this.addUpdate(update, front);
    const complete = updates.reduce((total, { delayed }) => total + delayed, vertices.length);
    const pivots = eliminateFront(front, complete);
    const { rows, columns, entries } = front;
    const factor = { upper: entries.slice(0, pivots * rows.length), lower: blockOf(front, pivots, 0, pivots) };
    this.factors.push({ rows, columns, pivots, ...factor });
    this.stored += factor.upper.length + factor.lower.length;
    return {
      rows: rows.subarray(pivots),
      columns: columns.subarray(pivots),
      entries: blockOf(front, pivots, pivots, rows.length),
      delayed: complete - pivots,
    };
  }

  /** The separator, then the delayed pivots, then every later vertex coupled to either. */
  private emptyFront(vertices: readonly number[], updates: readonly Update[]): Front {
    const border = this.borderOf(vertices, updates);
    const [rows, columns] = (["rows", "columns"] as const).map((side) => {
      const delayed = updates.flatMap((update) =>
        update.delayed ? [...update[side].subarray(0, update.delayed)] : [],
      );
      return new Int32Array(vertices.concat(delayed, border));
    });
    if (this.stored + rows.length ** 2 > MOST_ENTRIES) {
      throw new LimitError(`a direct solve for ${this.matrix.rows} unknowns needs over 2 GB; use a coarser grid`);
    }
    for (let place = 0; place < rows.length; place++) {
      this.rowPlaces[rows[place]] = place;
      this.columnPlaces[columns[place]] = place;
    }
    return { rows, columns, entries: new Float64Array(rows.length ** 2) };
  }

  private borderOf(vertices: readonly number[], updates: readonly Update[]): number[] {
    const border = new Set<number>();
    for (const { rows, delayed } of updates) for (let k = delayed; k < rows.length; k++) border.add(rows[k]);
    for (const { starts, indices } of [this.matrix, this.transpose]) {
      for (const vertex of vertices) {
        for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
          if (!this.assembled[indices[k]]) border.add(indices[k]);
        }
      }
    }
    for (const vertex of vertices) border.delete(vertex);
    return [...border];
  }

  /** Adds what no earlier vertex has taken of this vertex's row and column. */
  private addEntriesOf(vertex: number, { rows, entries }: Front): void {
    const { matrix, transpose, assembled, rowPlaces, columnPlaces, rowScales } = this;
    const add = (row: number, column: number, value: number): void => {
      entries[rowPlaces[row] * rows.length + columnPlaces[column]] += rowScales[row] * value;
    };
    for (let k = matrix.starts[vertex]; k < matrix.starts[vertex + 1]; k++) {
      if (!assembled[matrix.indices[k]]) add(vertex, matrix.indices[k], matrix.values[k]);
    }
    assembled[vertex] = 1;
    for (let k = transpose.starts[vertex]; k < transpose.starts[vertex + 1]; k++) {
      if (!assembled[transpose.indices[k]]) add(transpose.indices[k], vertex, transpose.values[k]);
    }
  }

  private addUpdate(update: Front, { rows, entries }: Front): void {
    const size = update.rows.length;
    for (let i = 0; i < size; i++) {
      const row = this.rowPlaces[update.rows[i]] * rows.length;
      for (let j = 0; j < size; j++)
        entries[row + this.columnPlaces[update.columns[j]]] += update.entries[i * size + j];
    }
  }
}
