/** The error of a computed solution against the known one. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { orderedUnknowns } from "../../analysis/galerkin/order.js";
import { slopeSymbol } from "../../model/balance-law.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import type { Field } from "../../solvers/galerkin/field.js";
import { NormSums } from "../norms.js";
import type { ErrorNorms, VerifyRun } from "../result.js";

type Known = NonNullable<Galerkin["exact"]>;

export interface Errors {
  /** For each unknown, and each conserved quantity that `let` names. */
  readonly norms: VerifyRun["errors"];
  /** Over the unknowns that have an expected order: the L² norms of the error, of its gradient within the cells, and of the solution. */
  readonly l2: number;
  readonly gradient: number;
  readonly size: number;
}

export function errorsOf(field: Field, exact: Known): Errors {
  const { law, typed } = field.discrete.form.problem;
  const atExact = new Map(law.unknowns.map((name, i) => [name, exact.values[i]]));
  const conserved = [...typed.names].flatMap(([name, formula]) => {
    const row = typed.law.equations.findIndex(({ density }) => density === formula);
    return row < 0 ? [] : [[name, law.equations[row].density] as const];
  });
  const quantities = [...law.unknowns.map((name) => [name, expr.symbol(name)] as const), ...conserved];
  const norms = normsOf(
    field,
    quantities.map(([, formula]) => expr.difference(formula, expr.substitute(formula, atExact))),
  );
  const slopes = law.unknowns.map((name, i) =>
    normsOf(
      field,
      law.axes.map((axis, k) => expr.difference(slopeSymbol(name, axis), exact.slopes[i][k])),
    ),
  );
  const total = (list: readonly ErrorNorms[]): number => Math.hypot(...list.map(({ l2 }) => l2));
  const withSlopes = norms.map((own, i) => (slopes[i] ? { ...own, h1: total([own, ...slopes[i]]) } : own));
  return {
    norms: Object.fromEntries(quantities.map(([name], k) => [name, withSlopes[k]])),
    l2: total(orderedUnknowns(law).map((name) => norms[law.unknowns.indexOf(name)])),
    gradient: total(slopes.flat()),
    size: total(normsOf(field, exact.values)),
  };
}

/** The maximum is taken over the quadrature points. */
function normsOf({ discrete, state }: Field, formulas: readonly Expr[]): ErrorNorms[] {
  const kernel = discrete.form.kernel(formulas);
  const sums = new NormSums(formulas.length);
  const add = (values: Float64Array, weight: number): void => sums.add(values, weight);
  for (const patch of discrete.space.cells) discrete.assembler.visit(kernel, patch, state, add);
  return sums.norms();
}
