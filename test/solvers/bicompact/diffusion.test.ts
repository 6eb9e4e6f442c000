import { describe, expect, it } from "vitest";
import { DenseLU } from "../../../src/numerics/dense.js";
import { Random } from "../../../src/numerics/random.js";
import { maxNorm } from "../../../src/numerics/vector.js";
import { OpposedSweeps } from "../../../src/solvers/bicompact/hermite/line-solvers.js";
import { RIDGES, WAVES } from "./problems.js";
import { expectErrors, expectWithin, largestGap, orderOf, solve, variant } from "./support.js";

const PULSE = variant("bicompact-gaussian", {
  pde: "u_t + c u_x = nu u_xx",
  domain: "x in [0, 2]",
  exact: "u = exp(-(x - c t - 1/2)^2/(nu (4 t + 1)))/sqrt(4 t + 1)",
});

/** The rows of M + θ·K on a cell, from the operators as the paper prints them. */
function printedRows(h, c, nu, theta) {
  const means = [
    [1 / 2, h / 12, 1 / 2, -h / 12],
    [-1 / h, 0, 1 / h, 0],
    [0, -1 / h, 0, 1 / h],
    [12 / h ** 3, 6 / h ** 2, -12 / h ** 3, 6 / h ** 2],
  ];
  return [0, 1].map((m) => means[m].map((weight, k) => weight + theta * (c * means[m + 1][k] - nu * means[m + 2][k])));
}

it.each([1.3, -0.8, 0])("sweeps to the solution of a dense solve at c = %f", (c) => {
  const random = new Random(3);
  const widths = Float64Array.from({ length: 9 }, () => random.uniform(0.05, 0.3));
  const size = 2 * widths.length + 2;
  const faces = [
    { value: 2, slope: -0.3 },
    { value: 0.5, slope: 1 },
  ];
  const matrix = new Float64Array(size * size);
  matrix.set([2, -0.3]);
  matrix.set([0.5, 1], size * size - 2);
  for (const [j, h] of widths.entries()) {
    for (const [m, row] of printedRows(h, c, 0.2, 0.1).entries()) matrix.set(row, (2 * j + 1 + m) * size + 2 * j);
  }
  const swept = random.vector(size).fill(0, 0, 1).fill(0, -1);
  const dense = swept.slice();
  new DenseLU(size).factor(matrix).solve(dense);
  new OpposedSweeps({ widths, periodic: false, faces }, c, 0.2, 0.1).solve(swept, 0, 1);
  expect(largestGap(swept, dense)).toBeLessThan(1e-12 * maxNorm(dense));
});

describe("the problems of Bragin and Rogov", () => {
  it("1: steady layers", async () => {
    const uniform = variant("bicompact-boundary-layer", { mesh: "" });
    await expectErrors(uniform, { 25: 3.4049e-7, 50: 2.1302e-8, 100: 1.3313e-9 }, 0.01, { R: 1 });
    await expectErrors("bicompact-boundary-layer", { 25: 2.3979e-4, 50: 1.4852e-5, 100: 9.2303e-7 }, 0.01);
    await expectErrors(uniform, { 25: 3.4579e-3, 50: 2.1648e-4, 100: 1.3529e-5 }, 0.01, { R: "1e-4" });
  });

  it("2: a pulse on a line", async () => {
    await expectErrors(PULSE, { 25: 6.7314e-2, 50: 2.8267e-2, 100: 7.8561e-3, 200: 2.0038e-3, 400: 5.031e-4 }, 0.005);
    await expectErrors(PULSE, { 50: 4.2702e-3, 100: 2.7952e-4, 200: 1.7554e-5 }, 0.005, { dt: "5 dx^2/8" });
  });

  it.each([
    ["sqrt(5)", { 5: 4.39e-3, 10: 2.49e-4, 20: 1.25e-5 }, 0.05],
    ["1e4 sqrt(5)", { 5: 2.5e-3, 10: 1.04e-4, 20: 2.1e-6 }, 0.1],
    ["1e-4 sqrt(5)", { 50: 3.2e-5 }, 0.05],
  ])("3: steady ridges at ν = %s", (nu, errors, share) => expectErrors(RIDGES, errors, share, { nu }));

  it("4: a pulse in the plane", async () => {
    const { errors, figures } = await solve("bicompact-gaussian", 50);
    expectWithin(errors.u, 7.1378e-2, 0.005);
    expect(Math.abs(figures.iterationsPerStage - 6.05)).toBeLessThan(0.5);
  });
});

