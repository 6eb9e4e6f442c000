/**
 * The perturbation hierarchy about a harmonic oscillator, on a line or in space. With ψ = exp(−ω·x²/2)·Q, where ψ is r
 * times the radial function in space, every order of Q is a polynomial.
 */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { checkDeadline } from "../../algebra/limits.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { exactRoot, nthRoot } from "../../algebra/roots.js";
import { InputError } from "../../language/errors.js";
import { LINE, RADIUS, type RadialProblem } from "../../model/radial.js";
import { taylorSeries } from "../taylor.js";
import { checkOneCoordinate, isSumOfPowers } from "./unperturbed.js";

const { zero, one, of } = RationalFunction;

export interface OscillatorHierarchy {
  readonly frequency: RationalFunction;
  /** Of the unperturbed Q, whose energy is ω·(degree + 1/2) above the bottom of the well. */
  readonly degree: number;
  readonly energies: readonly RationalFunction[];
  /** Q by order, as a polynomial in the coordinate. Only order 0 has the power `degree`. */
  readonly functions: readonly RationalFunction[];
}

/** Whether the series starts from an oscillator: on a line it must, and in space it does if the potential has no pole. */
export function isOscillator({ coordinate, vector, parameter }: RadialProblem): boolean {
  const start = taylorSeries(vector, parameter, 1)?.coefficients[0];
  return coordinate === LINE || (start?.has(RADIUS) === true && !start.denominator.has(RADIUS));
}

export function solveOscillator(problem: RadialProblem, order: number): OscillatorHierarchy {
  const { coordinate, state } = problem;
  const { potentials, frequency, bottom } = potentialsOf(problem, order);
  const degree = coordinate === LINE ? state.n : 2 * state.n - state.l - 1;

  /** From the top down, ω·(i − degree)·qᵢ = sourceᵢ + ((i + 2)(i + 1) − l(l + 1))/2·qᵢ₊₂; at i = degree that fixes the energy. */
  const descend = (
    source: RationalFunction,
    pivot: RationalFunction,
  ): [wave: RationalFunction, unmet: RationalFunction] => {
    const given = source.coefficientsIn(coordinate);
    const terms: RationalFunction[] = [];
    let unmet = zero;
    for (let i = Math.max(given.length - 1, degree); i >= 0; i--) {
      checkDeadline();
      const carried = (terms[i + 2] ?? zero).mul(of((i + 2) * (i + 1) - state.l * (state.l + 1), 2));
      const right = carried.add(given[i] ?? zero);
      if (i === degree) unmet = right;
      terms[i] = i === degree ? pivot : right.div(frequency.mul(of(i - degree)));
    }
    const x = RationalFunction.variable(coordinate);
    return [RationalFunction.sum(terms.map((term, i) => term.mul(x.pow(i)))), unmet];
  };

  const [ground] = descend(zero, one);
  const [perEnergy] = descend(ground, zero);
  const functions = [ground];
  const energies = [bottom.add(frequency.mul(of(2 * degree + 1, 2)))];
  for (let j = 1; j <= order; j++) {
    const products = range(j).map((i) => (energies[j - i] ?? zero).sub(potentials[j - i]).mul(functions[i]));
    const [forced, unmet] = descend(RationalFunction.sum(products), zero);
    energies[j] = unmet.neg();
    functions[j] = forced.add(perEnergy.mul(energies[j]));
  }
  return { frequency, degree, energies, functions };
}

/** The potential by order; at order 0 it is bottom + frequency²·x²/2. */
function potentialsOf(
  problem: RadialProblem,
  order: number,
): { potentials: readonly RationalFunction[]; frequency: RationalFunction; bottom: RationalFunction } {
  const { coordinate, parameter, potentialSpan: span } = problem;
  if (problem.state.j !== undefined)
    throw new InputError("an oscillator is expanded only for the Schrödinger equation", span, "Leave j out.");
  const potentials = taylorSeries(expr.sum(problem.vector, problem.scalar), parameter, order + 1)?.coefficients;
  if (!potentials) throw new InputError(`the potential has no power series in ${parameter}`, span);
  checkOneCoordinate(problem);
  const outside = potentials.find((term) => !isInClass(term, coordinate));
  if (outside) {
    const hint = `About an oscillator, each order must be a polynomial in ${coordinate === LINE ? LINE : "r^2"}.`;
    throw new InputError(`the potential has the term ${format(outside)}, which is outside the class`, span, hint);
  }
  const [bottom = zero, slope, curvature, higher] = potentials[0].coefficientsIn(coordinate);
  if (!curvature || higher || !slope.isZero() || toNumber(curvature) < 0) {
    const starts = coordinate === LINE ? "k x^2" : "-k/r or k r^2";
    throw new InputError(`at ${parameter} = 0 the potential must be ${starts} with k > 0`, span);
  }
  const square = curvature.mul(of(2));
  return { potentials, bottom, frequency: positiveRoot(square) };
}

/** The symbols of a product such as ω² are taken to be positive. */
function positiveRoot(square: RationalFunction): RationalFunction {
  const isProduct = square.numerator.termCount === 1 && square.denominator.termCount === 1;
  if (!isProduct) return nthRoot(square, 2);
  const number = square.numerator.content().abs();
  const root = exactRoot(square.scale(number.inverse()), 2);
  return root?.mul(nthRoot(RationalFunction.constant(number), 2)) ?? nthRoot(square, 2);
}

/** An odd power of r would leave a pole at the origin. */
function isInClass(term: RationalFunction, coordinate: string): boolean {
  return (
    isSumOfPowers(term, 0, coordinate) &&
    (coordinate === LINE || term.coefficientsIn(coordinate).every((each, power) => power % 2 === 0 || each.isZero()))
  );
}
