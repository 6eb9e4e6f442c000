/** A perturbation series with numbers for its parameters, beside the eigenvalue that it approximates. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { compileFunction } from "../../codegen/compile.js";
import { type Hierarchy, LOG, T } from "../../expansions/quantum/hierarchy.js";
import { formulaOf, hierarchyOf } from "../../expansions/quantum/summary.js";
import { partialSum, trialValues } from "../../expansions/trial-values.js";
import { InputError } from "../../language/errors.js";
import { ALPHA, RADIUS, type RadialProblem } from "../../model/radial.js";
import { ConvergenceError } from "../../numerics/errors.js";
import { integrate } from "../../numerics/quadrature.js";
import { radialEigenvalue } from "./shooting.js";

/** Orders beyond those asked for, which estimate the error of the sum. */
const SPARE_ORDERS = 4;
/** A value of the parameter is chosen so that the omitted terms come to this share of the energy. */
const OMITTED_SHARE = 1e-8;
const USEFUL_SHARE = 0.05;
const TRIAL_ALPHA = 0.5;
const MAX_HALVINGS = 60;

export class NumericSeries {
  readonly hierarchy: Hierarchy;
  /** Chosen for the free parameters other than the small one. */
  readonly values: Map<string, number>;
  /** With the spare orders. */
  readonly coefficients: readonly number[];

  constructor(readonly problem: RadialProblem) {
    const { vector, scalar, alpha, parameter } = problem;
    this.hierarchy = hierarchyOf(problem, problem.state, SPARE_ORDERS);
    this.values = trialValues(
      expr.symbolsOf(vector, scalar, alpha).filter((name) => name !== RADIUS && name !== parameter),
    );
    if (this.values.has(ALPHA) && alpha !== expr.zero) this.values.set(ALPHA, TRIAL_ALPHA);
    this.coefficients = this.hierarchy.energies.map((energy) => this.numberOf(energy));
    if (!this.coefficients.every(Number.isFinite) || !(this.numberOf(this.hierarchy.base.k) > 0)) {
      throw new InputError(
        "the series has no value for the parameters that were tried",
        problem.potentialSpan,
        "Give them values with --set.",
      );
    }
  }

  numberOf(value: RationalFunction): number {
    return evaluate(formulaOf(this.hierarchy, value), this.values);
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
    return radialEigenvalue(
      this.problem,
      new Map(this.values).set(this.problem.parameter, parameter),
      guess,
      this.numberOf(this.hierarchy.base.k),
    );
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
    return this.omitted(parameter) <= USEFUL_SHARE * Math.abs(this.coefficients[0]);
  }

  /** The largest power of 1/2 at which the series is accurate and the state is bound. */
  accurateParameter(): number {
    for (let halvings = 2; halvings < MAX_HALVINGS; halvings++) {
      const trial = 2 ** -halvings;
      if (this.omitted(trial) > OMITTED_SHARE * Math.abs(this.coefficients[0])) continue;
      try {
        this.eigenvalue(trial);
        return trial;
      } catch (error) {
        if (!(error instanceof ConvergenceError)) throw error;
      }
    }
    throw new ConvergenceError(`there is no bound state for small positive ${this.problem.parameter}`);
  }

  /** The radius within which the state lies. */
  get extent(): number {
    return (
      (4 * this.problem.state.n + 12 * Math.sqrt(this.problem.state.n)) / (2 * this.numberOf(this.hierarchy.base.k))
    );
  }

  /** r times the upper and the lower radial function, from the sum of the series, with norm 1. */
  components(parameter: number): (r: number) => [upper: number, lower: number] {
    const { base, functions } = this.hierarchy;
    const [k, m, exponent] = [base.k, base.m, base.exponent].map((value) => this.numberOf(value));
    const share = evaluate(this.problem.alpha, new Map(this.values).set(this.problem.parameter, parameter)) / (4 * m);
    const [upper, lower] = [0, 1].map((part) => {
      const terms = functions
        .slice(0, this.problem.order + 1)
        .map((each, j) => expr.product(expr.number(parameter ** j), formulaOf(this.hierarchy, each[part])));
      const polynomial = compileFunction([T, LOG], expr.sum(...terms), this.values);
      return (t: number): number => (t === 0 ? 0 : polynomial(t, Math.log(t)) * t ** (exponent - 1) * Math.exp(-t / 2));
    });
    const density = (r: number): number => upper(2 * k * r) ** 2 + (share * lower(2 * k * r)) ** 2;
    const norm = Math.sqrt(integrate(density, 0, 4 * this.extent, 1e-9));
    return (r) => [upper(2 * k * r) / norm, (share * lower(2 * k * r)) / norm];
  }
}
