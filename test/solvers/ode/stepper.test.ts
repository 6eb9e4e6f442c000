import { expect, test } from "vitest";
import { createStepper } from "../../../src/solvers/ode/stepper.js";
import type { OdeSystem } from "../../../src/solvers/ode/system.js";
import { integratorOf } from "../../support/integrators.js";

/** y′ = −2t·y², whose solution from y(0) = 1 is 1/(1 + t²). */
const RICCATI: OdeSystem = { size: 1, rate: (t, y, rate) => rate.fill(-2 * t * y[0] ** 2) };

function finalValue(name: string, system: OdeSystem, steps: number, untouched = true): number {
  const stepper = createStepper(integratorOf(name).method, system, { untouched });
  const state = Float64Array.of(1);
  for (let n = 0; n < steps; n++) stepper.step((3 * n) / steps, 3 / steps, state);
  return state[0];
}

test.each([
  ["forward-euler", 1],
  ["trapezoid", 2],
  ["ab3", 3],
  ["bdf2", 2],
  ["rk4", 4],
  ["sdirk54", 4],
])("%s converges with order %d", (name, order) => {
  const [coarse, fine] = [200, 400].map((steps) => finalValue(name, RICCATI, steps) - 0.1);
  expect(Math.abs(Math.log2(coarse / fine) - order)).toBeLessThan(0.15);
});

test("a multistep method evaluates the right side once a step", () => {
  const evaluations = (steps: number): number => {
    let count = 0;
    finalValue("ab3", { size: 1, rate: (_, __, rate) => rate.fill(0 * count++) }, steps);
    return count;
  };
  expect(evaluations(30) - evaluations(20)).toBe(10);
});

test("the caller's stage solver replaces Newton's method", () => {
  const decay: OdeSystem = {
    size: 1,
    rate: () => expect.unreachable(),
    solveStage: (_, weight, known, slope) => slope.fill(-known[0] / (1 + weight)),
  };
  expect(finalValue("backward-euler", decay, 30, false)).toBeCloseTo(1.1 ** -30, 14);
});
