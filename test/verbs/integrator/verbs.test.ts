import { describe, expect, test } from "vitest";
import { LimitError } from "../../../src/algebra/limits.js";
import { plot, run, verify } from "../../../src/verbs/verbs.js";
import { analysisOf } from "../../support/integrators.js";

async function valuesOf(text: string): Promise<Readonly<Record<string, number>>> {
  return (await run(text)).result.values ?? {};
}

describe("run", () => {
  test("chooses its own steps where the file gives none", async () => {
    const { values } = (await run("ode: y' = -2 t y\ninitial: y = 1", { at: { t: "1/2" } })).result;
    expect(values?.y).toBeCloseTo(Math.exp(-0.25), 9);
  });

  test("an equation of third order, with a last step that is cut short", async () => {
    const values = await valuesOf(
      "ode: y''' + y' = 0\ninitial: y = 0, y' = 1, y'' = 0\ntime: bdf4\nstep: 0.003\nuntil: 1",
    );
    expect([values.y, values.y_t]).toEqual([Math.sin(1), Math.cos(1)].map((value) => expect.closeTo(value, 9)));
  });

  test("Robertson's kinetics at t = 40", async () => {
    const values = await valuesOf(`ode:
  a' = -0.04 a + 1e4 b c
  b' = 0.04 a - 1e4 b c - 3e7 b^2
  c' = 3e7 b^2
initial: a = 1, b = 0, c = 0
time: radau5
step: tolerance = 1e-9
until: 40`);
    expect(values.a).toBeCloseTo(0.7158270687, 8);
  });

  test.each(["ars443", "sbdf2"])("%s takes steps far beyond the stiff time scale", async (name) => {
    const text = `ode: y' = -1e4 (y - cos(t)) - y^2\nstiff: y' = -1e4 (y - cos(t))\nmanufactured: y = cos(t)\ntime: ${name}\nstep: 0.01\nuntil: 1`;
    expect((await run(text)).result.summary.maxError).toBeLessThan(1e-5);
  });

  test("a double pendulum, whose mass matrix is not diagonal, keeps its energy", async () => {
    const { summary } = (
      await run(`ode:
  2 a'' + b'' cos(a - b) + b'^2 sin(a - b) + 2 sin(a) = 0
  b'' + a'' cos(a - b) - a'^2 sin(a - b) + sin(b) = 0
energy: a'^2 + b'^2/2 + a' b' cos(a - b) - 2 cos(a) - cos(b)
initial: a = 1, b = 2, a' = 0, b' = 0
until: 5`)
    ).result;
    expect(summary.maxEnergyError).toBeLessThan(1e-8);
  });

  test("a potential in named coordinates, and unequal particles on a spring", async () => {
    const common = "\ntime: forest-ruth\nstep: 0.01\nuntil: 1";
    expect((await valuesOf(`potential: 2 q^2\nmass: 2\ninitial: q = 1, q' = 0${common}`)).q).toBeCloseTo(
      Math.cos(Math.SQRT2),
      7,
    );
    const { x1, x2 } = await valuesOf(`potential: (r - 2)^2/2\nmass: 1, 3\ninitial: position = [0, 3]${common}`);
    expect([x2 - x1, x1 + 3 * x2]).toEqual(
      [2 + Math.cos(Math.sqrt(4 / 3)), 9].map((value) => expect.closeTo(value, 7)),
    );
  });

  test("the file's own method on the file's own equation", async () => {
    const text = "ode: y' = -y\nscheme: y[n+1] = y[n] + dt f[n+1]\ninitial: y = 1\nstep: 0.1\nuntil: 1";
    expect((await valuesOf(text)).y).toBeCloseTo(1.1 ** -10, 13);
  });

  test("says when a step is unstable, and stops at a singularity", async () => {
    const { warnings } = (await run("ode: y' = -1000 y\ninitial: y = 1\ntime: rk4\nstep: 0.1\nuntil: 1")).result;
    expect(warnings).toEqual([expect.stringContaining("steps up to 0.002785 are stable")]);
    await expect(run("ode: y' = y^2\ninitial: y = 1\nuntil: 2")).rejects.toThrow(LimitError);
  });

  test("does not leap over a pulse that comes late", async () => {
    const { y } = await valuesOf("ode: y' = exp(-1000 (t - 5)^2)\ninitial: y = 0\nuntil: 10");
    expect(y).toBeCloseTo(Math.sqrt(Math.PI / 1000), 8);
  });

  test("warns of a solution that is lost below the tolerance", async () => {
    const { warnings } = (await run("ode: y' = -y\ninitial: y = 1e-14\nuntil: 10")).result;
    expect(warnings).toEqual([expect.stringContaining("rescale")]);
  });

  test.each([
    ["potential: x^2 + x x'\ninitial: x = 1\ntime: dopri5\nuntil: 1", "cannot depend on a velocity"],
    ["ode: x'' = -x\ninitial: x = 1\nuntil: 1", "x' has no initial value"],
    ["ode: y' = -y\ninitial: y = 1\ntime: rk4\nuntil: 1", "the step is missing"],
    ["ode: y' = -y\ninitial: y = 1\ntime: ab2\nstep: tolerance = 1e-6\nuntil: 1", "cannot choose its own steps"],
    ["ode: y' = -y\ninitial: y = 1\ntime: ars222\nstep: 0.1\nuntil: 1", "stiff terms"],
    ["ode: x'' = -x'\ninitial: x = 1, x' = 0\ntime: verlet\nstep: 0.1\nuntil: 1", "no velocity"],
    ["rk4", "no problem to run"],
  ])("refuses %j", async (text, reason) => {
    await expect(run(text)).rejects.toThrow(reason);
  });
});

