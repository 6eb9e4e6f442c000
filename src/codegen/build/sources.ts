/** Adds the source of a manufactured solution to a scheme that was typed without one. */

import { differentiate } from "../../algebra/calculus.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { factorial } from "../../algebra/integer.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { timeOrderOf } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { type Equation, mapSides, residualOf } from "../../model/equation.js";
import { type Jet, jetName, jetsOf, STEPS, stepOf, timesDifferentiated } from "../../model/jets.js";
import { atSolution } from "../../model/problem/solution.js";
import type { Problem } from "../../model/problem.js";
import { fieldOf, withoutExplicitStages } from "../../model/scheme/blocks.js";
import { valuesIn } from "../../model/scheme/lattices.js";
import { type Discretization, meshFunction, type Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues, shifted } from "../../model/scheme/shift.js";

/** A source σ in ∂ᵐu/∂tᵐ = … + σ. */
interface Forcing {
  readonly order: number;
  readonly value: Expr;
}

export function withSources(scheme: Scheme, typed: Discretization, problem: Problem | undefined): Discretization {
  const exact = problem?.exact;
  if (!exact || problem.sources.every((source) => source === expr.zero)) return typed;
  const forcings = forcingsOf(scheme, problem.sources, exact);
  if (forcings) return { ...typed, equations: typed.equations.map((each) => forced(scheme, typed, each, forcings)) };
  const whole = withoutExplicitStages(typed, scheme.axes);
  const main = whole.equations.filter(({ defines }) => fieldOf(typed, defines).primary);
  const equations = typed.equations.map((equation) => {
    const k = main.findIndex(({ defines }) => defines === equation.defines);
    if (k < 0 || problem.sources[k] === expr.zero) return equation;
    return { ...equation, right: expr.sum(equation.right, scaledSource(scheme, whole, main[k], k, problem)) };
  });
  return { ...typed, equations };
}

/** The source per unknown, if each equation gives the highest time derivative of one unknown. */
function forcingsOf(
  { continuous, parameters }: Scheme,
  sources: readonly Expr[],
  exact: ReadonlyMap<string, Expr>,
): Map<string, Forcing> | undefined {
  const forcings = new Map<string, Forcing>();
  for (const [k, equation] of continuous.equations.entries()) {
    const residual = writeOut(residualOf(equation), parameters.constants);
    const isLeading = (jet: Jet): boolean =>
      timesDifferentiated(jet, "t") === Math.max(1, timeOrderOf(continuous, jet.unknown));
    const [jet, another] = jetsOf(residual, continuous.unknowns).filter(isLeading);
    if (!jet || another || jet.variables.some((each) => each !== "t") || forcings.has(jet.unknown)) return undefined;
    const factor = atSolution(differentiate(residual, expr.symbol(jetName(jet))), exact);
    forcings.set(jet.unknown, { order: jet.variables.length, value: expr.quotient(sources[k], factor) });
  }
  return forcings;
}

/**
 * A semi-discrete equation has u_t − σ for each u_t. A discrete one is applied to u − (t − t*)ᵐ/m!·σ(t*), where t* is the
 * middle of its levels: that solves the equation without source to second order in time, and to any order in space.
 */
function forced<E extends Equation & { defines: string }>(
  scheme: Scheme,
  typed: Discretization,
  equation: E,
  forcings: ReadonlyMap<string, Forcing>,
): E {
  const states = typed.fields.filter(({ role }) => role === "state");
  const inStep = states.every(({ levels }) => `${levels}` === `${states[0].levels}`);
  const change = (value: Expr & GridValue): Expr | undefined => {
    const { unknown, role, levels } = fieldOf(typed, value.field);
    const forcing = unknown === undefined ? undefined : forcings.get(unknown);
    if (!forcing) return undefined;
    const sigma = (level: Rational | null): Expr =>
      shifted(onMesh(forcing.value, scheme, typed), scheme.axes, { offsets: value.offsets, level });
    if (!value.level) return value.rate === forcing.order ? expr.difference(value, sigma(null)) : undefined;
    if (!inStep && (role !== "state" || value.field !== equation.defines)) return undefined;
    const own = inStep ? states[0].levels : levels;
    const middle = own[0].add(own[own.length - 1]).div(Rational.of(2));
    const weight = value.level
      .sub(middle)
      .pow(forcing.order)
      .div(Rational.of(factorial(forcing.order)));
    return expr.difference(
      value,
      expr.product(expr.number(weight), expr.power(expr.symbol("dt"), forcing.order), sigma(middle)),
    );
  };
  return mapSides(equation, (side) => mapGridValues(side, change));
}

