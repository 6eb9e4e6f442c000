import { describe, expect, it } from "vitest";
import { run, verify } from "../../../src/index.js";
import { ADVECTION_3D, expectNear, inletShock, rowOf, steadyWave, total, valueAt, variant, WENO } from "./support.js";

describe("Hu, Tritschler, Pirozzoli and Adams", () => {
  it.each([
    ["JS", 5.93],
    ["M2", 6.32],
    ["A", 6.29],
    ["B", undefined],
  ])("blast waves with %s", async (name, peak) => {
    const { rho, energy } = (await run(variant("blast-waves", { method: WENO[name] }), { cells: 400 })).samples.fields;
    expectNear(total(rho) / 400, 1, 1e-9);
    expectNear(total(energy) / 400, 275.02, 1e-9);
    expect(Math.abs((rho.findLastIndex((value) => value > 0.6) + 1) / 400 - 0.865)).toBeLessThanOrEqual(0.0051);
    expect(Math.abs(rho.indexOf(Math.max(...rho)) / 400 - 0.785)).toBeLessThan(0.01);
    if (peak) expectNear(Math.max(...rho), peak, 0.05);
  });

  it("the Taylor–Green vortex starts with E = 1/8 and −dE/dt = 3/(4 Re), and conserves", async () => {
    const options = { set: { reynolds: 100 }, cells: 32 };
    expectNear((await run("taylor-green", { ...options, at: { t: 0 } })).summary.kineticEnergy, 1 / 8, 1e-12);
    expectNear((await run("taylor-green", { ...options, at: { t: 0.005 } })).summary.dissipationRate, 3 / 400, 0.02);
    const { checks, passed } = await verify(variant("taylor-green", { until: 1 }), { cells: [16] });
    expect(checks).toHaveLength(5);
    expect(passed).toBe(true);
  });
});

describe("Ganzha, Chibisov and Vorozhtsov", () => {
  const reflection = (options) =>
    variant("shock-reflection", {
      method: `chakravarthy-osher(delta = 0.1, cells = [80, 20], ${options})`,
      time: null,
      step: "cfl = 0.5 * 2/5",
    });

  it.each([
    [80, 1600, 9, 0.39083, 3.9e-3],
    [160, 3200, 19, 0.39087, 2.1e-3],
  ])("shock reflection on %d cells", async (cells, steps, row, behind, error) => {
    const p = rowOf(await run(reflection(`steps = ${steps}`), { cells }), row);
    const step = 4 / cells;
    expectNear(valueAt(p, step, 1.8), 0.19424, 0.003);
    expectNear(valueAt(p, step, 3.6), behind, 0.003);
    const y = (row + 0.5) * step;
    const exact = (x) =>
      x < (1 - y) * Math.sqrt(3)
        ? 1 / (1.4 * 2.9 ** 2)
        : x < Math.sqrt(3) + y / Math.tan(0.418279545)
          ? 0.194177849
          : 0.390838939;
    expectNear(total(p.map((value, j) => Math.abs(value - exact((j + 0.5) * step)))) / cells, error, 0.2);
    if (cells === 80) return;
    expect(Math.abs(p.findIndex((value) => value > 0.1396) - 0.8877 / step)).toBeLessThan(2);
    expect(Math.abs(p.findIndex((value) => value > 0.2925) - 2.8288 / step)).toBeLessThan(2);
    expectNear(Math.min(...p), 0.084, 0.003);
    expectNear(Math.max(...p), 0.3912, 0.003);
    expect(Math.abs(p.filter((value) => value > 0.2138 && value < 0.3712).length - 4)).toBeLessThanOrEqual(1);
  });

  it("whose residual stalls", async () => {
    await expect(run(reflection("steady"))).rejects.toThrow("stalled");
  });
});

