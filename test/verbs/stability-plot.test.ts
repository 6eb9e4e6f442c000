import { expect, it } from "vitest";
import { InputError } from "../../src/language/errors.js";
import type { Chart } from "../../src/report/figure.js";
import { openInput } from "../../src/verbs/open.js";
import { stabilityFigure } from "../../src/verbs/scheme/stability-plot.js";

const subject = (name: string, set = {}) => ({ input: openInput(name, { set }, new Set()), label: name });

it("draws the growth max(1, |1 − 2ν|) of upwinding over its stable interval", () => {
  const { curves, regions } = stabilityFigure([subject("upwind")]) as Chart;
  for (const [nu, growth] of curves[0].points) expect(growth).toBeCloseTo(Math.max(1, Math.abs(1 - 2 * nu)), 10);
  expect(regions?.[0].rings[0].map(([nu]) => nu)).toEqual([0, 1, 1, 0]);
});

it("draws the roots of upwinding on the circle of radius ν about 1 − ν", () => {
  const { curves } = stabilityFigure([subject("upwind", { nu: 0.3 })]) as Chart;
  for (const [x, y] of curves[0].points) expect(Math.hypot(x - 0.7, y)).toBeCloseTo(0.3, 12);
});

it("refuses schemes with different parameters", () => {
  expect(() => stabilityFigure([subject("upwind"), subject("upwind-2d")])).toThrow(InputError);
});