test("analyze gives the largest stable step of a problem", async () => {
  const { problem } = await analysisOf("ode: x'' = -100 x\ninitial: x = 1, x' = 0\ntime: verlet");
  expect(problem?.largestStep).toBeCloseTo(0.2, 9);
});

test("no step of Heun's method is stable on an oscillator, since |R(iy)|² = 1 + y⁴/4", async () => {
  const { problem } = await analysisOf("ode: x'' = -x\ninitial: x = 1, x' = 0\ntime: heun");
  expect(problem?.largestStep).toBe(0);
});

describe("verify", () => {
  test.each([
    ["bdf3", 3],
    ["ars222", 2],
    ["rkn34a", 4],
    ["ode: x'' + x'/5 + x = sin(t)\ninitial: x = 1, x' = 0\ntime: sdirk2\nuntil: 4", 2],
    ["ode: y' = t - y^2\ninitial: y = 1\ntime: ssprk3\nuntil: 1", 3],
  ])("%j", async (source, order) => {
    const { passed, measuredOrder } = (await verify(source)).result;
    expect(passed).toBe(true);
    expect(Math.abs((measuredOrder ?? 0) - order)).toBeLessThan(0.2);
  });

  test("a false claim fails", async () => {
    const { checks, claims } = (await verify("time: heun\nclaim: order = 3, A-stable")).result;
    expect(claims?.map(({ holds }) => holds)).toEqual([false, false]);
    expect(checks.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(["claimed order"]);
  });
});

test("the plotted region of Euler's method is the disc |1 + z| ≤ 1", async () => {
  const { figure } = (await plot(["forward-euler"])).result;
  const points = figure.type === "chart" ? (figure.regions?.[0].rings.flat() ?? []) : [];
  expect(points.length).toBeGreaterThan(50);
  expect(Math.max(...points.map(([x, y]) => Math.abs(Math.hypot(1 + x, y) - 1)))).toBeLessThan(1e-3);
});

test("says why a right side with a jump misses the order", async () => {
  const source = "ode: y' = heaviside(t - 1/3) - y\ninitial: y = 0\ntime: rk4\nuntil: 1";
  const { passed, notes } = (await verify(source, { cells: [8, 32] })).result;
  expect([passed, notes.at(-1)]).toEqual([false, expect.stringContaining("switches")]);
});

test("gives the stable intervals of a family whose members share a stability function", async () => {
  const family = "tableau:\n  0 |\n  a | a\n  ---\n  | 1-1/(2*a) 1/(2*a)";
  expect(await analysisOf(family)).toMatchObject({ realInterval: 2, imaginaryInterval: 0 });
});
