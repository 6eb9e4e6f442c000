/** Two-grid, V- and W-cycles for A·u = f. */
import { toNumber } from "../../algebra/evaluate.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import {
  type Cycle,
  freeParametersOf,
  type Multigrid,
  type Pass,
  type Smoother,
} from "../../model/multigrid/multigrid.js";
import { SparseMatrix } from "../../numerics/sparse.js";
import { SparseLU } from "../../numerics/sparse-lu.js";
import { addMultiple } from "../../numerics/vector.js";
import { type Boundary, type Grid, hierarchyOf, type Level } from "./hierarchy.js";
import { passedEntries, seamlessChange } from "./seamless-sweep.js";

const MAX_UNKNOWNS = 1_100_000;
const LEAST_CELLS = 8;
const DIRECTIONS: Partial<Record<Pass, 1 | -1>> = { forward: 1, backward: -1 };

interface Workspace extends Level {
  readonly diagonal: Float64Array;
  /** 0 for red, 1 for black. */
  readonly colours: Uint8Array;
  readonly defect: Float64Array;
  /** The right side and the unknown when this level corrects the one above. */
  readonly right: Float64Array;
  readonly correction: Float64Array;
}

export function smootherOf({ smoother }: Multigrid): Smoother {
  if (smoother) return smoother;
  throw new InputError("a cycle needs a smoother", undefined, "Add a line such as smoother: jacobi(2/3).");
}

export class MultigridSolver {
  /** The operator is periodic and annuls constants, so they are left out of every solution. */
  readonly isSingular: boolean;
  private readonly levels: readonly Workspace[];
  private readonly coarsest: SparseLU;
  private readonly smoother: Smoother;
  private readonly damping: number;
  /** For Gauss–Seidel sweeps on the finest level, if it is periodic. */
  private readonly passed = new Map<Pass, SparseMatrix>();

  constructor(
    model: Multigrid,
    cells: number,
    boundary: Boundary,
    private readonly kind: Cycle,
  ) {
    this.smoother = smootherOf(model);
    checkRunnable(model, cells);
    this.damping = toNumber(this.smoother.damping);
    this.isSingular =
      boundary === "periodic" && RationalFunction.sum(model.operator.map(({ value }) => value)).isZero();
    this.levels = hierarchyOf(model, cells, boundary, kind === "two-grid" ? 2 : Number.POSITIVE_INFINITY).map(
      (level) => {
        const vector = (): Float64Array => new Float64Array(level.matrix.rows);
        const numberOf = (k: number): number =>
          level.grid.points[Math.floor(k / model.kinds)].reduce(
            (total, each) => total + model.kinds * each,
            k % model.kinds,
          );
        return {
          ...level,
          diagonal: vector().map((_, k) => level.matrix.at(k, k)),
          colours: Uint8Array.from(vector(), (_, k) => numberOf(k) % 2),
          defect: vector(),
          right: vector(),
          correction: vector(),
        };
      },
    );
    for (const pass of boundary === "periodic" ? this.smoother.passes : []) {
      const direction = DIRECTIONS[pass];
      if (direction) this.passed.set(pass, passedEntries(this.levels[0], direction));
    }
    const { matrix } = this.levels[this.levels.length - 1];
    this.coarsest = new SparseLU(this.isSingular ? pinned(matrix) : matrix);
  }

  get grid(): Grid {
    return this.levels[0].grid;
  }

  get size(): number {
    return this.levels[0].matrix.rows;
  }

  get depth(): number {
    return this.levels.length;
  }

  /** f − A·u, in a vector that the next call overwrites. */
  defect(u: Float64Array, f: Float64Array, level = 0): Float64Array {
    const { matrix, defect } = this.levels[level];
    matrix.apply(u, defect);
    for (let k = 0; k < defect.length; k++) defect[k] = f[k] - defect[k];
    return defect;
  }

  /** Improves u by one cycle. */
  cycle(u: Float64Array, f: Float64Array, level = 0): void {
    const { transfers, defect } = this.levels[level];
    if (!transfers) {
      u.set(f);
      if (this.isSingular) removeMean(u);
      this.coarsest.solve(u);
      return;
    }
    if (level === 0) checkDeadline();
    const { right, correction } = this.levels[level + 1];
    this.smooth(u, f, level, this.smoother.before);
    transfers.restriction.apply(this.defect(u, f, level), right);
    correction.fill(0);
    const visits = this.kind === "w-cycle" && level + 2 < this.depth ? 2 : 1;
    for (let visit = 0; visit < visits; visit++) this.cycle(correction, right, level + 1);
    transfers.prolongation.apply(correction, defect);
    addMultiple(u, 1, defect);
    this.smooth(u, f, level, this.smoother.after);
    if (this.isSingular) removeMean(u);
  }

  private smooth(u: Float64Array, f: Float64Array, level: number, sweeps: number): void {
    for (let sweep = 0; sweep < sweeps; sweep++) for (const pass of this.smoother.passes) this.relax(u, f, level, pass);
  }

  private relax(u: Float64Array, f: Float64Array, level: number, pass: Pass): void {
    const { matrix, diagonal, colours } = this.levels[level];
    const [passed, direction] = [this.passed.get(pass), DIRECTIONS[pass]];
    if (level === 0 && passed && direction) {
      addMultiple(u, 1, seamlessChange(passed, diagonal, this.defect(u, f), { damping: this.damping, direction }));
      return;
    }
    if (pass === "forward" || pass === "backward") {
      const { starts, indices, values } = matrix;
      for (let step = 0; step < u.length; step++) {
        const row = pass === "forward" ? step : u.length - 1 - step;
        let defect = f[row];
        for (let k = starts[row]; k < starts[row + 1]; k++) defect -= values[k] * u[indices[k]];
        u[row] += (this.damping * defect) / diagonal[row];
      }
      return;
    }
    const defect = this.defect(u, f, level);
    const skipped = { together: -1, red: 1, black: 0 }[pass];
    for (let row = 0; row < u.length; row++)
      if (colours[row] !== skipped) u[row] += (this.damping * defect[row]) / diagonal[row];
  }
}

export function checkValues(model: Multigrid): void {
  const [open] = freeParametersOf(model);
  if (open) throw new InputError(`${open} has no value`, undefined, `Give it one with --set ${open}=….`);
}

function checkRunnable(model: Multigrid, cells: number): void {
  checkValues(model);
  if (!Number.isInteger(cells / 2) || cells < LEAST_CELLS) {
    throw new InputError(
      `multigrid needs an even number of cells, at least ${LEAST_CELLS}`,
      undefined,
      "A power of two gives the most levels.",
    );
  }
  if (model.kinds * cells ** model.axes.length > MAX_UNKNOWNS)
    throw new LimitError(`a grid holds at most ${MAX_UNKNOWNS} unknowns`);
}

/** With its first diagonal entry doubled. For a right side of mean zero, that picks the solution whose first value is 0. */
function pinned(matrix: SparseMatrix): SparseMatrix {
  const first = matrix.placeOf(0, 0);
  return new SparseMatrix(
    matrix.rows,
    matrix.columns,
    matrix.starts,
    matrix.indices,
    matrix.values.with(first, 2 * matrix.values[first]),
  );
}

function removeMean(u: Float64Array): void {
  let total = 0;
  for (const value of u) total += value;
  for (let k = 0; k < u.length; k++) u[k] -= total / u.length;
}
