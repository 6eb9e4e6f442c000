/** The results of Vorozhtsov, Scobelev and Ganzha, as corrected. */
import { describe, expect, it } from "vitest";
import { AlgebraicPoint } from "../../../src/algebra/cad/point.js";
import { format } from "../../../src/algebra/format.js";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { decideStability } from "../../../src/analysis/stability/decide.js";
import { numericMinor } from "../../../src/analysis/stability/numeric-minor.js";
import { stabilityProblem } from "../../../src/analysis/stability/problem.js";
import { stableRegion } from "../../../src/analysis/stability/region.js";
import { schurCohnMinors, tangentVariable } from "../../../src/analysis/stability/schur-cohn.js";
import { analyzeStability } from "../../../src/analysis/stability/stability.js";
import { bisect } from "../../../src/analysis/stability/survey.js";
import { seriesRoot } from "../../../src/analysis/stability/tracer.js";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { poly } from "../../support/algebra.js";
import { expectSameFormula, schemeOf } from "../../support/schemes.js";

const stability = (source: string, set = {}) => analyzeStability(schemeOf(source, set));

function minorOf(source: string) {
  const { polynomial, axes } = stabilityProblem(schemeOf(source)).cases[0].symbol;
  return schurCohnMinors(polynomial, axes, AlgebraicPoint.empty)[0];
}

function radii(source: string, degrees: number[]): number[] {
  const { sampler } = decideStability(schemeOf(source));
  return degrees.map((angle) => {
    const at = (radius: number) =>
      new Map([
        ["p", radius * Math.cos((angle * Math.PI) / 180)],
        ["q", radius * Math.sin((angle * Math.PI) / 180)],
      ]);
    const { inside } = bisect((values) => sampler.isStable(values), { inside: at(0), outside: at(1.5) }, 20);
    return Math.hypot(...inside.values());
  });
}

const closeTo = (values: number[], digits: number) => values.map((value) => expect.closeTo(value, digits));

describe("the MUSCL family", () => {
  it("has the resultant R = |a₁|² − |a₀|²", () => {
    const { polynomial, degrees } = minorOf(catalogFile("muscl").text.replace(", alpha = 1/2", ""));
    const t = tangentVariable("x");
    const minor = RationalFunction.from(polynomial.at(t, poly("t")), poly("1 + t^2").pow(degrees[0]));
    // The polynomial has whole coefficients, so it is 4 times the scheme's.
    const resultant =
      "nu*a*(nu*(beta^2 - 1)*a^2/2 + (beta - 1 + nu*(1 - 2*beta + 2*alpha*beta))*a + 2*nu*(1 - 2*alpha))";
    expectSameFormula(format(minor), `-16*${resultant}`, { a: "2*t^2/(1 + t^2)" });
  });

  it("is stable on a bounded set and one line", () => {
    expect(stability("muscl")).toMatchObject({
      condition: "nu <= 1 and beta <= 1 and beta*nu >= -1",
      alsoStable: "beta = 1",
    });
    for (const beta of ["-1", "0", "1/3", "1/2"])
      expect(stability("muscl", { beta }).intervals).toMatchObject([{ max: 1 }]);
    expect(stability("muscl", { nu: "1/2" }).intervals).toMatchObject([{ min: -2, max: 1 }]);
    expect(stability("muscl", { nu: 1 }).intervals).toMatchObject([{ min: -1, max: 1 }]);
    expect(stability("muscl", { nu: 2, beta: "1/2" }).growth).toBeCloseTo(1.012254, 6);
    expect(stability("muscl", { alpha: 0 })).toMatchObject({ verdict: "unstable", basis: "proved" });
  });
});

describe("MacCormack in two dimensions", () => {
  it("has the radii and the growth of one step", () => {
    expect(radii("maccormack-2d-ff", [0, 5, 15, 30, 45, 210, 135, 315])).toEqual(
      closeTo([1, 0.92306, 0.8165, 0.73205, Math.SQRT1_2, 0.73205, 0, 0], 4),
    );
    const growth = [
      [0.3, -0.3],
      [0.6, 0.5],
    ].map(([p, q]) => stability("maccormack-2d-ff", { p, q }).growth);
    expect(growth).toEqual(closeTo([1.016071, 1.42], 6));
  });

  it("predicts the next point of the edge from the series", () => {
    const minor = numericMinor(minorOf("maccormack-2d-ff"), ["x", "y"]);
    const resultant = (u: number) =>
      minor(
        new Map([
          ["p", 0.5 + u],
          ["q", 0.53],
        ]),
      ).absolute.at([Math.PI, Math.PI]);
    expect(seriesRoot(resultant, 1e-4)).toBeCloseTo(-0.029773, 6);
  });

  it("gives the astroid for two cycles", () => {
    expect(radii("maccormack-two-cycle", [0, 5, 15, 30, 45, 135])).toEqual(
      closeTo([1, 0.76643, 0.61466, 0.52402, 0.5, 0.5], 4),
    );
    const growth = [0.36, 0.4525].map((p) => stability("maccormack-two-cycle", { p, q: p }).growth ?? 0);
    expect(growth).toEqual(closeTo([1.0000071, 1.0289771], 6.5));
  });
});

it("traces a region with its corners and critical wavenumbers", () => {
  const { rings, corners, cusps } = stableRegion(schemeOf("ftcs-advection-diffusion"));
  expect([rings.length, cusps]).toEqual([1, []]);
  expect(corners.toSorted((a, b) => a[0] - b[0])).toEqual([closeTo([-1, 0.5], 3), closeTo([1, 0.5], 3)]);
  for (const {
    at: [nu, r],
    wavenumber,
  } of rings[0]) {
    expect(Math.min(Math.abs(r - 0.5), Math.abs(r - nu ** 2 / 2))).toBeLessThan(1e-4);
    if (Math.abs(nu) > 0.1 && Math.abs(nu) < 0.9) expect(wavenumber).toEqual([r > 0.49 ? Math.PI : 0]);
  }
});
