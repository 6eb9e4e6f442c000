import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
import { iterationRadius, radiusAt, wavefrontSpeedUp } from "../../../src/analysis/bicompact/radius.js";
import { radiusCheck } from "../../../src/verify/bicompact/probes.js";
import { CUBE } from "./problems.js";
import { expectErrors, expectWithin, largestGap, orderOf, solve, variant } from "./support.js";

const SKEWED = `pde: u_t - 2 u_x + 0.7 u_y + 3 u = 0
domain: x in [1, 2], y in [-1, 0]
mesh: x = 1 + (s + s^2)/2, s in [0, 1]
manufactured: u = sin(2 x + y + t) + x y t
method: bicompact
step: dt = dx/2
until: 0.25`;

const SKEWED_CUBE = `pde: u_t + u_x - 0.5 u_y - 2 u_z + u = 0
manufactured: u = sin(x + t) cos(y) exp(z - t)
method: bicompact
step: dt = dx/4
until: 0.1`;

const CHANNEL = "pde: u_t + u_x + u_y = 0\nexact: u = exp(x - t) sin(2 pi (y - t))\nboundary: y: periodic\nuntil: 0.2";

describe("the test of Chikitkin and Rogov", () => {
  it("marches with SDIRK54 and ESDIRK75", async () => {
    await expectErrors("bicompact-transport", { 24: 5.9765e-3, 48: 3.9826e-4 }, 0.005);
    await expectErrors(variant("bicompact-transport", { time: "esdirk75" }), { 24: 7.0276e-3 }, 0.005);
  });

  it.each([
    [48, 3.983e-4, 3.6],
    [60, 1.579e-4, 2.72],
  ])("iterates on %i cells", async (cells, error, iterations) => {
    const { errors, figures } = await solve("bicompact-transport", cells, { tolerance: 1e-2 });
    expectWithin(errors.u, error, 0.03);
    expect(Math.abs(figures.iterationsPerStage - iterations)).toBeLessThan(0.15);
  });

  it("carries over to three dimensions", async () => {
    await expectErrors(CUBE, { 8: 2.1044e-1 }, 0.005);
    await expectErrors(CUBE, { 8: 2.1044e-1 }, 0.005, { tolerance: 1e-6 });
  });

  it("reports an iteration that grows", async () => {
    const run = solve(CUBE, 12, { dt: "1/3", iterations: 300, tolerance: 1e-6 }, 1 / 3);
    await expect(run).rejects.toThrow(/did not converge.*grew.*marching/);
  });
});

describe("the radius of the iteration", () => {
  it.each([
    [[1, 1], 0, 12 / 19],
    [[0.5, 2], 0.2, 0.5895133162],
    [[1, 1, 1], 0, 0.9048636624],
    [[0.5, 1, 2], 0.3, 0.8991428835],
  ])("at κ = %j and σg = %f", (kappas, absorbed, radius) => {
    expect(radiusAt(kappas, absorbed)).toBeCloseTo(radius, 9);
    expect(radiusCheck(kappas, absorbed).measured).toBeCloseTo(radius, 9);
  });

  it("is proved to be below 1", () => {
    expect([iterationRadius(["x", "y"]).isBelowOne, iterationRadius(["x", "y", "z"]).isBelowOne]).toEqual([true, true]);
  });
});

describe("other problems", () => {
  it("keeps its order against the flow, on a stretched mesh, with inflow", async () => {
    expect(await orderOf(SKEWED, 8)).toBeGreaterThan(3.6);
    expect(await orderOf(SKEWED_CUBE, 5)).toBeGreaterThan(3.5);
  });

  it.each([
    [
      "an axis without a speed",
      "pde: u_t + 0 u_x - u_y = 0\ndomain: x in [0, 1], y in [0, 1]\nexact: u = exp(x) sin(y + t)\nuntil: 0.5",
    ],
    ["a periodic line", "pde: u_t - u_x = 0\nexact: u = sin(2 pi (x + t))\ntime: esdirk75\nuntil: 0.5"],
    ["a periodic square", "pde: u_t + u_x - 2 u_y = 0\nexact: u = sin(2 pi (x - t)) cos(2 pi (y + 2 t))\nuntil: 0.2"],
    ["a channel", CHANNEL],
    ["a steady state", "pde: u_x - u_y + 2 u = 0\nexact: u = exp(-2 x) sin(x + y)"],
  ])("is of fourth order with %s", async (_, text) => {
    expect(await orderOf(`${text}\nmethod: bicompact`, 16)).toBeGreaterThan(3.6);
  });

  it("reaches the marched solution by iteration", async () => {
    const [marched, iterated] = [await solve(SKEWED, 7), await solve(SKEWED, 7, { solver: "factorised" })];
    expect(largestGap(marched.fields.u, iterated.fields.u)).toBeLessThan(1e-8);
  });

  it("follows an inflow that jumps in time", async () => {
    const text =
      "pde: u_t + u_x = 0\ninitial: u = 0\nboundary: x = 0: u = if(t < 0.1, 0, 1)\nmethod: bicompact\nuntil: 0.9";
    expect((await solve(text, 40)).fields.u[8]).toBeCloseTo(1, 1);
  });
});

describe("threads", () => {
  it.each([
    ["marching", SKEWED_CUBE, 5],
    ["factorised", `${CHANNEL}\ntime: esdirk75\nmethod: bicompact`, 7],
    ["marching", SKEWED, 11],
  ])("give the serial result of %s bit for bit", async (solver, text, cells) => {
    // The worker script exists only in the built package.
    const { run } = await import(pathToFileURL("dist/index.js").href);
    const at = { t: 0.05 };
    const serial = await run(text, { cells, at, set: { solver } });
    for (const threads of [2, 3]) {
      const { samples, summary } = await run(text, { cells, at, set: { solver, threads } });
      expect([samples.fields.u, summary]).toEqual([serial.samples.fields.u, serial.summary]);
    }
  });

  it("share a source that is no product, and verify compares them with one thread", async () => {
    const { verify } = await import(pathToFileURL("dist/index.js").href);
    const text = "pde: u_t + u_x - u_y = 0\nmanufactured: u = sin(x y + t)\nuntil: 0.2\nmethod: bicompact(threads = 2)";
    const { checks, notes, passed } = await verify(text, { cells: [7, 14] });
    expect(checks.at(-1)).toMatchObject({ name: "difference from one thread", measured: 0 });
    expect(notes.at(-1)).toMatch(/2 threads ran [\d.]+ times as fast as one/);
    expect(passed).toBe(true);
  });

  it.each([
    [16, 2048, 15.88],
    [12, 48, 9.76],
    [60, 60, 30.25],
  ])("have a model of %i threads on %i rows", (threads, rows, speedUp) => {
    expect(wavefrontSpeedUp(threads, rows)).toBeCloseTo(speedUp, 2);
  });
});
