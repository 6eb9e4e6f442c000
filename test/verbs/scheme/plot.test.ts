import { describe, expect, it } from "vitest";
import { plot } from "../../../src/verbs/verbs.js";

const draw = async (sources, options = {}) => (await plot([sources].flat(), options)).result;
const pointAt = ({ points }, x) => points.find(([each]) => Math.abs(each - x) < 1e-12)[1];

describe("plots of waves", () => {
  it("draws the phase speed beside the exact one, and states the value that it chose", async () => {
    const { figure, warnings } = await draw(["upwind", "leapfrog"]);
    expect(figure.title).toBe("Dispersion: ν = 0.8");
    expect(figure.curves.map(({ label }) => label)).toEqual(["Upwind", "Leapfrog", "exact"]);
    expect(pointAt(figure.curves[1], Math.PI / 2)).toBeCloseTo(Math.asin(0.8) / (0.4 * Math.PI), 10);
    expect(warnings).toEqual([expect.stringContaining("nu = 0.8")]);
  });

  it("draws a curve for each value, with parasitic roots as secondary curves", async () => {
    const { figure } = await draw("bic4-be", { kind: "dissipation", set: { nu: [0.5, 1] } });
    const [physical, parasitic] = figure.curves;
    expect([physical.label, parasitic.style]).toEqual(["ν = 0.5", "secondary"]);
    expect(pointAt(physical, Math.PI / 2)).toBeCloseTo(0.78419037, 7);
    expect(pointAt(parasitic, Math.PI / 2)).toBeCloseTo(0.25504, 5);
  });

  it("compares operators and semi-discrete schemes by their modified wavenumbers", async () => {
    const { figure, warnings } = await draw(["bic4", "lele4"]);
    const values = figure.curves.map((curve) => pointAt(curve, Math.PI / 2));
    expect(values).toEqual([Math.sqrt(21) - 3, 1.5, Math.PI / 2].map((value) => expect.closeTo(value, 10)));
    expect(warnings).toEqual([]);
  });

  it("starts with the dissipation where no wave moves", async () => {
    const { figure } = await draw("ftcs", { set: { r: 0.125 } });
    expect(figure.curves.map((curve) => pointAt(curve, Math.PI))).toEqual(
      [0.5, Math.exp(-(Math.PI ** 2) / 8)].map((value) => expect.closeTo(value, 10)),
    );
  });

  it("draws the anisotropy of Yee's scheme", async () => {
    const { figure } = await draw("yee-2d", { kind: "anisotropy", set: { nu: 0.5 } });
    const alongAxis = (2 * Math.asin(0.5 * Math.sin(Math.PI / 4))) / (Math.PI / 4);
    expect(figure.curves[1].points[0]).toEqual([expect.closeTo(alongAxis, 10), 0]);
  });

  it("refuses an amplitude per step for a scheme without steps", () =>
    expect(draw(["upwind", "central-advection"], { kind: "dissipation" })).rejects.toThrow(/no amplitude per step/));
});

it("labels a stencil with its coefficients", async () => {
  const { figure } = await draw("upwind", { kind: "stencil" });
  const labels = figure.panels[0].points.map(({ offsets, level, label }) => `${offsets} ${level}: ${label}`);
  expect(labels.sort()).toEqual(["-1 0: ν", "0 0: 1 − ν", "0 1: 1"]);
});

it("plots errors against cells, with the predicted slope", async () => {
  const { figure } = await draw("central-difference", { kind: "convergence", cells: [16, 32] });
  const [errors, slope] = figure.curves;
  const expected = [16, 32].map((cells) => (1 - Math.sin((2 * Math.PI) / cells) / ((2 * Math.PI) / cells)) / 4);
  expect(errors.points.map(([, error]) => error)).toEqual(expected.map((error) => expect.closeTo(error, 12)));
  expect(slope.label).toBe("order 2");
});
