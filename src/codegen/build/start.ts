/** Formulas for the levels that a scheme needs before its first step. */

import { range } from "../../algebra/combinatorics.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { isPiecewise } from "../../algebra/functions.js";
import { factorial } from "../../algebra/integer.js";
import { Rational } from "../../algebra/rational.js";
import { timeOrderOf } from "../../model/continuous.js";
import { writeOut } from "../../model/definitions.js";
import { isolate, mapSides, residualOf } from "../../model/equation.js";
import { jetOf, timeJet, timesDifferentiated, totalDerivative } from "../../model/jets.js";
import { atSolution } from "../../model/problem/solution.js";
import type { Problem } from "../../model/problem.js";
import { fieldOf, withoutExplicitStages } from "../../model/scheme/blocks.js";
import { rateName } from "../../model/scheme/integrate.js";
import { valuesIn } from "../../model/scheme/lattices.js";
import type { Discretization, Field, Scheme } from "../../model/scheme/scheme.js";
import { mapGridValues, shiftBetween, shifted } from "../../model/scheme/shift.js";

/** Each state and input as a function of place and time that is accurate near t = 0; undefined if initial values are missing. */
export function historiesOf(
  scheme: Scheme,
  discrete: Discretization,
  problem: Problem,
  order: number,
  notes: string[],
): Map<Field, Expr> | undefined {
  const given = discrete.fields.filter(({ role }) => role !== "stage");
  const isNeeded = ({ role, levels }: Field): boolean => role === "input" || levels.length > 1;
  const isOneLevel = given.every(({ levels }) => levels.length <= 2 && levels.every((level) => level.isInteger()));
  const hasAuxiliary = given.some((field) => isNeeded(field) && field.unknown === undefined && !rateOf(field, scheme));
  const degree = isOneLevel && !hasAuxiliary ? 0 : order;
  const solution = problem.exact ?? taylorPolynomials(scheme, problem, degree, notes);
  if (!problem.exact && degree > 0 && expr.nodesOf(...problem.initial.values()).some(isPiecewise)) {
    notes.push(
      "the first levels come from a Taylor series, which loses its order at a kink or a jump of the initial values",
    );
  }
  const histories = new Map<Field, Expr>();
  for (const field of given) {
    const known =
      field.unknown === undefined ? auxiliary(field, scheme, discrete, solution, notes) : solution.get(field.unknown);
    if (!known && isNeeded(field)) return undefined;
    if (known) histories.set(field, known);
  }
  return histories;
}

/** The Taylor polynomials in t of the solution, with its time derivatives from the equations (Cauchy and Kovalevskaya). */
function taylorPolynomials(scheme: Scheme, { initial }: Problem, degree: number, notes: string[]): Map<string, Expr> {
  const { continuous, parameters } = scheme;
  const { unknowns } = continuous;
  const equations = continuous.equations.map((each) => mapSides(each, (side) => writeOut(side, parameters.constants)));
  const known = new Map(initial);
  const pending = new Set<string>();

  const atStart = (name: string): Expr | undefined => {
    const jet = jetOf(name, unknowns);
    if (!jet || known.has(name) || pending.has(name)) return known.get(name);
    const inTime = timesDifferentiated(jet, "t");
    const inSpace = jet.variables.filter((variable) => variable !== "t");
    pending.add(name);
    const base = inSpace.length > 0 ? atStart(timeJet(jet.unknown, inTime)) : fromEquation(jet.unknown, inTime);
    pending.delete(name);
    const value = base && inSpace.reduce((result, axis) => totalDerivative(result, axis, []), base);
    if (value) known.set(name, value);
    return value;
  };
  const fromEquation = (unknown: string, inTime: number): Expr | undefined => {
    const own = timeOrderOf(continuous, unknown);
    if (inTime < own) return undefined;
    for (const equation of equations) {
      const rate = isolate(equation, expr.symbol(timeJet(unknown, own)));
      const formula = rate && range(inTime - own).reduce((value) => totalDerivative(value, "t", unknowns), rate);
      const jets = formula ? expr.symbolsOf(formula).filter((name) => jetOf(name, unknowns)) : [];
      if (formula && jets.every(atStart)) return expr.substitute(formula, new Map([...known, ["t", expr.zero]]));
    }
    return undefined;
  };

  const polynomials = new Map<string, Expr>();
  for (const unknown of unknowns) {
    const own = Math.max(1, timeOrderOf(continuous, unknown));
    const derivatives = range(Math.max(own, degree + own)).map((k) => atStart(timeJet(unknown, k)));
    if (derivatives.slice(0, own).includes(undefined)) continue;
    if (derivatives.includes(undefined)) {
      notes.push(
        `the equations give no time derivative of ${unknown}, so its earlier levels start equal, which may lower the order`,
      );
    }
    const terms = derivatives.map((value, k) =>
      expr.product(expr.number(Rational.of(1n, factorial(k))), expr.power(expr.symbol("t"), k), value ?? expr.zero),
    );
    polynomials.set(unknown, expr.sum(...terms));
  }
  return polynomials;
}

/** The time derivative that an integrator's extra state stands for. */
function rateOf({ name }: Field, { continuous }: Scheme): string | undefined {
  for (const unknown of continuous.unknowns) {
    let rate = unknown;
    for (let order = 1; order < timeOrderOf(continuous, unknown); order++) {
      rate = rateName(rate);
      if (rate === name) return timeJet(unknown, order);
    }
  }
  return undefined;
}

/** A state that is no unknown, such as a velocity, from an equation that holds only one value of it. */
function auxiliary(
  field: Field,
  scheme: Scheme,
  discrete: Discretization,
  solution: ReadonlyMap<string, Expr>,
  notes: string[],
): Expr {
  const rate = rateOf(field, scheme);
  if (rate) return atSolution(expr.symbol(rate), solution);
  const historyOf = (value: GridValue): Expr | undefined => solution.get(fieldOf(discrete, value.field).unknown ?? "");
  for (const equation of withoutExplicitStages(discrete, scheme.axes).equations) {
    const [value, another] = valuesIn(equation).filter((each) => !historyOf(each));
    const formula =
      value?.field === field.id && !another
        ? isolate({ ...equation, left: residualOf(equation), right: expr.zero }, value)
        : undefined;
    if (!formula) continue;
    const sampled = mapGridValues(formula, (each) => shifted(historyOf(each) ?? expr.zero, scheme.axes, each));
    const origin = { offsets: value.offsets.map(() => Rational.zero), level: Rational.zero };
    return shifted(sampled, scheme.axes, shiftBetween(value, origin));
  }
  if (field.levels.length > 1) notes.push(`nothing gives ${field.name} an initial value, so it starts from 0`);
  return expr.zero;
}
