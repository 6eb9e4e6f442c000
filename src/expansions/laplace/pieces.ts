/** Cuts a formula in t at the times where a condition, `abs`, `min`, `max`, `sign` or `floor` switches. */

import { subsets } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import type { Expr, ExprOf } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { builtIns, isPiecewise } from "../../algebra/functions.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { freeSymbols, normalForm, substituteInto, toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";

export const TIME = "t";
const MAX_PIECES = 2000;
/** These switch only where a condition in them does. */
const CHOICES = ["if", "and", "or"];

/** A formula without switches, which holds from `start` to the start of the next piece. */
export interface Piece {
  readonly start: RationalFunction;
  readonly formula: Expr;
}

/** Negative if a < b. The difference is taken exactly before it is rounded. */
export function compareTimes(a: RationalFunction, b: RationalFunction): number {
  return toNumber(a.sub(b));
}

export function dependsOnTime(formula: Expr): boolean {
  return expr.symbolsOf(formula).includes(TIME);
}

/** The pieces between two times; undefined if the times of a switch cannot be found exactly. */
export function piecesOf(formula: Expr, start: RationalFunction, end: RationalFunction): Piece[] | undefined {
  checkDeadline();
  const innermost = expr
    .nodesOf(formula)
    .filter((node) => node.kind === "call")
    .find(isPiecewise);
  if (!innermost) return [{ start, formula }];
  const times = switchingTimes(innermost, start, end);
  if (!times) return undefined;
  const inside = times.filter((time) => compareTimes(start, time) < 0 && compareTimes(time, end) < 0);
  const cuts = [start, ...distinctTimes(inside), end];
  const pieces: Piece[] = [];
  for (let k = 0; k + 1 < cuts.length; k++) {
    const branch = branchAt(innermost, cuts[k].add(cuts[k + 1]).div(RationalFunction.of(2)));
    const chosen = branch && expr.rewrite(formula, (node) => (node === innermost ? branch : undefined));
    const parts = chosen && piecesOf(chosen, cuts[k], cuts[k + 1]);
    if (!parts) return undefined;
    for (const part of parts) if (part.formula !== pieces.at(-1)?.formula) pieces.push(part);
    checkCount(pieces.length);
  }
  return pieces;
}

/** Whether a formula may switch at a time or after it. */
export function switchesFrom(formula: Expr, time: RationalFunction): boolean {
  const switches = (...formulas: Expr[]): ExprOf<"call">[] =>
    expr
      .nodesOf(...formulas)
      .filter((node) => node.kind === "call")
      .filter((node) => isPiecewise(node) && dependsOnTime(node));
  return switches(formula)
    .filter(({ name }) => !CHOICES.includes(name))
    .some((node) => {
      if (node.name === "floor" || switches(...node.args).length > 0) return true;
      const isPeriodic = expr.nodesOf(node).some((each) => each.kind === "call" && ["sin", "cos"].includes(each.name));
      const times = isPeriodic ? undefined : switchingTimes(node, time, time);
      return !times?.every((each) => compareTimes(each, time) < 0);
    });
}

/** Ascending, each once. */
export function distinctTimes(times: readonly RationalFunction[]): RationalFunction[] {
  return [...new Map(times.map((time) => [`${time}`, time])).values()].sort(compareTimes);
}

/** Slope and intercept of a formula that is linear in t. */
export function linearInTime(formula: Expr): { slope: RationalFunction; intercept: RationalFunction } | undefined {
  const value = normalForm(formula);
  if (value.denominator.has(TIME)) return undefined;
  const [intercept = RationalFunction.zero, slope = RationalFunction.zero, ...higher] = value.coefficientsIn(TIME);
  return higher.length > 0 || freeSymbols(slope, intercept).includes(TIME) ? undefined : { slope, intercept };
}

function checkCount(count: number): void {
  if (count <= MAX_PIECES) return;
  throw new LimitError(`the forcing switches more than ${MAX_PIECES} times; choose an earlier final time`);
}

/** A list that holds every time between start and end at which the branch changes. */
function switchingTimes(
  { name, args }: ExprOf<"call">,
  start: RationalFunction,
  end: RationalFunction,
): RationalFunction[] | undefined {
  if (name === "floor") return wholeValueTimes(args[0], start, end);
  if (CHOICES.includes(name)) return args.slice(0, name === "if" ? 1 : 2).some(dependsOnTime) ? undefined : [];
  const compared = ["abs", "sign", "minmod"].includes(name) ? [...args, expr.zero] : args;
  const zeros = [...subsets(compared, 2)].map(([a, b]) => zerosOf(expr.difference(a, b), start, end));
  return zeros.every((times) => times !== undefined) ? zeros.flat() : undefined;
}

/** The zeros of a product of linear functions, exponentials, sines and cosines. */
function zerosOf(formula: Expr, start: RationalFunction, end: RationalFunction): RationalFunction[] | undefined {
  const line = linearInTime(formula);
  if (line) return line.slope.isZero() ? [] : [line.intercept.neg().div(line.slope)];
  if (formula.kind === "product") {
    const zeros = formula.args.map((factor) => zerosOf(factor, start, end));
    return zeros.every((times) => times !== undefined) ? zeros.flat() : undefined;
  }
  if (formula.kind !== "call") return undefined;
  if (formula.name === "exp") return [];
  const halfTurns = expr.quotient(formula.args[0], expr.symbol("pi"));
  if (formula.name === "sin") return wholeValueTimes(halfTurns, start, end);
  return formula.name === "cos" ? wholeValueTimes(expr.sum(halfTurns, expr.number(0.5)), start, end) : undefined;
}

/** The times at which a linear function is a whole number. */
function wholeValueTimes(
  formula: Expr,
  start: RationalFunction,
  end: RationalFunction,
): RationalFunction[] | undefined {
  const line = linearInTime(formula);
  if (!line || line.slope.isZero()) return line && [];
  const ends = [start, end].map((time) => toNumber(line.slope.mul(time).add(line.intercept)));
  if (ends.some(Number.isNaN)) return undefined;
  const [low, high] = [Math.floor(Math.min(...ends)), Math.ceil(Math.max(...ends))];
  checkCount(high - low - 1);
  return Array.from({ length: high - low + 1 }, (_, k) =>
    RationalFunction.of(BigInt(low) + BigInt(k))
      .sub(line.intercept)
      .div(line.slope),
  );
}

/** What a switch comes to near a time; undefined if that depends on a parameter without a value. */
function branchAt({ name, args }: ExprOf<"call">, time: RationalFunction): Expr | undefined {
  const exactly = (formula: Expr): RationalFunction => substituteInto(normalForm(formula), new Map([[TIME, time]]));
  const at = (formula: Expr): number => toNumber(exactly(formula));
  if (name === "if") return Number.isNaN(at(args[0])) ? undefined : args[at(args[0]) === 0 ? 2 : 1];
  const isComparison = ["<", "<=", "=", "!="].includes(name);
  const values = isComparison ? [at(expr.difference(args[0], args[1])), 0] : args.map(at);
  if (values.some(Number.isNaN)) return undefined;
  if (name === "abs") return values[0] < 0 ? expr.negate(args[0]) : args[0];
  const value = builtIns.get(name)?.value(...values) ?? 0;
  if (["min", "max", "minmod"].includes(name)) return args[values.indexOf(value)] ?? expr.zero;
  return toExpr(RationalFunction.of(value));
}
