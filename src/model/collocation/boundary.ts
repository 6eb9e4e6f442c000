/** The boundary conditions of a collocation problem, and whether they leave it exactly one solution. */
import { cartesianProduct } from "../../algebra/combinatorics.js";
import { evaluate, evaluator } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { gaussLegendre, ruleOn } from "../../numerics/quadrature.js";
import { type Equation, residualOf } from "../equation.js";
import type { Input } from "../input.js";
import { jetName } from "../jets.js";
import { type Boundary, isPeriodic, type Problem } from "../problem.js";
import { type Collocation, type Condition, isAlong, primaryUnknowns, type SteadySystem } from "./collocation.js";
import { atRest, checkValues, jetsOf, slopesOf } from "./system.js";

const FLUX_POINTS = 40;
/** The flux through the boundary is a quadrature of data that may have kinks, so only this share of it counts. */
const FLUX_TOLERANCE = 0.01;
/** What a formula such as sin(pi x) leaves where it vanishes. */
const ROUNDING = 1e-10;

export function readSides(system: SteadySystem, problem: Problem, span: Span): Collocation["sides"] {
  return problem.sides.map((ends, k) =>
    isPeriodic(problem, k) ? undefined : ends.map((side) => conditionsOf(system, problem, side, k, side.span ?? span)),
  );
}

/** What is typed for a side. If that is too little, its word or the conditions without a place give the rest. */
function conditionsOf(system: SteadySystem, problem: Problem, side: Boundary, axis: number, span: Span): Condition[] {
  if (side.rows.length > 0) throw new InputError("collocation takes no closure rows", side.rows[0].span);
  const primary = primaryUnknowns(system);
  const conditions = side.conditions.map((equation) => conditionOf(system, equation));
  const general = side.word ? side : problem.elsewhere;
  const further = [
    ...(general?.conditions ?? []).map((equation) => conditionOf(system, equation)),
    ...meaningOf(general?.word, system, problem, system.axes[axis]),
  ];
  const isGiven = (unknown: string): boolean =>
    conditions.some(({ terms }) => terms.some(({ jet }) => jet.unknown === unknown));
  if (conditions.length < primary.length) {
    for (const next of further) if (!next.terms.some(({ jet }) => isGiven(jet.unknown))) conditions.push(next);
  }
  if (Math.min(conditions.length, system.unknowns.filter(isGiven).length) >= primary.length) return conditions;
  const missing = primary.filter((unknown) => !isGiven(unknown));
  const hint = missing.length > 0 ? `Add one for ${missing.join(" and for ")}.` : undefined;
  throw new InputError(`each side needs ${primary.length} conditions`, span, hint);
}

/** `wall` stops the flow. `outflow` lets every unknown leave without a slope, at zero pressure. */
function meaningOf(word: string | undefined, system: SteadySystem, { exact }: Problem, axis: string): Condition[] {
  const given = (unknown: string, variables: string[], value: Expr = expr.zero): Condition => ({
    terms: [{ jet: { unknown, variables }, coefficient: 1 }],
    value,
  });
  const primary = primaryUnknowns(system);
  if (word === "exact") return primary.map((unknown) => given(unknown, [], exact?.get(unknown)));
  if (word === "outflow")
    return system.unknowns.map((unknown) => given(unknown, primary.includes(unknown) ? [axis] : []));
  const moving = primary.filter((unknown) => system.axes.some((each) => isAlong(system, unknown, each)));
  return word === "wall" ? moving.map((unknown) => given(unknown, [])) : [];
}

function conditionOf({ unknowns, axes }: SteadySystem, equation: Equation): Condition {
  const residual = residualOf(equation);
  checkValues(residual, [...axes, ...jetsOf([residual], unknowns).map(jetName)], equation.span);
  const terms = slopesOf(residual, unknowns).map(({ jet, coefficient }) => ({
    jet,
    coefficient: evaluate(coefficient),
  }));
  const isKnown = (variable: string): boolean => axes.some((axis) => axis === variable);
  const fits = terms.every(
    ({ jet, coefficient }) => Number.isFinite(coefficient) && jet.variables.length <= 1 && jet.variables.every(isKnown),
  );
  if (!fits || terms.every(({ coefficient }) => coefficient === 0)) {
    const reason = "a condition must be linear in the unknowns and their slopes, with constant coefficients";
    throw new InputError(reason, equation.span, "For example u = 4 y (1 - y), or u_x + 2 u = 0.");
  }
  return { terms, value: expr.negate(atRest(residual, unknowns)) };
}

/** The unknowns to which a constant can be added without changing a condition, or an equation linearised at rest. */
export function floatingUnknowns({ unknowns, equations }: SteadySystem, sides: Collocation["sides"]): string[] {
  const inEquations = equations
    .flatMap(({ residual }) => slopesOf(residual, unknowns))
    .filter(({ coefficient }) => atRest(coefficient, unknowns) !== expr.zero);
  const inConditions = sides.flatMap((ends) => ends?.flat() ?? []).flatMap(({ terms }) => terms);
  const held = [...inEquations, ...inConditions].filter(({ jet }) => jet.variables.length === 0);
  return unknowns.filter((unknown) => !held.some(({ jet }) => jet.unknown === unknown));
}

/** Where the normal velocity is given all round, what enters must leave. Least squares would hide that it does not. */
export function checkNetFlux({ document }: Input, { constraints, sides, domain, axes }: Collocation): void {
  const rule = gaussLegendre(FLUX_POINTS);
  for (const { terms, span } of constraints) {
    let [net, gross] = [0, 0];
    for (const { jet, coefficient } of terms) {
      const axis = axes.findIndex((each) => each === jet.variables[0]);
      for (const [end, conditions] of (sides[axis] ?? []).entries()) {
        const given = conditions.find(
          ({ terms: [first, second] }) =>
            !second && first.jet.unknown === jet.unknown && first.jet.variables.length === 0,
        );
        const value = given ? evaluator([given.value], axes) : () => [Number.NaN];
        const factor = ((2 * end - 1) * coefficient.toNumber()) / (given?.terms[0].coefficient ?? 1);
        const lines = domain.map(({ low, high }, k) => {
          const { nodes, weights } = k === axis ? { nodes: [end ? high : low], weights: [1] } : ruleOn(rule, low, high);
          return Array.from(nodes, (node, j) => ({ node, weight: weights[j] }));
        });
        for (const point of cartesianProduct(lines)) {
          const flux = point.reduce(
            (total, { weight }) => total * weight,
            factor * value(point.map(({ node }) => node))[0],
          );
          net += flux;
          gross += Math.abs(flux);
        }
      }
    }
    if (!(Math.abs(net) > FLUX_TOLERANCE * gross && gross > ROUNDING)) continue;
    throw new InputError(
      `the boundary values let ${Math.abs(net).toPrecision(3)} more flow ${net < 0 ? "in than out" : "out than in"}, so no solution exists`,
      document.entries.get("boundary")?.span ?? span,
      "Balance them, or make one side an outflow.",
    );
  }
}
