/** What is derived from a problem once, and compiled, for all its grids. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import {
  type BasisFunction,
  basisOf,
  jetsOfBasis,
  numbered,
  prolongationOf,
} from "../../analysis/collocation/basis.js";
import { formulaOf } from "../../analysis/collocation/rows.js";
import { type Compiled, compile } from "../../codegen/compile.js";
import { holdsJets } from "../../model/balance-law.js";
import type { Collocation } from "../../model/collocation/collocation.js";
import { jetsOf, slopesOf } from "../../model/collocation/system.js";
import { type Jet, jetName } from "../../model/jets.js";

/** Some entries of a matrix: where they stand, row by row, and a kernel that gives their values in that order. */
export interface Entries {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  readonly kernel: Compiled;
}

/** With R the residuals over their diffusivities, a cell minimises Φ = |R|²/2 at its points. Kernels read `jets`, then the data. */
export class Form {
  readonly basis: readonly BasisFunction[];
  /** The derivatives that the equations hold. */
  readonly jets: readonly Jet[];
  /** From the coordinates, the parts of the equations that hold no unknown. A grid computes them once. */
  readonly data: Compiled;
  readonly dataCount: number;
  /** ∂Φ/∂jet. */
  readonly gradient: Compiled;
  /** Σ ∂R/∂jet·∂R/∂jet′, which is what the rows of the linearised equations give. */
  readonly normal: Entries;
  /** ∂²Φ/∂jet∂jet′. */
  readonly hessian: Entries;
  private readonly evaluators = new Map<string, Compiled>();
  private prolongator?: Entries;

  constructor(readonly problem: Collocation) {
    const { axes, unknowns, equations, method } = problem;
    this.basis = basisOf(problem, method.degree);
    const { residuals, data } = withDataApart(
      equations.map(({ residual, unknown, diffusivity }) =>
        expr.product(expr.number((problem.scales.get(unknown) ?? 1) / diffusivity), residual),
      ),
      problem,
    );
    this.jets = jetsOf(residuals, unknowns);
    this.data = compile(axes, data);
    this.dataCount = data.length;
    const names = this.jets.map(jetName);
    const inputs = [...names, ...data.map((_, k) => dataSymbol(k))];
    const byJets = (formula: Expr): Expr[] => {
      const slopes = new Map(slopesOf(formula, unknowns).map(({ jet, coefficient }) => [jetName(jet), coefficient]));
      return names.map((name) => slopes.get(name) ?? expr.zero);
    };
    const jacobian = residuals.map(byJets);
    const columns = names.map((_, k) => jacobian.map((row) => row[k]));
    const gradient = columns.map((column) => expr.dot(column, residuals));
    this.gradient = compile(inputs, gradient);
    this.normal = entriesOf(
      inputs,
      columns.map((a) => columns.map((b) => expr.dot(a, b))),
    );
    this.hessian = entriesOf(inputs, gradient.map(byJets));
  }

  /** The derivative of each basis function by the local coordinates, at a local point. */
  basisAt(jet: Jet, point: ArrayLike<number>): Float64Array {
    const { problem, basis } = this;
    const name = jetName(jet);
    const kernel =
      this.evaluators.get(name) ??
      compile(numbered("y", problem.axes.length), jetsOfBasis(problem, basis, jet).map(formulaOf));
    this.evaluators.set(name, kernel);
    const values = new Float64Array(basis.length);
    kernel(point, values);
    return values;
  }

  /** The basis function that is a constant in this unknown. */
  constantOf(unknown: string): number {
    const index = this.problem.unknowns.indexOf(unknown);
    return this.basis.findIndex(({ lead }) => lead.unknown === index);
  }

  /** Its kernel reads r, d1, d2, …. */
  get prolongation(): Entries {
    const inputs = ["r", ...numbered("d", this.problem.axes.length)];
    this.prolongator ??= entriesOf(
      inputs,
      prolongationOf(this.basis).map((row) => row.map((entry) => (entry.isZero() ? expr.zero : formulaOf(entry)))),
    );
    return this.prolongator;
  }
}

function dataSymbol(index: number): Expr {
  return expr.symbol(`#data${index}`);
}

/** Replaces each largest part that holds coordinates and no unknown by a symbol. */
function withDataApart(
  formulas: readonly Expr[],
  { axes, unknowns }: Collocation,
): { residuals: Expr[]; data: Expr[] } {
  const holdsUnknown = holdsJets(unknowns, 0);
  const data: Expr[] = [];
  const residuals = formulas.map((formula) =>
    expr.rewrite(formula, (node) => {
      if (holdsUnknown(node)) return undefined;
      const symbols = expr.symbolsOf(node);
      if (!axes.some((axis) => symbols.includes(axis))) return node;
      if (!data.includes(node)) data.push(node);
      return dataSymbol(data.indexOf(node));
    }),
  );
  return { residuals, data };
}

function entriesOf(inputs: readonly (Expr | string)[], matrix: readonly (readonly Expr[])[]): Entries {
  const entries = matrix.flatMap((line, row) =>
    line.flatMap((value, column) => (value === expr.zero ? [] : [{ row, column, value }])),
  );
  return {
    rows: entries.map(({ row }) => row),
    columns: entries.map(({ column }) => column),
    kernel: compile(
      inputs,
      entries.map(({ value }) => value),
    ),
  };
}
