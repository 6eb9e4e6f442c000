/**
 * Harten's form, u[j] − C[j−1/2]·(u[j] − u[j−1]) + D[j+1/2]·(u[j+1] − u[j]). The total variation does not grow if
 * C ≥ 0, D ≥ 0 and C + D ≤ 1 at every face. The form is not unique, so several are tried.
 */

import { whereEmpty } from "../../algebra/cad/emptiness.js";
import { OpenSet } from "../../algebra/cad/open-set.js";
import { piecesOf, signPolynomialOf } from "../../algebra/cad/pieces.js";
import type { SolutionSet } from "../../algebra/cad/solution-set.js";
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { termsOf } from "../../model/balance/divergence.js";
import type { Assumption } from "../../model/parameters.js";
import { Random } from "../../numerics/random.js";
import { domainOf, numericFormula, type ScalarStep, sampleValues, valueAt, withValues } from "./step.js";

/** Formulas that must not be negative for any values of the variables at which `within` is positive. */
export interface Requirement {
  readonly nonnegative: readonly Expr[];
  readonly variables: readonly string[];
  readonly within?: readonly Polynomial[];
}

const TRIALS = 10;
const ROUNDING = 1e-9;
/** A difference so small that whatever it limits must be small too. */
const FLAT = 1e-12;

/** The parameters for which all requirements of some alternative hold. Isolated points are not found. */
export function whereMet(
  alternatives: readonly (readonly Requirement[])[],
  { parameters, assumptions }: { parameters: readonly string[]; assumptions: readonly Assumption[] },
): SolutionSet {
  const given = assumptions.filter(({ relation }) => relation !== "!=").map(({ value }) => value.numerator);
  const violationsOf = ({ nonnegative, variables, within = [] }: Requirement): OpenSet[] =>
    piecesOf(nonnegative, variables, [...given, ...within]).flatMap(({ where, values }) =>
      values.flatMap((value) =>
        value.isZero() ? [] : [new OpenSet([...where, signPolynomialOf(value).neg()], variables)],
      ),
    );
  const violations = alternatives.map((requirements) => requirements.flatMap(violationsOf));
  return whereEmpty(violations, { parameters, domain: domainOf(assumptions) });
}

/** Whether a formula is small on random data, for some sample of the parameters or for all. */
function vanishes(step: ScalarStep, formula: Expr, quantifier: "some" | "every"): boolean {
  const at = numericFormula(step, formula);
  const random = new Random();
  const draw = (): number[] => step.offsets.map(() => random.uniform(step.bounds?.[0] ?? -1, 1));
  return sampleValues(step)[quantifier]((values) => range(TRIALS).every(() => Math.abs(at(values)(draw())) < ROUNDING));
}

/**
 * For three points, C and D at the face between two values follow from the step on a jump between them, and the
 * condition is necessary too. Undefined unless the step is the sum of its parts on the two sides.
 */
export function threePointForm(step: ScalarStep): { C: Expr; D: Expr; requirement: Requirement } | undefined {
  if (step.offsets.length !== 3) return undefined;
  const on = (...data: Expr[]): Expr => withValues(step, step.next, (offset) => data[offset + 1]);
  const [before, here, after] = step.offsets.map(valueAt);
  const parts = expr.sum(on(before, here, here), on(here, here, after), expr.negate(here));
  if (!vanishes(step, expr.difference(step.next, parts), "every")) return undefined;
  const jump = expr.difference(after, here);
  const C = expr.quotient(expr.difference(after, on(here, after, after)), jump);
  const D = expr.quotient(expr.difference(on(here, here, after), here), jump);
  const variables = expr.symbolsOf(here, after);
  const within = variables.flatMap((name) =>
    (step.bounds ?? []).map((end, side) => {
      const above = Polynomial.variable(name).sub(Polynomial.of(end));
      return side === 0 ? above : above.neg();
    }),
  );
  return { C, D, requirement: { nonnegative: [C, D, expr.difference(expr.one, expr.sum(C, D))], variables, within } };
}

/**
 * For a step that depends only on the differences of the values, in proportion: the forms in which one coefficient is
 * constant and the other takes all the rest, as a function of ratios of differences.
 */
export function oneSidedForms(step: ScalarStep): Requirement[][] {
  const change = expr.difference(step.next, valueAt(0));
  const raised = withValues(step, change, (offset) => expr.sum(valueAt(offset), expr.one));
  if (step.bounds || !vanishes(step, expr.difference(raised, change), "every")) return [];
  return [-1, 1].flatMap((side) => {
    const restAfter = (constant: Expr): Expr =>
      expr.difference(change, expr.product(constant, expr.difference(valueAt(-side), valueAt(0))));
    const flatOnSide = (formula: Expr): Expr =>
      withValues(step, formula, (offset) =>
        offset === side ? expr.sum(valueAt(0), expr.number(FLAT)) : valueAt(offset),
      );
    const constant = [expr.zero, linearWeight(step, -side)].find((each) =>
      vanishes(step, flatOnSide(restAfter(each)), "some"),
    );
    return constant ? [[1, -1].map((jump) => requirementOn(step, restAfter(constant), constant, side, jump))] : [];
  });
}

/** The total weight that the linear terms of the step give the values on one side. */
function linearWeight({ next, offsets }: ScalarStep, side: number): Expr {
  const values = offsets.map(valueAt);
  const holdsValue = expr.memoized<boolean>((node, self) => values.includes(node) || expr.argumentsOf(node).some(self));
  const linear = termsOf(next, holdsValue).filter(({ core }) => values.includes(core));
  const total = expr.sum(...linear.map(({ factor, core }) => expr.product(factor, core)));
  return expr.sum(
    ...offsets.filter((offset) => offset * side > 0).map((offset) => differentiate(total, valueAt(offset))),
  );
}

/** With u[j] = 0 and u[j+side] = jump, the coefficient is rest/jump, and the other differences are free. */
function requirementOn(step: ScalarStep, rest: Expr, constant: Expr, side: number, jump: number): Requirement {
  const differenceTo = (offset: number): Expr => (offset === side ? expr.number(jump) : expr.symbol(`#d${offset}`));
  const value = (offset: number): Expr =>
    expr.sum(...range(Math.abs(offset)).map((k) => differenceTo((k + 1) * Math.sign(offset))));
  const coefficient = expr.quotient(withValues(step, rest, value), expr.number(jump));
  return {
    nonnegative: [constant, coefficient, expr.difference(expr.one, expr.sum(constant, coefficient))],
    variables: expr.symbolsOf(coefficient).filter((name) => name.startsWith("#d")),
  };
}
