import fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Chart, Point } from "../../../src/report/figure.js";
import { type Box, clipLine, clipRing } from "../../../src/report/plot/clip.js";
import { svgToPng } from "../../../src/report/plot/png.node.js";
import { extentOf, ticksOf } from "../../../src/report/plot/scale.js";
import { figureToSvg } from "../../../src/report/plot/svg.js";
import { dispersion, FIGURES, point, stencil } from "../figures.js";

test.each(Object.entries(FIGURES))("the picture of %s", async (name, figure) => {
  await expect(await figureToSvg(figure)).toMatchFileSnapshot(`snapshots/${name}.svg`);
});

test("the page theme brings neither ink nor background", async () => {
  const svg = await figureToSvg(dispersion, { theme: "page" });
  expect(svg).toContain('fill="currentColor"');
  expect(svg).not.toMatch(/ color=|#fff|white| id=|<style/);
});

test("any numbers give a picture with finite coordinates", async () => {
  const scale = fc.constantFrom("linear", "log", "pi");
  const axis = fc.record({
    label: fc.constant("x"),
    scale,
    range: fc.option(fc.tuple(fc.double(), fc.double()), { nil: undefined }),
  });
  const points = fc.array(fc.tuple(fc.double(), fc.double()), { maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(axis, axis, points, fc.boolean(), async (x, y, points, equalAxes) => {
      const curves = [{ label: "a", points, style: "line-markers" as const }];
      const chart: Chart = {
        type: "chart",
        title: "",
        x,
        y,
        equalAxes,
        curves,
        regions: [{ label: "b", rings: [points] }],
      };
      expect(await figureToSvg(chart)).not.toMatch(/NaN|Infinity|undefined/);
    }),
  );
});

test("a very wide stencil drops its coefficients and keeps its points", async () => {
  const points = Array.from({ length: 161 }, (_, k) => point("u", [k - 80], null, "coefficient"));
  const svg = await figureToSvg(stencil("", ["j"], { "": points }));
  expect(svg).not.toContain("coefficient");
  expect(svg.match(/<path [^>]*transform/g)).toHaveLength(161);
});

test("a PNG is three times the size of its SVG, and shows its text", async () => {
  const svg = (text: string): string =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><text y="15">${text}</text></svg>`;
  const png = Buffer.from(await svgToPng(svg("νπ")));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 120, 60]);
  expect(png.equals(await svgToPng(svg("")))).toBe(false);
});

describe("axes", () => {
  test.each([
    ["pi", [-Math.PI, Math.PI], "−π −π/2 0 π/2 π"],
    ["pi", [0, 0.9999 * Math.PI], "0 π/4 π/2 3π/4 π"],
    ["linear", [0.99, 1.01], "0.990 0.995 1.000 1.005 1.010"],
    ["linear", [-2e-7, 2e-7], "−2×10⁻⁷ −1×10⁻⁷ 0 1×10⁻⁷ 2×10⁻⁷"],
    ["log", [-9, -1], "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻²"],
    ["log", [1, 2.2], "10 20 50 100"],
  ] as const)("%s ticks on %j", (scale, extent, expected) => {
    expect(ticksOf(scale, extent, 4).map(({ label }) => label)).toEqual(expected.split(" "));
  });

  test("rounding noise about a constant is not magnified", () => {
    const [low, high] = extentOf({ label: "" }, [1 - 1e-16, 1, 1 + 2e-16], 0.05);
    expect(high - low).toBeCloseTo(0.2, 10);
  });
});

describe("clipping", () => {
  const box: Box = [
    [0, 4],
    [0, 2],
  ];

  test("a line is cut at the frame and broken at gaps", () => {
    const line: Point[] = [
      [0, 0],
      [1, 4],
      [2, 0],
      [3, Number.NaN],
      [3, 1],
      [5, 1],
    ];
    expect(clipLine(line, box).map((piece) => piece.join(" "))).toEqual(["0,0 0.5,2", "1.5,2 2,0", "3,1 4,1"]);
  });

  test("a ring around the frame becomes the frame", () => {
    const corners = clipRing(
      [
        [-99, -9],
        [99, -9],
        [0, 99],
      ],
      box,
    ).map(String);
    expect(new Set(corners)).toEqual(new Set(["0,0", "4,0", "4,2", "0,2"]));
  });
});
