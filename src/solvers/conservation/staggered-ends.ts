/** The two end nodes of Ostapenko's scheme, where differences are one-sided. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { compileFunction } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import { agree } from "../../model/balance/samples.js";
import type { Conservation } from "../../model/conservation/conservation.js";
import type { Fluid } from "../../model/conservation/fluid.js";
import { atState, substitution } from "../../model/conservation/system.js";
import { residualOf } from "../../model/equation.js";
import type { Boundary } from "../../model/problem.js";
import { gaussLegendre } from "../../numerics/quadrature.js";
import { bracketRoot, findRoot } from "../../numerics/scalar.js";
import { startOf } from "./flow.js";
import type { CellAxis } from "./grid.js";

/** Formulas in `#density` and `#velocity`. The momentum has the source force − drag·q. */
export interface Barotropic {
  readonly fluid: Fluid;
  readonly floor?: number;
  readonly unknowns: readonly Expr[];
  readonly pressure: Expr;
  /** Not below the floor. */
  readonly heldPressure: Expr;
  readonly soundSpeed: Expr;
  readonly force: Expr;
  readonly drag: Expr;
}

export interface EndState {
  readonly density: number;
  readonly flux: number;
  readonly velocity: number;
}

/** Of the next node, the old q·w and the new velocity; of the cell between, the old pressure and the new state. */
interface Inside {
  readonly carried: number;
  readonly velocity: number;
  readonly oldPressure: number;
  readonly density: number;
  readonly pressure: number;
}

export type EndStep = (t: number, dt: number, old: EndState, inside: Inside) => EndState;

const RULE = gaussLegendre(5);
const FIRST_BRACKET = 1e-3;

/**
 * A condition on the density or pressure leaves q to the momentum equation. One on the velocity takes the density of
 * the nearest cell. `farfield` takes q from the momentum equation, and ρ from the incoming Riemann invariant at the start.
 */
export function endStep(
  model: Conservation,
  law: Barotropic,
  { low, high, step }: CellAxis,
  boundary: Boundary,
  side: number,
): EndStep {
  const inward = side === 0 ? 1 : -1;
  const numeric = (formula: Expr): ((...args: number[]) => number) =>
    compileFunction(["#density", "#velocity", "t"], formula, new Map([["x", side === 0 ? low : high]]));
  const [pressure, force, drag, soundSpeed] = [law.heldPressure, law.force, law.drag, law.soundSpeed].map(numeric);
  const fluxAfter = (t: number, dt: number, old: EndState, carried: number, density: number, inner: number): number => {
    const slope = (inward * (carried - old.flux * old.velocity + 2 * (inner - pressure(density)))) / step;
    return (old.flux + dt * (force(density, 0, t) - slope)) / (1 + dt * drag(density, old.velocity, t));
  };
  const withVelocity = (density: number, velocity: number): EndState => ({
    density,
    velocity,
    flux: density * velocity,
  });
  if (boundary.word === "wall") return (_t, _dt, _old, { density }) => withVelocity(density, 0);
  if (boundary.word === "outflow") return (_t, _dt, _old, { density, velocity }) => withVelocity(density, velocity);
  if (boundary.word === "farfield") {
    const [farDensity, farVelocity] = atState(
      model.system,
      [law.fluid.density, ...law.fluid.velocity],
      startOf(model),
    ).map((each) => numeric(each)(0));
    return (t, dt, old, { carried, oldPressure }) => {
      const flux = fluxAfter(t, dt, old, carried, old.density, oldPressure);
      const density = densityWhere(
        (value) => flux / value - farVelocity + inward * soundIntegral(soundSpeed, farDensity, value),
        old.density,
      );
      return withVelocity(density, flux / density);
    };
  }
  if (boundary.conditions.length !== 1) {
    const hint = "Write wall, outflow, farfield, or one condition such as x = 0: p = 0.01.";
    throw new InputError("Ostapenko's scheme does not take this boundary", boundary.span ?? model.method.span, hint);
  }
  const [condition] = atState(model.system, [residualOf(boundary.conditions[0])], law.unknowns);
  const residual = numeric(condition);
  if (!agree(condition, substitution(["#velocity"], [expr.zero])(condition))) {
    return (t, dt, old, { density }) =>
      withVelocity(
        density,
        rootNear((value) => residual(density, value, t + dt), old.velocity),
      );
  }
  return (t, dt, old, inside) => {
    const density = densityWhere((value) => residual(value, 0, t + dt), old.density);
    return withVelocity(density, fluxAfter(t, dt, old, inside.carried, density, inside.pressure) / density);
  };
}

/** ∫ c/ρ dρ between two densities, by Gauss's rule in log ρ. The Riemann invariants are w ± this. */
function soundIntegral(soundSpeed: (density: number) => number, from: number, to: number): number {
  const half = Math.log(to / from) / 2;
  return (
    half *
    RULE.nodes.reduce((total, node, k) => total + RULE.weights[k] * soundSpeed(from * Math.exp(half * (1 + node))), 0)
  );
}

function densityWhere(residual: (density: number) => number, near: number): number {
  return near * Math.exp(rootNear((logarithm) => residual(near * Math.exp(logarithm)), 0));
}

/** NaN if there is none, which the caller reports as a failure at this end. */
function rootNear(f: (x: number) => number, near: number): number {
  const bracket = bracketRoot(f, near - FIRST_BRACKET, near + FIRST_BRACKET);
  return bracket ? findRoot(f, ...bracket, Number.EPSILON) : Number.NaN;
}
