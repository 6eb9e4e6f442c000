/** A refinement study of a Galerkin method, set beside its expected orders. */
import { type ExpectedOrder, expectedOrder, orderedUnknowns } from "../../analysis/galerkin/order.js";
import type { Galerkin } from "../../model/galerkin/galerkin.js";
import type { Form } from "../../solvers/galerkin/form.js";
import { goalValue } from "../../solvers/galerkin/goal.js";
import { solveOn } from "../../solvers/galerkin/solve.js";
import type { Progress } from "../../solvers/solution.js";
import { orderCheck } from "../norms.js";
import type { Check, Verification } from "../result.js";
import { type Errors, errorsOf } from "./errors.js";
import { jacobianDefect } from "./jacobian.js";

interface Run extends Errors {
  readonly cells: number;
  /** In time. */
  readonly steps?: number;
}

/** By dimension: for degrees 1 and 2, and for higher ones. */
const USUAL_MESHES = [
  [8, 16, 32],
  [4, 8, 16],
  [3, 6],
];
const COARSER_MESHES = [
  [4, 8, 16],
  [3, 6, 12],
  [3, 4],
];
const JACOBIAN_TOLERANCE = 1e-6;
/** An error below this share of the solution is rounding. */
const ROUNDING = 1e-11;

/** Without a known solution there is no study, and one mesh is enough. */
function usualMeshes({ method, domain, exact }: Galerkin): number[] {
  const first = method.cells?.[0] ?? (domain.file ? 1 : undefined);
  const usual = (method.degree > 2 ? COARSER_MESHES : USUAL_MESHES)[domain.box.length - 1];
  const meshes = first ? [first, 2 * first] : usual;
  return exact ? meshes : meshes.slice(0, 1);
}

export async function verifyGalerkin(
  form: Form,
  cells?: readonly number[],
  onProgress?: Progress,
): Promise<Verification> {
  const { name, reference, exact, goal, evolution, method, law } = form.problem;
  const meshes = [...new Set(cells ?? usualMeshes(form.problem))].sort((a, b) => a - b);
  const runs: Run[] = [];
  const goals: string[] = [];
  let defect = Number.NaN;
  for (const [k, count] of meshes.entries()) {
    const solved = await solveOn(form, count);
    if (k === 0) defect = jacobianDefect(solved);
    if (exact) runs.push({ cells: count, steps: solved.effort.steps, ...errorsOf(solved, exact) });
    if (goal) goals.push(`${goalValue(solved.discrete, goal, solved.state).toPrecision(8)} (${count})`);
    onProgress?.(k + 1, meshes.length);
  }
  const usable = runs.filter(({ l2, size }) => !(l2 <= ROUNDING * size)).slice(-2);
  const orders = usable.length === 2 ? orderChecks(usable[0], usable[1], expectedOrder(form.problem)) : [];
  const jacobian = {
    name: "Jacobian against differences",
    predicted: 0,
    measured: defect,
    passed: defect <= JACOBIAN_TOLERANCE,
    criterion: `at most ${JACOBIAN_TOLERANCE.toExponential()}`,
  };
  const checks = [...orders, jacobian];
  const ordered = orderedUnknowns(law);
  const notes = [
    orders.length > 0 &&
      ordered.length < law.unknowns.length &&
      `The order is that of ${ordered.join(", ")}; the multiplier of a constraint converges more slowly.`,
    !exact && "There is no known solution, so no order was measured. Add exact or manufactured.",
    exact && meshes.length === 1 && "One mesh gives no order.",
    meshes.length > 1 &&
      usable.length < Math.min(2, runs.length) &&
      "The error reaches the level of rounding, so no order was measured.",
    orders.some(({ passed }) => !passed) &&
      "The expected orders need a smooth solution, a mesh that resolves it, and for sipg a large enough penalty.",
    evolution && `Errors are at t = ${evolution.until}, with ${evolution.integrator.name} in time.`,
    goal && `The goal, by cells: ${goals.join(", ")}.`,
    method.adapt !== undefined && "The meshes are uniform; run refines for the goal.",
  ];
  return {
    name,
    ...(reference && { reference }),
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: orders[0]?.measured ?? null,
    runs: runs.map((run) => ({ cells: run.cells, errors: run.norms })),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

/** The time step limits the order to the integrator's, times the power of h with which the step shrinks. */
function orderChecks(coarse: Run, fine: Run, { space, guaranteed, gradient, time }: ExpectedOrder): Check[] {
  const slope = (ratio: number): number => Math.log(ratio) / Math.log(fine.cells / coarse.cells);
  const limit =
    time !== undefined && coarse.steps && fine.steps
      ? time * slope(fine.steps / coarse.steps)
      : Number.POSITIVE_INFINITY;
  const check = (name: string, usual: number, sure: number, measured: number): Check =>
    orderCheck(name, Math.min(usual, limit), Math.min(sure, limit), measured);
  return [
    check("order", space, guaranteed, slope(coarse.l2 / fine.l2)),
    ...(gradient ? [check("order of the gradient", gradient, gradient, slope(coarse.gradient / fine.gradient))] : []),
  ];
}
