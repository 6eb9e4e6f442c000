/** A refinement study of a collocation method, set beside what its degree promises. */
import { multiIndices } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { orderOf } from "../../analysis/collocation/analysis.js";
import { type Collocation, primaryUnknowns } from "../../model/collocation/collocation.js";
import { totalDerivative } from "../../model/jets.js";
import { firstNonzero, samplePoints } from "../../model/problem/solution.js";
import type { Form } from "../../solvers/collocation/form.js";
import { changeFromCoarser, type Solved, solveOn, usualCells } from "../../solvers/collocation/solve.js";
import { pecletOf } from "../../solvers/collocation/weights.js";
import type { Progress } from "../../solvers/solution.js";
import { orderCheck } from "../norms.js";
import type { Check, Verification } from "../result.js";
import { type Errors, errorsOf } from "./errors.js";

interface Run extends Errors {
  readonly cells: number;
  readonly peclet: number;
}

/** An error below this share of the solution is what the iteration and rounding leave. */
const NEGLIGIBLE = 1e-9;
const REPRODUCED = 1e-6;

export async function verifyCollocation(
  form: Form,
  cells?: readonly number[],
  onProgress?: Progress,
): Promise<Verification> {
  const { problem } = form;
  const { name, reference, exact, floating, multipliers } = problem;
  const finest = usualCells(problem);
  const usual = problem.axes.length === 3 ? [finest / 2, finest] : [finest / 4, finest / 2, finest];
  const grids = [...new Set(cells ?? usual)].sort((a, b) => a - b);
  const runs: Run[] = [];
  let solved: Solved | undefined;
  for (const [k, count] of grids.entries()) {
    solved = await solveOn(form, count, undefined, solved);
    if (exact) runs.push({ cells: count, peclet: pecletOf(problem, solved.grid), ...errorsOf(solved) });
    onProgress?.(k + 1, grids.length);
  }
  const primary = primaryUnknowns(problem);
  const isInBasis = liesInBasis(problem);
  const usable = isInBasis ? [] : runs.filter((run) => !(relativeError(run, primary) <= NEGLIGIBLE)).slice(-2);
  const { overall, least } = orderOf(problem);
  const full = usable.length === 2 ? orderCheck("order", overall, least, slopeOf(usable, primary)) : undefined;
  // The truncation error tells the order only where the second derivatives lead the rows.
  const isConvective = full?.passed === false && usable[0].peclet > 1 && least > 1;
  const order = isConvective ? orderCheck("order", 1, 1, full.measured) : full;
  const checks = isInBasis ? [reproductionCheck(problem, runs)] : order ? [order] : [];
  const change = solved && changeFromCoarser(solved);
  const notes = [
    isInBasis && "The known solution lies in the basis, so it must be reproduced and there is no order to measure.",
    !exact && "There is no known solution, so no order was measured. Add exact or manufactured.",
    !exact &&
      change !== undefined &&
      `The last two grids differ by ${(100 * change).toPrecision(2)}% in the mean square.`,
    exact && !isInBasis && grids.length === 1 && "One grid gives no order.",
    !isInBasis &&
      runs.length > 1 &&
      !order &&
      "The error reaches the level of the iteration's tolerance, so no order was measured.",
    order &&
      multipliers.length > 0 &&
      `The order is that of ${primary.join(", ")} in L²; that of ${multipliers.join(", ")} is ${slopeOf(usable, multipliers).toFixed(2)}.`,
    isConvective &&
      `On ${usable[0].cells} cells the Péclet number of a cell is ${usable[0].peclet.toPrecision(2)}. Order ${least} is expected only below 1, so it is not confirmed here, and the check asks for the first order.`,
    order?.passed === false &&
      "The order needs a smooth solution and a grid that resolves it. A higher degree gets there sooner.",
    exact &&
      floating.length > 0 &&
      `The level of ${floating.join(", ")} is free; it was given the known solution's mean.`,
  ];
  return {
    name,
    ...(reference && { reference }),
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: order?.measured ?? null,
    runs: runs.map((run) => ({ cells: run.cells, errors: run.norms })),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function errorIn({ norms }: Run, unknowns: readonly string[]): number {
  return Math.hypot(...unknowns.map((name) => norms[name].l2));
}

/** Over the size of the known solution, unless that is zero. */
function relativeError(run: Run, unknowns: readonly string[]): number {
  return errorIn(run, unknowns) / (Math.hypot(...unknowns.map((name) => run.sizes[name])) || 1);
}

function slopeOf([coarse, fine]: readonly Run[], unknowns: readonly string[]): number {
  return Math.log(errorIn(coarse, unknowns) / errorIn(fine, unknowns)) / Math.log(fine.cells / coarse.cells);
}

function reproductionCheck({ unknowns }: Collocation, runs: readonly Run[]): Check {
  const measured = Math.max(...runs.map((run) => relativeError(run, unknowns)));
  const criterion = `at most ${REPRODUCED.toExponential()}`;
  return { name: "relative error", predicted: 0, measured, passed: measured <= REPRODUCED, criterion };
}

/** Whether each known formula is a polynomial of its unknown's degree: all its next derivatives vanish. */
function liesInBasis({ exact, unknowns, multipliers, axes, domain, method }: Collocation): boolean {
  const points = samplePoints([], domain);
  const callsFunction = (formula: Expr): boolean =>
    expr
      .nodesOf(formula)
      .some((node) => node.kind === "call" && axes.some((axis) => expr.symbolsOf(node).includes(axis)));
  const vanishes = (formula: Expr, counts: readonly number[]): boolean => {
    const variables = axes.flatMap((axis, k) => Array<string>(counts[k]).fill(axis));
    return !firstNonzero(
      variables.reduce((result, axis) => totalDerivative(result, axis, []), formula),
      points,
    );
  };
  return (
    exact?.every((formula, k) => {
      const next = method.degree + (multipliers.includes(unknowns[k]) ? 0 : 1);
      return !callsFunction(formula) && multiIndices(axes.length, next).every((counts) => vanishes(formula, counts));
    }) ?? false
  );
}
