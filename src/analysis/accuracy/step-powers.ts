/** How a coefficient behaves as the steps tend to zero. */
import * as expr from "../../algebra/expression.js";
import { DivisionByZeroError } from "../../algebra/field.js";
import { Laurent } from "../../algebra/laurent.js";
import { meaningOf, toExpr } from "../../algebra/normal-form.js";
import { Polynomial } from "../../algebra/polynomial.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Signs } from "../../algebra/signs.js";
import { NoSeriesError, taylorExpander, withSquaredSignsDropped } from "../../algebra/taylor.js";
import { isStep } from "./problems.js";

/** dt^time·dx^space, where dx stands for every step in space. */
export interface StepPower {
  readonly time: number;
  readonly space: number;
}

export interface StepPart extends StepPower {
  readonly value: RationalFunction;
}

/** The Laurent series in the chosen steps, scaled together, without the powers from `limit` on. */
export function expandedIn(
  value: RationalFunction,
  chosen: (name: string) => boolean,
  limit: number,
  signs: Signs,
): RationalFunction {
  const poles = value.denominator.degree();
  for (let room = Math.max(limit, 1) + 1; room <= limit + 2 * poles + 12; room += 3) {
    const leaf = (node: expr.Expr): Laurent | undefined =>
      node.kind === "symbol" && chosen(node.name)
        ? Laurent.from([RationalFunction.zero, RationalFunction.variable(node.name)], room)
        : undefined;
    try {
      const { series, order, precision } = taylorExpander({ leaf, limit: room, signs })(toExpr(value));
      if (precision >= limit)
        return withSquaredSignsDropped(RationalFunction.sum(series.coefficients.slice(0, Math.max(limit - order, 0))));
    } catch (error) {
      if (error instanceof NoSeriesError) break;
      if (!(error instanceof DivisionByZeroError)) throw error;
    }
  }
  return value;
}

/** Whether a step stands inside a function or a root, where powers cannot be read off. */
export function hidesSteps(value: RationalFunction): boolean {
  return value.variables.some((name) => !isStep(name) && expr.symbolsOf(meaningOf(name)).some(isStep));
}

function partsOfPolynomial(polynomial: Polynomial): (StepPower & { part: Polynomial })[] {
  const steps = ["dt", ...polynomial.variables.filter((name) => name !== "dt" && isStep(name))];
  const parts = new Map<string, StepPower & { part: Polynomial }>();
  for (const { exponents, coefficient } of polynomial.collect(steps)) {
    const [time, ...others] = exponents;
    const space = others.reduce((a, b) => a + b, 0);
    const part = coefficient.mul(Polynomial.monomial(new Map(steps.map((step, k) => [step, exponents[k]]))));
    parts.set(`${time},${space}`, {
      time,
      space,
      part: part.add(parts.get(`${time},${space}`)?.part ?? Polynomial.zero),
    });
  }
  return [...parts.values()];
}

/** Those powers that no other is at least as low as in both steps. */
export function lowestPowers<P extends StepPower>(powers: readonly P[]): P[] {
  const below = (a: StepPower, b: StepPower): boolean =>
    a.time <= b.time && a.space <= b.space && a.time + a.space < b.time + b.space;
  return powers.filter((power) => !powers.some((other) => below(other, power)));
}

/** Whether the powers all vanish on some path dt ∝ dx^s, and those that no other outweighs on every such path. */
export function governingPowers(all: readonly StepPower[]): { powers: StepPower[]; possible: boolean } {
  const lowest = [
    ...new Map(lowestPowers(all).map(({ time, space }) => [`${time},${space}`, { time, space }])).values(),
  ];
  const from = Math.max(0, ...lowest.filter(({ time }) => time > 0).map(({ time, space }) => -space / time));
  const to = Math.min(...lowest.filter(({ time }) => time < 0).map(({ time, space }) => -space / time));
  const possible = from < to && lowest.every(({ time, space }) => time > 0 || space > 0);
  const outweighs = (a: StepPower, b: StepPower): boolean =>
    a !== b && [from, to].every((s) => (a.time === b.time ? 0 : s * (a.time - b.time)) + a.space - b.space <= 0);
  const isSingular = ({ time, space }: StepPower): boolean => time < 0 || space < 0;
  const powers = lowest.filter(
    (power) => !(possible && isSingular(power) && lowest.some((other) => outweighs(other, power))),
  );
  return { powers, possible };
}

/**
 * The parts of a value by powers of the steps, over the lowest part of its denominator. The lowest of them are the
 * value's leading terms. If the denominator has several lowest parts, the value's limits for dt ≪ dx and for dx ≪ dt stand in.
 */
export function partsOf(value: RationalFunction): StepPart[] {
  const [top, bottom] = [partsOfPolynomial(value.numerator), lowestPowers(partsOfPolynomial(value.denominator))];
  const quotient = (a: (typeof top)[0], b: (typeof top)[0]): StepPart => ({
    time: a.time - b.time,
    space: a.space - b.space,
    value: RationalFunction.from(a.part, b.part),
  });
  if (bottom.length === 1 || value.isZero()) return top.map((each) => quotient(each, bottom[0]));
  const least = (list: typeof top, key: keyof StepPower): (typeof top)[0] =>
    lowestPowers(list).reduce((a, b) => (b[key] < a[key] ? b : a));
  return (["time", "space"] as const).map((key) => quotient(least(top, key), least(bottom, key)));
}

/** The power of dx with which a nonzero value vanishes when dt is proportional to dx^exponent. */
export function orderAlong(value: RationalFunction, exponent: number): number {
  const [top, bottom] = [value.numerator, value.denominator].map((polynomial) =>
    Math.min(...partsOfPolynomial(polynomial).map(({ time, space }) => exponent * time + space)),
  );
  return top - bottom;
}
