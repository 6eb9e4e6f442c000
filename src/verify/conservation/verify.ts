/** Runs a balance law on several grids, and checks what it conserves and how its error falls. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { formatExpr } from "../../algebra/format-expression.js";
import { InputError } from "../../language/errors.js";
import { isConvective, isViscous } from "../../model/balance-law.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import type { Boundary } from "../../model/problem.js";
import { expectedOrders } from "../../solvers/conservation/expectations.js";
import { evaluateOnGrid } from "../../solvers/conservation/flow.js";
import { cellCount, cellVolume, gridOf, usualCells } from "../../solvers/conservation/grid.js";
import { closedEquations, type Solved, type SolveOptions, solve } from "../../solvers/conservation/solve.js";
import { shortNumber } from "../../solvers/grid/prediction.js";
import { NormSums } from "../norms.js";
import type { Check, ErrorNorms, Verification, VerifyRun } from "../result.js";
import { type Reference, referenceFields, referenceOf } from "./reference.js";
import type { RiemannProblem } from "./riemann.js";
import { stateFunction } from "./states.js";

/** Relative to the largest integral of the size of a conserved quantity. */
const ROUNDING = 1e-11;
/** The ends of a Riemann problem count as untouched up to this change, and the totals may be off by a multiple of it. */
const UNDISTURBED = { change: 1e-5, multiple: 10 };
/** What Newton's method leaves. */
const SETTLED = 1e-8;
const ORDER_SLACK = 0.35;
/** The order in L¹ of a monotone scheme at a jump (Kuznetsov). Values at points make it scatter, so half is accepted. */
const ORDER_AT_JUMPS = 0.5;

export async function verifyConservation(
  model: Conservation,
  cells: readonly number[] | undefined,
  options: SolveOptions,
): Promise<Verification> {
  const reference = referenceOf(model);
  const counts = cells ?? (reference ? usualStudy(model) : [usualCells(model)]);
  if (new Set(counts).size < counts.length) throw new InputError("a number of cells is given twice");
  if (model.problem.until !== undefined) reference?.check?.(model.problem.until);
  const runs: VerifyRun[] = [];
  const gaps: number[] = [];
  let last: Solved | undefined;
  for (const count of counts.toSorted((a, b) => a - b)) {
    last = await solve(model, gridOf(model, count), options);
    reference?.check?.(last.time);
    if (!reference) continue;
    runs.push({ cells: count, errors: errorsOf(model, reference, last) });
    gaps.push(normsOf(model, reference, last, model.system.conserved).reduce((total, { l1 }) => total + l1, 0));
  }
  const finest = last as Solved;
  const order = reference && orderCheck(model, reference, runs, gaps);
  const checks = [
    ...totalChecks(model, finest, reference?.riemann),
    ...(reference?.riemann ? [errorCheck(model, reference, reference.riemann, finest)] : []),
    ...(order ? [order] : []),
  ];
  const notes = [
    `Run to t = ${shortNumber(finest.time)}. Errors are taken at the centres of the cells.`,
    ...(reference?.notes ?? ["No solution is known, so no error was measured. Add exact or manufactured."]),
    ...(reference && !order
      ? [
          runs.length > 1
            ? "The errors are at the level of rounding, so they show no order."
            : "An order needs two grids.",
        ]
      : []),
  ];
  const { name, reference: source } = model;
  return {
    name,
    reference: source,
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: order?.measured ?? null,
    runs,
    notes,
  };
}

/** The usual grid and two coarser ones, as far as a Lagrange–Bürmann φ is defined on them. */
function usualStudy(model: Conservation): number[] {
  const { space } = model.method;
  const phi =
    space.kind === "reconstructed" && space.reconstruction.kind === "kappa" ? space.reconstruction.phi : undefined;
  const fits = (cells: number): boolean =>
    !phi || gridOf(model, cells).every(({ step }) => Number.isFinite(evaluate(phi, new Map([["x", step]]))));
  const usual = usualCells(model);
  return [...new Set([...[4, 2].map((divisor) => Math.ceil(usual / divisor)).filter(fits), usual])];
}

function errorsOf(model: Conservation, reference: Reference, solved: Solved): Record<string, ErrorNorms> {
  const { unknowns, named } = model.system;
  const quantities = [...unknowns.map((name) => ({ name, value: expr.symbol(name) })), ...named];
  const norms = normsOf(
    model,
    reference,
    solved,
    quantities.map(({ value }) => value),
  );
  return Object.fromEntries(quantities.map(({ name }, k) => [name, norms[k]]));
}

/** The error of each formula in the unknowns. */
function normsOf(
  model: Conservation,
  reference: Reference,
  { flow, time }: Solved,
  formulas: readonly expr.Expr[],
): ErrorNorms[] {
  const [computed, exact] = [flow.unknowns(), referenceFields(model, reference, flow.grid, time)].map((fields) =>
    evaluateOnGrid(formulas, flow.grid, time, new Map(model.system.unknowns.map((name, k) => [name, fields[k]]))),
  );
  const volume = cellVolume(flow.grid);
  const sums = new NormSums(formulas.length);
  for (let cell = 0; cell < cellCount(flow.grid); cell++)
    sums.add(
      computed.map((field, k) => field[cell] - exact[k][cell]),
      volume,
    );
  return sums.norms();
}

