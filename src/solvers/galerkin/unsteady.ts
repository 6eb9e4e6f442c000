/** The method of lines: M(u)·u′ = −N(u), advanced by the file's integrator. */
import * as expr from "../../algebra/expression.js";
import { LimitError, pause } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Evolution } from "../../model/galerkin/galerkin.js";
import { asGeneralLinear } from "../../model/integrators/methods.js";
import { BlockSolver } from "../../numerics/block-solver.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { newton } from "../../numerics/newton.js";
import { addMultiple, type LinearSolver, maxNorm, scaleVector } from "../../numerics/vector.js";
import { createStepper } from "../ode/stepper.js";
import type { RightSide, Term } from "../ode/system.js";
import type { Progress } from "../solution.js";
import type { Discretization } from "./discretization.js";
import { Mass } from "./mass.js";
import { stepRule } from "./time-step.js";

const MOST_STEPS = 10_000_000;
/** Coupled stages are solved with a dense matrix. */
const MOST_COUPLED_UNKNOWNS = 1500;
/** A nonlinear problem has its time step chosen again after so many steps. */
const STEPS_PER_CHOICE = 100;
const STAGE_TOLERANCE = 1e-10;
/** So many Newton steps of a stage may use the Jacobian of an earlier one. */
const STEPS_WITH_OLD_JACOBIAN = 3;
const DIVERGED = 1e100;
/** An embedded estimate above this share of the solution draws a warning. */
const DOUBTFUL_ERROR = 1e-3;
const PAUSE_MILLISECONDS = 200;

/** Advances the state in place from t = 0, and returns the number of steps. */
export async function evolve(
  discrete: Discretization,
  evolution: Evolution,
  state: Float64Array,
  onProgress?: Progress,
): Promise<number> {
  const { form, assembler, size } = discrete;
  const { integrator, until, missing } = evolution;
  if (missing.length > 0)
    throw new InputError(`${missing[0]} has no initial value`, undefined, `Add initial: ${missing[0]} = ….`);
  if (until === undefined) {
    throw new InputError(
      "the final time is missing",
      undefined,
      "Add until: 1, or for the steady state write method: dg(steady).",
    );
  }
  discrete.checkStart(state);
  const { stages, embedded } = asGeneralLinear(integrator);
  const usesLater = (offset: number): boolean =>
    stages.some(({ slopes }, i) => slopes.slice(i + offset).some((a) => !a.isZero()));
  if (usesLater(1) && size * stages.length > MOST_COUPLED_UNKNOWNS) {
    throw new LimitError(
      `${integrator.name} couples its stages, which is too costly here; choose a diagonally implicit method`,
    );
  }
  const system = semiDiscrete(discrete);
  const stepper = createStepper(integrator, { size, ...system });
  const isImplicit = usesLater(0);
  const longestStep = stepRule(discrete, evolution, until, isImplicit ? undefined : system.rate);
  const error = embedded && new Float64Array(size);
  const isFixed = form.isLinear() && !expr.symbolsOf(...form.speeds).includes("t");
  let [t, steps, left, dt, paused] = [0, 0, until > 0 ? 1 : 0, 0, performance.now()];
  let [largest, worstError] = [maxNorm(state), 0];
  for (; left > 0; left--, steps++, t += dt) {
    if (steps === 0 || (!isFixed && steps % STEPS_PER_CHOICE === 0)) {
      const needed = Math.max(1, Math.ceil(((until - t) / longestStep(t, state)) * (1 - 1e-12)));
      if (!(steps + needed <= MOST_STEPS)) throw new LimitError(`the run needs more than ${MOST_STEPS} time steps`);
      if (steps === 0 || needed > left) [left, dt] = [needed, (until - t) / needed];
    }
    stepper.step(t, dt, state, error);
    largest = Math.max(largest, maxNorm(state));
    if (error) worstError = Math.max(worstError, maxNorm(error));
    if (!(largest < DIVERGED)) {
      const advice = "take a shorter step, and note that the method has no limiter for shocks";
      throw new LimitError(
        `the run diverged at t = ${Number((t + dt).toPrecision(4))}, after ${steps + 1} steps; ${advice}`,
      );
    }
    if (performance.now() - paused < PAUSE_MILLISECONDS) continue;
    onProgress?.(steps + 1, steps + left);
    await pause();
    paused = performance.now();
  }
  if (worstError > DOUBTFUL_ERROR * largest) {
    form.warn(
      `one time step erred by about ${(worstError / largest).toExponential(0)} of the solution; shorten it with step: dt = …`,
    );
  }
  assembler.time = until;
  return steps;
}

function semiDiscrete(discrete: Discretization): Term {
  const { assembler, form } = discrete;
  const mass = new Mass(assembler, form.storage);
  const rate: RightSide = (t, state, result) => {
    assembler.time = t;
    discrete.residual(state, result);
    mass.at(state).solve(result);
    scaleVector(result, -1);
  };
  let solve: ReturnType<typeof stageSolver> | undefined;
  const solveStage: Term["solveStage"] = (t, weight, known, slope) => {
    assembler.time = t;
    solve ??= stageSolver(discrete, mass);
    slope.set(solve(weight, known));
    addMultiple(slope, -1, known);
    scaleVector(slope, 1 / weight);
  };
  return { rate, solveStage };
}

/** Solves M(u)·(u − known)/weight + N(u) = 0. The derivative of M is left out of the Jacobian. */
function stageSolver(discrete: Discretization, mass: Mass): (weight: number, known: Float64Array) => Float64Array {
  const matrix = discrete.emptyMatrix();
  const solver = new BlockSolver(matrix, discrete.form.problem.method.solver);
  const stored = new Float64Array(discrete.size);
  let assembledFor = Number.NaN;
  const solve = (weight: number, known: Float64Array, reuses: number): Float64Array => {
    let steps = 0;
    const residual = (state: Float64Array, result: Float64Array): void => {
      discrete.residual(state, result);
      mass.at(state).apply(
        state.map((value, k) => value - known[k]),
        stored,
      );
      addMultiple(result, 1 / weight, stored);
    };
    const linearize = (state: Float64Array): LinearSolver => {
      if (steps++ < reuses && weight === assembledFor) return solver;
      mass.at(state).addTo(discrete.jacobian(state, matrix), () => 1 / weight);
      assembledFor = weight;
      return solver;
    };
    return newton({ residual, linearize }, known, { stepTolerance: STAGE_TOLERANCE }).solution;
  };
  return (weight, known) => {
    try {
      return solve(weight, known, STEPS_WITH_OLD_JACOBIAN);
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      return solve(weight, known, 0);
    }
  };
}
