/** Sorts the typed equations into those that are collocated and the constraints that the basis satisfies. */

import { differentiate } from "../../algebra/calculus.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns } from "../../algebra/functions.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { writeOut } from "../definitions.js";
import { residualOf } from "../equation.js";
import { noFormulaError } from "../errors.js";
import { type Jet, jetName, jetOf } from "../jets.js";
import { located } from "../parameters.js";
import type { ProblemReader } from "../problem/reader.js";
import { firstNonzero, samplePoints } from "../problem/solution.js";
import type { Interval, Problem } from "../problem.js";
import type { Combination, Constraint, SteadySystem } from "./collocation.js";

export function jetsOf(formulas: readonly Expr[], unknowns: readonly string[]): Jet[] {
  return expr.symbolsOf(...formulas).flatMap((name) => jetOf(name, unknowns) ?? []);
}

/** The formula where every unknown vanishes. */
export function atRest(formula: Expr, unknowns: readonly string[]): Expr {
  return expr.substitute(formula, new Map(jetsOf([formula], unknowns).map((jet) => [jetName(jet), expr.zero])));
}

/** The slope of a formula by each derivative that it holds. For a linear formula these are its coefficients. */
export function slopesOf(formula: Expr, unknowns: readonly string[]): Combination<Expr> {
  return jetsOf([formula], unknowns)
    .map((jet) => ({ jet, coefficient: differentiate(formula, expr.symbol(jetName(jet))) }))
    .filter(({ coefficient }) => coefficient !== expr.zero);
}

/** Refuses equations that are not steady or not of the second order. */
export function checkOrders({ continuous: { equations, unknowns } }: ProblemReader): void {
  for (const equation of equations) {
    const jets = jetsOf([residualOf(equation)], unknowns);
    if (jets.some(({ variables }) => variables.includes("t"))) {
      const hint = "Leave out the time derivatives; for a flow, write pde: steady-navier-stokes(Re = 100).";
      throw new InputError("collocation solves steady problems", equation.span, hint);
    }
    if (jets.some(({ variables }) => variables.length > 2)) {
      throw new InputError("the method takes derivatives up to the second", equation.span, "Add an unknown for u_xx.");
    }
  }
}

export function readSystem(reader: ProblemReader, { domain, sources }: Problem): SteadySystem {
  const { axes, equations: typed } = reader.continuous;
  const names = reader.continuous.unknowns;
  const all = typed.map((equation, k) => {
    const resolved = located(equation.span, () => writeOut(residualOf(equation), reader.options.parameters.constants));
    const second = slopesOf(resolved, names).filter(({ jet }) => jet.variables.length === 2);
    return { typed: residualOf(equation), resolved, second, source: sources[k], span: equation.span };
  });
  const primary = [...new Set(all.flatMap(({ second }) => second.map(({ jet }) => jet.unknown)))];
  const multipliers = names.filter((name) => !primary.includes(name));
  const equations = all
    .filter(({ second }) => second.length > 0)
    .map(({ typed, resolved, second, source, span }) => {
      const residual = expr.difference(resolved, source);
      checkValues(residual, [...axes, ...jetsOf([residual], names).map(jetName)], span);
      return {
        typed,
        residual,
        unknown: second[0].jet.unknown,
        diffusivity: diffusivityOf(second, names, domain, span),
      };
    });
  const constraints = all
    .filter(({ second }) => second.length === 0)
    .map(({ resolved, source, span }) => {
      const constraint = constraintOf(resolved, names, primary, span);
      checkSolutionObeys(reader, source, domain);
      return constraint;
    });
  if (equations.length !== primary.length || primary.length === 0) {
    throw new InputError("each unknown with a second derivative needs one equation of the second order", all[0].span);
  }
  return { axes, unknowns: [...primary, ...multipliers], multipliers, equations, constraints };
}

/** Refuses a formula with a symbol that is not listed, or with a function that has no formula. */
export function checkValues(formula: Expr, symbols: readonly string[], span: Span): void {
  for (const node of expr.nodesOf(formula)) {
    if (node.kind === "call" && !builtIns.has(node.name)) throw noFormulaError(node.name, span);
    if (node.kind !== "symbol" || node.name === "pi" || symbols.includes(node.name)) continue;
    if (node.name === "i") throw new InputError("collocation works with real numbers, but a formula holds i", span);
    if (/^[txyz]$/.test(node.name)) throw new InputError(`this steady problem has no coordinate ${node.name}`, span);
    throw new InputError(`${node.name} has no value`, span, `Give it one with --set ${node.name}=… or in let.`);
  }
}

function constraintOf(residual: Expr, unknowns: readonly string[], primary: readonly string[], span: Span): Constraint {
  const refusal = new InputError(
    "an equation without second derivatives must be a constraint such as u_x + v_y = 0",
    span,
    "A constraint is a sum of first derivatives with rational coefficients, of unknowns that have second derivatives elsewhere.",
  );
  const terms = slopesOf(residual, unknowns).map(({ jet, coefficient }) => {
    const value = toExpr(normalForm(coefficient));
    if (value.kind !== "number" || jet.variables.length !== 1 || !primary.includes(jet.unknown)) throw refusal;
    return { jet, coefficient: value.value };
  });
  if (terms.length === 0 || !normalForm(atRest(residual, unknowns)).isZero()) throw refusal;
  return { terms, span };
}

/** No source can be added to a constraint, since the basis satisfies it exactly. */
function checkSolutionObeys({ input }: ProblemReader, source: Expr, domain: readonly Interval[]): void {
  const failure = firstNonzero(source, samplePoints([source], domain));
  if (!failure) return;
  throw new InputError(
    `this solution is not divergence-free: the constraint leaves ${failure.size.toPrecision(3)}`,
    input.document.entries.get("manufactured")?.span,
    "The basis satisfies the constraint exactly. Take u = psi_y and v = -psi_x for any psi, or the curl of any vector.",
  );
}

/** Sampled over the domain with the unknowns at zero. The equation must be elliptic there, as far as the signs tell. */
function diffusivityOf(
  second: Combination<Expr>,
  unknowns: readonly string[],
  domain: readonly Interval[],
  span: Span,
): number {
  const points = samplePoints([], domain);
  const byAxis = domain.map(({ axis }) => {
    const along = second.filter(({ jet }) => jet.variables.every((variable) => variable === axis));
    const coefficient = located(span, () => atRest(expr.sum(...along.map((term) => term.coefficient)), unknowns));
    return points.map((point) => evaluate(coefficient, point));
  });
  const samples = byAxis.flat();
  if (!samples.every((value) => value * samples[0] > 0 && Number.isFinite(value))) {
    const hint =
      "It needs a second derivative along each axis, with coefficients of one sign where the unknowns vanish.";
    throw new InputError("collocation needs an elliptic equation", span, hint);
  }
  return Math.abs(samples.reduce((total, value) => total + value)) / samples.length;
}
