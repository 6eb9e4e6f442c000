/** The growth per step on the test equation, just inside and just outside the predicted stable intervals. */

import type { Axis } from "../../analysis/integrators/linear-stability.js";
import type { Uncertain } from "../../analysis/integrators/precision.js";
import { StabilityRegion } from "../../analysis/integrators/region.js";
import { LinearStability } from "../../analysis/integrators/stability.js";
import type { Method } from "../../model/integrator.js";
import { Complex } from "../../numerics/complex.js";
import { norm } from "../../numerics/vector.js";
import { createStepper } from "../../solvers/ode/stepper.js";
import type { RightSide } from "../../solvers/ode/system.js";
import type { Check } from "../result.js";

const MARGIN = 0.02;
const TOLERANCE = 5e-3;
const [LEAST_STEPS, MOST_STEPS] = [4, 4000];
const [TINY, HUGE] = [1e-120, 1e120];

/** The factor per step, fitted by least squares to the second half of a run with dt = 1. */
function measuredGrowth(method: Method, z: Complex): number {
  const isSecondOrder = method.family === "nystrom";
  const rate: RightSide = (_, y, result) => {
    result[0] = isSecondOrder ? -(z.im ** 2) * y[0] : z.re * y[0] - z.im * y[1];
    if (!isSecondOrder) result[1] = z.im * y[0] + z.re * y[1];
  };
  const stepper = createStepper(method, { size: isSecondOrder ? 1 : 2, rate });
  const state = Float64Array.of(1, 0.3);
  const sizes: number[] = [];
  for (
    let size = 1;
    sizes.length < MOST_STEPS && (sizes.length < LEAST_STEPS || (size > TINY && size < HUGE));
    size = norm(state)
  ) {
    stepper.step(sizes.length, 1, state);
    sizes.push(norm(state));
  }
  const logarithms = sizes.slice(sizes.length >> 1).map(Math.log);
  const offsets = logarithms.map((_, n) => n - (logarithms.length - 1) / 2);
  const moment = (values: readonly number[]): number =>
    values.reduce((total, value, n) => total + offsets[n] * value, 0);
  return sizes.includes(0) ? 0 : Math.exp(moment(logarithms) / moment(offsets));
}

/** For a method without parameters and with one right side. */
export function growthChecks(method: Uncertain<Method>): Check[] {
  const stability = new LinearStability(method);
  const region = new StabilityRegion(stability.phi);
  const axes: Axis[] = method.value.family === "nystrom" ? ["imaginary"] : ["real", "imaginary"];
  return axes.flatMap((axis) => {
    const intervals = stability.intervals(axis);
    const nearest = axis === "real" ? intervals.at(-1) : intervals.at(0);
    const [near, far] = axis === "real" ? [nearest?.high, nearest?.low] : [nearest?.low, nearest?.high];
    const edge = near?.value.sign() === 0 && far ? far.value.toNumber() : undefined;
    const places = edge ? [1 - MARGIN, 1 + MARGIN].map((factor) => factor * edge) : [axis === "real" ? -20 : 0.9];
    return places.map((place) => {
      const rounded = Number(place.toPrecision(4));
      const z = axis === "real" ? new Complex(rounded, 0) : new Complex(0, rounded);
      const [predicted, measured] = [region.growth(z), measuredGrowth(method.value, z)];
      const where =
        method.value.family === "nystrom" ? `ω·dt = ${rounded}` : `z = ${rounded}${axis === "real" ? "" : "i"}`;
      const passed = Math.abs(measured - predicted) <= TOLERANCE * Math.max(1, predicted);
      return {
        name: `growth per step at ${where}`,
        predicted,
        measured,
        passed,
        criterion: `within ${100 * TOLERANCE}%`,
      };
    });
  });
}
