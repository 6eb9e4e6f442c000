/** The figures are from an independent program for the method of Shapeev and Vorozhtsov, and from Ghia, Ghia and Shin. */
import { expect, it } from "vitest";
import { run } from "../../../src/index.js";
import { analyticErrors, cavityVelocity, expectWithin } from "../../support/collocation.js";

it.each([
  [4, { Re: 1000 }, 2.906e-3, 1.911e-3],
  [8, { Re: 100 }, 3.178e-5, 4.699e-4],
  [8, { Re: 1000 }, 2.723e-4, 4.714e-4],
  [8, { matching: 12 }, 8.651e-5, 4.729e-4],
  [16, { Re: 100 }, 6.53e-6, 1.177e-4],
])("has the errors of the analytic test on %i cells with %o", async (cells, set, velocity, pressure) => {
  const [errors] = await analyticErrors([cells], set);
  expectWithin(errors[0], velocity, 0.01);
  expectWithin(errors[1], pressure, 0.01);
});

it("saves sweeps on 8 cells by a start from 4", async () => {
  const sweeps = async (grids) =>
    (await run("clr-analytic", { cells: 8, set: { krylov: 10, grids, tolerance: 2e-7 } })).summary.sweeps;
  expectWithin(await sweeps(1), 89, 0.15);
  expectWithin(await sweeps(2), 45, 0.15);
});

it.each([
  [5, 0.3, -0.074],
  [10, 0.6, -0.128],
  [10, 0.3, -0.171],
  [20, 0.6, -0.178],
  [20, 0.3, -0.201],
])("has the cavity's velocity on %i cells with zeta = %f", async (cells, zeta, expected) => {
  expectWithin(await cavityVelocity(cells, zeta), expected, 0.02);
});

it.each([
  [100, 0.4531, -0.2109],
  [400, 0.2813, -0.32726],
  [1000, 0.1719, -0.38289],
])("comes near the square cavity's velocity at Re = %i with its defaults", async (Re, y, expected) => {
  const { values } = await run("clr-square-cavity", { cells: 32, set: { Re }, at: { x: 0.5, y } });
  expect(Math.abs(values.u - expected)).toBeLessThan(0.01);
});