describe("Vorozhtsov", () => {
  it.each([
    ["kappa(", 51500],
    ["lagrange-burmann(phi = tanh(x), ", 60002],
    ["lagrange-burmann(phi = tanh(x), tangent, ", 49176],
  ])("steps to the steady state with %s…)", async (method, steps) => {
    expectNear((await run(steadyWave(`${method}steady)`), { cells: 20 })).summary.steps, steps, 0.01);
  });

  it("Table 7", async () => {
    const [coarse, fine] = (await verify(ADVECTION_3D, { cells: [40, 80] })).runs.map(({ errors }) => errors.u);
    const found = [coarse.l1, coarse.max, fine.l1, fine.max];
    for (const [k, error] of [1.0358e-4, 7.7325e-4, 1.3053e-5, 9.7713e-5].entries()) expectNear(found[k], error, 1e-4);
  });

  it("shock reflection", async () => {
    const solution = await run("shock-reflection");
    const p = rowOf(solution, 19);
    expectNear(valueAt(p, 0.025, 1.8), 0.194175, 0.001);
    expectNear(valueAt(p, 0.025, 3.6), 0.390922, 0.001);
    expectNear(Math.min(...p), 0.0793, 0.01);
    expectNear(Math.max(...p), 0.4077, 0.01);
    expectNear(solution.summary.steps, 870, 0.1);
  });

  it("TVDRK3 has the profile of that reflection, but not the residual that LBRK3 reaches in fewer steps", async () => {
    const timed = async (method) => {
      const start = process.cpuUsage();
      const solution = await run(variant("shock-reflection", { method }));
      const { user, system } = process.cpuUsage(start);
      console.log(method, solution.summary, `${(user + system) / 1e6} s of processor time`);
      return solution;
    };
    const expansion = await timed("lagrange-burmann(phi = artanh(20 x), cells = [160, 40], steady, tolerance = 1e-11)");
    const limited = await timed("chakravarthy-osher(delta = 0.1, cells = [160, 40], steps = 2300)");
    const p = rowOf(limited, 19);
    expectNear(valueAt(p, 0.025, 1.8), 0.194177849, 0.003);
    expectNear(valueAt(p, 0.025, 3.6), 0.390838939, 0.003);
    expect(expansion.summary.steps).toBeLessThan(2300);
    expect(limited.summary.residual).toBeGreaterThan(0.01);
  });

  it("the explosion along its radius", async () => {
    const { rho } = (await run("radial-explosion")).samples.fields;
    for (const [radius, value] of [
      [0.2, 0.592],
      [0.5, 0.242],
      [0.7, 0.197],
    ])
      expectNear(valueAt(rho, 1 / 2000, radius), value, 0.01);
    expectNear(rho.findLastIndex((value) => value > 0.16) / 2000, 0.793, 0.01);
    const drops = rho.slice(1100, 1400).map((value, j) => value - rho[1101 + j]);
    expectNear((1101 + drops.indexOf(Math.max(...drops))) / 2000, 0.605, 0.01);
  });

  it.each([
    [41, 14.173, [0.576, 0.264, 0.209]],
    [81, 28, [0.587, 0.252, 0.198]],
  ])("the explosion on %d³ cells", async (cells, beta, expected) => {
    const { rho } = (await run("spherical-explosion", { cells, set: { beta } })).samples.fields;
    const centre = (rho.length - 1) / 2;
    const [along, across] = [1, cells ** 2].map((stride) =>
      Array.from({ length: cells }, (_, j) => rho[centre + stride * (j - (cells - 1) / 2)]),
    );
    if (cells === 81) expectNear(rho[centre], 0.977, 0.01);
    for (const [j, value] of along.entries()) expect(across[j]).toBeCloseTo(value, 10);
    for (const [k, radius] of [0.2, 0.5, 0.7].entries())
      expectNear(valueAt(along, 2 / cells, 1 + radius), expected[k], 0.01);
  });
});

