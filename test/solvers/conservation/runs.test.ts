import { describe, expect, it } from "vitest";
import { analyze, run, verify } from "../../../src/index.js";
import { ADVECTION_3D, expectNear, inletShock, steadyWave, total, variant, WENO } from "./support.js";

describe("shock tubes", () => {
  it("have the errors and the ripples of the four WENO schemes", async () => {
    const variations = [];
    for (const [name, error] of Object.entries({ JS: 3.45e-3, B: 2.76e-3, A: 2.95e-3, M2: 2.99e-3 })) {
      const text = variant("sonic-tube", { method: WENO[name] });
      const { runs, passed } = await verify(text, { cells: [200] });
      expect(passed).toBe(true);
      expectNear(runs[0].errors.rho.l1, error, 0.02);
      const { rho } = (await run(text)).samples.fields;
      variations.push(total(rho.slice(1).map((value, j) => Math.abs(value - rho[j]))));
    }
    expect(variations).toEqual(variations.toSorted((a, b) => a - b));
  });

  it("have the error of Chakravarthy and Osher's scheme", async () => {
    const text = variant("sod", { method: "chakravarthy-osher(delta = 0.1)", time: null, step: "cfl = 0.8 * 2/5" });
    expectNear((await verify(text, { cells: [200] })).runs[0].errors.rho.l1, 1.79e-3, 0.1);
  });

  it.each([
    [90, 0.9336, -0.0078],
    [50, 0.975, -0.074],
  ])("have the overshoots of the Lagrange–Bürmann flux with β = %d", async (beta, most, least) => {
    const method = `lagrange-burmann(phi = artanh(${beta} x))`;
    const { u } = (await run(variant("sod", { domain: "x in [-0.5, 1.5]", method, step: "cfl = 0.4", until: 0.4 })))
      .samples.fields;
    expect(Math.max(...u)).toBeCloseTo(most, 2.3);
    expect(Math.min(...u)).toBeCloseTo(least, 2.3);
  });

  it.each([
    ["sod", "weno7-js(flux = hllc)", "rk4"],
    ["lax-tube", "muscl(limiter = superbee, flux = hll)", "ssprk2"],
    ["dam-break", "muscl(limiter = max(0, min(1, r)), flux = roe)", "ab3"],
    ["dam-break", "harten-yee(limiter = van-leer)", "forward-euler"],
    ["sonic-tube", "harten-yee(limiter = mc)", "ssprk3"],
  ])("converge for %s with %s and %s", async (name, method, time) => {
    const { passed, measuredOrder } = await verify(variant(name, { method, time, step: "cfl = 0.2" }), {
      cells: [20, 80],
    });
    expect(passed).toBe(true);
    expect(measuredOrder).toBeGreaterThan(0.6);
  });

  it("are solved for a flux that is not convex", async () => {
    const text =
      "pde: u_t + (u^2/(u^2 + (1 - u)^2))_x = 0\ninitial: u = if(x < 0.2, 1, 0)\nexact: riemann\nmethod: muscl\nuntil: 0.5";
    expect((await verify(text, { cells: [50, 200] })).passed).toBe(true);
    // Behind the front u = 1/√2, and it moves at (1 + √2)/2.
    const { u } = (await run(text)).samples.fields;
    expect(u.findIndex((value) => value < 0.35) / 200).toBeCloseTo(0.2 + (1 + Math.SQRT2) / 4, 1.7);
  });
});

it("sets a shock reflection beside its exact solution", async () => {
  const { passed, runs } = await verify("shock-reflection", { cells: [20, 40], set: { beta: 2, tolerance: 1e-3 } });
  expect(passed).toBe(true);
  // The pressure rises by 0.3 over an area of 4.
  expect(runs[1].errors.p.l1).toBeLessThan(0.1);
  await expect(verify("shock-reflection", { set: { u2: 0.8 } })).rejects.toThrow("no oblique shock");
});

describe("smooth solutions", () => {
  it.each([
    ["kappa(", [3.25156e-3, 4.09983e-4, 5.13647e-5]],
    ["lagrange-burmann(phi = tanh(x), ", [2.76203e-3, 3.47826e-4, 4.3563e-5]],
    ["lagrange-burmann(phi = tanh(pi sqrt(2/3) x), ", [9.80734e-5, 4.83406e-6, 2.77913e-7]],
    ["lagrange-burmann(phi = tanh(x), tangent, ", [3.41487e-3, 4.30706e-4, 5.39654e-5]],
  ])("have Vorozhtsov's steady errors with %s…)", async (method, errors) => {
    const { runs } = await verify(steadyWave(`${method}steady = direct)`), { cells: [20, 40, 80] });
    for (const [k, error] of errors.entries()) expectNear(runs[k].errors.u.l1, error, 0.002);
  });

  it("have his errors for a density wave and in three dimensions", async () => {
    const wave =
      "pde: euler\nexact: rho = 1 + 0.2 sin(2 pi (x - 0.2 t)), u = 0.2, p = 1\nmethod: lagrange-burmann(phi = artanh(8 x))\nstep: cfl = 0.4\nuntil: 0.5";
    const { runs } = await verify(wave, { cells: [10, 40, 160] });
    for (const [k, error] of [2.838e-2, 4.259e-4, 6.616e-6].entries()) expectNear(runs[k].errors.rho.l1, error, 0.005);
    const [coarse, fine] = (await verify(ADVECTION_3D, { cells: [10, 20] })).runs.map(({ errors }) => errors.u);
    const found = [coarse.l1, coarse.max, fine.l1, fine.max];
    for (const [k, error] of [5.0608e-3, 3.5764e-2, 7.9218e-4, 5.8629e-3].entries()) expectNear(found[k], error, 1e-4);
  });

  it("have viscous terms of the fourth order, mixed derivatives included", async () => {
    const text =
      "pde: u_t = ((1 + u^2) u_x + u_y/2)_x/50 + u_yy/50\nmanufactured: u = sin(2 pi (x + y - t))/2\nmethod: weno5\ntime: rk4\nuntil: 0.05";
    expect((await verify(text, { cells: [16, 32] })).measuredOrder).toBeGreaterThan(3.7);
  });

  it("are interpolated to high order", async () => {
    const text = "pde: u_t + u_x = 0\nexact: u = sin(2 pi (x - t))\nmethod: weno5\ntime: rk4\nuntil: 0.1";
    expect((await run(text, { cells: 100, at: { x: 0.35 } })).values.u).toBeCloseTo(1, 6);
  });
});

