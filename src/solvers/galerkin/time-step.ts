/** The length of a time step. */
import * as expr from "../../algebra/expression.js";
import type { Evolution } from "../../model/galerkin/galerkin.js";
import { stepOf } from "../../model/jets.js";
import { timeStepOf } from "../../model/problem.js";
import { Random } from "../../numerics/random.js";
import { addMultiple, norm, scaleVector } from "../../numerics/vector.js";
import type { RightSide } from "../ode/system.js";
import type { Discretization } from "./discretization.js";

/** dt times the spectral radius: inside the stable region of the usual methods of each family. */
const SAFE_REACH = { "runge-kutta": 1.25, multistep: 0.25 };
/** No explicit method of up to four stages and order two or more is stable much beyond this. */
const LONGEST_REACH = 3;
const POWER_STEPS = 20;
const NUDGE = 1e-7;

/**
 * The longest step at a state. `step` may use dx, dy and dz, and `cfl` = speed·dt/h on the worst face. By default the
 * run has at least two steps per cell across the domain; an explicit method, given by its `rate`, keeps within its
 * stable region, and an implicit one within cfl = 1.
 */
export function stepRule(
  discrete: Discretization,
  { step, integrator }: Evolution,
  until: number,
  rate: RightSide | undefined,
): (t: number, state: Float64Array) => number {
  const { form, space, assembler } = discrete;
  const { mesh } = space;
  const faces = [...space.interior, ...space.boundary];
  const shortest = faces.reduce((least, { size }) => Math.min(least, size), Number.POSITIVE_INFINITY);
  const spacing = form.problem.domain.map ? undefined : mesh.spacing;
  const steps = new Map(form.problem.law.axes.map((axis, k) => [stepOf(axis), spacing?.[k] ?? shortest]));
  const speeds = form.kernel(form.speeds);
  const crossingRate = (state: Float64Array): number => {
    let most = 0;
    for (const face of faces) {
      assembler.visit(speeds, face, state, (values) => {
        for (let k = 0; k < form.speeds.length; k++) most = Math.max(most, Math.abs(values[k]) / face.size);
      });
    }
    return most;
  };
  return (t, state) => {
    assembler.time = t;
    const radius = rate && spectralRadius(rate, t, state);
    if (!step) {
      const resolved = until / (2 * Math.max(4, mesh.cells.length ** (1 / mesh.dimension)));
      return Math.min(
        resolved,
        radius === undefined ? 1 / crossingRate(state) : SAFE_REACH[integrator.family] / radius,
      );
    }
    const courant = step.name === "cfl" ? expr.product(expr.number(crossingRate(state)), expr.symbol("dt")) : undefined;
    const dt = timeStepOf(step, steps, courant);
    if (radius && dt * radius > LONGEST_REACH) form.warn("the time step is probably too long for an explicit method");
    return dt;
  };
}

/** The largest |eigenvalue| of the Jacobian of the rate, by the power method on differences. */
function spectralRadius(rate: RightSide, t: number, state: Float64Array): number {
  const [base, direction] = [new Float64Array(state.length), new Random(1).vector(state.length)];
  const nudge = NUDGE * (norm(state) || 1);
  rate(t, state, base);
  let radius = 0;
  for (let k = 0; k < POWER_STEPS && norm(direction) > 0; k++) {
    const moved = state.slice();
    addMultiple(moved, nudge / norm(direction), direction);
    rate(t, moved, direction);
    addMultiple(direction, -1, base);
    scaleVector(direction, 1 / nudge);
    radius = k < POWER_STEPS / 2 ? norm(direction) : Math.max(radius, norm(direction));
  }
  return radius;
}
