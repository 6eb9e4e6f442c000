/** Newton's method for stages that depend on each other. */
import { DenseLU } from "../../numerics/dense.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { differenceJacobian } from "../../numerics/jacobian.js";
import { newton } from "../../numerics/newton.js";
import { addMultiple, type LinearSolver } from "../../numerics/vector.js";
import type { Term } from "./system.js";

/** Solves Yᵢ = knownᵢ + scale·Σ weightsᵢⱼ·fⱼ(tⱼ, Yⱼ) for one block of stages. */
export class ImplicitStages {
  /** The caller fills these before `solve`. */
  readonly known: Float64Array[];
  readonly times: Float64Array;
  private readonly stacked: Float64Array;
  private readonly inverse: Float64Array | undefined;
  private readonly matrix: Float64Array;
  private readonly factors: DenseLU;
  private readonly jacobian: Float64Array;

  constructor(
    private readonly terms: readonly Term[],
    private readonly weights: readonly (readonly number[])[],
    private readonly size: number,
  ) {
    this.stacked = new Float64Array(terms.length * size);
    this.known = terms.map((_, i) => this.stage(this.stacked, i));
    this.times = new Float64Array(terms.length);
    this.matrix = new Float64Array(this.stacked.length ** 2);
    this.factors = new DenseLU(this.stacked.length);
    this.jacobian = new Float64Array(size * size);
    try {
      this.inverse = new DenseLU(terms.length).factor(weights.flat()).inverse();
    } catch (error) {
      if (!(error instanceof SingularMatrixError)) throw error;
    }
  }

  /** Newton starts every stage from `guess`. */
  solve(scale: number, guess: Float64Array, slopes: readonly Float64Array[]): void {
    const { terms, weights, stacked, inverse } = this;
    const evaluate = (states: Float64Array): void => {
      for (const [j, term] of terms.entries()) term.rate(this.times[j], this.stage(states, j), slopes[j]);
    };
    const residual = (states: Float64Array, result: Float64Array): void => {
      evaluate(states);
      for (let k = 0; k < result.length; k++) result[k] = states[k] - stacked[k];
      for (const [i, row] of weights.entries()) {
        for (const [j, weight] of row.entries()) addMultiple(this.stage(result, i), -scale * weight, slopes[j]);
      }
    };
    const start = stacked.map((_, k) => guess[k % this.size]);
    const { solution } = newton({ residual, linearize: (states) => this.linearize(scale, states) }, start);
    if (!inverse) {
      evaluate(solution);
      return;
    }
    // Slopes from the stage values: evaluating a stiff f again would magnify the error that Newton left.
    addMultiple(solution, -1, stacked);
    for (const [i, slope] of slopes.entries()) {
      slope.fill(0);
      for (let j = 0; j < terms.length; j++)
        addMultiple(slope, inverse[i * terms.length + j] / scale, this.stage(solution, j));
    }
  }

  private stage(all: Float64Array, i: number): Float64Array {
    return all.subarray(i * this.size, (i + 1) * this.size);
  }

  /** The blocks δᵢⱼ·I − scale·weightsᵢⱼ·∂fⱼ/∂y, factored. */
  private linearize(scale: number, states: Float64Array): LinearSolver {
    const { size, matrix, jacobian } = this;
    const width = states.length;
    for (const [j, term] of this.terms.entries()) {
      const [t, state] = [this.times[j], this.stage(states, j)];
      term.jacobian?.(t, state, jacobian);
      if (!term.jacobian || !jacobian.every(Number.isFinite)) {
        jacobian.set(differenceJacobian((y, rate) => term.rate(t, y, rate), state, size));
      }
      for (let row = 0; row < width; row++) {
        const weight = scale * this.weights[Math.floor(row / size)][j];
        const [from, to] = [(row % size) * size, row * width + j * size];
        for (let column = 0; column < size; column++) matrix[to + column] = -weight * jacobian[from + column];
      }
    }
    for (let k = 0; k < width; k++) matrix[k * width + k] += 1;
    return this.factors.factor(matrix);
  }
}
