import { expect, it } from "vitest";
import { plot, verify } from "../../src/index.js";
import { cubicBar, expectRelative, timoshenko } from "../support/elements.js";

it("follows the mode switching of a faceted cylinder", async () => {
  const { passed, checks } = await verify("faceted-cylinder", { cells: [20, 30, 40, 80] });
  expect(passed).toBe(true);
  expectRelative(
    checks.slice(0, 4).map(({ measured }) => measured),
    [25557.79, 22897.22, 21854.9, 20917.39],
    1e-6,
  );
  expect(checks.slice(0, 4).map(({ name }) => /(\d+) × 0 half/.exec(name)[1])).toEqual(["11", "12", "13", "14"]);
});

it.each(["x = 0: u = 0", "u = 0", "free", "periodic"])(
  "predicts the spectrum of a bar with the boundary %s",
  async (boundary) => {
    const source = `${cubicBar({ side: "1/3", mass: "lumped" })}domain: x in [0, 3]\nboundary: ${boundary}`;
    const { passed, checks } = await verify(source, { cells: [1, 2] });
    expect(passed).toBe(true);
    expect(checks.filter(({ name }) => name.startsWith("frequency")).length).toBe(4);
  },
);

it("estimates the deflection under a uniform load from the waves of the mesh", async () => {
  const source = timoshenko(
    "with gauss(1)",
    "load: w\ndomain: x in [0, 1]\nboundary: w = 0\nlet: E = 12e6, G = 12e6, h = 0.01",
  );
  const { notes } = await verify(source, { cells: [10] });
  const [measured, predicted, exact] = /= ([\d.]+) on.*gives ([\d.]+) a priori.*continuum ([\d.]+)\.$/
    .exec(notes.at(-1))
    .slice(1)
    .map(Number);
  expectRelative(exact, 5 / 384 + 1 / (8 * 12e4), 1e-6);
  expectRelative(exact - predicted, exact - measured, 0.01);
});

it("plots every branch of a mesh", async () => {
  const { csv } = await plot("linear-bar", { set: { mu: [0, 1] } });
  const atPi = csv.split("\n").filter((row) => row.includes("3.14159"));
  expectRelative(
    atPi.map((row) => Number(row.split(",")[2])),
    [Math.PI, Math.sqrt(12), 2],
    1e-12,
  );
});

it("finds the lowest frequency of a beam that is 20 000 times as long as thick", async () => {
  const source = timoshenko("with gauss(1)", "kinetic: h/2 w_t^2\nlet: h = 1e-4, E = 12, G = 1");
  const { passed, checks } = await verify(source, { cells: [64] });
  expect(passed).toBe(true);
  expectRelative(checks[0].measured, 1e-4 * (Math.PI / 2) ** 2, 1e-3);
});

it("finds the spurious mode of the mixed bar on an odd number of cells", async () => {
  const { passed, checks } = await verify("mixed-bar", { cells: [9] });
  expect([passed, checks[0].measured]).toEqual([true, 0]);
});
