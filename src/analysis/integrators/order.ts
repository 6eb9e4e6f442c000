import type { Laurent } from "../../algebra/laurent.js";
import { attempt } from "../../algebra/limits.js";
import { Rational } from "../../algebra/rational.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { NoSeriesError, seriesIn } from "../../algebra/taylor.js";
import { InputError } from "../../language/errors.js";
import type { Method } from "../../model/integrator.js";
import { asGeneralLinear, symbolsIn, timeOf } from "../../model/integrators/methods.js";
import type { Residual } from "./arithmetic.js";
import { type Condition, conditionsOf } from "./conditions.js";
import { atGenericValues, type Uncertain } from "./precision.js";

export interface Order {
  /** For y′ = f(t, y), and for values of the free parameters of no special kind. −1 if constants are not kept. */
  readonly order: number;
  /** Why the order may be higher than that. */
  readonly limit?: "time" | "digits";
  /** The conditions of the next order that fail. */
  readonly failed: readonly Condition[];
}

const SECONDS = 40;
/** A residual 1 − γ·Φ that is this uncertain says nothing. */
const LARGEST_SPREAD = 0.05;

function sizeOf(residual: Residual): number {
  const number = residual.number();
  return Number.isNaN(number) ? atGenericValues(residual.exact()) : number;
}

export interface OrderOptions {
  /** Leaves out the conditions that only a right side with t has. */
  readonly autonomous?: boolean;
  /** Stops once this order is reached. */
  readonly upTo?: number;
}

/** If the coefficients depend on dt, this is the order with them held at their values. */
export function orderOf(
  method: Uncertain<Method>,
  { autonomous, upTo = Number.POSITIVE_INFINITY }: OrderOptions = {},
): Order {
  const leaves = !autonomous && !nodesAgree(method);
  const conditions = method.map((each) => conditionsOf(each, leaves));
  let order = -1;
  const search = (): Pick<Order, "failed" | "limit"> => {
    for (; order < upTo; order++) {
      const next = conditions.map((of) => of(order + 1));
      let isVague = false;
      const failed = next.value.filter(({ residual }, k) => {
        const own = residual();
        if (own.isZero) return false;
        if (method.count === 0) return true;
        const central = sizeOf(own);
        const size = Math.abs(central);
        if (size > next.spread((list) => (list === next.value ? central : sizeOf(list[k].residual())), size))
          return true;
        isVague ||= size > LARGEST_SPREAD && method.value.family !== "multistep";
        return false;
      });
      if (failed.length > 0) return { failed };
      if (isVague) return { failed, limit: "digits" };
    }
    return { failed: [] };
  };
  const found = attempt(SECONDS, search) ?? { failed: [], limit: "time" };
  return { ...found, order };
}

/** Whether the nodes are the row sums, to the digits given. */
export function nodesAgree(method: Uncertain<Method>): boolean {
  return strayNodes(method).length === 0;
}

/** The stages, counted from 0, whose time is not the one that their weights imply. */
export function strayNodes(method: Uncertain<Method>): number[] {
  const stages = method.map((each) => (each.family === "nystrom" ? [] : asGeneralLinear(each).stages));
  return stages.value.flatMap((_, i) => (stages.vanishes((all) => all[i].time.sub(timeOf(all[i], all))) ? [] : [i]));
}

/** A term of the local error, exact minus numerical. */
export interface ErrorTerm {
  readonly condition: Condition;
  readonly coefficient: RationalFunction;
}

const STEP_POWERS = 10;
const MAX_FITTED_ORDER = 8;

/** The order where the coefficients depend on dt: a condition of order n whose residual is O(dt^m) counts at n + m. */
export function orderAsStepShrinks(method: Uncertain<Method>): { order: number; terms: ErrorTerm[] } {
  const conditions = method.map((each) => conditionsOf(each, !nodesAgree(method)));
  let [power, terms] = [MAX_FITTED_ORDER + 1, [] as ErrorTerm[]];
  for (let order = 0; order <= power; order++) {
    const next = conditions.map((of) => of(order));
    for (const [k, condition] of next.value.entries()) {
      const series = next.map((list) => seriesInStep(list[k].residual().exact(), STEP_POWERS));
      let own = series.value.order;
      while (order + own <= power && series.vanishes((each) => each.coefficient(own))) own++;
      if (order + own < power) [power, terms] = [order + own, []];
      if (order + own > power) continue;
      terms.push({ condition, coefficient: series.value.coefficient(own).scale(Rational.of(1, condition.divisor)) });
    }
  }
  return { order: power - 1, terms };
}

/** The expansion of a coefficient in powers of dt. */
export function seriesInStep(value: RationalFunction, precision: number): Laurent {
  try {
    return seriesIn(value, "dt", precision);
  } catch (error) {
    if (error instanceof NoSeriesError) throw new InputError("the coefficients have no expansion in powers of dt");
    throw error;
  }
}

export function dependsOnStep(method: Method): boolean {
  return symbolsIn(method).includes("dt");
}
