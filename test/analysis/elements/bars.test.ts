/** Felippa, Mass-stiffness templates for cubic structural elements. Corrected values are those of docs/errata.md. */
import { describe, expect, it } from "vitest";
import { summarizeDispersion } from "../../../src/analysis/elements/dispersion-summary.js";
import { Lattice } from "../../../src/analysis/elements/lattice.js";
import { analyze, derive, design } from "../../../src/index.js";
import { coefficient, cubicBar, elementOf, exact, expectEqual, expectRelative } from "../../support/elements.js";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

function dispersionOf(source, derivatives) {
  const element = elementOf(source);
  return summarizeDispersion(new Lattice(element), element, derivatives);
}

/** W = kh² + Σ Aₙ·khⁿ/n!. */
function expectTerms(options, terms) {
  const dispersion = dispersionOf(cubicBar(options), Math.max(...Object.keys(terms).map(Number)));
  for (const [power, value] of Object.entries(terms))
    expectEqual(coefficient(dispersion.series, "kh", Number(power)), `(${value})/${factorial(Number(power))}`);
  return dispersion;
}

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

  it.each([
    [4, 3, "W*(W-60)*(W^2-180*W+1680)/23625"],
    [3, 3, "-8*W*(W-10)*(W-60)/1125"],
    [2, 3, "32*W*(7*W-54)/405"],
    [4, 2, "W^2*(W-40)*(W-60)/23625"],
    [3, 2, "-4*W^2*(W-60)/3375"],
    [2, 2, "16*W^2/81"],
  ])(
    "give one element the corrected frequency equation of Table 3 for rules %i and %i",
    async (massPoints, stiffnessPoints, wanted) => {
      const { freeElement, nullVectors } = await derive(cubicBar({ massPoints, stiffnessPoints }), { set: { dx: 1 } });
      expectEqual(freeElement, `${wanted}/(g^2*(1-g^2)^4)`);
      expect(nullVectors.length).toBe(4 - stiffnessPoints);
    },
  );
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

  it.each([
    [{ mass: "lumped" }, { 4: 0, 6: "-(5*g^2-1)*(10*g^2-1)/2" }],
    [{ side: "1/3", mass: "lumped" }, { 6: "2/81" }],
    [{ side: "1/3", mass: "hrz" }, { 4: "-242/9409" }],
    [
      { side: "1/sqrt(10)", mass: "lumped" },
      { 6: 0, 8: "-109/240", 10: "-3171/1280" },
    ],
    [{ stiffnessPoints: 2, mass: "lumped" }, { 4: "4*g^2/(1-g^2)" }],
  ])("has the series for %j", (options, terms) => {
    expectTerms(options, terms);
  });

  it.each([
    [4, "1/sqrt(5)", "3/4"],
    [3, "1/sqrt(5)", "6/7"],
    [2, "2/sqrt(35)", "14/23"],
  ])("is of order 8 for just one admissible blend with %i points", async (massPoints, side, mu) => {
    const source = `${cubicBar({ massPoints, mass: "blend(mu)" })}assume: g > 0, 0 <= mu <= 1\nfind: g, mu\nrequire: order = 8`;
    const { details } = await design(source);
    expect(details.length).toBe(1);
    expectEqual(details[0].exact.g, side);
    expectEqual(details[0].exact.mu, mu);
    const { exactCutoffs } = expectTerms(
      { massPoints, side, mass: `blend(${mu})` },
      { 6: 0, 8: 0, 10: "-8/35", 12: "-72/245" },
    );
    expect(exactCutoffs).toEqual(["420/13", "60"]);
  });

  it("has the three branches of the optimal blend", async () => {
    const branches = async (wavenumber) => (await analyze("cubic-bar", { wavenumber })).wave.branches;
    expectRelative(await branches(1), [0.99999996814, 5.19169674, 8.20434868], 2e-9);
    expectRelative(await branches("pi"), [3.12053634, 3.16227766, 9.28774746], 2e-9);
  });

  it("has a branch without stiffness if two points integrate it", async () => {
    const { spuriousModes, dispersion } = await analyze(cubicBar({ side: "1/3", stiffnessPoints: 2 }));
    expect(spuriousModes).toMatchObject([{ kh: [null], nullity: 1 }]);
    expect(dispersion.flat).toBe("W");
  });
});

describe("other bars", () => {
  it.each([
    ["-1, 1", 4, 1 / 2],
    ["-1, 0, 1", 6, 2 / 3],
    ["-1, -sqrt(3/7), 0, sqrt(3/7), 1", 10, 4 / 5],
  ])("gain two orders on the Lobatto nodes %s at the blend (n − 1)/n", async (nodes, order, mu) => {
    const source = `element: lagrange(${nodes})\nenergy: u_x^2/2\nkinetic: u_t^2/2\nmass: blend(mu)\nfind: mu\nrequire: order = ${order}`;
    expect((await design(source)).solutions).toEqual([{ mu }]);
  });

  it("reject a blend whose mass is not positive definite", async () => {
    // A₆ = G·μ·(1 − 2·G·μ)/2 with G = 1 − 5·g² vanishes at μ = 0 and at μ = −10/49 for g = √0.69 …
    const source = (side) => `${cubicBar({ side, mass: "blend(mu)" })}find: mu\nrequire: order = 6`;
    expect((await design(source("sqrt(0.69)"))).solutions.map(({ mu }) => mu).sort()).toEqual([-10 / 49, 0]);
    // … and at μ = −2 for g = 1/2, where the quadratic bubble would have a negative mass.
    expect((await design(source("1/2"))).solutions).toEqual([{ mu: 0 }]);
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
