/** Assembled solves against the tables of Felippa and of Flaggs, as recomputed in docs/errata.md. */
import { describe, expect, it } from "vitest";
import { analyze, run } from "../../../src/index.js";
import { cubicBar, expectRelative, timoshenko } from "../../support/elements.js";

describe("frequencies", () => {
  it.each([
    ["1/3", "consistent", 1, [1.00006830076, 3.078980086732, 6.650803273754]],
    ["1/3", "lumped", 2, [1.000005328707, 2.997272018667, 5.08676631027]],
    ["1/sqrt(10)", "lumped", 4, [0.999999979149, 2.999950363475, 4.997755998177]],
    ["1/sqrt(5)", "lumped", 1, [0.999975036307, 2.946569197971, 5.25394855977]],
    ["1/sqrt(5)", "lumped", 2, [0.999999611806, 2.999119513571, 4.97284634681]],
    ["1/sqrt(5)", "blend(3/4)", 1, [0.999998788567, 2.982173611235, 5.493741669348]],
    ["1/sqrt(5)", "blend(3/4)", 2, [0.99999999541, 2.999895121596, 4.994864829917]],
  ])("of a fixed–free bar with side nodes at %s, %s mass and %i cells", async (side, mass, cells, wanted) => {
    const { frequencies } = await run(`${cubicBar({ side, mass })}domain: x in [0, pi/2]\nboundary: x = 0: u = 0`, {
      cells,
    });
    expectRelative(frequencies.slice(0, 3), wanted, 1e-12);
  });

  it.each([
    ["quad4", 8, [1.02587442, 6.02533514, 10.5371894, 15.6273894, 28.0601377, 31.60363]],
    ["quad9", 16, [0.842601826, 4.99467464, 10.5372221, 12.9731032, 23.2455027, 31.611666]],
    ["quad16", 8, [0.842522565, 4.99164008, 10.5372221, 12.9566217, 23.1979147, 31.6116663]],
  ])("of the %s cantilever on %i cells", async (name, cells, wanted) => {
    expectRelative((await run(`${name}-cantilever`, { cells })).frequencies, wanted, 1e-8);
  });

  it("of a bar with a singular mass are its finite ones", async () => {
    const source = `${cubicBar({ side: "1/3", massPoints: 2 })}domain: x in [0, 1]\nboundary: free`;
    const { frequencies } = await run(source, { cells: 1 });
    expect(frequencies.length).toBe(2);
    expect(frequencies[0]).toBe(0);
    expectRelative(frequencies[1] ** 2, 54 / 7, 1e-12);
  });

  it("of a bar with two stiffness points hold one zero for each cell", async () => {
    const source = `${cubicBar({ side: "1/3", stiffnessPoints: 2 })}domain: x in [0, 1]\nboundary: u = 0`;
    expect((await run(source, { cells: 4 })).frequencies.filter((each) => each === 0).length).toBe(4);
  });

  it("of a square membrane come with their multiplicities", async () => {
    const source =
      "element: lagrange(-1, 1)\nenergy: (u_x^2 + u_y^2)/2\nkinetic: u_t^2/2\ndomain: x in [0, 1], y in [0, 1]\nboundary: u = 0";
    const line = (m, cos = Math.cos((m * Math.PI) / 8)) => (64 * 6 * (1 - cos)) / (2 + cos);
    const wanted = [
      [1, 1],
      [1, 2],
      [2, 1],
      [2, 2],
      [1, 3],
      [3, 1],
    ].map(([m, n]) => Math.sqrt(line(m) + line(n)));
    expectRelative((await run(source, { cells: 8 })).frequencies, wanted, 1e-12);
  });
});

describe("deflections and buckling loads", () => {
  it("of a linear bar are exact at the nodes", async () => {
    const source = "element: lagrange(-1, 1)\nenergy: u_x^2/2\nload: exp(x) u\ndomain: x in [0, 1]\nboundary: u = 0";
    const { values } = await run(source, { cells: 5, at: { x: 0.4 } });
    expect(values.u).toBeCloseTo(1 + (Math.E - 1) * 0.4 - Math.exp(0.4), 13);
  });

  it("of a clamped Hermite beam are q·L⁴/(8·EI) and π²·EI/(4·L²)", async () => {
    const source =
      "element: hermite(-1, 1)\nenergy: w_xx^2/2\nprestress: w_x^2/2\nload: w\ndomain: x in [0, 2]\nboundary: x = 0: w = 0, w_x = 0";
    const { values, bucklingFactors } = await run(source, { at: { x: 2 } });
    expectRelative([values.w, bucklingFactors[0]], [2, Math.PI ** 2 / 16], 1e-6);
  });

  it("of a simply supported Timoshenko beam have the errors that the symbol gives", async () => {
    const [bending, shear] = [1e7 / 12, 1e7 / 2.6];
    const errors = [0.01640856, 0.0651371, 0.14463413, 0.2521015];
    const bucklingErrors = [-0.01668229, -0.06967556, -0.16909037, -0.33707983];
    for (const m of [1, 2, 3, 4]) {
      const more = `prestress: w_x^2/2\nload: sin(${m} pi x/1000) w\ndomain: x in [0, 1000]\nboundary: w = 0`;
      const options = { set: { E: "1e7", G: "1e7/2.6", h: 1 }, cells: 10, at: { x: 100 } };
      const { values, bucklingFactors } = await run(timoshenko("with gauss(1)", more), options);
      const k = (m * Math.PI) / 1000;
      const compliance = 1 / (bending * k ** 4) + 1 / (shear * k ** 2);
      expect(1 - values.w / (compliance * Math.sin(100 * k))).toBeCloseTo(errors[m - 1], 7);
      expect(1 - bucklingFactors[m - 1] * compliance * k ** 2).toBeCloseTo(bucklingErrors[m - 1], 7);
    }
  });

  it("are refused where the supports leave a mechanism", async () => {
    const source = "element: hermite(-1, 1)\nenergy: w_xx^2/2\nload: w\ndomain: x in [0, 1]\nboundary: x = 0: w = 0";
    await expect(run(source)).rejects.toThrow(/singular/);
  });
});

describe("an energy that can be negative", () => {
  const bar = (softening: number): string =>
    `element: lagrange(-1, 0, 1)\nenergy: u_x^2/2 - ${softening} u^2/2\nkinetic: u_t^2/2\n` +
    "domain: x in [0, 1]\nboundary:\n  x = 0: u = 0\n  x = 1: u = 0";

  it("has frequencies only if the supports keep it stable", async () => {
    expectRelative((await run(bar(5))).frequencies[0], Math.sqrt(Math.PI ** 2 - 5), 1e-5);
    await expect(run(bar(30))).rejects.toThrow("unstable: its lowest mode has ω² = -20.13");
  });

  it("gives no frequency to a wave that grows", async () => {
    const { wave, missing } = await analyze(bar(30), { wavenumber: "1/2" });
    expect([wave.frequency, missing["frequency of the wave"]]).toEqual([undefined, expect.stringContaining("ω² < 0")]);
  });
});
