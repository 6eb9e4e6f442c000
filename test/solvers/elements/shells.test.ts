import { describe, expect, it } from "vitest";
import { analyze } from "../../../src/index.js";
import { assumedStrains, shellShapes } from "../../../src/solvers/elements/natural-strains.js";
import { nullity, patchError } from "../../../src/solvers/elements/shell-element.js";
import { combination, cross, inner, unit } from "../../../src/solvers/elements/space-vectors.js";
import { expectRelative, pinchedShells } from "../../support/elements.js";

const SECTION = { modulus: 1e7, poisson: 0.3, thickness: 0.1 };

function nodeAt(position, director) {
  const first = unit(cross([0.1, 1, 0.2], director));
  return { position, director, axes: [first, cross(director, first)] };
}

describe("an assumed-natural-strain element", () => {
  it.each([1, 2])("of degree %i, warped on a sphere, has just the six rigid motions", (degree) => {
    const places = Array.from({ length: degree + 1 }, (_, k) => k / degree);
    const nodes = places.flatMap((y) => places.map((x) => unit([0.5 * x + 0.2 * x * y, 0.4 * y - 0.1 * x * x, 1])));
    expect(
      nullity(
        nodes.map((point) => nodeAt(point, point)),
        SECTION,
      ),
    ).toBe(6);
  });

  it.each([
    [30, 0.00161, -0.00365],
    [45, 0.00781, -0.01458],
    [60, 0.02334, -0.03518],
  ])("of nine nodes bends an arch of half-angle %i° with the corrected errors", (degrees, withExact, withOwn) => {
    const half = (degrees * Math.PI) / 180;
    const places = [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((x) => [x, y]));
    const positions = places.map(([x, y]) => [Math.sin(half * x), y, Math.cos(half * x) - 1]);
    const error = (directors, moves) => {
      const nodes = positions.map((position, k) => nodeAt(position, directors[k]));
      // The derivative by the curvature c of (sin(c·s), cos(c·s) − 1)/c at c = 1; the section at s turns by s.
      const motion = nodes.flatMap(({ director, axes }, k) => {
        const s = half * places[k][0];
        const turn = cross([0, s, 0], director);
        const shift = [s * Math.cos(s) - Math.sin(s), 0, 1 - Math.cos(s) - s * Math.sin(s)];
        return [...combination([Number(moves)], [shift]), ...axes.map((axis) => inner(axis, turn))];
      });
      return 1 - assumedStrains(nodes, [0.3, 0]).bending[0].reduce((sum, weight, k) => sum + weight * motion[k], 0);
    };
    const own = places.map((place) =>
      unit(cross(...shellShapes(2, place).slopes.map((slope) => combination(slope, positions)))),
    );
    expect(
      Math.abs(
        error(
          places.map(([x]) => [Math.sin(half * x), 0, Math.cos(half * x)]),
          true,
        ) - withExact,
      ),
    ).toBeLessThan(1e-5);
    // The paper's (4.2) is the part of the curvature that the turning of the directors gives.
    expect(Math.abs(error(own, false) - withOwn)).toBeLessThan(1e-5);
  });

  it("misses the distorted patch test by the known amounts", () => {
    expectRelative([patchError(1, SECTION), patchError(2, SECTION)], [0.03, 2.4e-4], 0.03);
  });
});

it.each([
  [4, 4, 0.072201, 0.104136],
  [9, 2, 0.090673, 0.110511],
])("solves the pinched shells with %i nodes on %i cells a side", async (nodes, cells, hemisphere, cylinder) => {
  expectRelative(await pinchedShells(nodes, cells), [hemisphere, cylinder], 1e-5);
});

it("analyses the element of a shell file", async () => {
  const result = await analyze("pinched-hemisphere", { set: { nodes: 4 } });
  expect(result).toMatchObject({ kind: "shell", reading: { nodes: 4 }, nullModes: { count: 6, rigid: 6 } });
  expect(result.patchError).toBeCloseTo(0.03, 3);
});