describe("other problems", () => {
  it("takes a variable diffusivity", () => {
    const text = "pde: u_x = ((1 + x^2) u_x)_x\nmanufactured: u = sin(pi x)\nmethod: bicompact";
    return expectErrors(text, { 8: 2.1605e-5, 16: 1.3533e-6, 32: 8.5183e-8 }, 0.01);
  });

  it("solves in three dimensions with moving boundary data", () => {
    return expectErrors(WAVES, { 4: 3.0025e-4 }, 0.02);
  });

  it.each([
    [
      "Robin and Neumann faces",
      `pde: u_t - u_x + u = 0.5 u_xx + 2 u_yy
manufactured: u = exp(x - t) cos(y)
boundary:
  x = 0: u - 2 u_x = -exp(-t) cos(y)
  x = 1: u_x = exp(1 - t) cos(y)
  y = 0: u_y = 0
  y = 1: u = exp(x - t) cos(1)
time: sdirk54
until: 0.1`,
    ],
    [
      "an explicit first stage",
      "pde: u_t + u_x = u_xx\nexact: u = exp(-t) sin(x - t)\ntime: trapezoid\nstep: dt = dx^2\nuntil: 0.25",
    ],
    [
      "a periodic square",
      "pde: u_t - u_y = (u_xx + u_yy)/50\nmanufactured: u = sin(2 pi x) cos(2 pi y + t)\ntime: esdirk75\nuntil: 0.2",
    ],
    [
      "variable coefficients",
      "pde: u_t + x u_x + sin(x) u = (2 + x) u_xx\nmanufactured: u = cos(3 x + t)\nstep: dt = dx^2\nuntil: 0.25",
    ],
    ["Poisson's equation in a cube", "pde: u_xx + u_yy + u_zz = 0\nmanufactured: u = sin(x + y) exp(z)"],
    [
      "a floating solution",
      "pde: u_xx + u_yy = 0\nmanufactured: u = cos(pi x) cos(pi y)\nboundary: x: u_x = 0, y: u_y = 0",
    ],
  ])("is of fourth order with %s", async (_, text) => {
    expect(await orderOf(`${text}\nmethod: bicompact`, text.includes("u_zz") ? 4 : 8)).toBeGreaterThan(3.5);
  });

  it("is as accurate between the nodes", async () => {
    const text =
      "pde: u_t + u_x = u_xx + u_yy\nexact: u = exp(-2 t) sin(x - t) cos(y)\nmethod: bicompact\ntime: sdirk54\nuntil: 0.2";
    const { run } = await solve(text, 10);
    expect(run.valuesAt([0.32, 0.87]).u).toBeCloseTo(Math.exp(-0.4) * Math.sin(0.12) * Math.cos(0.87), 6);
  });

  it("leaves out the slopes that a jump at a corner spoils", async () => {
    const { run, fields, warnings } = await solve(
      "pde: u_xx + u_yy = 0\nboundary: u = 0, y = 1: u = 1\nmethod: bicompact",
      9,
    );
    // The four turns of this problem add up to u = 1, so each has 1/4 at the centre.
    expect(run.valuesAt([0.5, 0.5]).u).toBeCloseTo(1 / 4, 2);
    expect([Object.keys(fields), warnings.length]).toEqual([["u"], 1]);
  });

  it.each(["periodic", "x: u_x = 0, y: u_y = 0"])(
    "finds no steady state for an unbalanced source with %s",
    (boundary) => {
      const run = solve(`pde: u_xx + u_yy = 1 + cos(2 pi x)\nboundary: ${boundary}\nmethod: bicompact`, 6);
      return expect(run).rejects.toThrow(/do not balance/);
    },
  );
});