/** A total stays as it is in a closed domain. In a Riemann problem it gains t·(F_L − F_R), until a wave reaches an end. */
function totalChecks(
  model: Conservation,
  { flow, initial, time }: Solved,
  riemann: RiemannProblem | undefined,
): Check[] {
  const { system, method } = model;
  const { grid, conserved } = flow;
  const [count, volume] = [cellCount(grid), cellVolume(grid)];
  const gains = new Map(
    closedEquations(model)
      .filter((k) => system.equations[k].source === expr.zero)
      .map((k) => [k, 0]),
  );
  const sizeOf = (state: Float64Array, k: number): number =>
    volume * state.subarray(k * count, (k + 1) * count).reduce((total, value) => total + Math.abs(value), 0);
  let tolerance = method.steady?.direct ? SETTLED : ROUNDING;
  if (riemann && grid.length === 1) {
    const scale = initial.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const ends = system.equations.flatMap((_, k) => [k * count, (k + 1) * count - 1]);
    const [before, after] = [riemann.left, riemann.right].map(stateFunction(system.unknowns, system.fluxes[0]));
    const change = Math.max(...ends.map((i) => Math.abs(conserved[i] - initial[i]))) / scale;
    if (change <= UNDISTURBED.change) {
      for (const k of system.equations.keys()) gains.set(k, time * (before[k] - after[k]));
      tolerance = Math.max(tolerance, 10 ** Math.ceil(Math.log10(UNDISTURBED.multiple * change)));
    }
  }
  const size = Math.max(...system.equations.flatMap((_, k) => [sizeOf(initial, k), sizeOf(conserved, k)]));
  return [...gains]
    .sort(([a], [b]) => a - b)
    .map(([k, gain]) => {
      const [first, measured] = [initial, conserved].map(
        (state) => volume * state.subarray(k * count, (k + 1) * count).reduce((a, b) => a + b),
      );
      const passed = Math.abs(measured - first - gain) <= tolerance * size;
      return {
        name: `total of ${formatExpr(shortDensity(model, k))}`,
        predicted: first + gain,
        measured,
        passed,
        criterion: `within ${(tolerance * size).toExponential(0)}`,
      };
    });
}

/** The conserved quantity, by its name in `let` if it has one. */
function shortDensity({ system }: Conservation, k: number): expr.Expr {
  const named = system.named.find(({ value }) => value === system.conserved[k]);
  return named ? expr.symbol(named.name) : system.conserved[k];
}

/** A first-order scheme smears a jump over less than √(dx·length), so the error is below that times the variation. */
function errorCheck(model: Conservation, reference: Reference, { axis }: RiemannProblem, solved: Solved): Check {
  const { grid } = solved.flow;
  const { cells } = grid[axis];
  const line = grid.map((each, k) => (k === axis ? each : { ...each, cells: 1 }));
  const variations = referenceFields(model, reference, line, solved.time).map((field) =>
    field.reduce((total, value, j) => total + Math.abs(value - field[Math.max(0, j - 1)]), 0),
  );
  const starts = referenceFields(model, reference, line, 0).map((field) => Math.abs(field[cells - 1] - field[0]));
  const k = Math.max(
    0,
    starts.findIndex((jump, i) => jump + variations[i] > 0),
  );
  const name = model.system.unknowns[k];
  const predicted = (Math.max(variations[k], starts[k]) * cellVolume(grid) * cellCount(grid)) / Math.sqrt(cells);
  const measured = errorsOf(model, reference, solved)[name].l1;
  return { name: `L1 error of ${name}`, predicted, measured, passed: measured <= predicted, criterion: "at most" };
}

/**
 * `gaps` are the L¹ errors of the conserved quantities, which unlike a velocity converge near a vacuum too. Jumps are
 * measured over all grids, and smooth solutions over the last two.
 */
function orderCheck(
  model: Conservation,
  { isSmooth }: Reference,
  runs: readonly VerifyRun[],
  gaps: readonly number[],
): Check | undefined {
  if (runs.length < 2) return undefined;
  const [first, last] = [isSmooth ? runs.length - 2 : 0, runs.length - 1];
  const [coarse, fine] = [gaps[first], gaps[last]];
  if (fine < ROUNDING / 10) return undefined;
  const measured = Math.log(coarse / fine) / Math.log(runs[last].cells / runs[first].cells);
  const predicted = isSmooth ? smoothOrder(model) : ORDER_AT_JUMPS;
  const least = isSmooth ? predicted - ORDER_SLACK : predicted / 2;
  return {
    name: isSmooth ? "order in L1" : "order in L1, with jumps",
    predicted,
    measured,
    passed: measured >= least,
    criterion: `at least ${shortNumber(least)}`,
  };
}

function smoothOrder(model: Conservation): number {
  return Math.min(
    expectedOrders(model).overall,
    ...model.problem.sides.flat().map((side) => boundaryOrder(model, side)),
  );
}

/** Ghosts that repeat a state are of the first order. Those reflected in given values, or known in time, are of the second. */
function boundaryOrder(model: Conservation, { word, conditions }: Boundary): number {
  const { system, method } = model;
  if (word === "exact") return method.steady ? Number.POSITIVE_INFINITY : 2;
  if (word === "outflow" || word === "farfield") return 1;
  if (conditions.length === 0 || (word === "wall" && !system.equations.some(isViscous)))
    return Number.POSITIVE_INFINITY;
  return word === "wall" || !system.equations.some(isConvective) ? 2 : 1;
}
