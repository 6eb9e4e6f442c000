import { describe, expect, it } from "vitest";
import { checkStabilityClaim } from "../../../src/analysis/stability/claims.js";
import { stabilityProbes } from "../../../src/analysis/stability/probes.js";
import { analyzeStability } from "../../../src/analysis/stability/stability.js";
import { InputError } from "../../../src/language/errors.js";
import { readClaims } from "../../../src/model/claims.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { inlineText } from "../../../src/report/inline.js";
import { stabilityFacts } from "../../../src/report/results/stability.js";
import { openInput } from "../../../src/verbs/open.js";
import { schemeOf } from "../../support/schemes.js";

const stability = (source: string, set = {}) => analyzeStability(schemeOf(source, set));
const advection = (scheme: string) => `pde: u_t + a u_x = 0\nlet: nu = a dt/dx\nscheme: ${scheme}`;
const plane = (scheme: string) => `pde: u_t + a u_x + b u_y = 0\nlet: p = a dt/dx, q = b dt/dy\nscheme: ${scheme}`;
const UPWIND = advection("u[j,n+1] = u[j,n] - nu (u[j,n] - u[j-1,n])");
const CENTRAL = advection("u_t[j] = -a (u[j+1] - u[j-1])/(2 dx)");
const LAGGED = `pde: u_t + a u_x = kappa u_xx\nlet: nu = a dt/dx, r = kappa dt/dx^2
scheme: u[j,n+1] = u[j,n-1] - nu (u[j+1,n] - u[j-1,n]) + 2 r (u[j+1,n-1] - 2 u[j,n-1] + u[j-1,n-1])`;

describe("textbook conditions", () => {
  it.each([
    [UPWIND, "0 <= nu <= 1"],
    ["leapfrog", "-1 < nu < 1"],
    ["upwind-either-sign", "-1 <= nu <= 1"],
    ["wave-leapfrog", "0 < nu <= 1"],
    ["staggered-acoustics", "0 < nu < 1"],
    ["yee-2d", "0 < nu < sqrt(2)/2"],
    ["ftcs-advection-diffusion", "nu^2 <= 2*r <= 1"],
    ["upwind-2d", "p >= 0 and q >= 0 and p + q <= 1"],
    ["dufort-frankel", "true"],
    ["richardson", "false"],
    [`${CENTRAL}\ntime: rk4`, "-2*sqrt(2) <= nu <= 2*sqrt(2)"],
    [`${CENTRAL}\ntime: sdirk2`, "true"],
    [advection("u[j,n+1] = u[j,n] - nu (u[j+1,n+1] - u[j,n+1])"), "nu <= 0 or nu >= 1"],
    [advection("u_t[j] = -a (u[j] - u[j-1])/dx"), "a >= 0"],
    ["pde: u_t = i u_xx\nscheme: u[j,n+1] = u[j,n-1] + 2 i dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])", "0 < r < 1/4"],
    [plane("u[i,j,n+1] = u[i,j,n] - p/2 (u[i+1,j,n] - u[i-1,j,n]) - q/2 (u[i,j+1,n] - u[i,j-1,n])"), "false"],
  ])("%s", (source, condition) => {
    expect(stability(source)).toMatchObject({ basis: "proved", condition });
  });

  it("proves the limit of RK4 with third-order upwinding", () => {
    const { basis, intervals } = stability("upwind3-rk4");
    expect([basis, intervals?.[0].max?.toFixed(3), intervals?.[0].upper?.included]).toEqual(["proved", "1.745", true]);
  });

  it("keeps isolated stable points apart from the intervals", () => {
    const cubic = advection(`u[j,n+1] = u[j,n] - nu/2 (u[j+1,n] - u[j-1,n]) + nu^2/2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])
      + nu (1 - nu^2)/6 (u[j+1,n] - 3 u[j,n] + 3 u[j-1,n] - u[j-2,n])`);
    expect(stability(cubic)).toMatchObject({ intervals: [{ min: 0, max: 1 }], alsoStable: "nu = -1 or nu = 2" });
  });

  it("finds the corners at which lagged diffusion has a double root", () => {
    expect(stability(LAGGED)).toMatchObject({ condition: "r >= 0 and 4*r + nu^2 <= 1", except: "nu = -1 or nu = 1" });
    for (const r of [0.05, 0.1, 0.2, 0.24])
      expect(stability(LAGGED, { r }).intervals?.[0].max).toBeCloseTo(Math.sqrt(1 - 4 * r), 12);
  });

  it("gives a scheme's own parameter a group", () => {
    const viscous = advection(
      "u[j,n+1] = u[j,n] - nu/2 (u[j+1,n] - u[j-1,n]) + eps dt/dx (u[j+1,n] - 2 u[j,n] + u[j-1,n])",
    );
    expect(stability(viscous)).toMatchObject({ condition: "nu^2 <= 2*mu <= 1", notes: ["Here mu = eps*dt/dx."] });
  });

  it("allows a system the Jordan block that its equations have", () => {
    const wave = `pde:\n  u_t = v\n  v_t = u_xx\nscheme:
  v[j,n+1] = v[j,n] + dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])\n  u[j,n+1] = u[j,n] + dt v[j,n+1]`;
    expect(stability(wave)).toMatchObject({ intervals: [{ min: 0, max: 1 }], necessaryOnly: true });
  });

  it("samples where a coefficient is not algebraic", () => {
    const { basis, intervals } = stability(
      "pde: u_t = pi u_xx\nlet: r = dt/dx^2\nscheme: u[j,n+1] = u[j,n] + pi r (u[j+1,n] - 2 u[j,n] + u[j-1,n])",
    );
    expect(basis).toBe("sampled");
    expect(intervals?.[0].max).toBeCloseTo(1 / (2 * Math.PI), 6);
  });
});

