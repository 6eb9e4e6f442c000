import { describe, expect, it } from "vitest";
import { waveCurves } from "../../../src/analysis/fourier/curves.js";
import { chooseValues } from "../../../src/analysis/fourier/values.js";
import { analyzeWaves } from "../../../src/analysis/fourier/waves.js";
import { evaluateFormula } from "../../support/formulas.js";
import { schemeOf } from "../../support/schemes.js";

const waves = (source, set = {}, ...wavenumber) =>
  analyzeWaves(schemeOf(source, set), wavenumber.length > 0 ? { wavenumber } : {});
const samplesOf = (source, set = {}) => {
  const { relation, choices } = chooseValues(schemeOf(source, set));
  return waveCurves(relation, new Map(choices.map(({ name, value }) => [name, value]))).rays[0].physical[0];
};

describe("amplification factors", () => {
  it.each([
    ["lax-wendroff", "1 - nu^2*(1 - cos(kh)) - i*nu*sin(kh)", "1 - nu^2*(1 - nu^2)*(1 - cos(kh))^2"],
    ["upwind", "1 - nu*(1 - cos(kh)) - i*nu*sin(kh)", "1 - 2*nu*(1 - nu)*(1 - cos(kh))"],
    ["lax-friedrichs", "cos(kh) - i*nu*sin(kh)", "1 - (1 - nu^2)*sin(kh)^2"],
  ])("prints that of %s as a textbook does", (name, factor, squaredModulus) => {
    expect(waves(name).amplification).toMatchObject({ factor, squaredModulus });
  });

  it("prints an implicit factor as a centred quotient", () => {
    expect(waves("crank-nicolson").amplification.factor).toBe("(1 - r*(1 - cos(kh)))/(1 + r*(1 - cos(kh)))");
    expect(waves("box").amplification.factor).toBe("(cos(kh/2) - i*nu*sin(kh/2))/(cos(kh/2) + i*nu*sin(kh/2))");
  });

  it("prints a lopsided implicit factor in whole angles", () => {
    expect(waves("implicit-upwind").amplification.factor).toBe("1/(1 + nu*(1 - cos(kh)) + i*nu*sin(kh))");
  });

  it("keeps the factors of a split scheme apart", () => {
    const { factor } = waves("peaceman-rachford").amplification;
    const [x, y] = [0.7 * (1 - Math.cos(0.3)), 1.9 * (1 - Math.cos(2))];
    const value = evaluateFormula(factor, { p: 0.7, q: 1.9, kh_x: 0.3, kh_y: 2 });
    expect(value.re).toBeCloseTo(((1 - x) * (1 - y)) / ((1 + x) * (1 + y)), 12);
    expect(factor).toContain("(1 + p*(1 - cos(kh_x)))");
  });

  it("writes out a group that the user did not name", () => {
    const { factor } = waves(
      "pde: u_t + a u_x = 0\nscheme: u[j,n+1] = u[j,n] - a dt/dx (u[j,n] - u[j-1,n])",
    ).amplification;
    expect(factor).toBe("1 - a*dt/dx*(1 - cos(kh)) - i*a*dt/dx*sin(kh)");
  });

  it("renames the root where g is gravity", () => {
    expect(waves("shallow-water-c-grid").amplification.variable).toBe("G");
  });

  it("labels frozen coefficients", () => {
    expect(waves("burgers-upwind").frozenCoefficients).toBe(true);
    expect(waves("upwind").frozenCoefficients).toBeUndefined();
  });
});

