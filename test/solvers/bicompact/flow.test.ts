import { describe, expect, it } from "vitest";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { extentOf } from "../../../src/numerics/vector.js";
import { ConvectionLine } from "../../../src/solvers/bicompact/flow/convection-line.js";
import { energySpectrum } from "../../../src/solvers/flow-diagnostics.js";
import { expectWithin, largestGap, orderOf, solve } from "./support.js";

const BOX = "domain: x in [0, 2 pi], y in [0, 2 pi]\nmethod: bicompact\nstep: dt = dx/5\nuntil: 0.5";

describe("the plane vortex", () => {
  it.each([
    [25, { u: 9.837e-4, v: 9.899e-4, p: 8.581e-4 }],
    [50, { u: 1.215e-4, v: 1.197e-4, p: 1.656e-4 }],
  ])("has the errors of an independent program on %i cells", async (cells, expected) => {
    const { errors } = await solve("bicompact-vortex-2d", cells);
    for (const name of ["u", "v", "p"]) expectWithin(errors[name], expected[name], 0.002);
  });

  it("is the same by iteration and by Fourier transform", async () => {
    const [direct, iterated] = [
      await solve("bicompact-vortex-2d", 15),
      await solve("bicompact-vortex-2d", 15, { solver: "factorised" }),
    ];
    expect(largestGap(direct.fields.u, iterated.fields.u)).toBeLessThan(1e-7);
  });

  it.each([
    [5, 6.4e-4],
    [40, 2.8e-3],
  ])("loses accuracy as the step shrinks: %i steps", async (steps, error) => {
    expectWithin((await solve("bicompact-vortex-2d", 25, { dt: `1/${2 * steps}` })).errors.u, error, 0.02);
  });

  it("has the vorticity −2·cos x·cos y at the start", async () => {
    expect((await solve("bicompact-vortex-2d", 8, {}, 0)).fields.vorticity[0]).toBeCloseTo(-2, 12);
  });
});

describe("the Taylor–Green vortex", () => {
  it("loses energy as an independent program does, and its spectrum adds up to that energy", async () => {
    const { run, fields, warnings } = await solve("bicompact-taylor-green", 16, { dt: 0.1 }, 1);
    const { energies } = run.history;
    expect(Math.abs(energies[10] - 0.117874)).toBeLessThan(2e-5);
    const shells = energySpectrum([fields.u, fields.v, fields.w], [16, 16, 16], [1, 1, 1]);
    expect(shells.reduce((total, [, energy]) => total + energy, 0)).toBeCloseTo(energies[10], 12);
    expect(warnings).toEqual([]);
  });

  it("finds its own pressure", async () => {
    const text = catalogFile("bicompact-taylor-green").text.replace(/ {2}p = .*\n/, "");
    expect((await solve(text, 16, {}, 0)).fields.p[0]).toBeCloseTo(3 / 8, 3);
  });

  it("warns when it gains energy", async () => {
    const { warnings } = await solve("bicompact-taylor-green", 8, { Re: 1600 }, 5);
    expect(warnings.join()).toMatch(/kinetic energy grows/);
  });
});

describe("other flows", () => {
  it.each([
    [
      "a drifting vortex on a stretched mesh",
      `pde: navier-stokes(Re = 20)
mesh: x = s + sin(s)/4, s in [0, 2 pi]
exact: u = 1 + exp(-t/10) cos(x - t) sin(y), v = -exp(-t/10) sin(x - t) cos(y), p = -exp(-t/5) (cos(2 x - 2 t) + cos(2 y))/4`,
    ],
    [
      "a forced flow in conservation form",
      `pde:
  u_x + b_y = 0
  b_t + (u b)_x + (b^2 + q)_y = (b_xx + b_yy)/5
  u_t + (u^2 + q)_x + (u b)_y = (u_xx + u_yy)/5
manufactured: u = cos(t) sin(y), b = t cos(x), q = sin(x + y + t)`,
    ],
  ])("converges for %s", async (_, text) => {
    expect(await orderOf(`${text}\n${BOX}`, 12)).toBeGreaterThan(1.8);
  });

  it("solves a scalar law alone", async () => {
    const text = "pde: u_t + (u^2/2)_x = 0\ndomain: x in [0, 2 pi]\ninitial: u = sin(x)\nmethod: bicompact\nuntil: 0.5";
    // On the characteristic from x = 1, u stays sin 1.
    expect((await solve(text, 100)).run.valuesAt([1 + Math.sin(1) / 2]).u).toBeCloseTo(Math.sin(1), 3);
  });
});

it.each([
  [0, -0.41, 1.34],
  [5, -0.09, 1.09],
  [50, 0, 0.998],
])("the limiter at C₁ = %f holds a square pulse in [%f, %f] and keeps its mass", (strength, least, most) => {
  const line = new ConvectionLine(new Float64Array(100).fill(1), strength);
  const mass = () =>
    line.values.subarray(1).reduce((total, value, i) => total + (value * (i % 2 === 0 ? 4 : 2)) / 6, 0);
  line.values.fill(1, 50, 100);
  const before = mass();
  const advected = (values, flux, speed) => {
    flux.set(values);
    speed.fill(1);
  };
  for (let step = 0; step < 250; step++) {
    line.advance(0.4, advected, 1);
    line.limit(0.4);
  }
  const [low, high] = extentOf(line.values);
  expect(Math.max(Math.abs(low - least), Math.abs(high - most)), `${low}, ${high}`).toBeLessThan(0.02);
  expectWithin(mass(), before, 1e-12);
});
