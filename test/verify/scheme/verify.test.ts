import { describe, expect, it } from "vitest";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { verify } from "../../../src/index.js";
import { openInput } from "../../../src/verbs/open.js";
import { predictGrowth } from "../../../src/verify/scheme/mode-predictions.js";
import { predict } from "../../../src/verify/scheme/predictions.js";
import { readSetting } from "../../../src/verify/scheme/setting.js";
import { measure } from "../../../src/verify/scheme/verify.js";
import { expectVerified } from "../../support/verify.js";

const HEAT = "pde: u_t = u_xx\nscheme: u[j,n+1] = u[j,n] + dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])\n";
const named = ({ checks }, start) => checks.filter(({ name }) => name.startsWith(start));

describe("schemes of the catalogue", () => {
  it.each([
    ["leapfrog", 2],
    ["staggered-acoustics", 2],
    ["peaceman-rachford", 2],
    ["lele8", 8],
    ["richtmyer", 2],
    ["uneven-second-difference", 1],
  ])("confirms %s with order %d", async (name, order) => {
    expect((await expectVerified(name)).measuredOrder).toBeCloseTo(order, 0.8);
  });
});

describe("measurements", () => {
  it("finds the textbook growth beyond the limit of Lax–Wendroff", async () => {
    const result = await expectVerified("lax-wendroff");
    const outside = named(result, "growth just outside").map(({ measured }) => measured);
    expect(outside).toEqual([1, -1].map(() => expect.closeTo(2 * 1.02 ** 2 - 1, 4)));
  });

  it("tells the orders in time of implicit schemes apart", async () => {
    const [check] = named(await expectVerified("btcs"), "order with dt proportional");
    expect(check.measured).toBeCloseTo(1, 0.8);
  });

  it("crosses a boundary in two parameters at several places", async () => {
    const names = named(await expectVerified("ftcs-advection-diffusion"), "growth just outside").map(
      ({ name }) => name,
    );
    expect(new Set(names).size).toBe(3);
  });

  it("measures a weak instability, and says that the scheme is unstable", async () => {
    const result = await expectVerified("central-ab2", { set: { nu: 0.05 } });
    expect(named(result, "weak growth")[0].measured / (0.05 ** 4 / 4)).toBeCloseTo(1, 1);
    expect(result.findings).toEqual([expect.stringContaining("unstable")]);
  });

  it("confirms an exact scheme to rounding", async () => {
    const result = await expectVerified(
      "pde: u_t + u_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/dx (u[j,n] - u[j-1,n])\nstep: dt = dx",
    );
    expect(named(result, "error of an exact scheme")[0].measured).toBeLessThan(1e-14);
    expect(result.measuredOrder).toBeNull();
  });

  it("confirms that an inconsistent scheme does not converge, and fails its claim", async () => {
    const result = await verify(
      "pde: u_t + u_x = 0\nscheme: u[j,n+1] = u[j,n] - dt/(2 dx) (u[j,n] - u[j-1,n])\nclaim: order = 1",
    );
    expect(result.checks.every(({ passed }) => passed)).toBe(true);
    expect(result.measuredOrder).toBeCloseTo(0, 0.8);
    expect(result).toMatchObject({ passed: false, findings: [expect.stringContaining("inconsistent")] });
  });

  it("allows for a leading error that nearly vanishes", async () => {
    const result = await expectVerified(HEAT, { set: { r: 0.16666 }, cells: [16, 32] });
    expect(result.checks[0].predicted).toBe(2);
    expect(result.measuredOrder).toBeGreaterThan(3.5);
  });

  it("blames a first-order closure, with or without a known solution", async () => {
    const problem = `${HEAT}step: dt = dx^2/4\nuntil: 0.1\nboundary:\n  x = 0: u[j,n+1] = u[j+1,n+1]\n  x = 1: u = 0\n`;
    const result = await verify(`${problem}exact: u = exp(-pi^2 t/4) cos(pi x/2)`, { cells: [16, 32, 64] });
    expect(result.passed).toBe(false);
    expect(result.measuredOrder).toBeCloseTo(1, 0.8);
    expect(result.notes[0]).toContain("on the boundary x = 0");
    const { notes } = await expectVerified(`${problem}initial: u = cos(pi x/2)`);
    expect(notes.at(-1)).toMatch(/order 1\.0\d .* on the boundary x = 0/);
  });

  it.each([[[16]], [[16, 16]], [[8, 1.5]]])("refuses the grids %j", (cells) =>
    expect(verify("upwind", { cells })).rejects.toThrow(/grids|whole/),
  );
});

