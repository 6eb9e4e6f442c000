/** Picks the back end for a run, from a guess at its length. */
import * as expr from "../../algebra/expression.js";
import { formulasOf } from "../../codegen/kernel.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import { atState } from "../../model/conservation/system.js";
import { maxNorm } from "../../numerics/vector.js";
import { chooseBackend, secondsOf } from "../backends.js";
import { type BackendChoice, evaluateOnGrid, startOf } from "./flow.js";
import type { Grid } from "./grid.js";
import type { Physics } from "./line.js";

/** About what the C compiler takes for one node of a formula. */
const SECONDS_TO_COMPILE_NODE = 1e-3;
/** Divisions and roots make these kernels slower per node than those of linear schemes. */
const SLOWNESS = 3;
const TYPICAL_COURANT = 0.5;
const STEADY_STEPS_PER_CELL = 5;
const SAMPLES = 8;

export function backendChoice(model: Conservation, physics: Physics, grid: Grid, until: number): BackendChoice {
  const steps = Math.min(model.method.steps ?? Number.POSITIVE_INFINITY, guessSteps(model, physics, grid, until));
  return (statements, layout) => {
    const nodes = expr.nodesOf(...statements.flatMap(formulasOf)).length;
    return chooseBackend(SLOWNESS * secondsOf(statements, layout, steps), SECONDS_TO_COMPILE_NODE * nodes);
  };
}

/** From the speeds along the first axis at a few points of the initial state. */
function guessSteps(model: Conservation, { system, waves: [waves] }: Physics, grid: Grid, until: number): number {
  const [{ cells, step }] = grid;
  if (!waves || !Number.isFinite(until)) return model.method.steps ?? STEADY_STEPS_PER_CELL * cells;
  const coarse = grid.map((axis) => ({ ...axis, cells: SAMPLES, step: (axis.high - axis.low) / SAMPLES }));
  const speeds = evaluateOnGrid(
    atState(
      system,
      waves.map(({ speed }) => speed),
      startOf(model),
    ),
    coarse,
    0,
  );
  return (until * Math.max(...speeds.map(maxNorm))) / (TYPICAL_COURANT * step) || 0;
}
