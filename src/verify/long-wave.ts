/** A long-wave series against the equations as typed: by its residuals, and by the speed of linear waves. */

import { evaluate, toNumber } from "../algebra/evaluate.js";
import type { Expr } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { formatExpr } from "../algebra/format-expression.js";
import { freeSymbols } from "../algebra/normal-form.js";
import { jetsOf } from "../expansions/long-wave/layer.js";
import { NumericLayer, radiusOf, sumOfSpeeds } from "../expansions/long-wave/numeric-series.js";
import { partialSum } from "../expansions/trial-values.js";
import { describeValues } from "../model/describe-values.js";
import { residualOf } from "../model/equation.js";
import { jetOf } from "../model/jets.js";
import { ACROSS, type LongWaveProblem } from "../model/long-wave.js";
import { Random } from "../numerics/random.js";
import type { Check } from "./result.js";

const FIRST_PARAMETER = 0.04;
const MAX_HALVINGS = 24;
const ORDER_SLACK = 0.25;
/** Errors below this share of the size of what is compared are rounding. */
const ROUNDING = 1e-12;
const MAX_NAME = 20;

export function checkLongWave(problem: LongWaveProblem): { checks: Check[]; notes: string[] } {
  const layer = new NumericLayer(problem);
  const { equation, conditions, order, parameter } = problem;
  const checks = [
    orderCheck("residual of the equation", order, residualAt(layer, residualOf(equation))),
    ...conditions.map((each, k) =>
      orderCheck(
        `residual of condition ${k + 1} at y = ${formatExpr(each.position).slice(0, MAX_NAME)}`,
        order,
        residualAt(layer, residualOf(each), each.position),
      ),
    ),
  ];
  const notes = [
    `Each row gives the power of ${parameter} at which an error falls. Residuals are taken on a surface with random derivatives.`,
  ];
  const { evolution } = layer;
  const waves = typeof evolution === "string" ? undefined : evolution.waves;
  if (typeof evolution !== "string" && waves) {
    const speeds = layer.speeds(waves);
    const compare = (small: number): { error: number; size: number } => {
      const sum = sumOfSpeeds(speeds, small);
      return {
        error: layer.eigenvalue(evolution.surface, waves, small, sum).sub(sum).abs(),
        size: 10 * (1 + sum.abs()),
      };
    };
    const start = Math.min(FIRST_PARAMETER, radiusOf(speeds) / 10);
    checks.push(orderCheck("wave speed against the eigenvalue", order, compare, start));
    const at = layer.parameter ?? start / 2;
    const sum = sumOfSpeeds(speeds, at);
    const show = ({ re, im }: { re: number; im: number }): string =>
      `${re.toFixed(11)} ${im < 0 ? "-" : "+"} ${Math.abs(im).toFixed(11)} i`;
    notes.push(
      `At ${describeValues(new Map([[parameter, at]]))} the series gives c = ${show(sum)}, and the linearised equations ${show(layer.eigenvalue(evolution.surface, waves, at, sum))}.`,
    );
  } else notes.push("There is no flat surface with waves on it, so no eigenvalue was computed.");
  return {
    checks,
    notes: [...notes, ...(layer.values.size > 0 ? [`Values chosen: ${describeValues(layer.values)}.`] : [])],
  };
}

/** Halves the parameter until the error falls at the predicted rate or is lost in rounding. */
function orderCheck(
  name: string,
  order: number,
  errorAt: (small: number) => { error: number; size: number },
  start = FIRST_PARAMETER,
): Check {
  const predicted = order + 1;
  let before = errorAt(start);
  let measured = Number.NaN;
  for (let halvings = 1; halvings <= MAX_HALVINGS; halvings++) {
    const after = errorAt(start / 2 ** halvings);
    if (after.error <= ROUNDING * after.size) break;
    const previous = measured;
    measured = Math.log2(before.error / after.error);
    if (Number.isNaN(measured)) return { name, predicted, measured, passed: false, criterion: "it has a value" };
    if (Math.abs(measured - previous) < ORDER_SLACK / 5) break;
    before = after;
  }
  if (Number.isNaN(measured))
    return {
      name,
      predicted: 0,
      measured: before.error,
      passed: before.error <= 2 ** (predicted + 4) * ROUNDING * before.size,
      criterion: "zero to rounding",
    };
  return {
    name,
    predicted,
    measured,
    passed: measured >= predicted - ORDER_SLACK,
    criterion: `at least ${predicted - ORDER_SLACK}`,
  };
}

/** What the sum of the series leaves in a formula, on a boundary or else inside the layer, beside the size of its terms. */
function residualAt(
  layer: NumericLayer,
  residual: Expr,
  position?: Expr,
): (small: number) => { error: number; size: number } {
  const { problem, series } = layer;
  const jets = jetsOf(residual, [problem.unknown]).map((name) => ({
    name,
    variables: jetOf(name, [problem.unknown])?.variables ?? [],
  }));
  const derivatives = jets.map(({ variables }) => series.terms.map((term) => series.derivatives.of(term, variables)));
  const places = position ? [position] : problem.conditions.map((each) => each.position);
  const random = new Random(1);
  const names = [...freeSymbols(...derivatives.flat()), ...expr.symbolsOf(residual, ...places)].filter(
    (name) => name !== "pi",
  );
  const point = new Map([
    ...names.map((name) => [name, name.includes("_") ? random.uniform(-1, 1) : random.uniform(0.8, 1.2)] as const),
    ...layer.values,
  ]);
  const heights = places.map((place) => evaluate(place, point));
  point.set(ACROSS, 0.37 * Math.min(...heights) + 0.63 * Math.max(...heights));
  const coefficients = derivatives.map((terms) => terms.map((term) => toNumber(term, point)));
  return (small) => {
    const values = jets.map(({ name }, k) => [name, partialSum(coefficients[k], small)] as const);
    const error = Math.abs(evaluate(residual, new Map([...point, ...values, [problem.parameter, small]])));
    return { error, size: Math.max(1, ...values.map(([, value]) => Math.abs(value))) };
  };
}
