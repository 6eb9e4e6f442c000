/** Estimates of the speed of convection and of the size of what it carries, before anything is solved. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { holdsJets } from "../balance-law.js";
import { samplePoints } from "../problem/solution.js";
import { type Collocation, hasFlowWeights, isAlong, primaryUnknowns } from "./collocation.js";
import { atRest, slopesOf } from "./system.js";

type Stated = Omit<Collocation, "speed" | "scales">;

/** A carried quantity is weighed as if its range were the speed, so that its unit does not matter. */
export function scalesOf(problem: Stated): Pick<Collocation, "speed" | "scales"> {
  const speed = speedOf(problem);
  const isWeighed = hasFlowWeights(problem) && speed > 0;
  const scales = (isWeighed ? carriedUnknowns(problem) : []).map((name): [string, number] => {
    const values = givenValues(problem, name);
    const range = values.length > 0 ? Math.max(...values) - Math.min(...values) : 0;
    return [name, speed / (range || largestOf(values) || speed)];
  });
  return { speed, scales: new Map(scales) };
}

/** Those with a second derivative that are no component of the velocity, such as a temperature. */
function carriedUnknowns(problem: Stated): string[] {
  return primaryUnknowns(problem).filter((name) => !problem.axes.some((axis) => isAlong(problem, name, axis)));
}

/**
 * The largest coefficient of a first derivative, sampled with each unknown at its largest given value. A flow that
 * carries itself may instead be driven by a force f over a length L, at √(f·L). Buoyancy is such a force.
 */
function speedOf(problem: Stated): number {
  const { unknowns, multipliers, equations, domain } = problem;
  const largest = (formula: Expr): number => largestOf(samplesOf(problem, atRest(formula, unknowns)));
  const stateOf = (names: readonly string[]): Map<string, Expr> =>
    new Map(names.map((name) => [name, expr.number(largestOf(givenValues(problem, name)))]));
  const [state, carried] = [stateOf(unknowns), stateOf(carriedUnknowns(problem))];
  const length = Math.min(...domain.map(({ low, high }) => high - low));
  const speeds = equations.flatMap(({ residual }) =>
    slopesOf(residual, unknowns)
      .filter(({ jet }) => jet.variables.length === 1 && !multipliers.includes(jet.unknown))
      .flatMap(({ coefficient }) => [
        largest(expr.substitute(coefficient, state)),
        multipliers.length > 0 && holdsJets(unknowns, 0)(coefficient)
          ? Math.sqrt(largest(expr.substitute(residual, carried)) * length)
          : 0,
      ]),
  );
  return Math.max(0, ...speeds);
}

/** Samples of an unknown from the known solution, and from the conditions on its value. */
function givenValues(problem: Stated, unknown: string): number[] {
  const { sides, domain, exact, unknowns } = problem;
  const onSides = sides.flatMap((ends, k) =>
    (ends ?? []).flatMap((conditions, end) => {
      const place = new Map<string, Expr>([[domain[k].axis, expr.number(end ? domain[k].high : domain[k].low)]]);
      return conditions.flatMap(({ terms: [{ jet, coefficient }, another], value }) =>
        another || jet.unknown !== unknown || jet.variables.length > 0
          ? []
          : samplesOf(problem, expr.substitute(value, place)).map((sample) => sample / coefficient),
      );
    }),
  );
  return [...onSides, ...(exact ? samplesOf(problem, exact[unknowns.indexOf(unknown)]) : [])];
}

function samplesOf({ domain }: Stated, formula: Expr): number[] {
  return samplePoints([], domain)
    .map((point) => evaluate(formula, point))
    .filter(Number.isFinite);
}

function largestOf(values: readonly number[]): number {
  return Math.max(0, ...values.map(Math.abs));
}
