import { describe, expect, it } from "vitest";
import { range } from "../../../src/algebra/combinatorics.js";
import { approximateRelation } from "../../../src/analysis/conservation/approximate.js";
import { ratioCurveOf, summarizeRatio } from "../../../src/analysis/conservation/ratio.js";
import { analyze } from "../../../src/index.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { openInput } from "../../../src/verbs/open.js";

import { evaluateFormula } from "../../support/formulas.js";

const read = (source: string, set = {}) => readScheme(openInput(source, { set }, new Set()));
const ratioOf = (source: string, set = {}) => summarizeRatio(ratioCurveOf(read(source, set)));
const DERIVATIVE = `(45 (u[j+1] - u[j-1]) - 9 (u[j+2] - u[j-2]) + u[j+3] - u[j-3])/(60 dx)
  + s (20 u[j] - 15 (u[j+1] + u[j-1]) + 6 (u[j+2] + u[j-2]) - u[j+3] - u[j-3])/(2 dx)`;
const FAMILY = `pde: D = u_x\nscheme: D[j] = ${DERIVATIVE}`;

describe("a linear stencil", () => {
  it.each([
    ["1/30", 2.99813, 5, -1 / 60],
    ["1/100", 9.97196, 5, -1 / 200],
    ["0", 3201, 6, 1 / 140],
  ])("with s = %s has the ratio %s", async (s, expected, order, error) => {
    const result = await analyze(FAMILY, { set: { s } });
    expect(result.dispersionDissipation.maxRatio).toBeCloseTo(expected, 5);
    expect(result.dispersionDissipation.wavenumber).toBe(Math.PI);
    expect(result.order.overall).toBe(order);
    const jets = Object.fromEntries(
      result.modifiedEquation.D.match(/u_x+/g).map((name) => [name, Number(name.length === order + 3)]),
    );
    expect(evaluateFormula(result.modifiedEquation.D, { ...jets, dx: 1 }).re).toBeCloseTo(error, 14);
  });

  it("of sixth order is underdamped from kh = 0.7703", () => {
    expect(ratioOf(FAMILY, { s: 0 }).underdamped).toEqual([{ min: expect.closeTo(0.7703, 3), max: Math.PI }]);
  });

  it("is mirrored for a negative speed, and unstable against the wind", () => {
    const advection = (sign: string) =>
      `pde: u_t + a u_x = 0\nassume: a ${sign} 0\nscheme: u_t[j] = -a (${DERIVATIVE})`;
    expect(ratioOf(advection("<"), { s: "-1/30" })).toMatchObject({
      maxRatio: expect.closeTo(2.99813, 5),
      mirrored: true,
    });
    expect(ratioOf(advection(">"), { s: "-1/30" }).maxRatio).toBeNull();
  });
});

describe("the approximate dispersion relation", () => {
  it.each([
    ["weno5-advection", 1.204549, -0.147702],
    ["weno-cu6-advection", 1.282053, -0.000883],
  ])("of %s on 100 points", (name, re, im) => {
    const scheme = read(name);
    const { wavenumber } = approximateRelation(scheme, scheme, 100).waves[20];
    expect(Math.hypot(wavenumber.re - re, wavenumber.im - im)).toBeLessThan(2e-6);
  });

  it.each([
    ["weno5-advection", {}, 3.63],
    ["weno-cu6-advection", {}, 98.5],
    ["weno-cu6-advection", { d0: 0.065, d1: 0.495, d2: 0.405, d3: 0.035 }, 9.63],
    ["weno-cu6-advection", { d0: 0.09045, d1: 0.4441, d2: 0.39227, d3: 0.07318 }, 13.13],
  ])("gives %s %o the ratio %s", (name, set, expected) => {
    expect(Math.abs(ratioOf(name, set).maxRatio / expected - 1)).toBeLessThan(0.02);
  });

  it("of weno-cu6-advection peaks at kh = 1.302", () => {
    expect(ratioOf("weno-cu6-advection").wavenumber).toBeCloseTo(1.302, 3);
  });

  it("of a linear step is its amplification factor", () => {
    const scheme = read("upwind", { nu: 0.25 });
    const { kh, wavenumber } = approximateRelation(scheme, scheme, 31).waves[6];
    const [re, im] = [0.75 + 0.25 * Math.cos(kh), -0.25 * Math.sin(kh)];
    expect(wavenumber.re).toBeCloseTo(-Math.atan2(im, re) / 0.25, 10);
    expect(wavenumber.im).toBeCloseTo(Math.log(Math.hypot(re, im)) / 0.25, 10);
  });
});

it.each([
  ["0", "1/30", 3.114e-2],
  ["1/30", "1/30", 1.65e-5],
  ["1/100", "1/30", 6.81e-4],
  ["0.011061", "0.054545", 8.6e-6],
])("with s = %s and g = %s, a sine segment leaves ripples of %s after one lap", (s, g, expected) => {
  const optimised = `${FAMILY}\n  + (g - 1/30) (5 (u[j+1] - u[j-1]) - 4 (u[j+2] - u[j-2]) + u[j+3] - u[j-3])/(2 dx)`;
  const { at } = ratioCurveOf(read(optimised, { s, g }));
  const points = 200;
  const modes = range(points / 2).map((n) => at((2 * Math.PI * (n + 1)) / points));
  // The response to one unit value, exact in time; the mean of the segment is zero.
  const response = range(points).map((j) =>
    modes.reduce((total, { kh, wavenumber: { re, im } }, n) => {
      const copies = n === modes.length - 1 ? 1 : 2;
      return total + (copies * Math.exp(im * points) * Math.cos(kh * j - re * points)) / points;
    }, 0),
  );
  const valueAt = (j: number) =>
    range(21).reduce((total, k) => total + Math.sin((Math.PI * k) / 10) * response[(j - 90 - k + points) % points], 0);
  const far = range(points).filter((j) => Math.abs(j - 100) > 40);
  expect(Math.abs(Math.max(...far.map((j) => Math.abs(valueAt(j)))) / expected - 1)).toBeLessThan(0.05);
});
