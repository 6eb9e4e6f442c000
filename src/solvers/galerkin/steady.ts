/** Steady states: Newton's method, helped where it fails by steps in pseudo-time or in the load. */
import { isConvective } from "../../model/balance-law.js";
import type { BlockMatrix } from "../../numerics/block-matrix.js";
import { BlockSolver } from "../../numerics/block-solver.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { newton } from "../../numerics/newton.js";
import { marchInPseudoTime } from "../../numerics/pseudo-time.js";
import type { LinearSolver } from "../../numerics/vector.js";
import type { Discretization } from "./discretization.js";
import type { Kernel } from "./kernel.js";
import { Mass } from "./mass.js";

/** The work that a solution took. */
export interface Effort {
  newtonSteps: number;
  pseudoTimeSteps?: number;
  loadSteps?: number;
}

/** The error after a Newton step of this relative size is at the level of rounding. */
const STEP_TOLERANCE = 1e-7;
/** Newton's method is given up once so many steps have not halved the residual. */
const PATIENCE = 6;
const USUAL_LOADS = 4;
/** A load step that fails is halved, down to this share of the first. */
const LEAST_LOAD_STEP = 1 / 64;
/** One step in pseudo-time may lower a positive quantity to this share of its value. */
const LEAST_SHARE = 0.7;
/** A cell that relaxes at less than this share of the mean rate has no time scale of its own, and takes the mean. */
const AT_REST = 1e-7;

/** Throws `ConvergenceError`, with the residuals of Newton's method, if no way leads to a solution. */
export function solveSteady(
  discrete: Discretization,
  start: Float64Array,
  loads?: number,
): { state: Float64Array; effort: Effort } {
  discrete.checkStart(start);
  const solver = new SteadySolver(discrete);
  const { form } = discrete;
  const byLoads = (): Float64Array => solver.byLoadSteps(start, loads ?? USUAL_LOADS);
  const byTime = (): Float64Array => solver.byPseudoTime(start);
  const helpers = form.problem.law.equations.some(isConvective) ? [byTime, byLoads] : [byLoads, byTime];
  const ways = loads ? [byLoads] : [() => solver.byNewton(start), ...(form.isLinear() ? [] : helpers)];
  const failures: string[] = [];
  for (const way of ways) {
    try {
      return { state: way(), effort: solver.effort };
    } catch (error) {
      if (!(error instanceof ConvergenceError)) throw error;
      failures.push(error.message);
    } finally {
      discrete.assembler.load = 1;
    }
  }
  const hint = failures[0].includes("singular")
    ? "Check that the boundary conditions fix the solution (with none, the domain is periodic), and that the equations do not degenerate at the initial values."
    : "There may be no solution; otherwise try other initial values, more cells or a larger penalty.";
  throw new ConvergenceError([...failures, hint].join("\n  "));
}

class SteadySolver {
  readonly effort: Effort = { newtonSteps: 0 };
  private readonly matrix: BlockMatrix;
  private readonly linear: BlockSolver;
  private isAssembled = false;

  constructor(private readonly discrete: Discretization) {
    this.matrix = discrete.emptyMatrix();
    this.linear = new BlockSolver(this.matrix, discrete.form.problem.method.solver);
  }

  byNewton(start: Float64Array): Float64Array {
    const { discrete } = this;
    const history: number[] = [];
    const onIteration = (iteration: number, residual: number): void => {
      history.push(residual);
      if (residual > history[iteration - PATIENCE] / 2)
        throw new ConvergenceError("Newton's method made no headway", history);
    };
    const isFixed = discrete.form.isLinear() && !discrete.form.problem.method.loads;
    const linearize = (state: Float64Array): LinearSolver => {
      if (!(isFixed && this.isAssembled)) discrete.jacobian(state, this.matrix);
      this.isAssembled = true;
      this.effort.newtonSteps++;
      return this.linear;
    };
    const residual = (state: Float64Array, result: Float64Array): void => discrete.residual(state, result);
    return newton({ residual, linearize }, start, { stepTolerance: STEP_TOLERANCE, onIteration }).solution;
  }

  /** Raises the boundary data and the sources from their starting values, solving at each level. */
  byLoadSteps(start: Float64Array, count: number): Float64Array {
    let state = start;
    // The load is counted in first steps, so that halving is exact.
    for (let done = 0, step = 1, steps = 1; done < count; ) {
      const next = Math.min(count, done + step);
      this.discrete.assembler.load = next / count;
      try {
        state = this.byNewton(state);
        done = next;
        step = Math.min(1, 2 * step);
        this.effort.loadSteps = steps++;
      } catch (error) {
        if (!(error instanceof ConvergenceError)) throw error;
        step /= 2;
        if (step >= LEAST_LOAD_STEP) continue;
        throw new ConvergenceError(
          `load steps stopped at ${((100 * done) / count).toFixed(1)}% of the load: ${error.message}`,
        );
      }
    }
    return state;
  }

  /** Each cell takes its own step, in units of the time in which it would relax. */
  byPseudoTime(start: Float64Array): Float64Array {
    const { discrete, matrix } = this;
    const { form } = discrete;
    const mass = new Mass(discrete.assembler, form.storage);
    const positive = form.kernel(form.problem.positive);
    const linearize = (state: Float64Array, step: number): LinearSolver => {
      const rates = mass.at(state).ratesUnder(discrete.jacobian(state, matrix));
      const mean = rates.reduce((total, rate) => total + rate) / rates.length;
      mass.addTo(matrix, (cell) => (rates[cell] > AT_REST * mean ? rates[cell] : mean || 1) / step);
      return this.linear;
    };
    const permits = (from: Float64Array, to: Float64Array): boolean => {
      const [before, after] = [from, to].map((state) => this.valuesOf(positive, state));
      return after.every((value, k) => value >= LEAST_SHARE * before[k]);
    };
    const residual = (state: Float64Array, result: Float64Array): void => discrete.residual(state, result);
    const { solution, steps } = marchInPseudoTime({ residual, linearize, permits }, start);
    this.effort.pseudoTimeSteps = steps;
    try {
      return this.byNewton(solution);
    } catch (error) {
      throw error instanceof ConvergenceError
        ? new ConvergenceError(`after steps in pseudo-time, ${error.message}`)
        : error;
    }
  }

  private valuesOf(kernel: Kernel, state: Float64Array): number[] {
    const { assembler, space } = this.discrete;
    const all: number[] = [];
    const keep = (values: Float64Array): void => {
      for (let k = 0; k < kernel.outputs.length; k++) all.push(values[k]);
    };
    for (const patch of space.cells) assembler.visit(kernel, patch, state, keep);
    return all;
  }
}
