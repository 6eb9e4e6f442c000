/** The semi-discrete scheme 𝓜·u′ + 𝓚·u = Φ(t) of a linear equation, handed to the Runge–Kutta driver. */
import type { Expr } from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Method } from "../../model/integrator.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { sparseSum } from "../ode/stages.js";
import { createStepper } from "../ode/stepper.js";
import type { VectorStore } from "../ode/system.js";
import type { Face } from "./faces.js";
import type { IterationWatch } from "./iteration.js";

/** (mass·𝓜 + weight·𝓚)·slope = Φ(time) − 𝓚·known + carried. A steady problem has mass 0 and weight 1. */
export interface Stage {
  time: number;
  mass: number;
  weight: number;
  known: Float64Array;
  /** On entry, the boundary values and zeros. */
  slope: Float64Array;
  carried?: Float64Array;
}

/** The equations of a cell are stored in the slots of the unknowns that it is solved for. */
export interface LinearSpace {
  readonly size: number;
  readonly faces: readonly Face[];
  /** The vectors of a stage come from here. */
  readonly store: VectorStore;
  /** 𝓜 alone can be solved for. It is singular in the Hermite scheme and along a periodic axis. */
  readonly invertsMass: boolean;
  /** Absent where the solver is direct. */
  readonly watch?: IterationWatch;
  sample(formula: Expr): Float64Array;
  nodalValues(state: Float64Array): Float64Array;
  solve(stage: Stage): void;
  /** result ← the right side of the stage minus its left side. */
  residual(stage: Stage, result: Float64Array): void;
}

export function steadyState(space: LinearSpace): Float64Array {
  const state = space.store.allocate(space.size);
  for (const face of space.faces) face.impose(0, state);
  space.solve({ time: 0, mass: 0, weight: 1, known: space.store.allocate(space.size), slope: state });
  return state;
}

/**
 * The state at t = 0, made to meet the boundary conditions, and the step that advances it in place.
 *
 * Where 𝓜 is singular an explicit stage has no slope k, but later stages need only 𝓜·k. The driver then carries that
 * image in a second half of its vectors. An implicit stage uses it up, so a method that ends on one leaves none.
 */
export function linearEvolution(
  space: LinearSpace,
  initial: Expr,
  { method, name }: { method: Method; name: string },
): { state: Float64Array; step(t: number, dt: number): void } {
  const { size, faces, store } = space;
  const carries = !space.invertsMass && hasExplicitStage(method, name);
  const [nothing, noScales] = [sparseSum([]), new Float64Array()];
  const whole = store.allocate(carries ? 2 * size : size);
  const state = whole.subarray(0, size);
  state.set(space.sample(initial));
  for (const face of faces) face.impose(0, state);
  const stageOf = (time: number, weight: number, known: Float64Array, slope: Float64Array): Stage => {
    store.combine(nothing, [], noScales, slope);
    for (const face of faces) face.imposeRate(time, weight, known, slope);
    return { time, mass: 1, weight, known: known.subarray(0, size), slope: slope.subarray(0, size) };
  };
  const solveStage = (t: number, weight: number, known: Float64Array, slope: Float64Array): void => {
    const stage = stageOf(t, weight, known, slope);
    for (let i = size; i < slope.length; i++) slope[i] = known[i] / weight;
    space.solve(carries ? { ...stage, carried: slope.subarray(size) } : stage);
    for (let i = size; i < slope.length; i++) slope[i] = -slope[i];
  };
  const rate = (t: number, known: Float64Array, slope: Float64Array): void =>
    carries ? space.residual(stageOf(t, 0, known, slope), slope.subarray(size)) : solveStage(t, 0, known, slope);
  const stepper = createStepper(method, { size: whole.length, store, rate, solveStage }, { untouched: true });
  return { state, step: (t, dt) => stepper.step(t, dt, whole) };
}

/** Refuses a method that has one and does not end on its last stage. */
function hasExplicitStage(method: Method, name: string): boolean {
  if (method.family === "nystrom") return true;
  const { stages, update } = asGeneralLinear(method);
  if (stages.every(({ slopes }, i) => !slopes[i].isZero())) return false;
  if (update.slopes.every((weight, j) => weight.equals(stages[stages.length - 1].slopes[j]))) return true;
  const hint = "Choose a method whose stages are all implicit, or a stiffly accurate one such as esdirk75.";
  throw new InputError(
    `the mass matrix of this scheme is singular, so ${name} cannot take its explicit stage`,
    undefined,
    hint,
  );
}
