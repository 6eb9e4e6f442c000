/** Assembled solves against the tables of Felippa and of Flaggs, as recomputed in docs/errata.md. */
import { expect, it } from "vitest";
import { run } from "../../../src/index.js";
import { BENDING, expectRelative, PLATE_MODULI, plate, S1, SHEAR } from "../../support/elements.js";

it.each([
  [2, [0.23847, 0.17802, 0.05463, 0.23242, 0.21614]],
  [4, [0.25632, 0.19253, 0.05922, 0.25046, 0.23404]],
  [8, [0.26079, 0.19617, 0.06037, 0.25497, 0.23852]],
  [16, [0.26191, 0.19709, 0.06065, 0.25609, 0.23964]],
])("of a plate with two free edges are the corrected Table 4.1 on %i cells a side", async (cells, wanted) => {
  const blended = [BENDING, `(1 - eps) ${S1[1]}`, `eps ${SHEAR}`];
  const hourglass = [...S1, "eps S/6 dx dy/2 w_xy^2"];
  const variants = [
    [S1, 0],
    [blended, 1],
    [blended, 10],
    [hourglass, 1],
    [hourglass, 10],
  ];
  for (const [k, [terms, r]] of variants.entries()) {
    const more = `load: 1e-5 w
let: ${PLATE_MODULI}, h = 0.1, eps = ${r} h^2/dx^2
domain: x in [0, 100], y in [0, 100]
boundary:
  x = 0: w = 0, b = 0
  x = 100: a = 0
  y = 0: b = 0`;
    const { values } = await run(plate(terms, more), { cells, at: { x: 100, y: 100 } });
    expect(Math.abs(values.w - wanted[k])).toBeLessThan(1e-5);
  }
});

it.each([
  ["", "", 246.958963],
  [" with gauss(1)", "", 237.780098],
  ["", " with gauss(1)", 261.082783],
  [" with gauss(1)", " with gauss(1)", 251.37897],
])("of a quarter plate of 2 × 2 cells are those of the symbol", async (bending, prestress, load) => {
  const more = `prestress: h/2 w_x^2${prestress}
let: ${PLATE_MODULI}, h = 1, dx = 100, dy = dx
domain: x in [0, 200], y in [0, 200]
boundary:
  x = 0: w = 0, b = 0
  y = 0: w = 0, a = 0
  x = 200: a = 0
  y = 200: b = 0`;
  expectRelative((await run(plate([BENDING + bending, S1[1]], more))).bucklingFactors[0], load, 1e-8);
});
