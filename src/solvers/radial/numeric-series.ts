/** A perturbation series with numbers for its parameters, beside the eigenvalue that it approximates. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { partialSum, trialValues } from "../../expansions/trial-values.js";
import { InputError } from "../../language/errors.js";
import { ALPHA, type RadialProblem } from "../../model/radial.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { type BoundState, boundState } from "./bound-state.js";

/** Orders beyond those asked for, which estimate the error of the sum. */
const SPARE_ORDERS = 4;
/** A value of the parameter is chosen so that the omitted terms come to this share of the energy. */
const OMITTED_SHARE = 1e-8;
const USEFUL_SHARE = 0.05;
const TRIAL_ALPHA = 0.5;
const MAX_HALVINGS = 60;

export class NumericSeries {
  readonly state: BoundState;
  /** Chosen for the free parameters other than the small one. */
  readonly values: Map<string, number>;
  /** With the spare orders. */
  readonly coefficients: readonly number[];

  constructor(readonly problem: RadialProblem) {
    const { vector, scalar, alpha, coordinate, parameter } = problem;
    this.values = trialValues(
      expr.symbolsOf(vector, scalar, alpha).filter((name) => name !== coordinate && name !== parameter),
    );
    if (this.values.has(ALPHA) && alpha !== expr.zero) this.values.set(ALPHA, TRIAL_ALPHA);
    this.state = boundState(problem, this.values, SPARE_ORDERS);
    this.coefficients = this.state.energies.map(this.state.numberOf);
    if (
      !this.coefficients.every(Number.isFinite) ||
      !(this.state.range[1] > 0 && Number.isFinite(this.state.range[1]))
    ) {
      throw new InputError(
        "the series has no value for the parameters that were tried",
        problem.potentialSpan,
        "Give them values with --set.",
      );
    }
  }

  sum(parameter: number, order = this.problem.order): number {
    return partialSum(this.coefficients.slice(0, order + 1), parameter);
  }

  /** The sizes of the first omitted terms, added up. */
  omitted(parameter: number): number {
    const sizes = this.coefficients.map((coefficient, k) => (k > this.problem.order ? Math.abs(coefficient) : 0));
    return partialSum(sizes, Math.abs(parameter));
  }

  /** It is sought from the sum up to the smallest term. */
  eigenvalue(parameter: number): number {
    const sizes = this.coefficients.map(
      (coefficient, k) => (k === 0 ? 0 : Math.abs(coefficient * parameter ** k)) || Number.POSITIVE_INFINITY,
    );
    const guess = this.sum(parameter, sizes.lastIndexOf(Math.min(...sizes)));
    return this.state.eigenvalue(new Map(this.values).set(this.problem.parameter, parameter), guess);
  }

  /** The file's value; α² in Moore's splitting; or else one at which the series is accurate. */
  parameter(): number {
    const { value, moore, alpha, parameter, span } = this.problem;
    const given = value ?? (moore ? expr.power(alpha, 2) : undefined);
    if (given) {
      const number = evaluate(given, this.values);
      if (Number.isFinite(number)) return number;
      throw new InputError(`the value of ${parameter} is not a number`, span);
    }
    return this.accurateParameter();
  }

  /** Whether the omitted terms are a small part of the energy, so that the sum means something. */
  isUseful(parameter: number): boolean {
    return this.omitted(parameter) <= USEFUL_SHARE * this.state.scale;
  }

  /** The largest power of 1/2 at which the series is accurate and the state is bound. */
  accurateParameter(): number {
    for (let halvings = 2; halvings < MAX_HALVINGS; halvings++) {
      const trial = 2 ** -halvings;
      if (this.omitted(trial) > OMITTED_SHARE * this.state.scale) continue;
      try {
        this.eigenvalue(trial);
        return trial;
      } catch (error) {
        if (!(error instanceof ConvergenceError)) throw error;
      }
    }
    throw new ConvergenceError(`there is no bound state for small positive ${this.problem.parameter}`);
  }
}
