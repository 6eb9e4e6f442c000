import { describe, it } from "vitest";
import { run } from "../../../src/index.js";
import { expectRelative, pinchedShells } from "../../support/elements.js";

describe("the shell benchmarks", () => {
  it.each([
    [4, 8, 0.09337, 0.111023],
    [4, 16, 0.09331, 0.113091],
    [9, 4, 0.092523, 0.113461],
    [9, 8, 0.09306, 0.113785],
  ])("with %i nodes on %i cells a side", async (nodes, cells, hemisphere, cylinder) => {
    expectRelative(await pinchedShells(nodes, cells), [hemisphere, cylinder], 1e-5);
  });

  it("include the roof of Scordelis and Lo under its own weight", async () => {
    const source = `element: ans(9, 4.32e8, 0)
cell: surface(25 sin(x), y, 25 cos(x))
thickness: 0.25
domain: x in [0, 2 pi/9], y in [0, 25]
boundary:
  x = 0: symmetric
  y = 0: symmetric
  y = 25: u = 0, w = 0
load: -90 w`;
    expectRelative((await run(source, { cells: 6, at: { x: "2*pi/9", y: 0 } })).values.w, -0.3024, 0.01);
  });
});
