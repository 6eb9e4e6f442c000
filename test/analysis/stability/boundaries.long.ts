import { expect, it } from "vitest";
import { stableRegion } from "../../../src/analysis/stability/region.js";
import { analyzeStability } from "../../../src/analysis/stability/stability.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { run } from "../../../src/index.js";
import { withoutExplicitStages } from "../../../src/model/scheme/blocks.js";
import { stencilOf } from "../../../src/model/scheme/stencil.js";
import { distanceFromAstroid } from "../../support/astroid.js";
import { schemeOf } from "../../support/schemes.js";

const stability = (source: string, set = {}) => analyzeStability(schemeOf(source, set));

it("traces the astroid with its four cusps", () => {
  const { rings, corners, cusps } = stableRegion(schemeOf("maccormack-two-cycle"));
  expect([rings.length, corners.length, cusps.length]).toEqual([1, 0, 4]);
  for (const cusp of cusps) expect(Math.hypot(...cusp)).toBeCloseTo(1, 2);
  expect(Math.max(...rings[0].map(({ at }) => distanceFromAstroid(at)))).toBeLessThan(1e-4);
});

it.each([
  ["maccormack-2d-ff", 7],
  ["maccormack-2d-fb", 7],
  ["maccormack-two-cycle", 21],
])("finds the stencil of %s to have %d points", (name, size) => {
  const scheme = schemeOf(name);
  const [row] = stencilOf(scheme, withoutExplicitStages(scheme, scheme.axes)).rows;
  expect(row.filter(({ value }) => value.level?.isZero())).toHaveLength(size);
});

it.each([
  [0.35, 0.35, 0.183765],
  [0.45, 0.45, 832.417],
  [0.9, 0, 0.00130021],
])("runs 500 double steps at (%d, %d) with the gain of the norm %d", async (p, q, gain) => {
  const problem = `domain: x in [0, 32], y in [0, 32]\ninitial: u = cos(pi (x + y)/4)\nstep: dt = 1\nuntil: 1000`;
  const source = `${catalogFile("maccormack-two-cycle").text}\n${problem}`;
  const { samples } = await run(source, { cells: 32, set: { a: p, b: q } });
  const squares = samples.fields.u.reduce((total, value) => total + value ** 2, 0);
  expect(Math.abs(Math.sqrt(squares / 512) / gain - 1)).toBeLessThan(1e-5);
});

it("keeps apart two pieces that touch at the origin", () => {
  const { rings, corners } = stableRegion(schemeOf("maccormack-2d-ff"));
  expect([rings.length, corners.length]).toEqual([2, 5]);
});

it("encloses a section of the astroid, and proves a point in it", () => {
  expect(stability("maccormack-two-cycle", { q: "1/8" })).toMatchObject({
    basis: "enclosed",
    intervals: [{ upper: { exact: "3*sqrt(3)/8", wavenumber: [0, 0] } }],
  });
  expect(stability("maccormack-two-cycle", { p: 0.35, q: 0.35 })).toMatchObject({
    verdict: "stable",
    basis: "proved",
    growth: 1,
  });
});

it("fits a plane to a region that is too large to decompose", () => {
  const source = `pde: u_t + a u_x + b u_y = 0\nlet: p = a dt/dx, q = b dt/dy\nassume: a > 0, b > 0\ntime: ssprk3
scheme: u_t[i,j] = -a (2 u[i+1,j] + 3 u[i,j] - 6 u[i-1,j] + u[i-2,j])/(6 dx) - b (2 u[i,j+1] + 3 u[i,j] - 6 u[i,j-1] + u[i,j-2])/(6 dy)`;
  expect(stability(source)).toMatchObject({ basis: "sampled", condition: "p + q < 1.6259" });
});