describe("what comes with the verdict", () => {
  it("names the wavenumber that fails first", () => {
    const end = (source: string, set = {}) => stability(source, set).intervals?.[0].upper?.wavenumber;
    expect([end(UPWIND), end("leapfrog"), end("ftcs-advection-diffusion", { r: "1/8" })]).toEqual([
      [Math.PI],
      [Math.PI / 2],
      [0],
    ]);
  });

  it("gives a witness of each kind", () => {
    const { witness, growth } = stability("ftcs-advection", { nu: "1/2" });
    expect(witness).toMatchObject({ cause: "growth", wavenumber: [Math.PI / 2] });
    expect(growth).toBeCloseTo(Math.sqrt(5) / 2, 12);
    expect(stability("leapfrog", { nu: 1 }).witness).toMatchObject({
      cause: "multiple root",
      wavenumber: [Math.PI / 2],
    });
    const downwind = advection("u[j,n+1] = u[j,n] - nu (u[j+1,n+1] - u[j,n+1])");
    expect(stability(downwind, { nu: "1/2" })).toMatchObject({ growth: null, witness: { cause: "singular" } });
  });

  it("names the path on which a weak instability is harmless", () => {
    expect(stability("ftcs-advection").notes.join()).toContain("like dx^2");
    expect(stability("central-ab2").notes.join()).toContain("like dx^(4/3)");
  });

  it("follows the convention 1 + O(dt) and reports the true modulus", () => {
    const source = "pde: u_t + u_x = u\nscheme: (u[j,n+1] - u[j,n])/dt + (u[j,n] - u[j-1,n])/dx = u[j,n]";
    const result = stability(source, { dt: 0.01, dx: 0.1 });
    expect(result).toMatchObject({ verdict: "stable", convention: "1 + O(dt)" });
    expect(result.growth).toBeCloseTo(1.01, 12);
  });

  it("gives the largest step for physical data, also beside a step that is too large", () => {
    expect(stability(UPWIND, { a: 2, dx: 0.01 }).largestStep).toEqual({
      max: 0.005,
      included: true,
      convention: "strict",
    });
    // dt ≤ 2κ/a².
    const tooLarge = stability("ftcs-advection-diffusion", { a: 1, kappa: 0.001, dx: 0.01, dt: 0.005 });
    expect(tooLarge.verdict).toBe("unstable");
    expect(tooLarge.largestStep?.max).toBeCloseTo(0.002, 15);
  });

  it("counts a stiff term of lower order in the largest step", () => {
    const decay = "pde: u_t + u_x = -100 u\nscheme: u[j,n+1] = u[j,n] - dt/dx (u[j,n] - u[j-1,n]) - 100 dt u[j,n]";
    // At kh = π, g = 1 − 2·dt/dx − 100·dt.
    expect(stability(decay, { dx: 0.1 }).largestStep).toEqual({
      max: expect.closeTo(1 / 60, 15),
      included: true,
      convention: "strict",
    });
  });

  it.each([
    [
      "pde: u_t = u_xx\nscheme: u[j,n+1] = u[j,n] + dt/(9 dx^2) (u[j+3,n] - 2 u[j,n] + u[j-3,n])",
      "kh = π/3 and kh = π",
    ],
    [
      `pde: u_t = u_xx + u_yy\nscheme: u[i,j,n+1] = u[i,j,n]
      + dt/(2 h^2) (u[i+1,j+1,n] + u[i+1,j-1,n] + u[i-1,j+1,n] + u[i-1,j-1,n] - 4 u[i,j,n])`,
      "kh = (0, π) and kh = (π, 0)",
    ],
    [UPWIND, "kh = π"],
  ])("names every wavenumber that fails first in %s", (source, modes) => {
    const fact = stabilityFacts(stability(source)).find(({ label }) => label === "Fails first");
    expect(inlineText(fact.value)).toBe(modes);
  });

  it("gives points on both sides of the edge", () => {
    expect(stabilityProbes(schemeOf(UPWIND))[0]).toMatchObject({ inside: { nu: 0.95 }, outside: { nu: 1.05 } });
    const probes = stabilityProbes(schemeOf("ftcs-advection-diffusion"));
    const holds = ({ nu, r }: Record<string, number>) => nu ** 2 <= 2 * r && 2 * r <= 1;
    expect(probes.map(({ inside, outside }) => [holds(inside), holds(outside)])).toEqual(Array(3).fill([true, false]));
  });

  it("leads the report with the verdict", () => {
    const [first] = stabilityFacts(stability(UPWIND));
    expect([first.label, inlineText(first.value), first.basis]).toEqual(["Stability", "stable if 0 ≤ ν ≤ 1", "proved"]);
  });
});

