/** The two-body runs of Vorozhtsov and Kiselev. The expected values were recomputed independently of this code. */
import { expect, test } from "vitest";
import { run } from "../../../src/verbs/verbs.js";

function twoBodies(name: string, speed: string, dt: number, steps: number): ReturnType<typeof run> {
  const initial = `position = [[2, 0], [-2, 0]], velocity = [[0, ${speed}], [0, -${speed}]]`;
  return run(`potential: -m1 m2/r\ninitial: ${initial}\ntime: ${name}\nstep: dt = ${dt}\nuntil: ${steps}*${dt}`);
}

test("the radius of a circular orbit", async () => {
  const excess = async (name: string): Promise<number> => {
    const { x1, y1 } = (await twoBodies(name, "1/sqrt(8)", 0.005, 7140)).result.samples.fields;
    return Math.max(...x1.map((x, k) => Math.hypot(x, y1[k]) / 2 - 1));
  };
  expect((await excess("verlet")) / 1.953e-7).toBeCloseTo(1, 3);
  expect((await excess("rkn2")) / 9.605e-8).toBeCloseTo(1, 3);
  expect(Math.max(await excess("rkn34a"), await excess("rkn4-1a"))).toBeLessThan(2e-13);
});

test.each([
  ["verlet", "0.2", 0.002, 82000, 2.7525e-7, 0.005],
  ["rkn2", "0.2", 0.002, 82000, 8.849e-8, 0.005],
  ["rkn34a", "0.2", 0.002, 82000, 6.2e-13, 0.2],
  ["verlet", "0.15", 0.005, 1e5, 8.57e-6, 0.02],
  ["rkn2", "0.15", 0.005, 1e5, 2.893e-6, 0.02],
  ["rkn34a", "0.15", 0.005, 1e5, 8.731e-10, 0.02],
  ["rkn4-1a", "0.15", 0.005, 1e5, 1.1295e-9, 0.02],
  ["okunbor-skeel-2", "0.15", 0.005, 1e5, 2.14e-11, 0.02],
])("the mean energy error of %s at the speed %s", async (name, speed, dt, steps, expected, tolerance) => {
  const { summary } = (await twoBodies(name, speed, dt, steps)).result;
  expect(Math.abs(summary.meanEnergyError / expected - 1)).toBeLessThan(tolerance);
});

test("at order 5 the energy error is rounding", async () => {
  expect((await twoBodies("okunbor-skeel-2", "0.2", 0.002, 82000)).result.summary.meanEnergyError).toBeLessThan(1e-13);
});