describe("Schacht, Vorozhtsov, Voevodin and Ostapenko", () => {
  const sweep = async (lines, set) => (await run(`sweep:\n  spiral-channel\n  ${lines}`, { set })).samples.fields;

  it.each([
    [1000, "(4, 8), (4.4, 7), (5, 6), (6, 5), (7, 4.4), (8, 4)", [170.79, 172.62, 174.12, 176.49, 175.49, 171.5]],
    [300, "(5.428, 9), (6, 8), (7, 6.8), (8, 6), (9, 5.428), (10, 5)", [150.45, 152.74, 153.16, 150.6, 143.93, 132.83]],
  ])("cross sections at %d l/min", async (Q, sections, peaks) => {
    const { outletLatePeak } = await sweep(`(B, H) = ${sections}`, { Q });
    for (const [k, peak] of peaks.entries()) expectNear(outletLatePeak[k], peak, 0.005);
  });

  it("the best cross section at 600 l/min", async () => {
    const { samples, values } = await run("spiral-sections");
    for (const [k, peak] of [156.24, 158.4, 159.17, 158.53, 152.8, 142.68].entries())
      expectNear(samples.fields.outletLatePeak[k], peak, 0.005);
    expect(values).toEqual({ B: 9, H: 4.28 });
  });

  it("Table 4", async () => {
    const { outletPeak } = await sweep("smooth = 0, 1\n  Q = 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200", {
      B: 6,
      H: 6,
    });
    const jump = [153.33, 155.39, 157.43, 159.44, 161.43, 163.39, 165.32, 167.22, 169.09, 170.92];
    const smooth = [150.95, 153.04, 154.91, 156.56, 158.03, 159.3, 160.4, 161.34, 162.15, 162.89];
    for (const [k, peak] of jump.entries()) expectNear(outletPeak[k], peak, 0.005);
    for (const [k, peak] of smooth.entries()) expectNear(outletPeak[10 + k], peak, 0.3 / peak);
  });

  it.each([
    ["printed", {}, 143.05],
    ["standard", {}, 142.53],
    ["printed", { Q: 1000, B: 8, H: 4 }, 172.08],
    ["printed", { Q: 300, B: 10, H: 5 }, 133.3],
  ])("the %s Harten–Yee scheme with %j", async (form, set, peak) => {
    const method = `harten-yee(form = ${form}, omega = [1, 0.5], steps = 16000)`;
    expectNear(
      (await run(variant("spiral-channel", { method, step: "cfl = 0.25" }), { set })).summary.outletLatePeak,
      peak,
      0.005,
    );
  });

  it("the reference case, on two grids", async () => {
    const { summary } = await run("spiral-channel");
    expectNear(summary.outletLatePeak, 142.68, 0.005);
    expectNear(summary.seconds, 0.3337, 0.005);
    expectNear(
      (await run("spiral-channel", { cells: 800, set: { steps: 32000 } })).summary.outletLatePeak,
      142.52,
      0.005,
    );
  });

  it("a fixed rate at the outlet", async () => {
    const boundary = "x = 0: p = (pmin + pmax + (pmax - pmin) sign(wave))/(2 K), x = 1: u = w0";
    const { summary } = await run(variant("spiral-channel", { boundary, step: "cfl = 0.4" }), { set: { steps: 3000 } });
    expectNear(summary.seconds, 0.0993, 0.02);
    expectNear(summary.outletPeak, 301.5, 0.02);
  });

  it("the stability limit of the splitting", async () => {
    // The step follows the largest speed, so a wave that grows shortens it and stays a finite sawtooth.
    const sawtoothAt = async (courant) => {
      const p = (await inletShock("ostapenko(kappa1 = 1)", courant)).samples.fields.p.slice(0, 50);
      return Math.max(...p.slice(1).map((value, j) => Math.abs(value - p[j]))) / Math.log(1.01);
    };
    expect(await sawtoothAt(0.85)).toBeLessThan(1e-3);
    expect(await sawtoothAt(0.88)).toBeGreaterThan(0.1);
  });
});
