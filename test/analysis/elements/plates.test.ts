/** Plates, shells and mixed elements of Park, Felippa, Flaggs et al. Corrected values are those of docs/errata.md. */

import { describe, expect, it } from "vitest";
import { stiffestLimit } from "../../../src/analysis/elements/locking.js";
import { nullModeCounts } from "../../../src/analysis/elements/single-element.js";
import { spuriousModes } from "../../../src/analysis/elements/spurious.js";
import { DIRECTIONAL, elementOf, hourglass, ONE_POINT, PLATE_MODULI, plate, S1, U1 } from "../../support/elements.js";

describe("the verdicts on the four-node plate", () => {
  const thin = (terms, more = "") => elementOf(plate(terms, `thickness: h\nlet: ${PLATE_MODULI}\n${more}`));

  it.each([
    ["skew directional shear", DIRECTIONAL, "cell: parallelogram(pi/6)", true],
    ["control of w that scales with shear", [...S1, hourglass("S/100", "w")], "", true],
    ["control of w that scales with bending", [...S1, hourglass("S h^2/dx^2", "w")], "", false],
    ["control of the rotations", [...U1, hourglass("D", "a"), hourglass("D", "b")], "", false],
  ])("on locking follow from %s", (_, terms, cell, locks) => {
    expect(stiffestLimit(thin(terms, cell)).power > 0).toBe(locks);
  });

  it("on spurious modes find the hourglass of w, and that control removes it", () => {
    const [{ phases, nullity, shapes }, ...others] = spuriousModes(thin(S1));
    expect([phases, nullity, shapes.map(String), others]).toEqual([[Math.PI, Math.PI], 1, ["1,0,0"], []]);
    const controlled = thin([...S1, hourglass("D/dx^2", "w")]);
    expect([spuriousModes(controlled), nullModeCounts(controlled).count]).toEqual([[], 4]);
  });
});

it("finds the checkerboard pressure of the bilinear–constant element, and volumetric locking without it", () => {
  const viscous = "mu (u_x^2 + v_y^2 + (u_y + v_x)^2/2)";
  const stokes = elementOf(`element: lagrange(-1, 1), internal(1) for p\nenergy: ${viscous} - p (u_x + v_y)`);
  expect(spuriousModes(stokes).map(({ phases, shapes }) => [phases, `${shapes}`])).toEqual([
    [[Math.PI, Math.PI], "0,0,1"],
  ]);
  const solid = (rule) => elementOf(`element: lagrange(-1, 1)\nenergy:\n  ${viscous}\n  lambda/2 (u_x + v_y)^2${rule}`);
  expect([stiffestLimit(solid("")).power, stiffestLimit(solid(ONE_POINT)).power]).toEqual([1, 0]);
});
