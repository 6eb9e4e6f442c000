import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { solutionFigure } from "../../src/report/samples/figure.js";
import { samplesToCsv, samplesToNumpy } from "../../src/report/samples/table.js";
import { samplesToVtk } from "../../src/report/samples/vtk.js";
import { gridSamples, type Samples } from "../../src/solvers/solution.js";
import { pythonWith } from "../support/tools.js";

const of = (...values: number[]): Float64Array => Float64Array.from(values);
const grid = gridSamples(["x", "y"], [of(0, 0.5, 1), of(2, 3)], { u: of(1, 2, 3, 4, 5, 6) });
/** u = x + 2y on one triangle, and u = x + 2y + 4z on one tetrahedron. */
const triangle: Samples = {
  coordinates: { x: of(0, 1, 0), y: of(0, 0, 1) },
  fields: { u: of(0, 1, 2) },
  cells: [[0, 1, 2]],
};
const tetrahedron: Samples = {
  coordinates: { x: of(0, 1, 0, 0), y: of(0, 0, 1, 0), z: of(0, 0, 0, 1) },
  fields: { u: of(0, 1, 2, 4) },
  cells: [[0, 1, 2, 3]],
};
const python = pythonWith("numpy");

describe("samples", () => {
  it("become CSV with the coordinates first", () => {
    expect([...samplesToCsv(grid)].join("")).toBe("x,y,u\n0,2,1\n0.5,2,2\n1,2,3\n0,3,4\n0.5,3,5\n1,3,6\n");
  });

  it.runIf(python)("become an array that NumPy loads", () => {
    const script =
      "import io, sys, numpy; a = numpy.load(io.BytesIO(sys.stdin.buffer.read())); print(a.shape, a[4].tolist())";
    const output = execFileSync(python ?? "", ["-c", script], {
      input: Buffer.concat([...samplesToNumpy(grid)]),
      encoding: "utf8",
    });
    expect(output).toBe("(6, 3) [0.5, 3.0, 5.0]\n");
  });

  it("become VTK grids and meshes", () => {
    expect([...samplesToVtk(grid)].join("")).toContain(
      "DATASET STRUCTURED_GRID\nDIMENSIONS 3 2 1\nPOINTS 6 double\n0 2 0\n0.5 2 0\n",
    );
    expect([...samplesToVtk(triangle)].join("")).toContain(
      "CELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\nPOINT_DATA 3\nSCALARS u double 1\n",
    );
  });

  it("have right-handed tetrahedra in VTK", () => {
    expect([...samplesToVtk({ ...tetrahedron, cells: [[1, 0, 2, 3]] })].join("")).toContain("\n4 0 1 2 3\n");
    expect([...samplesToVtk(tetrahedron)].join("")).toContain("\n4 0 1 2 3\n");
  });

  it("are drawn with one pixel per point of a grid", () => {
    const { heatmap, x } = solutionFigure("", [{ label: "", samples: grid }]);
    expect(heatmap).toEqual({ label: "u", columns: 3, rows: 2, values: [1, 2, 3, 4, 5, 6] });
    expect(x.range).toEqual([-0.25, 1.25]);
  });

  it.each([
    [triangle, 0],
    [tetrahedron, 2],
  ])("are interpolated inside a mesh, and blank outside it (%#)", (samples, fromHeight) => {
    const { columns = 0, values = [] } = solutionFigure("", [{ label: "", samples }]).heatmap ?? {};
    expect(values[20 * columns + 10]).toBeCloseTo((10.5 + 2 * 20.5) / columns + fromHeight, 12);
    expect(values.at(-1)).toBeNaN();
  });
});