/** A function of place as one of the even grid's coordinates, if the equations are those of an uneven grid. */
function onMesh(formula: Expr, scheme: Scheme, { fields }: Discretization): Expr {
  if (fields !== scheme.uneven?.fields) return formula;
  return expr.substitute(
    formula,
    new Map(scheme.axes.map((axis) => [axis, expr.call(meshFunction(axis), [expr.symbol(axis)])])),
  );
}

/**
 * The source at the centre of the stencil, times the factor between the discrete and the continuous equation. The
 * factor is the ratio of what the two make of the monomial that belongs to the highest derivative.
 */
function scaledSource(scheme: Scheme, typed: Discretization, equation: Equation, k: number, problem: Problem): Expr {
  const { continuous, parameters, axes } = scheme;
  const differential = writeOut(residualOf(continuous.equations[k]), parameters.constants);
  const [jet] = jetsOf(differential, continuous.unknowns).sort((a, b) => b.variables.length - a.variables.length);
  const values = valuesIn(equation).filter((value) => fieldOf(typed, value.field).unknown === jet.unknown);
  const middle = (places: readonly Rational[]): Rational => {
    const sorted = places.toSorted((a, b) => a.compare(b));
    return sorted.length > 0 ? sorted[0].add(sorted[sorted.length - 1]).div(Rational.of(2)) : Rational.zero;
  };
  const offsets = axes.map((_, axis) => middle(values.map((value) => value.offsets[axis])));
  const level = middle(values.flatMap((value) => value.level ?? []));
  const monomial = (value: GridValue): Expr => {
    const factors = [...axes, "t"].map((variable, axis) => {
      const times = timesDifferentiated(jet, variable);
      if (variable === "t" && !value.level) return value.rate === times ? expr.one : expr.zero;
      const distance = variable === "t" ? (value.level ?? level).sub(level) : value.offsets[axis].sub(offsets[axis]);
      const size = distance.pow(times).div(Rational.of(factorial(times)));
      return expr.product(expr.number(size), expr.power(expr.symbol(stepOf(variable)), times));
    });
    return expr.product(...factors);
  };
  const residual = writeOut(residualOf(equation), parameters.constants);
  const response = expr.sum(...values.map((value) => expr.product(differentiate(residual, value), monomial(value))));
  const frozen = mapGridValues(response, (value) => expr.symbol(fieldOf(typed, value.field).name));
  const factor = leadingPart(expr.quotient(frozen, differentiate(differential, expr.symbol(jetName(jet)))));
  if (factor === expr.zero) {
    throw new InputError(
      "the source of the manufactured solution cannot be added to this equation",
      equation.span,
      "Write the source into the pde and the scheme, and use exact.",
    );
  }
  const source = expr.product(atSolution(factor, problem.exact ?? new Map()), problem.sources[k]);
  return shifted(onMesh(source, scheme, typed), axes, { offsets, level });
}

/** The terms of lowest degree in the steps, with the functions taken at the centre. */
function leadingPart(formula: Expr): Expr {
  const noSteps = new Map(STEPS.map((step) => [step, expr.zero]));
  const centred = expr.rewrite(formula, (node, self) => {
    if (node.kind !== "call") return undefined;
    return node.name.startsWith("#") ? self(node.args[0]) : expr.substitute(node, noSteps);
  });
  const lowest = (polynomial: Polynomial): Polynomial => {
    const terms = polynomial.terms();
    const degrees = terms.map(({ powers }) => STEPS.reduce((total, step) => total + (powers.get(step) ?? 0), 0));
    return Polynomial.fromTerms(terms.filter((_, k) => degrees[k] === Math.min(...degrees)));
  };
  const { numerator, denominator } = normalForm(centred);
  return toExpr(RationalFunction.from(lowest(numerator), lowest(denominator)));
}
