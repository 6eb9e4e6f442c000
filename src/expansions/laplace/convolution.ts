/** The response to forcing outside the closed class: x(t) = ∫₀ᵗ K(t − s)·f(s) ds, with K the response to an impulse. */

import { complexParts } from "../../algebra/complex-parts.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { format } from "../../algebra/format.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { normalForm, toExpr } from "../../algebra/normal-form.js";
import { isNode } from "../../algebra/platform.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { parseFormula } from "../../language/formula.js";
import { lower, type Scope } from "../../model/lower.js";
import type { Ball } from "../../numerics/ball.js";
import { integrate } from "../../numerics/quadrature.js";
import { inDoubles } from "./doubles.js";
import type { Modes } from "./modes.js";
import { taylorShift } from "./partial-fractions.js";
import { TIME } from "./pieces.js";

const CHECKED_TIMES = 12;
const AGREEMENT = 1e-9;

function asFunction(formula: Expr): (time: number) => number {
  return (time) => evaluate(formula, new Map([[TIME, time]]));
}

/** The convolution for one unknown, by adaptive quadrature. */
export function convolve(modes: Modes<Ball>, unknown: number, forcing: Expr): (time: number) => number {
  const [kernel, f] = [inDoubles(modes, unknown), asFunction(forcing)];
  return (time) => integrate((s) => kernel(time - s).value * f(s), 0, time);
}

/**
 * The convolution in closed form, if nerdamer finds every integral ∫ s^k·exp(−root·s)·f(s) ds and quadrature
 * confirms it on (0, until].
 */
export async function convolveExactly(
  { poles, intervals }: Modes<RationalFunction>,
  unknown: number,
  forcing: Expr,
  until: number,
): Promise<Expr | undefined> {
  const time = expr.symbol(TIME);
  const split = complexParts();
  const terms: Expr[] = [];
  for (const [j, { root, real }] of poles.entries()) {
    const waveAt = (sign: number): Expr =>
      root.isZero() ? expr.one : expr.call("exp", [expr.product(expr.number(sign), toExpr(root), time)]);
    const powers = taylorShift(intervals[0].polynomials[unknown][j], RationalFunction.variable(TIME));
    for (const [k, coefficient] of powers.entries()) {
      const parts = split(waveAt(-1)).map((wave) => expr.product(expr.power(expr.negate(time), k), wave, forcing));
      const [cosine, sine] = [await integralFromZero(parts[0], until), await integralFromZero(parts[1], until)];
      if (!cosine || !sine) return undefined;
      const integral = expr.sum(cosine, expr.product(expr.symbol("i"), sine));
      terms.push(split(expr.product(expr.number(real ? 1 : 2), toExpr(coefficient), waveAt(1), integral))[0]);
    }
  }
  return expr.sum(...terms);
}

async function integralFromZero(integrand: Expr, until: number): Promise<Expr | undefined> {
  if (integrand === expr.zero) return integrand;
  checkDeadline();
  const antiderivative = await askNerdamer(integrand);
  if (!antiderivative || !Number.isFinite(asFunction(antiderivative)(0))) return undefined;
  const integral = expr.difference(antiderivative, expr.substitute(antiderivative, new Map([[TIME, expr.zero]])));
  const [closed, f] = [asFunction(integral), asFunction(integrand)];
  try {
    for (let k = 1; k <= CHECKED_TIMES; k++) {
      const end = (until * k) / CHECKED_TIMES;
      const scale = integrate((s) => Math.abs(f(s)), 0, end, 1e-3);
      if (!(Math.abs(closed(end) - integrate(f, 0, end)) <= AGREEMENT * scale)) return undefined;
    }
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
  return integral;
}

const RECIPROCALS = new Map(Object.entries({ sec: "cos", csc: "sin", cot: "tan", sech: "cosh" }));

const NERDAMER_NAMES: Scope = {
  value: ({ name }) => (name === "e" ? expr.call("exp", [expr.one]) : undefined),
  call: ({ name }, args) => {
    const reciprocal = RECIPROCALS.get(name);
    return reciprocal ? expr.power(expr.call(reciprocal, args), -1) : undefined;
  },
};

/** Its answer may be wrong, may hold functions that we lack, or may not come at all. In a browser it is not asked. */
async function askNerdamer(integrand: Expr): Promise<Expr | undefined> {
  if (!isNode()) return undefined;
  const text = await (await import("./threads.node.js")).antiderivativeOf(format(normalForm(integrand)), TIME);
  try {
    return text ? lower(parseFormula(text), NERDAMER_NAMES) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
