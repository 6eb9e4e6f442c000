/** What each array approximates. That decides which form of a boundary condition holds for it. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { residualOf } from "../../model/equation.js";
import type { RungeKutta, TimeStepper } from "../../model/integrator.js";
import { totalDerivative } from "../../model/jets.js";
import { rateName, stageName } from "../../model/scheme/integrate.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { DenseLU } from "../../numerics/dense.js";
import { SingularMatrixError } from "../../numerics/errors.js";
import { offsetsOf } from "../kernel.js";
import { typicalValue } from "./options.js";
import type { Slot, Slots } from "./slots.js";
import type { Task } from "./tasks.js";

/** An array that is a linear function of the history of one unknown at each point. */
export interface Tracking {
  readonly unknown: string;
  /** 0 for values of the unknown, 1 for its rate of change or its increment, and so on. */
  readonly rate: number;
  /** Its time, in steps dt after the beginning of the step. */
  readonly time: Expr;
  /** It is a Runge–Kutta slope, which needs a condition only if a system determines it. */
  readonly isSlope?: boolean;
  /** What the array holds where the unknown is the given function of t. */
  readonly of: (history: Expr) => Expr;
}

const [T, DT] = [expr.symbol("t"), expr.symbol("dt")];
const MOST_TAYLOR_TERMS = 4;
const SAMPLE_VALUE = 0.37;

export function atTime(formula: Expr, time: Expr): Expr {
  return expr.substitute(formula, new Map([["t", expr.sum(T, expr.product(time, DT))]]));
}

function inTime(formula: Expr, times: number): Expr {
  return range(times).reduce((value) => totalDerivative(value, "t", []), formula);
}

function sampling(unknown: string, rate: number, time: Expr): Tracking {
  return { unknown, rate, time, of: (history) => atTime(inTime(history, rate), time) };
}

/** The unknowns, the rates that stand in for higher time derivatives, and the stages of a Runge–Kutta method. */
export function declaredTrackings(scheme: Scheme, slots: Slots, stepper: TimeStepper | undefined): Map<Slot, Tracking> {
  const trackings = new Map<Slot, Tracking>();
  const declare = (name: string, tracking: (slot: Slot) => Tracking): boolean => {
    const named = slots.all.filter(({ field }) => field.name === name);
    for (const slot of named) trackings.set(slot, tracking(slot));
    return named.length > 0;
  };
  for (const unknown of scheme.continuous.unknowns) {
    let name = unknown;
    for (let rate = 0; declare(name, ({ time }) => sampling(unknown, rate, expr.number(time))) && stepper; rate++) {
      if (stepper.family === "runge-kutta") {
        for (const [stage, c] of stepper.c.entries()) {
          declare(stageName(name, "value", stage), () =>
            stageValue(sampling(unknown, rate, toExpr(c)), stepper, stage),
          );
          declare(stageName(name, "slope", stage), () => ({
            ...sampling(unknown, rate + 1, toExpr(c)),
            isSlope: true,
          }));
        }
      }
      name = rateName(name);
    }
  }
  return trackings;
}

/**
 * Stage i of an explicit method is Σ (Aᵏ·1)ᵢ·dtᵏ·u⁽ᵏ⁾ rather than u(t + cᵢ·dt). Boundary data of that form avoid the
 * loss of order that Carpenter, Gottlieb, Abarbanel and Don describe.
 */
function stageValue(plain: Tracking, { a }: RungeKutta, stage: number): Tracking {
  if (a.some((row, i) => row.slice(i).some((entry) => !entry.isZero()))) return plain;
  const powers = [a.map(() => RationalFunction.of(1))];
  for (const k of range(MOST_TAYLOR_TERMS)) {
    powers.push(a.map((row) => RationalFunction.sum(row.map((entry, j) => entry.mul(powers[k][j])))));
  }
  const term = (history: Expr, k: number): Expr =>
    powers[k][stage].isZero()
      ? expr.zero
      : expr.product(toExpr(powers[k][stage]), expr.power(DT, k), inTime(history, plain.rate + k));
  const of = (history: Expr): Expr => {
    const series = expr.sum(...powers.map((_, k) => term(history, k)));
    const atStart = new Map(expr.symbolsOf(series).map((name) => [name, name === "t" ? 0 : SAMPLE_VALUE]));
    // Data such as sqrt(t) have no derivatives at the start.
    return Number.isFinite(evaluate(series, atStart)) ? series : plain.of(history);
  };
  return { ...plain, of };
}

const PROBE = { dx: 0.01, dt: 1e-7, wavenumber: 0.3, tolerance: 0.02, parts: 12 };

/**
 * Recognises a typed stage as the value of an unknown part of the way through the step, as in ADI, or as its
 * increment. It compares what short steps make of one smooth mode in the stage and in the unknown.
 */
export function probedTrackings(scheme: Scheme, slots: Slots, tasks: readonly Task[]): Map<Slot, Tracking> {
  const states = slots.all.filter(({ field, computed }) => field.primary && field.role === "state" && computed);
  const heightOf = ({ field }: Slot): number => 1 + 0.7 * scheme.continuous.unknowns.indexOf(field.name);
  const [short, long] = [1, 2].map((times) => responses(scheme, slots, tasks, times * PROBE.dt, heightOf));
  const trackings = new Map<Slot, Tracking>();
  for (const [slot, value] of short) {
    const change = (each: Slot): number => (long.get(each) ?? 0) - (short.get(each) ?? 0);
    const limit = value - change(slot);
    for (const state of states) {
      const share = change(slot) / change(state);
      if (!(Math.abs(share) < 2)) continue;
      const part = Rational.of(Math.round(share * PROBE.parts), PROBE.parts);
      const [time, end] = [part.mul(state.time), state.time].map(expr.number);
      const unknown = state.field.name;
      if (Math.abs(limit / heightOf(state) - 1) < PROBE.tolerance) trackings.set(slot, sampling(unknown, 0, time));
      else if (Math.abs(limit) < PROBE.tolerance * Math.abs(change(slot)) && Math.abs(share - 1) < PROBE.tolerance) {
        trackings.set(slot, {
          unknown,
          rate: 1,
          time,
          of: (history) => expr.difference(atTime(history, end), history),
        });
      }
    }
  }
  return trackings;
}

/** The amplitude of exp(k·(x + y + z)) in each computed array, by the linearised equations. */
function responses(
  scheme: Scheme,
  slots: Slots,
  tasks: readonly Task[],
  dt: number,
  heightOf: (slot: Slot) => number,
): Map<Slot, number> {
  const definitions = tasks.flatMap((task) => task.definitions);
  const size = definitions.length;
  const [matrix, right] = [new Float64Array(size * size), new Float64Array(size)];
  for (const [row, { equation }] of definitions.entries()) {
    const residual = residualOf(equation);
    for (const value of expr.gridValuesOf(residual)) {
      const slot = slots.named(value.field);
      const distance = offsetsOf(value).reduce(
        (total, offset, k) => total + offset + slot.field.position[k].toNumber(),
        0,
      );
      const slope = typicalValue(differentiate(residual, value), scheme, { ...PROBE, dt });
      const weight = slope * Math.exp(PROBE.wavenumber * PROBE.dx * distance);
      const column = definitions.findIndex((each) => each.slot === slot);
      if (column < 0) right[row] -= weight * heightOf(slot);
      else matrix[row * size + column] += weight;
    }
  }
  try {
    new DenseLU(size).factor(matrix).solve(right);
  } catch (error) {
    if (error instanceof SingularMatrixError) return new Map();
    throw error;
  }
  return new Map(definitions.map(({ slot }, k) => [slot, right[k]]));
}
