import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { toExpr } from "../../algebra/normal-form.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import { InputError } from "../../language/errors.js";
import { stepOf } from "../../model/jets.js";
import { dispersionPolynomial, partial } from "../../model/linearized.js";
import { atSolution } from "../../model/problem/solution.js";
import type { Problem, StepRule } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { Complex } from "../../numerics/complex.js";
import { polynomialRoots } from "../../numerics/polynomial-roots.js";

const SAMPLES = 1024;
/** Point k of the samples is at the fractional parts of these times k, which spreads the points evenly. */
const STRIDES = [1 / SAMPLES, Math.SQRT2, Math.sqrt(3)];

/** dt·Σ cₖ/dxₖ, where cₖ is the largest wave speed along axis k in the initial values. */
export function courantNumber(
  { continuous, parameters, axes }: Scheme,
  { domain, initial }: Problem,
  { span }: StepRule,
): Expr {
  const terms = dispersionPolynomial(continuous, parameters).collect(["t", ...axes].map(partial));
  const degree = Math.max(...terms.map(({ exponents }) => exponents[0]));
  const speeds = axes.map((_, axis) => {
    // The speeds are the roots of the terms that hold `degree` derivatives, all by t or by this axis.
    const coefficients = Array.from({ length: degree + 1 }, (_, inTime) => {
      const wanted = [inTime, ...axes.map((_, k) => (k === axis ? degree - inTime : 0))];
      const term = terms.find(({ exponents }) => `${exponents}` === `${wanted}`);
      return term ? atSolution(toExpr(RationalFunction.from(term.coefficient)), initial) : expr.zero;
    });
    const free = expr.symbolsOf(...coefficients).find((name) => !["t", "pi", "i", ...axes].includes(name));
    if (free) throw new InputError(`${free} has no value`, span, `Give it one with --set ${free}=… or in let.`);
    let fastest = 0;
    for (let k = 0; k < SAMPLES; k++) {
      const point = new Map<string, number>(
        domain.map(({ axis: name, low, high }, j) => [name, low + (high - low) * ((k * STRIDES[j]) % 1)]),
      );
      const sampled = coefficients.map((coefficient) => new Complex(evaluate(coefficient, point.set("t", 0))));
      if (sampled.every((each) => each.isFinite()))
        fastest = Math.max(fastest, ...polynomialRoots(sampled).map((root) => root.abs()));
    }
    return fastest;
  });
  if (!speeds.some((speed) => speed > 0)) {
    throw new InputError("there is no wave speed for cfl to refer to", span, "Write the rule as dt = ….");
  }
  const rates = axes.map((axis, k) => expr.quotient(expr.number(speeds[k]), expr.symbol(stepOf(axis))));
  return expr.product(expr.symbol("dt"), expr.sum(...rates));
}