describe("barotropic flow", () => {
  it.each([
    ["ostapenko(kappa1 = 1)", 0.5, 8],
    ["harten-yee(omega = 0.5, form = printed)", 0.25, 4],
    ["harten-yee(omega = 0.5)", 0.25, 7],
  ])("carries a shock with %s", async (method, courant, width) => {
    const p = (await inletShock(method, courant)).samples.fields.p.map((value) => value / Math.log(1.01));
    expect(Math.abs(total(p) / 100 - 0.7479)).toBeLessThan(0.005);
    expect(Math.abs(p.filter((value) => value > 0.1 && value < 0.9).length - width)).toBeLessThanOrEqual(1);
    expect(Math.max(...p)).toBeLessThan(1.005);
    const { values } = await inletShock(method, courant, "gravity = 0.001, friction = 50");
    expectNear(values.p, 0.008855, 0.003);
    expectNear(values.u, 0.00794, 0.003);
  });

  it("warns of the printed Harten–Yee form above its Courant limit", async () => {
    expect((await inletShock("harten-yee(form = printed)", 0.4)).warnings.join()).toContain("only up to 0.33");
  });

  it("gets the constants of the spiral channel from its data", async () => {
    const { constants } = await analyze("spiral-channel", { set: { B: "90 mm", Q: 600 } });
    const expected = {
      alpha: 1.510874,
      L: 14.31371,
      R: 0.9946595,
      K: 7.998826e8,
      c0: 852.7403,
      lambda: 0.07105159,
      C1: 1.156425e-5,
      C2: 29.56726,
      w0: -0.007347682,
    };
    for (const [name, value] of Object.entries(expected)) expectNear(constants[name], value, 1e-6);
    await expect(analyze("spiral-channel", { set: { B: "9 bar" } })).rejects.toThrow("not a quantity in cm");
    await expect(analyze("spiral-channel", { set: { B: 1.5 } })).rejects.toThrow("contradict");
  });
});

describe("a run that goes wrong", () => {
  const apart = (method) =>
    variant("sod", { initial: "rho = 1, u = if(x < 0.5, -4, 4), p = 0.4", method, until: 0.05 });

  it("reports where and when positivity is lost", async () => {
    await expect(run(apart("kappa(fallback = false)"))).rejects.toThrow(/> 0 fails at x = 0\.\d+, t = /);
    const { warnings, samples } = await run(apart("kappa"));
    expect(warnings.join()).toMatch(/positivity was lost .* at x = 0\.\d+, t = /);
    expect(Math.min(...samples.fields.p)).toBeGreaterThan(0);
    expect(total(samples.fields.rho) / 200).toBeCloseTo(1 - 8 * 0.05, 9);
  });

  it("reports a residual that stalls, and a step that is too long", async () => {
    const text = "pde: u_t + u_x = 1\ninitial: u = sin(2 pi x)\nmethod: rusanov(steady)";
    await expect(run(text, { cells: 8 })).rejects.toThrow(/stalled: max \|U_t\| = 1 at x = .*, t = /);
    const { warnings } = await run(
      "pde: burgers\ninitial: u = sin(2 pi x)\nmethod: rusanov\ntime: forward-euler\nstep: cfl = 1.2\nuntil: 0.02",
    );
    expect(warnings.join()).toMatch(/reaches 1.2, .* above 1$/);
  });

  it.each([
    [{ method: "weno5-jz" }, "Did you mean weno5-js"],
    [{ method: "lagrange-burmann(phi = artanh(500 x))" }, "phi has no value"],
    [{ method: "weno5-js(weights = [0.5, 0.6, 0.3])" }, "add up to 1.4"],
    [{ initial: "rho = 1, p = 1" }, "u has no initial value"],
    [{ initial: "rho = 1, u = 0, p = if(x < 0.5, 1, -1)", exact: null }, "p > 0 fails at x = 0.5"],
    [{ initial: "rho = 1 + x, u = 0, p = 1" }, "one jump"],
    [{ boundary: "wall", until: 1 }, "does not meet the boundary"],
    [{ pde: "u_t + u v_x = 0; v_t + v u_x = 0", initial: "u = 1, v = 1" }, "not in conservation form"],
  ])("refuses %j", async (entries, message) => {
    await expect(verify(variant("sod", entries), { cells: [200] })).rejects.toThrow(message);
  });
});
