import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { InputError, run } from "../../../src/index.js";
import { bisect } from "../../../src/model/mesh/bisect.js";
import { boxMesh } from "../../../src/model/mesh/box.js";
import { readGmsh } from "../../../src/model/mesh/gmsh.js";
import { facesOf, placeIn } from "../../../src/model/mesh/mesh.js";
import { Random } from "../../../src/numerics/random.js";
import { pointIn, unitCorners } from "../../../src/numerics/simplex.js";
import { measureOf, Space } from "../../../src/solvers/galerkin/space.js";
import { hasTool, inScratchFolder } from "../../support/tools.js";
import { SQUARE_22, SQUARE_41 } from "./meshes.js";

const meshIn = (text) => readGmsh({ name: "part.msh", text }).mesh;
const total = (patches) => patches.reduce((sum, patch) => sum + measureOf(patch), 0);
const runOn = (text, lines, options) =>
  run([...lines, "mesh: part.msh"].join("\n"), { ...options, readFile: () => new TextEncoder().encode(text) });

it.each([1, 2, 3])("bisection in %iD leaves no hanging vertex and keeps the tags", (dimension) => {
  const random = new Random(dimension);
  let mesh = boxMesh(Array.from({ length: dimension }, (_, axis) => ({ low: 0, high: 1, cells: 2 + (axis % 2) })));
  for (let round = 0; round < 4; round++) mesh = bisect(mesh, () => (random.uniform() < 0.1 ? 2 : 0)).mesh;
  const space = new Space(mesh, 1);
  expect(total(space.cells)).toBeCloseTo(1, 12);
  expect(total(space.boundary)).toBeCloseTo(2 * dimension, 12);
  expect(total(space.boundary.filter(({ tags }) => tags.includes("0:1")))).toBeCloseTo(1, 12);
});

it("keeps a periodic mesh closed under bisection", () => {
  const torus = boxMesh([0, 1].map(() => ({ low: 0, high: 1, cells: 3, periodic: true })));
  expect(facesOf(bisect(torus, (cell) => (cell === 0 ? 5 : 0)).mesh).every((sides) => sides.length === 2)).toBe(true);
});

describe("the Gmsh reader", () => {
  const heated = ["pde: u_xx + u_yy = 0", "boundary: u_x = 0, cold plate: u = 0, 6: u = 2", "method: dg"];

  it.each([SQUARE_22, SQUARE_41, SQUARE_41.replaceAll("\n", "\r\n")])(
    "knows parts by name and number",
    async (text) => {
      expect((await runOn(text, heated, { cells: 2, at: { x: 0.3, y: 0.7 } })).values.u).toBeCloseTo(1.4, 10);
    },
  );

  it("knows the sides of the bounding box too", async () => {
    const lines = heated.with(1, "boundary: x = 0: u = 0, x = 1: u = 2");
    const { values, warnings } = await runOn(SQUARE_41, lines, { at: { x: 0.3, y: 0.7 } });
    expect(values.u).toBeCloseTo(0.6, 10);
    expect(warnings.join()).toContain("nothing is given on 2 boundary faces");
  });

  it("refuses a part that the mesh lacks", async () => {
    await expect(runOn(SQUARE_22, heated.with(1, "boundary: lidd: u = 0"))).rejects.toThrow("Did you mean lid?");
  });

  it.each([
    ["2.2 0 8", "2.2 1 8", "part.msh:2:1: the mesh is binary"],
    ["2.2 0 8", "4 0 8", "version 4 cannot be read"],
    ["4 2 2 7 1 10 30 40", "4 3 2 7 1 10 20 30 40", "type 3 cannot be used"],
    ["10 30 40", "10 30 41", "there is no node 41"],
    ["$Nodes\n4", "$Nodes\n999999999999", "expected 4 or more numbers"],
    ["40 0 1 0", "40 0 1 1", "do not lie in a plane"],
  ])("refuses %j changed to %j", (before, after, reason) => {
    expect(() => meshIn(SQUARE_22.replace(before, after))).toThrow(reason);
  });

  it("answers damaged files with a mesh of finite size or an input error", () => {
    const random = new Random(11);
    const junk = [
      "",
      "-1",
      "0",
      "1",
      "2",
      "4",
      "9",
      "30",
      "1e308",
      "1e999",
      "0.5",
      "NaN",
      "\n",
      "$Nodes",
      "$EndElements",
      '"',
      "\0",
    ];
    let accepted = 0;
    for (let trial = 0; trial < 1500; trial++) {
      const words = [SQUARE_22, SQUARE_41][trial % 2].split(/(\s)/);
      for (let edits = 1 + random.integer(3); edits > 0; edits--) {
        words.splice(random.integer(words.length), [1, 1, 0, 9][random.integer(4)], junk[random.integer(junk.length)]);
      }
      try {
        expect(total(new Space(meshIn(words.join("")), 1).cells)).toSatisfy(
          (size) => size > 0 && Number.isFinite(size),
        );
        accepted++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    expect(accepted).toBeGreaterThan(50);
  });
});

describe.runIf(hasTool("gmsh"))("a mesh made by Gmsh", () => {
  const made = (geometry, ...flags) =>
    inScratchFolder((folder) => {
      writeFileSync(join(folder, "part.geo"), geometry);
      execFileSync("gmsh", ["part.geo", "-v", "1", ...flags], { cwd: folder });
      return readFileSync(join(folder, "part.msh"), "utf8");
    });

  it.each(["msh22", "msh41"])("in %s has the area and the rim of its disc, and solves on it", async (format) => {
    const geometry = `SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.5;
      Physical Curve("rim") = {1}; Physical Curve("again") = {1}; Physical Surface("a") = {1}; Physical Surface("b") = {1};\n`;
    const text = await made(geometry, "-2", "-order", "4", "-format", format);
    const space = new Space(meshIn(text), 1);
    expect(total(space.cells)).toBeCloseTo(Math.PI, 6);
    expect(total(space.boundary.filter(({ tags }) => tags.includes("again")))).toBeCloseTo(2 * Math.PI, 6);
    const lines = ["pde: -u_xx - u_yy = 4", "boundary: rim: u = 0", "method: dg(degree = 3)"];
    expect((await runOn(text, lines, { at: { x: 0.3, y: 0.4 } })).values.u).toBeCloseTo(0.75, 4);
  });

  it.each([1, 2, 3, 5])("of order %i has its nodes where straight tetrahedra need them", async (order) => {
    const geometry = `SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 1, 2, 3}; Mesh.MeshSizeMin = 9;\n`;
    const mesh = meshIn(await made(geometry, "-3", "-order", `${order}`));
    const inside = [0.13, 0.29, 0.41];
    for (const cell of mesh.cells) {
      const straight = pointIn(
        unitCorners(3).map((corner) => placeIn(cell, corner)),
        inside,
      );
      expect(placeIn(cell, inside)).toEqual(straight.map((each) => expect.closeTo(each, 8)));
    }
    expect(total(new Space({ ...mesh, order: 1 }, 1).cells)).toBeCloseTo(6, 8);
  });
});
