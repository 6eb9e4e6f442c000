/** Solves on a sequence of grids, each started from the one before. */
import { pause } from "../../algebra/limits.js";
import { type Collocation, primaryUnknowns } from "../../model/collocation/collocation.js";
import { latticeSites } from "../../model/collocation/points.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { maxNorm } from "../../numerics/vector.js";
import { checkMemory } from "../memory.js";
import type { Progress } from "../solution.js";
import { CellSystem } from "./cell-system.js";
import { solveCoupled } from "./coupled.js";
import { type Field, prolong, readerAt, setLevels } from "./field.js";
import type { Form } from "./form.js";
import { Grid } from "./grid.js";
import { sweepToSolution, USUAL_DEPTH } from "./sweeps.js";

type Solver = "sweeps" | "newton";

export interface Solved extends Field {
  readonly solver: Solver;
  /** The largest change of a coefficient in each sweep, or the residual before each Newton step and after the last. */
  readonly history: readonly number[];
  /** The solution on the grid before. */
  readonly coarser?: Solved;
}

const COARSEST = 2;
/** A change below this share of the largest coefficient is what the iteration leaves. */
const NEGLIGIBLE = 1e-8;

export function usualCells({ axes, method }: Collocation): number {
  return axes.length === 3 ? Math.max(4, 12 - 2 * method.degree) : 32 / axes.length;
}

/** The grids of the sequence, coarsest first. Each has half the cells of the next, rounded up. */
function sequenceOf({ method }: Collocation, cells: number): number[] {
  const sequence = [cells];
  while (sequence.length < method.grids && sequence[0] > COARSEST) sequence.unshift(Math.ceil(sequence[0] / 2));
  return sequence;
}

/** `known` is a solution on a coarser grid, which saves the grids up to its own. */
export async function solveOn(form: Form, cells: number, onProgress?: Progress, known?: Solved): Promise<Solved> {
  await checkMemory(bytesFor(form, cells, solverFor(form.problem)));
  let coarser = form.problem.method.grids > 1 ? known : undefined;
  const sequence = sequenceOf(form.problem, cells).filter((count) => count > (coarser?.grid.cells ?? 0));
  for (const [k, count] of sequence.slice(0, -1).entries()) {
    // A grid that is too coarse for the flow may have no solution, and is then passed over.
    coarser = (await unlessDiverging(solveGrid(form, count, coarser))) ?? coarser;
    onProgress?.(k + 1, sequence.length);
  }
  return solveGrid(form, cells, coarser);
}

async function unlessDiverging(solving: Promise<Solved>): Promise<Solved | undefined> {
  try {
    return await solving;
  } catch (error) {
    if (error instanceof ConvergenceError) return undefined;
    throw error;
  }
}

/** Unless the file names a solver, the other one takes over where the usual one fails. */
async function solveGrid(form: Form, cells: number, coarser: Solved | undefined): Promise<Solved> {
  await pause();
  const grid = new Grid(form.problem, cells);
  const system = new CellSystem(form, grid);
  const solveBy = async (solver: Solver): Promise<Solved> => {
    const start = coarser ? prolong(coarser, grid) : new Float64Array(grid.count * system.size);
    const { solution, history } =
      solver === "newton"
        ? solveCoupled(system, start)
        : { solution: start, history: await sweepToSolution(system, start) };
    const solved = { form, grid, state: solution, solver, history, coarser };
    setLevels(solved);
    return solved;
  };
  const first = solverFor(form.problem);
  if (form.problem.method.solver) return solveBy(first);
  try {
    return await solveBy(first);
  } catch (error) {
    if (!(error instanceof ConvergenceError)) throw error;
    const second = first === "sweeps" ? "newton" : "sweeps";
    await checkMemory(bytesFor(form, cells, second)).catch(() => Promise.reject(error));
    return (await unlessDiverging(solveBy(second))) ?? Promise.reject(error);
  }
}

/** In three dimensions the matrix of all cells is large, and costly to factor. */
function solverFor({ method, axes }: Collocation): Solver {
  return method.solver ?? (axes.length === 3 ? "sweeps" : "newton");
}

/** The change from the grid before in the unknowns with second derivatives, relative to them, in the mean square. */
export function changeFromCoarser(solved: Solved): number | undefined {
  const { form, grid, state, coarser } = solved;
  if (!coarser) return undefined;
  const count = primaryUnknowns(form.problem).length;
  const sizeOf = (coefficients: Float64Array): number => {
    let squares = 0;
    for (const { point, weight } of latticeSites(grid.reach.length, 2)) {
      const read = readerAt({ form, grid, state: coefficients }, grid.localOf(point));
      for (let cell = 0; cell < grid.count; cell++)
        squares += (weight * Math.hypot(...read(cell).slice(0, count))) ** 2;
    }
    return Math.sqrt(squares / grid.count);
  };
  const change = sizeOf(prolong(coarser, grid).map((value, k) => value - state[k]));
  return change <= NEGLIGIBLE * maxNorm(state) ? 0 : change / sizeOf(state);
}

function bytesFor(form: Form, cells: number, solver: Solver): number {
  const { axes, method } = form.problem;
  const size = form.basis.length;
  const blocks = solver === "newton" ? 2 * (2 * axes.length + 1) : 0.5;
  const vectors = 2 * (method.krylov ?? USUAL_DEPTH) + 10;
  return 8 * cells ** axes.length * (blocks * size ** 2 + vectors * size + method.points.length * form.dataCount);
}
