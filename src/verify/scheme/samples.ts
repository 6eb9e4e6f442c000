/** Smooth functions that stand in for the data and the arbitrary functions that a file leaves open. */
import { differentiate } from "../../algebra/calculus.js";
import { range } from "../../algebra/combinatorics.js";
import { complexParts } from "../../algebra/complex-parts.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { type Continuous, withFunctionsAsSymbols } from "../../model/continuous.js";
import type { Interval } from "../../model/problem.js";

export type Formulas = ReadonlyMap<string, Expr>;

const STATES = 8;
const HIGHEST_FROZEN_DERIVATIVE = 3;

const share = (denominator: number, value: Expr): Expr => expr.product(expr.number(Rational.of(1, denominator)), value);

/** 2π·x/length, which reads as x on an interval of length 2π. */
export function angleOf({ axis, low, high }: Interval): Expr {
  const turns = Number(((2 * Math.PI) / (high - low)).toPrecision(14));
  const scale = Number.isInteger(turns)
    ? expr.number(turns)
    : expr.quotient(expr.product(expr.number(2), expr.symbol("pi")), expr.number(high - low));
  return expr.product(scale, expr.symbol(axis));
}

/** A periodic wave of amplitude at most 1, different for each index, and with no symmetry between the axes. */
export function waveOn(domain: readonly Interval[], index: number, multiple = 1): Expr {
  const angles = domain.map((interval) => expr.product(expr.number(multiple), angleOf(interval)));
  const first = expr.call("sin", [expr.sum(...angles, expr.number(index))]);
  if (angles.length < 2) return first;
  const second = expr.call("cos", [expr.sum(angles[0], expr.negate(angles[1]), expr.number(2 * index))]);
  return expr.sum(expr.product(expr.number(0.75), first), share(4, second));
}

/** Each is positive, and increases with a positive unknown: a(x) = 1 + cos(x)/4, f(u) = u + u²/4 + u³/12. */
export function sampleFunctions({ functions, unknowns }: Continuous, domain: readonly Interval[]): Map<string, Expr> {
  const samples = [...functions].map(([name, call], index) => {
    const args = expr.argumentsOf(call);
    const holds = (arg: Expr, names: readonly string[]): boolean => arg.kind === "symbol" && names.includes(arg.name);
    const inSpace = domain.filter(({ axis }) => args.includes(expr.symbol(axis))).map(angleOf);
    const angles = [...inSpace, ...args.filter((arg) => holds(arg, ["t"]))];
    const others = args.filter((arg) => !holds(arg, ["t", "x", "y", "z"]));
    const ripple =
      angles.length > 0 ? share(4, expr.call("cos", [expr.sum(...angles, expr.number(index))])) : expr.zero;
    const growth = others.map((arg) =>
      holds(arg, unknowns)
        ? expr.sum(arg, share(4 + index, expr.power(arg, 2)), share(12, expr.power(arg, 3)))
        : expr.sum(expr.one, share(4, expr.power(arg, 2))),
    );
    return [name, expr.product(expr.sum(expr.one, ripple), ...growth)] as const;
  });
  return new Map(samples);
}

/** What the names in a frozen symbol stand for: `a`, `a_x`, `f_u`. */
function frozenNames(continuous: Continuous, functions: Formulas): Map<string, Expr> {
  const names = new Map<string, Expr>();
  for (const [name, formula] of functions) {
    const args = expr.argumentsOf(continuous.functions.get(name) ?? expr.zero);
    const visit = (partials: readonly number[], value: Expr): void => {
      const named = withFunctionsAsSymbols(expr.call(name, args, partials), continuous);
      if (named.kind === "symbol") names.set(named.name, value);
      if (partials.length === HIGHEST_FROZEN_DERIVATIVE) return;
      for (let k = partials.at(-1) ?? 0; k < args.length; k++) visit([...partials, k], differentiate(value, args[k]));
    };
    visit([], formula);
  }
  return names;
}

/** The parameters together with the coordinates, the unknowns and the arbitrary functions, at a few points of the domain. */
export function frozenStates(
  continuous: Continuous,
  { domain, data, functions }: { domain: readonly Interval[]; data: Formulas; functions: Formulas },
  values: Values,
): Values[] {
  const named = frozenNames(continuous, functions);
  const parts = complexParts();
  return range(STATES).map((k) => {
    const state = new Map(values).set("t", 0);
    for (const [a, { axis, low, high }] of domain.entries())
      state.set(axis, low + (high - low) * (((k * (1 + a)) / STATES + 1 / 64) % 1));
    for (const [name, formula] of [...data, ...named]) state.set(name, evaluate(parts(formula)[0], state) || 0);
    return state;
  });
}