describe("claims", () => {
  const check = (source: string, claim: string, set = {}) => {
    const input = openInput(`${source}\nclaim: ${claim}`, { set }, new Set());
    const scheme = readScheme(input);
    return checkStabilityClaim(readClaims(input, ["stable", "unstable"])[0], analyzeStability(scheme), scheme).holds;
  };

  it.each([
    [UPWIND, "stable", {}, false],
    [UPWIND, "not stable", {}, true],
    [UPWIND, "unstable", { nu: 2 }, true],
    [UPWIND, "stable if 0 <= nu <= 1", {}, true],
    [UPWIND, "stable if 0 <= nu < 1", {}, false],
    [UPWIND, "stable if 0 <= nu <= 1/2", {}, false],
    [UPWIND, "stable if abs(nu) <= 1", {}, false],
    [UPWIND, "stable if 0 <= a dt <= dx", {}, true],
    [UPWIND, "unstable if nu < 0 or nu > 1", {}, true],
    [UPWIND, "stable if 0 <= nu <= 1", { nu: 2 }, true],
    [UPWIND, "stable if 0 <= nu <= 3", { nu: 2 }, false],
    [UPWIND, "stable if w < 1", {}, null],
    [`${CENTRAL}\ntime: rk4`, "stable if abs(nu) <= 2 sqrt(2)", {}, true],
    [`${CENTRAL}\ntime: rk4`, "stable if abs(nu) <= 2.828", {}, true],
    [`${CENTRAL}\ntime: rk4`, "stable if abs(nu) <= 2.78", {}, false],
    [LAGGED, "stable if r >= 0 and nu^2 + 4 r <= 1", {}, true],
    [LAGGED, "stable if r >= 0 and nu^2 + 2 r <= 1", {}, false],
  ])("%#: %s, %s", (source, claim, set, holds) => {
    expect(check(source, claim, set)).toBe(holds);
  });

  it("refuses what is no condition", () => {
    expect(() => check(UPWIND, "stable if nu")).toThrow(InputError);
  });
});