describe("Rogov's bicompact runs", () => {
  const bicompact = (width, time, step) => `pde: u_t + u_x = 0
scheme:
  (u_t[j] + 4 u_t[j+1/2] + u_t[j+1]) ${width}/6 + u[j+1] - u[j] = 0
  (u_t[j+1] - u_t[j]) ${width}/4 + u[j+1] - 2 u[j+1/2] + u[j] = 0
exact: u = sin(2 pi (x - t))
until: 1
time: ${time}
step: dt = ${step}`;

  it.each([
    ["dx", "trapezoid", "dx/2", [7.6391e-2, 1.9902e-2, 5.0286e-3]],
    ["dx", "backward-euler", "dx/2", [0.69622, 0.45576, 0.26446]],
    ["(x[j+1] - x[j])", "trapezoid", "dx^2", [9.4717e-3, 5.8661e-4, 3.8069e-5]],
  ])("has the errors for width %s, %s and dt = %s", async (width, time, step, expected) => {
    const { runs } = await verify(bicompact(width, time, step), { cells: [8, 16, 32] });
    expect(runs.map(({ errors }, k) => errors.u.max / expected[k])).toEqual(expected.map(() => expect.closeTo(1, 3)));
  });
});

describe("a corrupted prediction fails", () => {
  const failures = async (source, corrupt) => {
    const { setup, predictions } = predict(readSetting(openInput(source, {}, new Set())));
    const { checks } = await measure(setup, { ...predictions, ...corrupt(predictions, setup) });
    return checks.filter(({ passed }) => !passed).map(({ name }) => name);
  };

  it.each([1, 3])("order %d for Lax–Wendroff", async (order) => {
    expect(await failures("lax-wendroff", ({ orders }) => ({ orders: [{ ...orders[0], order }] }))).toEqual(["order"]);
  });

  it.each([
    ["amplitude", ([amplitude, phase]) => [amplitude + 1e-5, phase]],
    ["phase", ([amplitude, phase]) => [amplitude, phase + 1e-5]],
  ])("the %s of a mode", async (part, change) => {
    const corrupt = ({ fourier }) => ({
      fourier: { ...fourier, modes: fourier.modes.map((mode) => ({ ...mode, parts: change(mode.parts) })) },
    });
    expect(await failures("upwind", corrupt)).toEqual(["π/4", "3π/4"].map((kh) => `${part} per step at kh = ${kh}`));
  });

  it.each([
    [1.1, "inside"],
    [0.7, "outside"],
  ])("the stability limit %d for upwinding", async (limit, side) => {
    const corrupt = ({ fourier }, setup) => {
      const holds = (values) => values.get("a") > 0 && (values.get("a") * values.get("dt")) / values.get("dx") <= limit;
      return {
        fourier: { ...fourier, growth: predictGrowth(setup, fourier.relation, { ...fourier.condition, holds }) },
      };
    };
    expect(await failures("upwind", corrupt)).toEqual([expect.stringContaining(`growth just ${side}`)]);
  });

  it.each(["upwind", "burgers-upwind", "lele4"])("the error terms of the modified equation of %s", async (name) => {
    const reversed = ({ coefficient, ...term }) => ({ ...term, coefficient: coefficient.mul(RationalFunction.of(-2)) });
    const corrupt = ({ modified }) => ({
      modified: modified.map((each) => ({ ...each, terms: [...each.terms, ...each.error.map(reversed)] })),
    });
    expect(await failures(name, corrupt)).toEqual([expect.stringContaining("modified equation")]);
  });
});
