/** The built-in functions: their values in floating point and their derivatives. */
import type { Expr } from "./expression.js";
import * as expr from "./expression.js";

export interface BuiltIn {
  /** The number of arguments; `many` is two or more. */
  readonly arity: number | "many";
  readonly value: (...args: number[]) => number;
  /** The derivative of the call, from its arguments and their derivatives; one-sided at a kink. */
  readonly derivative: (args: readonly Expr[], slopes: readonly Expr[]) => Expr;
  /** The function has kinks or jumps, so a Taylor series holds only between them. */
  readonly piecewise: boolean;
}

function smooth(value: (x: number) => number, slope: (x: Expr) => Expr): BuiltIn {
  return { arity: 1, value, derivative: ([x], [dx]) => expr.product(slope(x), dx), piecewise: false };
}

function piecewise(arity: BuiltIn["arity"], value: BuiltIn["value"], derivative: BuiltIn["derivative"]): BuiltIn {
  return { arity, value, derivative, piecewise: true };
}

/** A condition: 1 where it holds and 0 elsewhere. */
function condition(holds: (a: number, b: number) => boolean): BuiltIn {
  return piecewise(
    2,
    (a, b) => Number(holds(a, b)),
    () => expr.zero,
  );
}

/** A function whose value is one of its arguments, or zero. */
function choice(name: string, value: BuiltIn["value"]): BuiltIn {
  return piecewise("many", value, (args, slopes) =>
    args.reduceRight((otherwise, arg, k) => {
      const chosen = expr.call("=", [expr.call(name, args), arg]);
      return expr.call("if", [chosen, slopes[k], otherwise]);
    }, expr.zero),
  );
}

function minmod(...args: number[]): number {
  return Math.max(0, Math.min(...args)) + Math.min(0, Math.max(...args));
}

function modSlope([a, b]: readonly Expr[], [da, db]: readonly Expr[]): Expr {
  return expr.difference(da, expr.product(db, of("floor", expr.quotient(a, b))));
}

const of = (name: string, x: Expr): Expr => expr.call(name, [x]);
const onePlusSquare = (x: Expr): Expr => expr.sum(expr.one, expr.power(x, 2));
const oneMinusSquare = (x: Expr): Expr => expr.difference(expr.one, expr.power(x, 2));

export const builtIns: ReadonlyMap<string, BuiltIn> = new Map([
  ["sin", smooth(Math.sin, (x) => of("cos", x))],
  ["cos", smooth(Math.cos, (x) => expr.negate(of("sin", x)))],
  ["tan", smooth(Math.tan, (x) => onePlusSquare(of("tan", x)))],
  ["sinh", smooth(Math.sinh, (x) => of("cosh", x))],
  ["cosh", smooth(Math.cosh, (x) => of("sinh", x))],
  ["tanh", smooth(Math.tanh, (x) => oneMinusSquare(of("tanh", x)))],
  ["asin", smooth(Math.asin, (x) => expr.power(oneMinusSquare(x), -0.5))],
  ["acos", smooth(Math.acos, (x) => expr.negate(expr.power(oneMinusSquare(x), -0.5)))],
  ["atan", smooth(Math.atan, (x) => expr.power(onePlusSquare(x), -1))],
  ["exp", smooth(Math.exp, (x) => of("exp", x))],
  ["log", smooth(Math.log, (x) => expr.power(x, -1))],
  ["sqrt", smooth(Math.sqrt, (x) => expr.quotient(expr.power(x, -0.5), expr.number(2)))],
  ["abs", piecewise(1, Math.abs, ([x], [dx]) => expr.product(of("sign", x), dx))],
  ["sign", piecewise(1, Math.sign, () => expr.zero)],
  ["floor", piecewise(1, Math.floor, () => expr.zero)],
  ["mod", piecewise(2, (a, b) => a - b * Math.floor(a / b), modSlope)],
  ["min", choice("min", Math.min)],
  ["max", choice("max", Math.max)],
  ["minmod", choice("minmod", minmod)],
  [
    "if",
    piecewise(
      3,
      (test, yes, no) => (test ? yes : no),
      ([test], [, yes, no]) => expr.call("if", [test, yes, no]),
    ),
  ],
  ["<", condition((a, b) => a < b)],
  ["<=", condition((a, b) => a <= b)],
  ["=", condition((a, b) => a === b)],
  ["!=", condition((a, b) => a !== b)],
  ["and", condition((a, b) => a !== 0 && b !== 0)],
  ["or", condition((a, b) => a !== 0 || b !== 0)],
]);

/** A call of a built-in function with kinks or jumps. */
export function isPiecewise(node: Expr): boolean {
  return node.kind === "call" && builtIns.get(node.name)?.piecewise === true;
}
