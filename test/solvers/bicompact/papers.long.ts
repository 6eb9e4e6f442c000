/** The finer meshes of the three papers. Unless a test says otherwise, the values are those of an independent program. */
import { describe, expect, it } from "vitest";
import { maxNorm } from "../../../src/numerics/vector.js";
import { CUBE, RIDGES, WAVES } from "./problems.js";
import { expectErrors, expectWithin, solve, variant } from "./support.js";

function expectNear(actual, expected, gap) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(gap);
}

it("transports on finer meshes", async () => {
  await expectErrors("bicompact-transport", { 60: 1.6251e-4 }, 0.005);
  await expectErrors(variant("bicompact-transport", { time: "esdirk75" }), { 48: 4.6508e-4 }, 0.005);
  await expectErrors(CUBE, { 12: 5.3827e-2 }, 0.005, { tolerance: 1e-6 });
});

describe("convection and diffusion", () => {
  it("on finer meshes", async () => {
    await expectErrors(RIDGES, { 100: 1.57e-6 }, 0.05, { nu: "1e-4 sqrt(5)" });
    await expectErrors(WAVES, { 8: 2.685e-5 }, 0.02);
    await expectErrors("bicompact-gaussian", { 50: 1.3421e-2 }, 0.005, { dt: 0.001 });
    const { errors, figures } = await solve("bicompact-gaussian", 100);
    expectWithin(errors.u, 1.8922e-2, 0.005);
    expectNear(figures.iterationsPerStage, 5, 0.5);
  });

  it("has the paper's iterations and second order with N steps", async () => {
    const [coarse, fine] = [await solve("bicompact-gaussian", 200), await solve("bicompact-gaussian", 400)];
    expectNear(coarse.figures.iterationsPerStage, 4, 1);
    expectNear(fine.figures.iterationsPerStage, 3, 1);
    expectNear(Math.log2(coarse.errors.u / fine.errors.u), 2, 0.2);
  });

  it("has the paper's fourth order with N²/25 steps", async () => {
    const set = { dt: "5 dx^2/8" };
    const [coarse, fine] = [await solve("bicompact-gaussian", 100, set), await solve("bicompact-gaussian", 200, set)];
    expectNear(Math.log2(coarse.errors.u / fine.errors.u), 4, 0.2);
  });
});

describe("the plane vortex", () => {
  it.each([
    [100, { u: 1.68e-5, v: 1.5e-5, p: 3.22e-5 }],
    [200, { u: 2.79e-6, v: 2.64e-6, p: 5.74e-6 }],
    [400, { u: 5.25e-7, v: 4.88e-7, p: 1.1e-6 }],
  ])("has the paper's errors on %i cells", async (cells, expected) => {
    const { errors } = await solve("bicompact-vortex-2d", cells);
    for (const name of ["u", "v", "p"]) expectWithin(errors[name], expected[name], name === "p" ? 0.08 : 0.05);
  });

  it.each([
    [1e-10, 37],
    [1e-7, 19],
  ])("iterates for the pressure at a tolerance of %f", async (tolerance, iterations) => {
    const { figures } = await solve("bicompact-vortex-2d", 100, { tolerance });
    expectNear(figures.pressureIterations, iterations, 6);
    expect(figures.viscousIterations).toBeLessThanOrEqual(25);
  });

  it("stays plane on the paper's mesh of N × N × 2 cells", async () => {
    const text = variant("bicompact-vortex-2d", {
      domain: "x in [0, 2 pi], y in [0, 2 pi], z in [0, 1]\nmesh: z = [0, 1/2, 1]",
      method: "bicompact",
    })
      .replace("exact:", "exact:\n  w = 0")
      .replace(
        "mesh:",
        `mesh: ${["x", "y"].map((axis) => `${axis} = [${Array.from({ length: 26 }, (_, j) => `${2 * j} pi/25`)}], `).join("")}`,
      );
    const { errors, fields } = await solve(text, undefined);
    expectWithin(errors.u, 9.93e-4, 0.05);
    expect(maxNorm(fields.w)).toBeLessThan(1e-6);
  });
});

describe("the Taylor–Green vortex", () => {
  it("at Re = 100 on 16³ cells", async () => {
    expectNear((await solve("bicompact-taylor-green", 16, { dt: 0.1 }, 2)).run.history.energies[20], 0.110267, 2e-5);
  });

  it("at Re = 100 on 32³ cells, beside a pseudo-spectral run", async () => {
    const { run, figures } = await solve("bicompact-taylor-green", 32);
    const spectral = [0.117481, 0.109048, 0.098791, 0.086819, 0.073964];
    for (const [k, energy] of [0.117532, 0.10925, 0.099222, 0.087425, 0.074781].entries()) {
      expectNear(run.history.energies[25 * (k + 1)], energy, 5e-5);
      expectWithin(run.history.energies[25 * (k + 1)], spectral[k], 0.015);
    }
    expectNear(figures.peakDissipationRate, 0.01273, 5e-5);
    expectNear(figures.peakTime, 4.86, 0.05);
  });

  it("at Re = 400 on 64³ cells, beside a pseudo-spectral run", async () => {
    const { run } = await solve("bicompact-taylor-green", 64, { Re: 400 }, 3);
    for (const [k, energy] of [0.123073, 0.120741, 0.11744].entries())
      expectWithin(run.history.energies[50 * (k + 1)], energy, 0.015);
  });

  it("gains energy at Re = 1600 on 32³ cells, and says so", async () => {
    const { run, warnings } = await solve("bicompact-taylor-green", 32, { Re: 1600 }, 7);
    expectNear(run.history.energies[50], 0.1242, 1e-4);
    expectNear(run.history.energies[175], 0.22, 0.02);
    expect(warnings.join()).toMatch(/kinetic energy grows/);
  });
});
