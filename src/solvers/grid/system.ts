/** Solves the implicit systems of a kernel. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import type { Row, Solve, Sweep } from "../../codegen/kernel.js";
import type { Machine } from "../../codegen/machine.js";
import { AXES } from "../../model/jets.js";
import { newton } from "../../numerics/newton.js";
import type { LinearSolver } from "../../numerics/vector.js";
import { fourierSolver } from "./fourier-solver.js";
import { matrixSolver, type WeightOf } from "./matrix-solver.js";
import { Unknowns } from "./unknowns.js";

/** The sweeps that evaluate a system's rows, and the arrays that they write. */
export interface SystemDesign {
  readonly solve: Solve;
  readonly arrays: readonly string[];
  readonly rights: readonly Sweep[];
  /** For the weights that differ from point to point. */
  readonly weights: readonly Sweep[];
}

const varies = expr.memoized<boolean>(
  (node, self) =>
    node.kind === "grid" || AXES.some((axis) => node === expr.symbol(axis)) || expr.argumentsOf(node).some(self),
);

/** Systems take turns, so they share these arrays. No name of the user's can clash with them. */
function rightArray(solve: Solve, array: string): string {
  return `#right ${solve.arrays.indexOf(array)}`;
}

function weightArray(solve: Solve, row: Row, term: number): string {
  return `#weight ${solve.arrays.indexOf(row.array)} ${term}`;
}

export function designOf(solve: Solve): SystemDesign {
  const rights = solve.rows.map(
    ({ array, region, right }): Sweep => ({
      kind: "sweep",
      region,
      assignments: [{ array: rightArray(solve, array), value: right }],
    }),
  );
  const weights = solve.rows.flatMap((row): Sweep[] => {
    const assignments = row.terms.flatMap(({ weight }, k) =>
      varies(weight) ? [{ array: weightArray(solve, row, k), value: weight }] : [],
    );
    return assignments.length > 0 ? [{ kind: "sweep", region: row.region, assignments }] : [];
  });
  const arrays = [...rights, ...weights].flatMap(({ assignments }) => assignments.map(({ array }) => array));
  return { solve, arrays, rights, weights };
}

export class GridSystem {
  private readonly unknowns: Unknowns;
  private readonly vector: Float64Array;
  private solver: LinearSolver | undefined;

  /** `scalars` gives the present values of the machine's scalars. A steady system may leave its mean undetermined. */
  constructor(
    private readonly design: SystemDesign,
    private readonly machine: Machine,
    private readonly scalars: () => ReadonlyMap<string, number>,
    private readonly isSteady: boolean,
  ) {
    this.unknowns = new Unknowns(design.solve, machine.layout);
    this.vector = new Float64Array(this.unknowns.count);
  }

  run(): void {
    const { machine, unknowns, vector } = this;
    const { solve } = this.design;
    const values = solve.arrays.map((array) => machine.array(array));
    if (solve.linear) {
      if (!solve.constant || !this.solver) this.solver = this.factor();
      this.rightSides(vector);
      this.solver.solve(vector);
      unknowns.scatter(vector, values);
      return;
    }
    const moveTo = (x: Float64Array): void => {
      unknowns.scatter(x, values);
      machine.run(solve.wraps);
    };
    const residual = (x: Float64Array, result: Float64Array): void => {
      moveTo(x);
      this.rightSides(result);
      for (let k = 0; k < result.length; k++) result[k] = -result[k];
    };
    const linearize = (x: Float64Array): LinearSolver => {
      moveTo(x);
      return this.factor();
    };
    unknowns.gather(values, vector);
    moveTo(newton({ residual, linearize }, vector).solution);
  }

  private rightSides(result: Float64Array): void {
    const { solve, rights } = this.design;
    this.machine.run(rights);
    this.unknowns.gather(
      solve.arrays.map((array) => this.machine.array(rightArray(solve, array))),
      result,
    );
  }

  private factor(): LinearSolver {
    const { solve, weights } = this.design;
    this.machine.run(weights);
    const scalars = this.scalars();
    const known = new Map(
      solve.rows.map((row) => [
        row,
        row.terms.map(({ weight }, k) =>
          varies(weight) ? this.machine.array(weightArray(solve, row, k)) : evaluate(weight, scalars),
        ),
      ]),
    );
    const weightOf: WeightOf = (row, term) => known.get(row)?.[term] ?? 0;
    if (solve.method === "fourier") return fourierSolver(this.unknowns, weightOf, this.isSteady);
    return matrixSolver(this.unknowns, weightOf);
  }
}
