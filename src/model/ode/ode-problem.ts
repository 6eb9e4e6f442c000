/** An initial value problem: from the `ode` entry, or from a `potential`. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Method } from "../integrator.js";
import { partsOf } from "../integrators/methods.js";
import type { LinearOde } from "../linear-ode.js";
import type { StepRule } from "../problem.js";

/** y′ = f(t, y). The state lists all unknowns first, then their first derivatives, and so on. */
export interface Formulas {
  readonly type: "formulas";
  /** One per component of the state, in t, the state and any parameters that have no value. */
  readonly rates: readonly Expr[];
  /** The part of each rate that an additive method takes implicitly. */
  readonly stiff?: readonly Expr[];
  /** A quantity that the exact solution conserves. */
  readonly energy?: Expr;
  /** One formula in t per component. */
  readonly exact?: readonly Expr[];
}

/** Newton's equations for particles. The state lists each particle's position, then each one's velocity. */
export interface Particles {
  readonly type: "particles";
  readonly dimensions: number;
  readonly masses: readonly number[];
  /** The energy of each pair, in r, m1 and m2. */
  readonly pair: Expr;
  /** The energy of each particle, in x, y, z, m and t. */
  readonly external: Expr;
}

export interface OdeProblem {
  /** The components of the state: `x`, `x_t`. */
  readonly names: readonly string[];
  readonly equations: Formulas | Particles;
  /** Undefined where the file gives none. */
  readonly initial: readonly (Expr | undefined)[];
  readonly step?: StepRule;
  readonly until?: number;
  /** For the Laplace method; it throws `NotApplicableError` unless the equations are linear with constant coefficients. */
  readonly asLinear?: () => LinearOde;
  /** The entry that states the equations. */
  readonly span: Span;
}

/** The formulas that drive the motion: the rates, or the potentials of particles. */
export function drivingFormulas({ equations }: OdeProblem): readonly Expr[] {
  return equations.type === "formulas" ? equations.rates : [equations.pair, equations.external];
}

/** The initial state as numbers. */
export function startOf({ names, initial, span }: OdeProblem): Float64Array {
  return Float64Array.from(initial, (formula, k) => {
    const shown = names[k].replace(/_(t+)$/, (_, marks) => "'".repeat(marks.length));
    if (!formula) throw new InputError(`${shown} has no initial value`, span, `Add initial: ${shown} = ….`);
    const value = evaluate(formula);
    if (Number.isFinite(value)) return value;
    const free = expr.symbolsOf(formula).find((name) => name !== "pi" && name !== "i");
    if (free) throw new InputError(`${free} has no value`, undefined, `Give it one with --set ${free}=… or in let.`);
    throw new InputError(`the initial value of ${shown} is not a finite real number`);
  });
}

/** For x″ = f(t, x), where no force depends on a velocity: the accelerations. */
function accelerationsOf(names: readonly string[], { rates }: Formulas): readonly Expr[] | undefined {
  const half = names.length / 2;
  const velocities = names.slice(half);
  const moves = Number.isInteger(half) && velocities.every((name, k) => rates[k] === expr.symbol(name));
  const forces = rates.slice(half);
  return moves && !expr.symbolsOf(...forces).some((name) => velocities.includes(name)) ? forces : undefined;
}

/** The right side as a method takes it: whole, split into its mild and its stiff term, or as accelerations. */
export function termsFor(
  method: Method,
  names: readonly string[],
  equations: Formulas,
  span: Span,
): (readonly Expr[])[] {
  const { rates, stiff } = equations;
  if (method.family === "nystrom") {
    const accelerations = accelerationsOf(names, equations);
    if (accelerations) return [accelerations];
    throw new InputError(
      "a Nyström method needs equations x'' = f(t, x), with no velocity on the right",
      span,
      "Write them in that form, give a potential, or choose a Runge–Kutta method.",
    );
  }
  if (partsOf(method) === 1) return [rates];
  if (stiff) return [rates.map((rate, k) => expr.difference(rate, stiff[k])), stiff];
  throw new InputError("an IMEX method needs to know the stiff terms", span, "Name them, as in stiff: y' = -1000 y.");
}
