/** Applies a time integrator to semi-discrete equations. The result is a fully discrete scheme, as if it had been typed. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { Rational } from "../../algebra/rational.js";
import type { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { type Equation, mapSides, residualOf } from "../equation.js";
import type { Multistep, RungeKutta, TimeStepper } from "../integrator.js";
import { claimName } from "../names.js";
import { latticeKey, valuesIn } from "./lattices.js";
import { mapGridValues, shifted } from "./shift.js";

const DT = expr.symbol("dt");

/** Gives a new grid function the wanted name or, if that is taken, one like it; the same one each time. */
type Namer = (wanted: string) => string;

/** The name of a field's time derivative, where an equation of higher order in time is reduced to first order. */
export function rateName(field: string): string {
  return `${field}_rate`;
}

/** The name of a field's value or slope in a Runge–Kutta stage, counted from 0. */
export function stageName(field: string, part: "value" | "slope", stage: number): string {
  return `${field}_${part === "value" ? "s" : "k"}${stage + 1}`;
}

export function integrate(semiDiscrete: readonly Equation[], stepper: TimeStepper): Equation[] {
  const taken = new Set([
    ...valuesIn(...semiDiscrete).map(({ field }) => field),
    ...expr.symbolsOf(...semiDiscrete.map(residualOf)),
  ]);
  const names = new Map<string, string>();
  const named: Namer = (wanted) => {
    if (!names.has(wanted)) names.set(wanted, claimName(wanted, taken));
    return names.get(wanted) ?? wanted;
  };
  const equations = firstOrder(semiDiscrete, named);
  return stepper.family === "runge-kutta" ? rungeKutta(equations, stepper, named) : multistep(equations, stepper);
}

/** The leapfrog method for equations of second order: each time derivative becomes its central difference about level n. */
export function withCentralDifferences(semiDiscrete: readonly Equation[]): Equation[] {
  const differenced = (value: GridValue): Expr => {
    const [before, now, after] = [-1, 0, 1].map((level) => expr.grid({ ...value, level: Rational.of(level), rate: 0 }));
    if (value.rate === 0) return now;
    if (value.rate === 1) return expr.quotient(expr.difference(after, before), expr.product(expr.number(2), DT));
    return expr.quotient(expr.sum(after, expr.product(expr.number(-2), now), before), expr.power(DT, 2));
  };
  return semiDiscrete.map((each) => mapSides(each, (side) => mapGridValues(side, differenced)));
}

/** One grid value for each sub-lattice that has a time derivative of this order. */
function evolving(equations: readonly Equation[], rate: number): GridValue[] {
  const rates = valuesIn(...equations).filter((value) => value.rate === rate);
  const inCell = rates.map((value) => ({
    ...value,
    rate: 0,
    offsets: value.offsets.map((offset) => offset.fractionalPart()),
  }));
  return [...new Map(inCell.map((value) => [latticeKey(value), value])).values()];
}

/** Writes u_tt as the time derivative of a new field. */
function firstOrder(equations: readonly Equation[], named: Namer): readonly Equation[] {
  const highest = Math.max(...valuesIn(...equations).map((value) => value.rate));
  if (highest <= 1) return equations;
  const reduced = evolving(equations, highest);
  const keys = reduced.map((value) => latticeKey(value));
  const asRate = (value: GridValue): Expr =>
    expr.grid({ ...value, field: named(rateName(value.field)), rate: value.rate - 1 });
  const change = (value: GridValue): Expr | undefined =>
    value.rate > 0 && keys.includes(latticeKey(value)) ? asRate(value) : undefined;
  const links = reduced.map((value) => {
    const rate = { ...value, rate: 1 };
    return { left: expr.grid(rate), right: asRate(rate), span: equations[0].span };
  });
  return firstOrder(
    [...links, ...equations.map((each) => mapSides(each, (side) => mapGridValues(side, change)))],
    named,
  );
}

function combination(weights: readonly RationalFunction[], term: (k: number) => Expr): Expr {
  return expr.sum(...weights.map((weight, k) => (weight.isZero() ? expr.zero : expr.product(toExpr(weight), term(k)))));
}

function rungeKutta(equations: readonly Equation[], { a, b, c }: RungeKutta, named: Namer): Equation[] {
  const states = evolving(equations, 1);
  const keys = states.map((value) => latticeKey(value));
  const { span } = equations[0];
  const at = (value: GridValue, field: string, level = Rational.zero): Expr =>
    expr.grid({ ...value, field, level, rate: 0 });
  const slope = (value: GridValue, stage: number): Expr => at(value, named(stageName(value.field, "slope", stage)));
  const advanced = (value: GridValue, weights: readonly RationalFunction[]): Expr => {
    const change = combination(weights, (stage) => slope(value, stage));
    return expr.sum(at(value, value.field), expr.product(DT, change));
  };

  const stages = a.flatMap((row, stage) => {
    const atStart = row.every((entry) => entry.isZero());
    const staged = (value: GridValue): Expr => {
      if (value.rate > 0) return slope(value, stage);
      return at(
        value,
        atStart && keys.includes(latticeKey(value)) ? value.field : named(stageName(value.field, "value", stage)),
      );
    };
    const time = new Map([["t", expr.sum(expr.symbol("t"), expr.product(toExpr(c[stage]), DT))]]);
    return [
      ...(atStart ? [] : states.map((value) => ({ left: staged(value), right: advanced(value, row), span }))),
      ...equations.map((each) => mapSides(each, (side) => expr.substitute(mapGridValues(side, staged), time))),
    ];
  });
  return [
    ...stages,
    ...states.map((value) => ({ left: at(value, value.field, Rational.one), right: advanced(value, b), span })),
  ];
}

/** M·u_t = G(u) becomes M·Σ alpha·u/dt = Σ beta·G(u), with the newest level at n + 1. M is never inverted. */
function multistep(equations: readonly Equation[], { alpha, beta }: Multistep): Equation[] {
  const levelOf = (l: number): Rational => Rational.of(l - alpha.length + 2);
  const atLevel = (value: Expr, level: Rational): Expr => {
    const now = mapGridValues(value, (each) => expr.grid({ ...each, level: Rational.zero, rate: 0 }));
    return shifted(now, [], { offsets: [], level });
  };
  return equations.map((equation) => {
    const residual = residualOf(equation);
    const rates = valuesIn(equation).filter((value) => value.rate > 0);
    if (rates.length === 0) return mapSides(equation, (side) => atLevel(side, Rational.zero));
    const mass = rates.map((rate) => {
      const weight = differentiate(residual, rate);
      if (expr.gridValuesOf(weight).length > 0 || expr.symbolsOf(weight).includes("t")) {
        const hint = "Divide by that factor, or choose a Runge–Kutta method.";
        throw new InputError("a multistep method needs constant factors on the time derivatives", equation.span, hint);
      }
      const change = combination(alpha, (l) => atLevel(rate, levelOf(l)));
      return expr.quotient(expr.product(weight, change), DT);
    });
    const force = expr.negate(mapGridValues(residual, (value) => (value.rate > 0 ? expr.zero : undefined)));
    return {
      left: expr.sum(...mass),
      right: combination(beta, (l) => atLevel(force, levelOf(l))),
      span: equation.span,
    };
  });
}
