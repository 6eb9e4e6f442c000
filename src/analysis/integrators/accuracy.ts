/** The orders and the leading error of a method, as result data. */
import { Rational } from "../../algebra/rational.js";
import type { Method } from "../../model/integrator.js";
import { asRungeKutta, embeddedMethod, symbolsIn } from "../../model/integrators/methods.js";
import type { Condition } from "./conditions.js";
import { dependsOnStep, nodesAgree, type Order, orderAsStepShrinks, orderOf } from "./order.js";
import type { Uncertain } from "./precision.js";
import { exactOf, quantityOf } from "./printing.js";
import type { ErrorTermResult, IntegratorAnalysis } from "./result.js";
import { stageOrder } from "./structure.js";

const MAX_TERMS_LISTED = 200;

export type Accuracy = Pick<IntegratorAnalysis, "consistent" | "order" | "errorTerms" | "errorNorm">;

export function errorTermOf(
  { residual, divisor, text, differential, ofPosition }: Condition,
  isExact: boolean,
): ErrorTermResult {
  const own = residual();
  const number = own.number();
  const shared = { condition: text(), differential: differential() + (ofPosition ? " in x" : "") };
  if (!isExact && !Number.isNaN(number)) return { ...shared, residual: number, coefficient: number / Number(divisor) };
  const coefficient = own.exact().scale(Rational.of(1, divisor));
  const coefficientExact = exactOf(coefficient);
  return {
    ...shared,
    residual: quantityOf(own.exact()),
    coefficient: quantityOf(coefficient),
    ...(coefficientExact && { coefficientExact }),
  };
}

export function accuracyOf(method: Uncertain<Method>, found: Order): Accuracy {
  const isExact = method.count === 0;
  const embedded = embeddedMethod(method.value) && orderOf(method.map((each) => embeddedMethod(each) ?? each)).order;
  const autonomous = nodesAgree(method) ? found.order : orderOf(method, { autonomous: true }).order;
  const tableau = asRungeKutta(method.value);
  const others = {
    ...(tableau && {
      stage: stageOrder(
        method.map((each) => asRungeKutta(each) ?? tableau),
        found.order,
      ),
    }),
    ...(embedded !== undefined && { embedded: Math.max(0, embedded) }),
    ...(autonomous > found.order && { autonomous }),
    ...(found.limit && { atLeast: true as const }),
  };
  if (dependsOnStep(method.value)) {
    const { order, terms } = orderAsStepShrinks(method);
    const errorTerms = terms.map(({ condition, coefficient }) => {
      const { coefficientExact: _, ...term } = errorTermOf(condition, isExact);
      const coefficientExact = exactOf(coefficient);
      return { ...term, coefficient: quantityOf(coefficient), ...(coefficientExact && { coefficientExact }) };
    });
    const limit = terms.length === 0 && { atLeast: true as const };
    return {
      consistent: order > 0,
      order: { overall: Math.max(0, order), frozen: Math.max(0, found.order), ...limit },
      errorTerms,
    };
  }
  const hasNorm =
    symbolsIn(method.value).length === 0 && found.failed.length > 0 && method.value.family !== "multistep";
  const squares = hasNorm
    ? found.failed.map(({ residual, divisor }) => (residual().number() / Number(divisor)) ** 2)
    : [];
  return {
    consistent: found.order > 0,
    order: { overall: Math.max(0, found.order), ...others },
    errorTerms: found.failed.slice(0, MAX_TERMS_LISTED).map((condition) => errorTermOf(condition, isExact)),
    ...(hasNorm && { errorNorm: Math.sqrt(squares.reduce((a, b) => a + b)) }),
  };
}
