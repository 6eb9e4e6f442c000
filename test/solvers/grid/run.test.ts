import { describe, expect, it } from "vitest";
import type { SchemeAnalysis } from "../../../src/analysis/scheme/analysis.js";
import { analyze, run } from "../../../src/index.js";

const heat =
  "pde: u_t = u_xx\nlet: r = dt/dx^2\nscheme: u[j,n+1] = u[j,n] + r (u[j+1,n] - 2 u[j,n] + u[j-1,n])\ndomain: x in [0, 1]\n";
const rod = `${heat}boundary: u = 0\ninitial: u = sin(pi x)\nstep: dt = dx^2/4\nuntil: 0.1\n`;
const advection = "pde: u_t + 2 u_x = 0\nlet: nu = 2 dt/dx\ndomain: x in [0, 1]\n";
const upwind = `${advection}scheme: u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n])\n`;
const leapfrog = `${advection}scheme: u[j,n+1] = u[j,n-1] - nu (u[j+1,n] - u[j-1,n])\n`;
const wave = "exact: u = sin(2 pi (x - 2 t))\nuntil: 1/4\n";

describe("run", () => {
  it("gives the discrete solution at a node, and interpolates between nodes", async () => {
    const amplitude = Math.cos(Math.PI / 20) ** 80;
    const [onNode, between] = await Promise.all([0.5, "1/3"].map((x) => run(rod, { cells: 10, at: { x } })));
    expect(onNode.values?.u).toBeCloseTo(amplitude, 13);
    expect(between.values?.u).toBeCloseTo(amplitude * Math.sin(Math.PI / 3), 3);
    expect(onNode.samples.coordinates.x[3]).toBe(0.3);
  });

  it.each([
    [`${heat}initial: u = sin(pi x)`, ["is periodic"]],
    [`${heat}initial: u = exp(-50 (x - 1/2)^2)`, []],
    [`${leapfrog}initial: u = abs(x - 1/2)`, ["kink"]],
  ])("warns of initial values that do not suit the run: %#", async (text, words) => {
    const { warnings } = await run(`${text}\nstep: dt = 0.001\nuntil: 0.002`, { cells: 8 });
    expect(warnings).toEqual(words.map((word) => expect.stringContaining(word)));
  });

  it("shortens the step to land on the final time", async () => {
    const { summary } = await run(`${upwind}${wave}step: cfl = 0.9`, { cells: 10 });
    expect(summary).toMatchObject({ steps: 6, dt: 1 / 24, time: 0.25 });
  });

  it("lets a given group overrule the step, and a given time the end", async () => {
    const { summary } = await run(`${upwind}${wave}step: cfl = 0.9`, { set: { nu: 1, dx: 0.1 }, at: { t: 1 } });
    expect(summary.steps).toBe(20);
    expect(summary.maxError).toBeLessThan(1e-14);
  });

  it("brings staggered unknowns to one place and time", async () => {
    const text = `pde: p_t + v_x = 0, v_t + p_x = 0\ninitial: p = cos(pi x), v = 0\nboundary: v = 0\nstep: cfl = 1/2\nuntil: 1/4\nscheme:
      v[j+1/2,n+1/2] = v[j+1/2,n-1/2] - dt/dx (p[j+1,n] - p[j,n])
      p[j,n+1] = p[j,n] - dt/dx (v[j+1/2,n+1/2] - v[j-1/2,n+1/2])`;
    const { samples } = await run(text, { cells: 100 });
    for (const name of ["p", "v"]) expect(Math.abs(samples.fields[name][25] - 0.5)).toBeLessThan(5e-5);
  });

  it.each([
    [
      `${rod.replace("dx^2/4", "0.6 dx^2").replace("0.1", "1")}`,
      /diverged by t = .* at x = .*stable for 0 < r <= 1\/2, and here r = 0.(6|59).*kh = 3.14/s,
    ],
    [
      `${leapfrog}initial: u = sin(pi x)\nboundary: x = 0: u = 0, x = 1: outflow\nstep: nu = 0.9\nuntil: 9`,
      /boundary closures.*largest at x = 1/,
    ],
    [
      "pde: u_t + u u_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx u[j,n] (u[j,n] - u[j-1,n])\ninitial: u = 2 + sin(2 pi x)\nstep: cfl = 1.9\nuntil: 1",
      /As predicted: with frozen coefficients .* starts between/,
    ],
    [
      "pde: u_t = u^2 + u_x\nscheme: u[j,n+1] = u[j,n] + dt u[j,n]^2 + dt/dx (u[j+1,n] - u[j,n])\ninitial: u = 2\nstep: dt = dx/2\nuntil: 1",
      /No analysis/,
    ],
  ])("says why a run diverges (%#)", async (text, reason) => {
    await expect(run(text, { cells: 30 })).rejects.toThrow(reason);
  });

  it("warns of an instability that has not shown yet, and of a coarse start-up", async () => {
    expect((await run(`${upwind}${wave}step: nu = 1.1`)).warnings.join()).toContain("unstable");
    const stiff =
      "pde: u_t = u_xx\nscheme: u_t[j] = (u[j+1] - 2 u[j] + u[j-1])/dx^2\ntime: bdf2\ninitial: u = sin(10 pi x)\nstep: 0.01\nuntil: 0.03";
    expect((await run(stiff)).warnings.join()).toContain("too long");
  });

  it("refuses a grid that does not fit, and a point outside it", async () => {
    await expect(run(`${upwind}${wave}step: nu = 1`, { cells: 1e12 })).rejects.toThrow("of memory");
    await expect(run(rod, { at: { x: 2 } })).rejects.toThrow("outside the domain");
  });
});

describe("the analysis of boundaries", () => {
  const boundariesOf = async (text: string): Promise<SchemeAnalysis["boundaries"]> =>
    ((await analyze(text)) as SchemeAnalysis).boundaries;

  it("finds the eigenvalue of the smoothest mode", async () => {
    const spectrum = (await boundariesOf(rod))?.spectrum;
    expect(spectrum).toMatchObject({ basis: "sampled", growth: "none", cells: 40 });
    expect(spectrum?.radius).toBeCloseTo(Math.cos(Math.PI / 80) ** 2, 12);
  });

  it("finds what a row imposes, and to which order", async () => {
    const found = await boundariesOf(
      `${heat}boundary:\n  u[0,n+1] = u[1,n+1]\n  3 u[N,n+1] = 4 u[N-1,n+1] - u[N-2,n+1]`,
    );
    expect(found?.closures).toMatchObject([1, 2].map((order) => ({ imposes: "u_x", order })));
    expect(found?.noSpectrum).toContain("time step");
  });

  // Gustafsson, Kreiss and Sundström: leapfrog is unstable with extrapolation in space, and stable with an upwind step.
  it.each([
    ["2 u[N-1,n+1] - u[N-2,n+1]", "spurious"],
    ["u[N,n] - nu (u[N,n] - u[N-1,n])", "none"],
  ])("tells leapfrog's outflow rows apart: %s", async (row, growth) => {
    const found = await boundariesOf(`${leapfrog}step: nu = 0.8\nboundary:\n  x = 0: u = 0\n  u[N,n+1] = ${row}`);
    expect(found?.closures[1].order).toBe(2);
    expect(found?.spectrum?.growth).toBe(growth);
  });
});
