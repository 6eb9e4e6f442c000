/** The terms g(t)·dirac(a·t + b) of a forcing. */
import { toNumber } from "../algebra/evaluate.js";
import type { Expr, ExprOf } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { isPiecewise } from "../algebra/functions.js";
import { freeSymbols, meaningOf, normalForm, substituteInto, toExpr } from "../algebra/normal-form.js";
import { RationalFunction } from "../algebra/rational-function.js";
import type { Span } from "../language/source.js";
import { NotApplicableError } from "./errors.js";

export const DIRAC = "dirac";

/** size·δ(t − time). One at t = 0 acts just after the initial values. */
export interface Impulse {
  readonly time: RationalFunction;
  readonly size: RationalFunction;
}

/** The impulses from t = 0 on, by g(t)·δ(a·t + b) = g(τ)/|a|·δ(t − τ) with τ = −b/a, and the forcing without them. */
export function splitImpulses(forcing: Expr, span: Span): { impulses: Impulse[]; rest: Expr } {
  const calls = expr.nodesOf(forcing).filter(isDirac);
  if (calls.length === 0) return { impulses: [], rest: forcing };
  const refuse = (reason: string): never => {
    throw new NotApplicableError(reason, span, "Write impulses as in 3 dirac(t - 1) + cos(t) dirac(t - 2).");
  };
  const markers = calls.map((_, k) => `#impulse${k}`);
  const marked = normalForm(
    expr.rewrite(forcing, (node) => (isDirac(node) ? expr.symbol(markers[calls.indexOf(node)]) : undefined)),
  );
  const factors = markers.map((marker) => marked.derivative(marker));
  const inFunctions = expr.symbolsOf(...marked.variables.filter((name) => !markers.includes(name)).map(meaningOf));
  if ([...inFunctions, ...freeSymbols(...factors)].some((name) => markers.includes(name)))
    refuse("the forcing is not linear in its impulses");

  const impulses = calls.map(({ args, partials }, k): Impulse => {
    if (partials.length > 0) refuse("an impulse cannot be differentiated");
    if (expr.nodesOf(toExpr(factors[k])).some(isPiecewise)) refuse("the factor of an impulse cannot switch");
    const argument = normalForm(args[0]);
    const slope = argument.derivative("t");
    const intercept = argument.sub(slope.mul(RationalFunction.variable("t")));
    if (args.length > 1 || slope.isZero() || freeSymbols(slope, intercept).includes("t"))
      refuse(`${DIRAC} takes one linear function of t`);
    if (Number.isNaN(toNumber(slope) + toNumber(intercept))) refuse("the time of an impulse needs a value");
    const time = intercept.neg().div(slope);
    const steepness = toNumber(slope) < 0 ? slope.neg() : slope;
    return { time, size: substituteInto(factors[k], new Map([["t", time]])).div(steepness) };
  });
  return {
    impulses: impulses.filter(({ time }) => toNumber(time) >= 0),
    rest: expr.rewrite(forcing, (node) => (isDirac(node) ? expr.zero : undefined)),
  };
}

function isDirac(node: Expr): node is ExprOf<"call"> {
  return node.kind === "call" && node.name === DIRAC;
}