describe("the wave at one wavenumber", () => {
  it("gives exact forms beside the numbers", () => {
    const { wave } = waves("lax-wendroff", { nu: "1/2" }, "pi/2");
    expect(wave.exact).toEqual({
      wavenumber: ["pi/2"],
      amplitude: "sqrt(13)/4",
      phaseSpeed: "4/pi*atan(2/3)",
      groupSpeed: "4/13",
    });
    for (const key of ["amplitude", "phaseSpeed", "groupSpeed"])
      expect(wave[key]).toBeCloseTo(evaluateFormula(wave.exact[key]).re, 12);
  });

  it("gives formulas while a parameter is free", () => {
    const { wave } = waves("lax-wendroff", {}, "pi/2");
    expect(wave.needs).toEqual(["nu"]);
    expect(evaluateFormula(wave.groupSpeed, { nu: 0.5 }).re).toBeCloseTo(4 / 13, 12);
  });

  it("follows the phase beyond pi", () => {
    const { wave } = waves("beam-warming", { nu: 2 }, "3*pi/4");
    expect(wave.phaseSpeed).toBeCloseTo(1, 12);
    expect(wave.exact.phaseSpeed).toBe("1");
  });

  it.each(["pi/2", "3*pi/4"])("passes through the double root of leapfrog at nu = 1, kh = %s", (kh) => {
    const { wave } = waves("leapfrog", { nu: 1 }, kh);
    expect(wave.phaseSpeed).toBeCloseTo(1, 7);
    expect(wave.groupSpeed).toBeCloseTo(1, 6);
  });

  it("has no speeds where the exact wave stands still", () => {
    const { wave } = waves("ftcs", { r: "1/8" }, "pi");
    expect(wave).toMatchObject({ phaseSpeed: null, groupSpeed: null });
    expect(wave.amplitude).toBeCloseTo(0.5, 12);
  });

  it("matches the branches of a system to the exact waves", () => {
    const { wave } = waves("yee-2d", { nu: "1/2" }, "pi/2", "pi/3");
    const frequency = 2 * Math.asin(0.5 * Math.hypot(Math.sin(Math.PI / 4), Math.sin(Math.PI / 6)));
    expect(wave.phaseSpeed).toBeCloseTo(frequency / (0.5 * Math.hypot(Math.PI / 2, Math.PI / 3)), 10);
    expect(wave.others.map(({ phaseSpeed }) => phaseSpeed === null)).toEqual([true, false]);
    expect(wave.parasitic).toBeUndefined();
  });

  it("counts amplitude and phase per step when one application takes two", () => {
    const twice = `pde: u_t + a u_x = 0\nlet: nu = a dt/dx\nscheme:
      v[j] = u[j,n] - nu (u[j,n] - u[j-1,n])
      u[j,n+2] = v[j] - nu (v[j] - v[j-1])`;
    const [double, single] = [twice, "upwind"].map((source) => waves(source, { nu: 0.3 }, "2"));
    expect(double.amplification.steps).toBe(2);
    for (const key of ["amplitude", "phaseSpeed", "groupSpeed"])
      expect(double.wave[key]).toBeCloseTo(single.wave[key], 12);
    expect(double.longWaves).toEqual(single.longWaves);
  });

  it.each([["0"], ["k"], ["100"], ["1", "2"]])("refuses the wavenumber %s", (...kh) => {
    expect(() => waves("upwind", {}, ...kh)).toThrow(/wavenumber/);
  });
});

describe("long waves", () => {
  it("expands a root that is double at kh = 0", () => {
    expect(waves("wave-leapfrog").longWaves.phaseSpeed).toMatch(/^1 - \(1 - nu\^2\)\/24\*kh\^2 /);
  });

  it("finds where the group speed turns negative", () => {
    expect(waves("leapfrog").negativeGroupSpeed.exact).toBe("pi/2");
    expect(waves("lax-wendroff", { nu: "1/2" }).negativeGroupSpeed.from).toBeCloseTo(Math.acos(-1 / 3), 10);
    expect(waves("lax-wendroff").negativeGroupSpeed).toBeUndefined();
  });
});

