/** What a numerical comparison needs of a perturbed state, whether its series starts from an atom or from an oscillator. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { compileFunction } from "../../codegen/compile.js";
import { type Hierarchy, LOG, T } from "../../expansions/quantum/hierarchy.js";
import { isOscillator, solveOscillator } from "../../expansions/quantum/oscillator.js";
import { formulaOf, hierarchyOf } from "../../expansions/quantum/summary.js";
import { LINE, type RadialProblem } from "../../model/radial.js";
import { integrate } from "../../numerics/quadrature.js";
import { oscillatorEigenvalue, radialEigenvalue } from "./shooting.js";

/** An oscillator's state is followed until ω·x² exceeds its value at the turning point by this much, and by more for many nodes. */
const OSCILLATOR_MARGIN = 30;

type Values = ReadonlyMap<string, number>;
type Components = (position: number) => [upper: number, lower: number];

export interface BoundState {
  /** Only for an atom. */
  readonly hierarchy?: Hierarchy;
  readonly energies: readonly RationalFunction[];
  readonly numberOf: (value: RationalFunction) => number;
  /** The size of the unperturbed energy, from the edge of the continuum or from the bottom of the well. */
  readonly scale: number;
  /** Where the state lies. */
  readonly range: readonly [from: number, to: number];
  readonly eigenvalue: (values: Values, guess: number) => number;
  /** The upper and the lower function from the sum of the series, with norm 1; in space, r times the radial ones. */
  readonly components: (parameter: number) => Components;
}

/** `values` has the parameters other than the small one. The energies have `spare` orders beyond those asked for. */
export function boundState(problem: RadialProblem, values: Values, spare: number): BoundState {
  return isOscillator(problem) ? oscillatorState(problem, values, spare) : atomicState(problem, values, spare);
}

function atomicState(problem: RadialProblem, values: Values, spare: number): BoundState {
  const hierarchy = hierarchyOf(problem, problem.state, spare);
  const { base, energies, functions } = hierarchy;
  const numberOf = (value: RationalFunction): number => evaluate(formulaOf(hierarchy, value), values);
  const [k, m, exponent] = [base.k, base.m, base.exponent].map(numberOf);
  const extent = (4 * problem.state.n + 12 * Math.sqrt(problem.state.n)) / (2 * k);
  const components = (parameter: number): Components => {
    const share = evaluate(problem.alpha, new Map(values).set(problem.parameter, parameter)) / (4 * m);
    const [upper, lower] = [0, 1].map((part) => {
      const terms = functions.map((each) => formulaOf(hierarchy, each[part]));
      const polynomial = compileFunction([T, LOG], summed(terms, parameter, problem.order), values);
      return (t: number): number => (t === 0 ? 0 : polynomial(t, Math.log(t)) * t ** (exponent - 1) * Math.exp(-t / 2));
    });
    return normalized((r) => [upper(2 * k * r), share * lower(2 * k * r)], 0, 4 * extent);
  };
  return {
    hierarchy,
    energies,
    numberOf,
    scale: Math.abs(numberOf(energies[0])),
    range: [0, extent],
    eigenvalue: (all, guess) => radialEigenvalue(problem, all, guess, k),
    components,
  };
}

function oscillatorState(problem: RadialProblem, values: Values, spare: number): BoundState {
  const { coordinate, order } = problem;
  const { frequency, degree, energies, functions } = solveOscillator(problem, order + spare);
  const numberOf = (value: RationalFunction): number => evaluate(toExpr(value), values);
  const omega = numberOf(frequency);
  const turning = Math.sqrt((2 * degree + 1) / omega);
  const extent = Math.sqrt(turning ** 2 + (OSCILLATOR_MARGIN + degree) / omega);
  const from = coordinate === LINE ? -extent : 0;
  const lengths = { wavenumber: omega * turning, meeting: turning / Math.SQRT2, extent };
  const components = (parameter: number): Components => {
    const polynomial = compileFunction([coordinate], summed(functions.map(toExpr), parameter, order), values);
    return normalized((x) => [polynomial(x) * Math.exp((-omega * x * x) / 2), 0], from, extent);
  };
  return {
    energies,
    numberOf,
    scale: omega * (degree + 0.5),
    range: [from, extent],
    eigenvalue: (all, guess) => oscillatorEigenvalue(problem, all, guess, lengths),
    components,
  };
}

/** Σ terms[j]·parameter^j up to an order. */
function summed(terms: readonly Expr[], parameter: number, order: number): Expr {
  return expr.sum(...terms.slice(0, order + 1).map((term, j) => expr.product(expr.number(parameter ** j), term)));
}

function normalized(components: Components, from: number, to: number): Components {
  const norm = Math.sqrt(integrate((x) => Math.hypot(...components(x)) ** 2, from, to, 1e-9));
  return (x) => {
    const [upper, lower] = components(x);
    return [upper / norm, lower / norm];
  };
}
