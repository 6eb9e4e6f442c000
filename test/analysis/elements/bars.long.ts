/** Felippa, Mass-stiffness templates for cubic structural elements. Corrected values are those of docs/errata.md. */

import { expect, it } from "vitest";
import { analyze, derive, design } from "../../../src/index.js";
import { cubicBar, expectEqual, expectRelative, expectTerms } from "../../support/elements.js";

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
    const { freeElementPolynomial, nullVectors } = await derive(cubicBar({ massPoints, stiffnessPoints }), {
      set: { dx: 1 },
    });
    expectEqual(freeElementPolynomial, `${wanted}/(g^2*(1-g^2)^4)`);
    expect(nullVectors.length).toBe(4 - stiffnessPoints);
  },
);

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

it.each([
  ["-1, 1", 4, 1 / 2],
  ["-1, 0, 1", 6, 2 / 3],
  ["-1, -sqrt(3/7), 0, sqrt(3/7), 1", 10, 4 / 5],
])("gain two orders on the Lobatto nodes %s at the blend (n − 1)/n", async (nodes, order, mu) => {
  const source = `element: lagrange(${nodes})\nenergy: u_x^2/2\nkinetic: u_t^2/2\nmass: blend(mu)\nfind: mu\nrequire: order = ${order}`;
  expect((await design(source)).solutions).toEqual([{ mu }]);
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

it("has the three branches of the optimal blend", async () => {
  const branches = async (wavenumber) => (await analyze("cubic-bar", { wavenumber })).wave.branches;
  expectRelative(await branches(1), [0.99999996814, 5.19169674, 8.20434868], 2e-9);
  expectRelative(await branches("pi"), [3.12053634, 3.16227766, 9.28774746], 2e-9);
});
