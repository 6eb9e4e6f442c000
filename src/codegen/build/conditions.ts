/** Boundary conditions as they hold for one array, and the ghost values that they imply. */

import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { type Equation, isolate, mapSides, residualOf } from "../../model/equation.js";
import { type Jet, jetName, jetOf, jetsOf } from "../../model/jets.js";
import type { Side } from "../../model/scheme/sides.js";
import { type Datum, interpolated, type Line } from "./line.js";
import { atTime, type Tracking } from "./tracking.js";

/** A condition, with the derivative across the boundary that it determines. */
export interface Condition {
  readonly equation: Equation;
  readonly unknown: string;
  readonly order: number;
}

function normalJet(unknown: string, order: number, { interval }: Side): Expr {
  return expr.symbol(jetName({ unknown, variables: Array(order).fill(interval.axis) }));
}

/** Gives each condition the highest derivative in it that no other has taken. The simplest conditions choose first. */
export function assignConditions(equations: readonly Equation[], unknowns: readonly string[], side: Side): Condition[] {
  const conditions: Condition[] = [];
  const withJets = equations.map((equation) => ({ equation, jets: jetsOf(residualOf(equation), unknowns) }));
  for (const { equation, jets } of withJets.sort((a, b) => a.jets.length - b.jets.length)) {
    if (jets.some(({ variables }) => variables.some((variable) => variable !== side.interval.axis))) {
      const hint = "Write its difference form as a closure row, such as u[0,j,n+1] = ….";
      throw new InputError("a condition can hold only derivatives across the boundary", equation.span, hint);
    }
    const isFree = ({ unknown, variables }: Jet): boolean =>
      !conditions.some((each) => each.unknown === unknown && each.order === variables.length);
    const [jet] = jets.filter(isFree).sort((a, b) => b.variables.length - a.variables.length);
    const rivals = conditions.filter(
      (each) => each.order === 0 && jetsOf(residualOf(each.equation), unknowns).length > 1,
    );
    if (!jet)
      throw new InputError(
        "the other conditions at this boundary leave nothing for this one to determine",
        equation.span,
      );
    if (
      jet.variables.length === 0 &&
      rivals.some((each) => jetsOf(residualOf(each.equation), [jet.unknown]).length > 0)
    ) {
      throw new InputError(
        "two conditions at this boundary tie the same values together",
        equation.span,
        "Solve them for the unknowns.",
      );
    }
    conditions.push({ equation, unknown: jet.unknown, order: jet.variables.length });
  }
  return conditions;
}

/** The conditions on an unknown as conditions on an array that tracks it. A nonlinear one says nothing about rates. */
export function conditionsFor(
  tracking: Tracking,
  conditions: readonly Condition[],
  unknowns: readonly string[],
): Condition[] {
  return conditions
    .filter(({ unknown }) => unknown === tracking.unknown)
    .flatMap((condition) => {
      const residual = residualOf(condition.equation);
      const jets = jetsOf(residual, unknowns).map((jet) => expr.symbol(jetName(jet)));
      const factors = jets.map((jet) => differentiate(residual, jet));
      if (factors.some((factor) => jetsOf(factor, unknowns).length > 0)) {
        const equation = mapSides(condition.equation, (side) => atTime(side, tracking.time));
        return tracking.rate === 0 ? [{ ...condition, equation }] : [];
      }
      const data = expr.negate(expr.rewrite(residual, (node) => (jets.includes(node) ? expr.zero : undefined)));
      const left = atTime(expr.sum(...jets.map((jet, k) => expr.product(factors[k], jet))), tracking.time);
      return [{ ...condition, equation: { ...condition.equation, left, right: tracking.of(data) } }];
    });
}

/** A derivative at the boundary from the `count` values nearest to it. */
export function oneSided(line: Line, order: number, count: number, valueAt: (depth: number) => Expr): Expr {
  const depths = range(count);
  const data = depths.map((depth) => line.valueAt(depth));
  return expr.product(line.perStep(order), interpolated(data, depths.map(valueAt), { at: Rational.zero, order }));
}

/**
 * A ghost value, from the polynomial that meets the conditions and takes the nearest values inside. Its degree is
 * `degree` plus the highest derivative in a condition, so that the error of each condition is O(dx^(degree + 1)).
 * The ghost's mirror image is among the values, so at degree 1 this is the usual even or odd reflection.
 */
export function ghostValue(
  line: Line,
  depth: number,
  conditions: readonly Condition[],
  degree: number,
  valueAt: (depth: number) => Expr,
): Expr {
  const open = conditions.filter(({ order }) => order > 0 || !line.isNodal);
  const highest = Math.max(0, ...open.map(({ order }) => order));
  const depths = range(Math.max(line.isNodal ? 2 : 1, degree + highest + 1 - open.length));
  const mirror = line.isNodal ? -depth : -depth - 1;
  if (conditions.length > 0 && mirror >= depths.length) depths[depths.length - 1] = mirror;
  const data: Datum[] = [
    ...depths.map((each) => line.valueAt(each)),
    ...open.map(({ order }) => ({ at: Rational.zero, order })),
  ];
  const leads = open.map(({ unknown, order }) => normalJet(unknown, order, line.side));
  const values = [...depths.map(valueAt), ...leads.map((lead, k) => expr.quotient(lead, line.perStep(open[k].order)))];

  const others = (side: Expr): Expr =>
    expr.rewrite(side, (node) => {
      const jet = node.kind === "symbol" && !leads.includes(node) ? jetOf(node.name, [open[0].unknown]) : undefined;
      const order = jet?.variables.length ?? 0;
      return jet && expr.product(line.perStep(order), interpolated(data, values, { at: Rational.zero, order }));
    });
  let equations = open.map(({ equation }) => mapSides(equation, others));
  let ghost = interpolated(data, values, line.valueAt(depth));
  for (const [k, lead] of leads.entries()) {
    const value = isolate(equations[k], lead);
    if (!value) throw new InputError("this condition cannot be solved for its highest derivative", equations[k].span);
    const put = (formula: Expr): Expr => expr.rewrite(formula, (node) => (node === lead ? value : undefined));
    equations = equations.map((equation) => mapSides(equation, put));
    ghost = put(ghost);
  }
  return ghost;
}
