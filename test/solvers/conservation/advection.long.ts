import { expect, it } from "vitest";
import { run } from "../../../src/index.js";
import { expectNear, WENO } from "./support.js";

/** A huge bias leaves WENO-CU6-M2 with its linear weights. */
const linear = (weights) => `weno-cu6-m2(bias = 1e30, power = 1, weights = [${weights}])`;
const family = (g, s) =>
  linear([3 * (g + s), 1 - 3 * g + 9 * s, 1 - 3 * g - 9 * s, 3 * (g - s)].map((weight) => weight / 2));

it.each([
  ["central", family(1 / 30, 0), 3.114e-2],
  ["upwind", `${WENO.JS}(power = 0)`, 1.65e-5],
  ["A", family(1 / 30, 1 / 100), 6.81e-4],
  ["B", family(0.054545, 0.011061), 8.6e-6],
])("the linear scheme %s leaves this wake behind one period of a sine", async (_, method, wake) => {
  const text = `pde: u_t + u_x = 0
domain: x in [-1/2, 399/2]
initial: u = if(90 <= x <= 110, sin(pi (x - 90)/10), 0)
method: ${method}
time: rk4
step: cfl = 0.05
until: 200`;
  const { u } = (await run(text, { cells: 200 })).samples.fields;
  expect(u).toHaveLength(200);
  expectNear(Math.max(...u.filter((__, j) => Math.abs(j - 100) > 40).map(Math.abs)), wake, 0.05);
});
