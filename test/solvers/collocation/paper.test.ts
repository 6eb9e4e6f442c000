/** The figures are from an independent program for the method of Shapeev and Vorozhtsov. */
import { expect, it } from "vitest";
import { run } from "../../../src/index.js";
import { analyticErrors, cavityVelocity, expectWithin } from "../../support/collocation.js";

it.each([
  [{ Re: 100 }, 1.252e-4, 1.878e-3],
  [{ matching: 12 }, 1.937e-4, 1.88e-3],
  [{ solver: "newton" }, 1.252e-4, 1.878e-3],
])("has the errors of the analytic test on 4 cells with %o", async (set, velocity, pressure) => {
  const [errors] = await analyticErrors([4], set);
  expectWithin(errors[0], velocity, 0.01);
  expectWithin(errors[1], pressure, 0.01);
});

it("saves sweeps by Krylov extrapolation", async () => {
  const sweeps = [];
  for (const krylov of [0, 2, 5, 9]) {
    const { summary } = await run("clr-analytic", { cells: 5, set: { krylov, grids: 1, tolerance: 2e-7 } });
    sweeps.push(summary.sweeps);
  }
  for (const [k, expected] of [152, 49, 43, 41].entries()) expectWithin(sweeps[k], expected, 0.1);
  expect(sweeps[0] / Math.max(...sweeps.slice(1))).toBeGreaterThan(2.5);
});

it("takes a finite first sweep where the rows are rank deficient", async () => {
  const { summary, samples } = await run("clr-analytic", { cells: 2, set: { matching: 6, tolerance: 100 } });
  expect(summary.sweeps).toBe(1);
  expect(samples.fields.u.every((value) => Math.abs(value) < 1)).toBe(true);
});

it("reports sweeps that diverge", async () => {
  const set = { matching: 6, solver: "sweeps" };
  await expect(run("clr-analytic", { cells: 2, set })).rejects.toThrow(/the iteration (diverged|stalled); residuals/);
});

it("has the cavity's velocity on 5 cells", async () => {
  expectWithin(await cavityVelocity(5, 0.6), -0.066, 0.02);
});
