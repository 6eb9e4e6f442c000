/** A refinement study of a bicompact method, with checks of its symbol and its iteration. */
import type { Expr } from "../../algebra/expression.js";
import { type BicompactOrder, orderOfScheme } from "../../analysis/bicompact/order.js";
import type { Bicompact } from "../../model/bicompact/bicompact.js";
import { maxNorm } from "../../numerics/vector.js";
import { stageNumbers } from "../../solvers/bicompact/courant.js";
import { type Solved, type SolveOptions, solveBicompact } from "../../solvers/bicompact/solve.js";
import type { Check, Verification, VerifyRun } from "../result.js";
import { errorsOf } from "./errors.js";
import { radiusCheck, symbolChecks } from "./probes.js";
import { compareWithOneThread } from "./team.js";

interface Study extends VerifyRun {
  readonly steps?: number;
  readonly iterations: number;
  /** The L² error and the size of all unknowns but a pressure. */
  readonly error: number;
  readonly size: number;
}

const USUAL_MESHES = [
  [32, 64, 128],
  [16, 32],
  [6, 12],
];
const ORDER_TOLERANCE = 0.3;
/** On N cells the next term of the error can lower the measured order by about this over N. */
const NEXT_TERM = 2;
/** An error below this share of the solution is that of rounding or of the iteration. */
const ROUNDING = 1e-10;
/** If the order falls short, finer meshes follow while unknowns × steps × iterations stays in the budget. */
const FURTHER = { meshes: 3, factors: [2, 1.5], budget: 1e8 };

export async function verifyBicompact(
  problem: Bicompact,
  cells: readonly number[] | undefined,
  { warn, onProgress }: Pick<SolveOptions, "warn" | "onProgress">,
): Promise<Verification> {
  const { name, reference, exact, axes, evolution } = problem;
  const first = problem.method.cells ?? axes.find((axis) => axis.cells)?.cells;
  const meshes = [...new Set(cells ?? (first ? [first, 2 * first] : USUAL_MESHES[axes.length - 1]))].sort(
    (a, b) => a - b,
  );
  const order = orderOfScheme(problem);
  const studies: Study[] = [];
  const study = async (count: number, known: ReadonlyMap<string, Expr>): Promise<void> => {
    studies.push(measure(problem, await solveBicompact(problem, { cells: count, warn, onProgress }), known, count));
  };
  if (exact) for (const count of meshes) await study(count, exact);
  const runs = studies.map((each) => ({ cells: each.cells, errors: each.errors }));
  const asked = orderCheck(problem, order, studies);
  let check = asked;
  while (exact && check?.passed === false && studies.length < runs.length + FURTHER.meshes) {
    const finer = affordableMesh(studies, axes.length);
    if (finer === undefined) break;
    await study(finer, exact);
    check = orderCheck(problem, order, studies);
  }
  const isTooCoarse =
    check?.passed === false &&
    check.measured >= check.predicted - ORDER_TOLERANCE - NEXT_TERM / studies[studies.length - 2].cells;
  const numbers = stageNumbers(problem, meshes[0]);
  const team =
    evolution && problem.method.threads > 1
      ? await compareWithOneThread(problem, { cells: meshes[meshes.length - 1], warn, onProgress })
      : undefined;
  const checks = [
    ...(check && !isTooCoarse ? [check] : []),
    ...symbolChecks(problem, meshes[0]),
    ...(numbers ? [radiusCheck(numbers.kappas, numbers.absorbed)] : []),
    ...(team ? [team.check] : []),
  ];
  const notes = [
    !exact && "There is no known solution, so no order was measured. Add exact or manufactured.",
    exact && meshes.length === 1 && "One mesh gives no order.",
    exact && meshes.length > 1 && !check && "The error reaches the level of rounding, so no order was measured.",
    asked &&
      studies.length > runs.length &&
      `The meshes asked for give order ${asked.measured.toFixed(2)}, so the check went on to ${studies[studies.length - 1].cells} cells.`,
    isTooCoarse &&
      `The order is not confirmed: it measures ${check?.measured.toFixed(2)}, on meshes too coarse to tell a fault. Take finer ones.`,
    check?.passed === false &&
      "The order needs a smooth solution and a mesh that resolves it. A limiter lowers it, and so can moving boundary data.",
    exact &&
      evolution &&
      `Errors are at the nodes at t = ${evolution.until}${evolution.integrator ? `, with ${evolution.integrator.name}` : ""}.`,
    exact &&
      problem.equation.family === "navier-stokes" &&
      "The order is that of the velocity. Pressures are compared without their means.",
    team?.note,
  ];
  return {
    name,
    reference,
    passed: checks.every(({ passed }) => passed),
    checks,
    measuredOrder: asked?.measured ?? null,
    runs,
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function measure({ unknowns }: Bicompact, solved: Solved, exact: ReadonlyMap<string, Expr>, cells: number): Study {
  const { lines, fields, steps, figures } = solved;
  const errors = errorsOf(solved, exact);
  const ordered = unknowns.length > 1 ? unknowns.slice(0, -1) : unknowns;
  const volume = lines.reduce((product, { low, high }) => product * (high - low), 1);
  return {
    cells,
    errors,
    steps,
    iterations: figures.iterationsPerStage ?? 1,
    error: Math.hypot(...ordered.map((name) => errors[name].l2)),
    size: Math.sqrt(volume) * Math.max(...ordered.map((name) => maxNorm(fields[name]))),
  };
}

/** Between the two finest meshes. With dt ∝ h^r the order is min(space, r·time); a flow loses O(h⁴) at every step. */
function orderCheck(
  { equation }: Bicompact,
  { space, time }: BicompactOrder,
  studies: readonly Study[],
): Check | undefined {
  const [coarse, fine] = studies.filter(({ error, size }) => !(error <= ROUNDING * size)).slice(-2);
  if (!fine) return undefined;
  const slope = (ratio: number): number => Math.log(ratio) / Math.log(fine.cells / coarse.cells);
  const rate = coarse.steps && fine.steps ? slope(fine.steps / coarse.steps) : undefined;
  const inSpace = equation.family === "navier-stokes" ? space - (rate ?? 0) : space;
  const predicted = rate === undefined || time === undefined ? space : Math.min(inSpace, rate * time);
  const measured = slope(coarse.error / fine.error);
  const least = Number((predicted - ORDER_TOLERANCE).toFixed(2));
  return { name: "order", predicted, measured, passed: measured >= least, criterion: `at least ${least}` };
}

function affordableMesh(studies: readonly Study[], dimension: number): number | undefined {
  const [before, last] = studies.slice(-2);
  const rate = Math.log((last.steps ?? 1) / (before.steps ?? 1)) / Math.log(last.cells / before.cells);
  const costOf = (cells: number): number =>
    (2 * cells) ** dimension * (last.steps ?? 1) * (cells / last.cells) ** rate * last.iterations;
  return FURTHER.factors
    .map((factor) => Math.ceil(factor * last.cells))
    .find((cells) => costOf(cells) <= FURTHER.budget);
}
