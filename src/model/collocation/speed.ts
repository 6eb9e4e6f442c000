/** An estimate of the speed of convection before anything is solved. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { holdsJets } from "../balance-law.js";
import { samplePoints } from "../problem/solution.js";
import type { Collocation } from "./collocation.js";
import { atRest, slopesOf } from "./system.js";

/**
 * The largest coefficient of a first derivative, sampled with each unknown at the largest value that the boundary or the
 * known solution gives it. A flow that carries itself may instead be driven by a force f over a length L, at √(f·L).
 */
export function speedOf(problem: Omit<Collocation, "speed">): number {
  const { unknowns, multipliers, equations, domain, sides, exact } = problem;
  const points = samplePoints([], domain);
  const largest = (formula: Expr): number =>
    Math.max(...points.map((point) => Math.abs(evaluate(formula, point))).filter(Number.isFinite), 0);
  const given = sides.flatMap((ends, k) =>
    (ends ?? []).flatMap((conditions, end) => {
      const place = new Map<string, Expr>([[domain[k].axis, expr.number(end ? domain[k].high : domain[k].low)]]);
      return conditions
        .filter(({ terms }) => terms.length === 1 && terms[0].jet.variables.length === 0)
        .map(({ terms: [{ jet, coefficient }], value }) => ({
          unknown: jet.unknown,
          size: largest(expr.substitute(value, place)) / Math.abs(coefficient),
        }));
    }),
  );
  const state = new Map(
    unknowns.map((name, k) => {
      const sizes = given.filter(({ unknown }) => unknown === name).map(({ size }) => size);
      return [name, expr.number(Math.max(largest(exact?.[k] ?? expr.zero), ...sizes))];
    }),
  );
  const length = Math.min(...domain.map(({ low, high }) => high - low));
  const speeds = equations.flatMap(({ residual }) =>
    slopesOf(residual, unknowns)
      .filter(({ jet }) => jet.variables.length === 1 && !multipliers.includes(jet.unknown))
      .flatMap(({ coefficient }) => [
        largest(atRest(expr.substitute(coefficient, state), unknowns)),
        multipliers.length > 0 && holdsJets(unknowns, 0)(coefficient)
          ? Math.sqrt(largest(atRest(residual, unknowns)) * length)
          : 0,
      ]),
  );
  return Math.max(0, ...speeds);
}
