import { describe, expect, it } from "vitest";
import { analyzeTvd, nonlinearStep } from "../../../src/analysis/conservation/tvd.js";
import { growthSearch } from "../../../src/analysis/conservation/variation.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { analyze, plot } from "../../../src/index.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { openInput } from "../../../src/verbs/open.js";
import { evaluateFormula } from "../../support/formulas.js";

const read = (source: string, set = {}) => readScheme(openInput(source, { set }, new Set()));
const tvdOf = (source: string, set = {}) => analyzeTvd(read(source, set));
const withFlux = (flux: string, assume = "assume: a > 0") => `pde: u_t + a u_x = 0
let: nu = a dt/dx
${assume}
scheme:
  d[j+1/2] = u[j+1,n] - u[j,n]
  F[j+1/2] = ${flux}
  u[j,n+1] = u[j,n] - dt/dx (F[j+1/2] - F[j-1/2])`;
const limited = (phi: string) => withFlux(`a u[j,n] + a/2 (${phi.replace(/\br\b/g, "(d[j-1/2]/d[j+1/2])")}) d[j+1/2]`);

describe("the TVD range", () => {
  it.each([
    ["minmod(1, r)", 2 / 3],
    ["max(0, min(r, 3/2))", 2 / 3],
    ["if(r > 0, 2 r/(1 + r), 0)", 1 / 2],
    ["(r^2 + r)/(r^2 + 1)", 2 - Math.SQRT2],
  ])("of an Euler step with the limiter %s", (phi, max) => {
    expect(tvdOf(limited(phi))).toMatchObject({
      basis: "proved",
      intervals: [{ min: 0, max: expect.closeTo(max, 12) }],
    });
  });

  it.each([
    ["upwind", [{ min: 0, max: 1 }]],
    ["lax-friedrichs", [{ min: -1, max: 1 }]],
    ["lax-wendroff", []],
    ["ftcs", [{ min: 0, max: 0.5 }]],
    ["burgers-upwind", [{ min: 0, max: 1 }]],
  ])("of %s is exact", (name, intervals) => {
    expect(tvdOf(name)).toMatchObject({ intervals, necessary: true });
  });

  it("covers both signs of the speed", () => {
    const flux =
      "max(a, 0) (u[j,n] + minmod(d[j-1/2], d[j+1/2])/2) + min(a, 0) (u[j+1,n] - minmod(d[j+1/2], d[j+3/2])/2)";
    expect(tvdOf(withFlux(flux, ""))?.condition).toBe("-2/3 <= nu <= 2/3");
  });

  it("is sampled for a limiter that is not rational", () => {
    // φ/r is at most 1, as for minmod.
    const tvd = tvdOf(limited("tanh(max(r, 0))"));
    expect(tvd?.basis).toBe("sampled");
    expect(tvd?.intervals?.[0].max).toBeCloseTo(2 / 3, 2);
  });

  it("is empty for a limiter that is too high", () => {
    expect(tvdOf(limited("max(0, min(r, 3))"))).toMatchObject({ holds: false, counterexample: expect.anything() });
  });
});

describe("the Chakravarthy–Osher flux", () => {
  const name = "chakravarthy-osher-advection";
  it.each([
    ["1/3", 4, 2 / 5],
    ["-1", 2, 2 / 3],
  ])("with φ = %s and β = %s has the paper's bound, which is sharp", (phi, beta, max) => {
    expect(tvdOf(name, { phi, beta })?.intervals).toEqual([{ min: 0, max }]);
    const search = growthSearch(nonlinearStep(read(name, { phi, beta })).step);
    expect(search(new Map([["nu", max]]))).toBeUndefined();
    expect(search(new Map([["nu", 1.1 * max]]))).toBeDefined();
  });

  it("gives the bound for every β", () => {
    const free = catalogFile(name).text.replace(", beta = 4", "").replace("a > 0", "a > 0, beta >= 1");
    // 4/(5 − φ + β(1 + φ)) = 6/(7 + 2β) at φ = 1/3.
    expect(tvdOf(free)?.condition).toBe("beta <= 4 and 7*nu + 2*beta*nu <= 6");
  });

  it("is not TVD beyond the largest compression", () => {
    expect(tvdOf(name, { beta: 5 })?.holds).toBe(false);
  });
});

it("gives the region of limiters for the Lax–Wendroff flux, and plots it", async () => {
  const { limiter } = tvdOf("limited-van-leer");
  for (const [r, nu] of [
    [0.1, 0.3],
    [5, 0.8],
  ]) {
    expect(evaluateFormula(limiter.bound, { r, nu }).re).toBeCloseTo(Math.min((2 * r) / nu, 2 / (1 - nu)), 12);
    expect(evaluateFormula(limiter.formula, { r }).re).toBeCloseTo((2 * r) / (1 + r), 12);
  }
  expect((await plot("limited-van-leer", { kind: "limiter" })).svg).toContain("TVD at ν = 0.5");
});

it("gives Harten's coefficients of a two-point flux", () => {
  const { C, D } = tvdOf(withFlux("a (p u[j,n] + (1 - p) u[j+1,n])")).harten;
  expect([C, D].map((each) => evaluateFormula(each, { nu: 0.5, p: 3 }).re)).toEqual([1.5, 1]);
});

it("checks claims", async () => {
  const { claims } = await analyze(
    `${limited("minmod(1, r)")}\nclaim: conservative, TVD if nu <= 2/3, TVD if nu <= 1, TVD`,
  );
  expect(claims.map(({ holds }) => holds)).toEqual([true, true, false, false]);
});

it("gives no Fourier verdict on a limiter that only its guard makes smooth", async () => {
  const result = await analyze(withFlux("a u[j,n] + a/2 minmod(1, (d[j-1/2] + 1e-12)/(d[j+1/2] + 1e-12)) d[j+1/2]"));
  expect(result.stability).toBeUndefined();
  expect(result.tvd.intervals).toEqual([{ min: 0, max: 2 / 3 }]);
});

it("does not blame an integrator for the growth in an Euler step", () => {
  const tvd = tvdOf(`pde: u_t + a u_x = 0
assume: a > 0
time: ssprk43
scheme:
  F[j+1/2] = u[j] + minmod(u[j] - u[j-1], u[j+1] - u[j])/2
  u_t[j] = -a (F[j+1/2] - F[j-1/2])/dx`);
  // Twice the limit of an Euler step.
  expect(tvd.intervals).toEqual([{ min: 0, max: 4 / 3 }]);
  expect(tvd.counterexample).toBeUndefined();
});
