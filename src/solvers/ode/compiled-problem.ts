/** An initial value problem as functions on arrays. */
import { differentiate } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { compile } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import type { Method } from "../../model/integrator.js";
import { partsOf } from "../../model/integrators/methods.js";
import { type OdeProblem, termsFor } from "../../model/ode/ode-problem.js";
import { particleAccelerations, particleEnergy } from "./particles.js";
import type { OdeSystem, RightSide, Term } from "./system.js";

/** Larger systems get their Jacobian from differences. */
const MAX_EXACT_JACOBIAN = 60;

function compiled(names: readonly string[], formulas: readonly Expr[]): RightSide {
  const evaluate = compile([...names, "t"], formulas);
  const input = new Float64Array(names.length + 1);
  return (t, state, result) => {
    for (let k = 0; k < names.length; k++) input[k] = state[k];
    input[names.length] = t;
    evaluate(input, result);
  };
}

function termOf(names: readonly string[], rates: readonly Expr[]): Term {
  const rate = compiled(names, rates);
  if (names.length > MAX_EXACT_JACOBIAN) return { rate };
  let slopes: RightSide | undefined;
  const jacobian: RightSide = (t, state, matrix) => {
    slopes ??= compiled(
      names,
      rates.flatMap((each) => names.map((name) => differentiate(each, expr.symbol(name)))),
    );
    slopes(t, state, matrix);
  };
  return { rate, jacobian };
}

/** The whole right side of y′ = f(t, y). */
export function firstOrderTerm({ names, equations }: OdeProblem): Term {
  if (equations.type === "formulas") return termOf(names, equations.rates);
  const half = names.length / 2;
  const accelerations = particleAccelerations(equations);
  const rate: RightSide = (t, state, result) => {
    accelerations(t, state, result);
    result.copyWithin(half, 0, half);
    for (let k = 0; k < half; k++) result[k] = state[half + k];
  };
  return { rate };
}

/** The equations in the form that a method takes. */
export function systemFor(method: Method, problem: OdeProblem): OdeSystem {
  const { names, equations, span } = problem;
  const size = names.length / (method.family === "nystrom" ? 2 : 1);
  if (equations.type === "formulas") {
    return {
      size,
      terms: termsFor(method, names, equations, span).map((rates) => termOf(names.slice(0, size), rates)),
    };
  }
  if (partsOf(method) > 1) throw new InputError("an IMEX method does not apply to particles", span);
  return method.family === "nystrom"
    ? { size, rate: particleAccelerations(equations) }
    : { size, ...firstOrderTerm(problem) };
}

/** The conserved energy, if the problem has one. */
export function energyOf({ names, equations }: OdeProblem): ((t: number, state: Float64Array) => number) | undefined {
  if (equations.type === "particles")
    return expr.symbolsOf(equations.external).includes("t") ? undefined : particleEnergy(equations);
  if (!equations.energy) return undefined;
  const [evaluate, result] = [compiled(names, [equations.energy]), new Float64Array(1)];
  return (t, state) => {
    evaluate(t, state, result);
    return result[0];
  };
}

/** The solution at times that never decrease. The result is overwritten by the next call. */
export type Reference = (t: number) => Float64Array;

export function exactSolutionOf({ equations }: OdeProblem): Reference | undefined {
  if (equations.type === "particles" || !equations.exact) return undefined;
  const [evaluate, result] = [compiled([], equations.exact), new Float64Array(equations.exact.length)];
  return (t) => {
    evaluate(t, result, result);
    return result;
  };
}
