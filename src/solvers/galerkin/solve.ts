/** Solves a problem on one mesh, and refines that mesh for the goal if the method says so. */
import { pause } from "../../algebra/limits.js";
import type { GoalTerm } from "../../model/galerkin/parts.js";
import { bisect } from "../../model/mesh/bisect.js";
import type { Progress, Refinement } from "../solution.js";
import { Discretization } from "./discretization.js";
import { type Field, transferred } from "./field.js";
import type { Form } from "./form.js";
import { errorIndicators, goalValue } from "./goal.js";
import { meshOf } from "./meshes.js";
import { solveSteady } from "./steady.js";
import { evolve } from "./unsteady.js";

export interface Solved extends Field {
  /** The steps of each kind that the last mesh took, and the final time if there is one. */
  readonly effort: Readonly<Record<string, number>>;
}

/** The share of the cells, those with the largest indicators, that each round refines. */
const REFINED_SHARE = 0.15;
/** Indicators this close count as equal, so that rounding does not choose between symmetric cells. */
const TIE = 1e-6;
/** Bisections of a chosen cell. */
const CUTS = 2;

export async function solveOn(form: Form, cells: number, onProgress?: Progress): Promise<Solved> {
  const { start, evolution, method } = form.problem;
  await pause();
  const discrete = new Discretization(form, meshOf(form.problem, cells));
  const first = discrete.project(start);
  if (evolution) {
    const steps = await evolve(discrete, evolution, first, onProgress);
    return { discrete, state: first, effort: { steps, time: discrete.assembler.time } };
  }
  const { state, effort } = solveSteady(discrete, first, method.loads);
  return { discrete, state, effort: { ...effort } };
}

/** Estimates the error in the goal, refines where it arises and solves again, for so many rounds. */
export async function adapt(
  first: Solved,
  goal: readonly GoalTerm[],
  rounds: number,
  onProgress?: Progress,
): Promise<{ solved: Solved; refinements: Refinement[] }> {
  const refinements: Refinement[] = [];
  for (let solved = first; ; ) {
    const { discrete, state } = solved;
    const indicators = errorIndicators(discrete, goal, state);
    refinements.push({
      elements: indicators.length,
      unknowns: discrete.size,
      goal: goalValue(discrete, goal, state),
      estimatedError: indicators.reduce((total, each) => total + each),
    });
    if (refinements.length > rounds) return { solved, refinements };
    onProgress?.(refinements.length, rounds + 1);
    await pause();
    const sizes = indicators.map(Math.abs);
    const least = sizes.toSorted()[Math.floor((1 - REFINED_SHARE) * sizes.length)] * (1 - TIE);
    const cuts = Math.min(CUTS, discrete.space.mesh.dimension);
    const { mesh, origins } = bisect(discrete.space.mesh, (cell) => (sizes[cell] >= least ? cuts : 0));
    const finer = new Discretization(discrete.form, mesh);
    const next = solveSteady(finer, transferred(solved, origins));
    solved = { discrete: finer, state: next.state, effort: { ...next.effort } };
  }
}
