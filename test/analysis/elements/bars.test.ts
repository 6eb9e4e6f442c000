/** Felippa, Mass-stiffness templates for cubic structural elements. Corrected values are those of docs/errata.md. */

import { describe, expect, it } from "vitest";
import { analyze, design } from "../../../src/index.js";
import {
  coefficient,
  cubicBar,
  dispersionOf,
  elementOf,
  exact,
  expectEqual,
  expectTerms,
} from "../../support/elements.js";

describe("the matrices of the four-node bar", () => {
  const entries = (matrix) => [matrix[0][0], matrix[0][1], matrix[0][2], matrix[0][3], matrix[2][2], matrix[2][3]];
  const expectEntries = (matrix, scale, wanted) => {
    for (const [k, entry] of entries(matrix).entries()) expectEqual(entry, `(${wanted[k]})/(${scale})`, { dx: "1" });
  };

  it.each([
    [
      4,
      210,
      [
        "2*g^2*(9-28*g^2+35*g^4)",
        "g^2*(3-14*g^2+35*g^4)",
        "g*(3+7*g-7*g^2-35*g^3)",
        "g*(-3+7*g+7*g^2-35*g^3)",
        "4+28*g^2",
        "-4+28*g^2",
      ],
    ],
    [
      3,
      150,
      [
        "2*g^2*(6-20*g^2+25*g^4)",
        "g^2*(3-10*g^2+25*g^4)",
        "g*(3+5*g-5*g^2-25*g^3)",
        "g*(-3+5*g+5*g^2-25*g^3)",
        "2+20*g^2",
        "-2+20*g^2",
      ],
    ],
    [
      2,
      54,
      [
        "2*g^2*(1-3*g^2)^2",
        "g^2*(1-3*g^2)^2",
        "g*(1+3*g-3*g^2-9*g^3)",
        "g*(-1+3*g+3*g^2-9*g^3)",
        "2+6*g^2",
        "-2+6*g^2",
      ],
    ],
  ])("have the mass of Table 1 with %i points", (massPoints, scale, wanted) => {
    expectEntries(elementOf(cubicBar({ massPoints })).mass, `${scale}*g^2*(g^2-1)^2`, wanted);
    expectEntries(elementOf(cubicBar({ massPoints, mass: "lumped" })).mass, "6*(1-g^2)", ["1-3*g^2", 0, 0, 0, 2, 0]);
  });

  it("have the stiffness of Table 2", () => {
    const full = ["47-30*g^2+15*g^4", "-7+30*g^2-15*g^4", "-20-12/g", "-20+12/g", "20+12/g^2", "20-12/g^2"];
    expectEntries(elementOf(cubicBar()).stiffness, "15*(g^2-1)^2", full);
    const reduced = ["7-6*g^2+3*g^4", "1+6*g^2-3*g^4", -4, -4, 4, 4];
    expectEntries(elementOf(cubicBar({ stiffnessPoints: 2 })).stiffness, "3*(g^2-1)^2", reduced);
  });

  it("have the instances (18), (21) and (39)", () => {
    expectEntries(elementOf(cubicBar({ side: "1/3" })).mass, 1680, [128, 19, 99, -36, 648, -81]);
    const lobatto = [52, -2, "-5*(5+3*sqrt(5))", "5*(-5+3*sqrt(5))", 100, -50];
    expectEntries(elementOf(cubicBar({ side: "1/sqrt(5)" })).stiffness, 12, lobatto);
    const { mass } = elementOf(cubicBar({ side: "2/sqrt(35)", massPoints: 2, mass: "blend(14/23)" }));
    const [ends, across, , , sides, between] = entries(mass);
    for (const [k, entry] of [ends, across, sides, between].entries())
      expectEqual(entry, `${[22080, 1058, 118335, -28175][k]}*dx/265236`);
  });
});

describe("the dispersion of the four-node bar", () => {
  it("does not depend on the side nodes if the mass is consistent", () => {
    const { polynomial, cutoffs } = expectTerms({}, { 4: 0, 6: 0, 8: "2/5", 10: "-44/35" });
    const ratio = exact(polynomial).div(exact("-5*W^3+510*W^2-12600*W + (1-cos(kh))*(W^3+30*W^2+1080*W+25200)"));
    expect(ratio.variables).toEqual([]);
    expect(cutoffs).toEqual([42, 60]);
  });

  it.each([
    [{ massPoints: 3 }, { 8: "4/5", 10: "-14/5" }, [60, 60]],
    [{ massPoints: 2 }, { 6: "-7/9", 8: "-220/243" }, [21.6]],
    [{ stiffnessPoints: 2 }, { 4: "7/5", 6: "-1/20", 8: "-3869/300" }, [60]],
    [{ side: "1/sqrt(5)", mass: "lumped" }, { 6: 0, 8: "-2/15", 10: 0 }, [30, 60]],
  ])("has the series and cut-offs for %j", (options, terms, cutoffs) => {
    expect(expectTerms(options, terms).cutoffs).toEqual(cutoffs);
  });

  it("has a branch without stiffness if two points integrate it", async () => {
    const { spuriousModes, dispersion } = await analyze(cubicBar({ side: "1/3", stiffnessPoints: 2 }));
    expect(spuriousModes).toMatchObject([{ kh: [null], nullity: 1 }]);
    expect(dispersion.flat).toBe("W");
  });
});

describe("other bars", () => {
  it("reject a blend whose mass is not positive definite", async () => {
    // A₆ = G·μ·(1 − 2·G·μ)/2 with G = 1 − 5·g² vanishes at μ = 0 and at μ = −10/49 for g = √0.69 …
    const source = (side) => `${cubicBar({ side, mass: "blend(mu)" })}find: mu\nrequire: order = 6`;
    expect((await design(source("sqrt(0.69)"))).solutions.map(({ mu }) => mu).sort()).toEqual([-10 / 49, 0]);
    // … and at μ = −2 for g = 1/2, where the quadratic bubble would have a negative mass.
    expect((await design(source("1/2"))).solutions).toEqual([{ mu: 0 }]);
  });

  it("get the blend of least dispersion error in a band", async () => {
    const source =
      "element: lagrange(-1, 1)\nenergy: u_x^2/2\nkinetic: u_t^2/2\nmass: blend(mu)\nfind: mu\nminimize: dispersion error(0, 1/10)";
    expect((await design(source)).solutions[0].mu).toBeCloseTo(1 / 2, 2);
  });

  it("may be given as matrices", async () => {
    const source = "element: lagrange(-1, 1)\nenergy: E/dx [[1, -1], [-1, 1]]\nmass: rho dx/12 [[5, 1], [1, 5]]";
    const { dispersion, order, spuriousModes } = await analyze(source);
    expectEqual(coefficient(dispersion.series, "kh", 6), "-E/rho/240");
    expect([order.overall, spuriousModes]).toEqual([4, []]);
  });

  it("start from their cut-off on an elastic foundation", () => {
    const { series, order } = dispersionOf("element: lagrange(-1, 1)\nenergy: u_x^2/2 + p u^2/2\nkinetic: u_t^2/2", 4);
    expectEqual(series, "p*dx^2 + kh^2 + kh^4/12");
    expect(order).toEqual({ space: 2, overall: 4 });
  });
});
