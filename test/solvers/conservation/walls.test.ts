import { expect, it } from "vitest";
import { run, verify } from "../../../src/index.js";

/** A gas between a wall at rest with p/ρ = 1 and a moving wall that conducts no heat. */
const COUETTE = `pde: compressible-navier-stokes(mu = 0.5, gamma = 1.4, Pr = 0.72)
initial: rho = 1, u = y/2, v = 0, p = 1
domain: x in [0, 30], y in [0, 1]
boundary: x: periodic, y = 0: wall, u = 0, v = 0, p/rho = 1, y = 1: wall, u = 1/2, v = 0`;

it.each([
  "method: kappa(cells = [3, 8], steady = direct)",
  "method: dg(degree = 2, cells = [3, 1])\ntime: backward-euler\nstep: dt = 20\nuntil: 60",
])("heats the moving wall of Couette flow by Pr·(γ − 1)·U²/(2γ) with %j", async (method) => {
  const { rho, u, p } = (await run(`${COUETTE}\n${method}`, { at: { x: 15, y: 1 } })).values;
  expect(u).toBeCloseTo(0.5, 4);
  expect(p / rho).toBeCloseTo(1 + (0.72 * 0.4 * 0.5 ** 2) / 2.8, 3);
});

it("holds given values of a viscous flux to the second order", async () => {
  const text = "pde: u_t = u_xx\nexact: u = exp(t + x)\nboundary: u = exp(t + x)\nmethod: rusanov\nuntil: 0.02";
  expect((await verify(text, { cells: [10, 20] })).measuredOrder).toBeGreaterThan(1.8);
});

it("reverses the velocity at a wall, not the specific volume", async () => {
  const text =
    "pde: v_t - u_x = 0; u_t + (1/v)_x = 0\ninitial: v = 1 + x, u = 0\nboundary: wall\nmethod: hll\nuntil: 1";
  expect((await verify(text, { cells: [10] })).checks).toMatchObject([{ name: "total of v", passed: true }]);
});

it("lets the conditions choose between two mirror images", async () => {
  const waves = "pde: E_t + H_x = 0; H_t + E_x = 0\ninitial: E = sin(pi x), H = 0\nmethod: kappa\nuntil: 1";
  await expect(run(`${waves}\nboundary: wall`)).rejects.toThrow("two kinds of wall");
  expect((await run(`${waves}\nboundary: wall, E = 0`, { cells: 20, at: { x: 0.5 } })).values.E).toBeCloseTo(-1, 2);
});

it.each([
  ["wall, u = 1", "u is zero at this wall"],
  ["wall, p = 1", "without viscosity"],
])("refuses %s for the Euler equations", async (boundary, reason) => {
  const text = `pde: euler\ninitial: rho = 1, u = 0, p = 1\nboundary: ${boundary}\nmethod: hll\nuntil: 1`;
  await expect(run(text)).rejects.toThrow(reason);
});