describe("Rogov's bicompact and compact schemes", () => {
  const levels = (source) => {
    const { equivalentScheme } = waves(source);
    const coefficient = (value) =>
      evaluateFormula(
        equivalentScheme.replace(" = 0", "").replace(/u\[.*?\]/g, (each) => (each === value ? "1" : "0")),
        { nu: 0.3 },
      ).re;
    const all = ["n+1", "n", "n-1"].flatMap((level) => [`u[j+1,${level}]`, `u[j,${level}]`]).map(coefficient);
    return all.map((each) => each / all[0]);
  };
  const k = 0.3;

  it.each([
    ["bic4-be", [12 * k * k + 6 * k + 1, -(12 * k * k - 6 * k + 1), -2 * (3 * k + 1), -2 * (3 * k - 1), 1, -1]],
    [
      "bic4-cn",
      [
        3 * k * k + 3 * k + 1,
        -(3 * k * k - 3 * k + 1),
        2 * (3 * k * k - 1),
        -2 * (3 * k * k - 1),
        3 * k * k - 3 * k + 1,
        -(3 * k * k + 3 * k + 1),
      ],
    ],
  ])("eliminates the midpoints of %s", (name, expected) => {
    expect(levels(name)).toEqual(expected.map((each) => expect.closeTo(each / expected[0], 12)));
  });

  it("has the modified wavenumber of BiC4", () => {
    expect(waves("bic4").modifiedWavenumber.series).toBe("kh + kh^5/720 - kh^7/12096");
    expect(waves("bic4", {}, "pi/2").wave.modifiedWavenumber.re).toBeCloseTo(Math.sqrt(21) - 3, 13);
    expect(waves("bic4", {}, "pi").wave.modifiedWavenumber.re).toBeCloseTo(2 * Math.sqrt(3), 13);
    expect(waves("ccs-t4").modifiedWavenumber.formula).toBe("24*sin(kh/2)/(11 + cos(kh))");
  });

  it.each([
    ["bic4", 1, 1.5],
    ["ccs-t4", 0, 1],
  ])("keeps the group speed of %s between %d and %d", (name, low, high) => {
    const speeds = samplesOf(name).map(({ groupSpeed }) => groupSpeed);
    expect([Math.min(...speeds), Math.max(...speeds)]).toEqual([expect.closeTo(low, 4), expect.closeTo(high, 4)]);
  });

  it.each([
    ["bic4", 1.6945],
    ["ccs-t4", 1.3576],
    ["lele4", 1.1164],
    ["lele6", 1.578],
    ["lele8", 1.8342],
  ])("resolves waves with %s to 1%% up to %d", (name, limit) => {
    const { wavenumber } = waves(name).resolvedBands.find(({ tolerance }) => tolerance === 0.01);
    expect(Math.abs(wavenumber - limit)).toBeLessThan(2e-4);
  });

  it.each(["lele4", "c4-be", "c4-cn"])("reverses the group speed of %s at 2π/3", (name) => {
    expect(waves(name).negativeGroupSpeed.exact).toBe("2*pi/3");
  });

  it.each([
    [0.1, 0.0918, 1.0483],
    [0.4, 0.0391, 0.0898],
    [0.5, 0.0913, 0],
  ])("has the largest phase errors at nu = %d", (nu, ...expected) => {
    for (const [index, name] of ["bic4-cn", "iserles"].entries()) {
      const worst = Math.max(...samplesOf(name, { nu }).map(({ phaseSpeed }) => Math.abs(phaseSpeed - 1)));
      expect(Math.abs(worst - expected[index])).toBeLessThan(2e-4);
    }
  });

  it.each([
    ["bic4-be", 0.5, "pi/2", 0.78419037, 0.85231423, 0.63711688],
    ["bic4-cn", 0.5, "pi/2", 1, 0.95937456, 0.8958136],
    ["c4-be", 0.5, "pi/2", 0.8, 0.81933106, 0.48],
    ["c4-cn", 0.2, "3*pi/4", 1, 0.69020804, -0.72390791],
    ["leapfrog", 0.2, "3*pi/4", 1, 0.3011149, -0.71428571],
    ["iserles", 0.2, "pi/2", 1, 1.10532832, 1.32869679],
  ])("has the point values of %s at nu = %d, kh = %s", (name, nu, kh, ...expected) => {
    const { amplitude, phaseSpeed, groupSpeed } = waves(name, { nu }, kh).wave;
    expect([amplitude, phaseSpeed, groupSpeed]).toEqual(expected.map((value) => expect.closeTo(value, 7)));
  });

  it("lists the parasitic root of BiC4 with backward Euler", () => {
    expect(waves("bic4-be", { nu: 0.5 }, "pi/2").wave.parasitic[0].amplitude).toBeCloseTo(0.25504, 5);
  });
});

describe("values for free parameters", () => {
  const chosen = (source, set = {}) =>
    Object.fromEntries(chooseValues(schemeOf(source, set)).choices.map(({ name, value }) => [name, value]));
  const upwind = "pde: u_t + a u_x = 0\nlet: nu = a dt/dx\nscheme: u[j,n+1] = u[j,n] - nu (u[j+1,n] - u[j,n])";

  it("takes 0.8 of the limit", () => {
    expect(chosen("ftcs")).toEqual({ r: 0.4 });
    expect(chosen("yee-2d")).toEqual({ nu: 0.56 });
  });

  it("finds the stable sign, unless an assumption forbids it", () => {
    expect(chosen(upwind)).toEqual({ nu: -0.8 });
    expect(chooseValues(schemeOf(`${upwind}\nassume: a > 0`))).toMatchObject({
      stable: false,
      choices: [{ value: 0.5 }],
    });
  });

  it("fits the free group to a given one", () => {
    const { nu } = chosen("ftcs-advection-diffusion", { r: "1/50" });
    expect(nu).toBeGreaterThan(0.1);
    expect(nu).toBeLessThan(0.2);
  });

  it("does not mistake a weak instability for a small limit", () => {
    expect(chooseValues(schemeOf("central-ab2")).stable).toBe(false);
  });
});
