/** The schemes of Vorozhtsov and Kiselev. The expected values were recomputed independently of this code. */
import { expect, test } from "vitest";
import { conditionsOf } from "../../../src/analysis/integrators/conditions.js";
import { uncertainMethod } from "../../../src/analysis/integrators/precision.js";
import { LinearStability } from "../../../src/analysis/integrators/stability.js";
import { run } from "../../../src/verbs/verbs.js";
import { integratorOf } from "../../support/integrators.js";

/** 1 − γ·Φ of the velocity, by elementary differential. */
function residuals(name: string, order: number): Record<string, number> {
  const conditions = conditionsOf(integratorOf(name).method)(order).filter(({ ofPosition }) => !ofPosition);
  return Object.fromEntries(conditions.map(({ differential, residual }) => [differential(), residual().number()]));
}

function stableEnds(name: string): number[] {
  const intervals = new LinearStability(uncertainMethod(integratorOf(name))).intervals("imaginary");
  return intervals.flatMap(({ low, high }) => [low, high].map((end) => end?.value.toNumber() ?? Number.NaN));
}

test.each([
  ["rkn34a", 0.479237, 2.58651889452],
  ["rkn34b", 0.479237, 2.58651889452],
  ["forest-ruth", 6.343095, 1.573401947435],
  ["rkn4-1a", 0.177906, 2.601107169201],
  ["rkn4-2a", 0.165094, 2.853927732257],
  ["rkn4-3a", 0.205318, 2.855254281741],
  ["rkn4-4a", 0.164088, 2.842460787472],
  ["rkn5-5", 0.60601, 2.296717145585],
  ["rkn5-6", 0.573698, 2.303670968547],
  ["rkn5-7", 0.165326, 2.760588329702],
])("%s has the error norm %d and the stability limit %d", (name, norm, limit) => {
  const p = residuals(name, 5);
  const weighted = [
    3 * p["f''(f, f)"],
    p["f'f'f"],
    6 * p["f'''(v, v, f)"],
    4 * p["f''(v, f'v)"] + p["f'f''(v, v)"],
    p["f^(4)(v, v, v, v)"],
  ];
  expect(Math.hypot(...weighted) / Math.sqrt(5) / norm).toBeCloseTo(1, 5);
  expect(stableEnds(name)[1]).toBeCloseTo(limit, 10);
});

test("the schemes published as fifth-order fail one condition of that order", () => {
  const failures = ["rkn5-5", "rkn5-6", "rkn5-7"].map((name) => residuals(name, 5)["f''(v, f'v)"]);
  expect(failures).toEqual([0.33877, 0.32071, 0.09242].map((value) => expect.closeTo(value, 5)));
});

test.each([
  ["okunbor-skeel-1", 7.919131],
  ["okunbor-skeel-2", 4.613858],
])("%s has the error norm %d, with trees merged as for a scalar force", (name, norm) => {
  const merged = new Map<string, number>();
  for (const { ofPosition, differential, residual, divisor } of conditionsOf(integratorOf(name).method)(6)) {
    const monomial = `${differential()
      .match(/v|f(\^\(\d\)|'*)/g)
      ?.sort()}`;
    if (!ofPosition) merged.set(monomial, (merged.get(monomial) ?? 0) + (720 * residual().number()) / Number(divisor));
  }
  expect(Math.hypot(...merged.values()) / Math.sqrt(7) / norm).toBeCloseTo(1, 5);
});

test("the other limits, and windows beyond a gap", () => {
  const near = (values: number[], digits = 10): unknown[] => values.map((value) => expect.closeTo(value, digits));
  expect(stableEnds("verlet")).toEqual([0, 2]);
  expect(stableEnds("rkn2")).toEqual(near([0, 2.496957971257, 3.340580819059, 4.170644952389]));
  expect(stableEnds("rkn4-3a").slice(2, 4)).toEqual(near([3.486763, 4.683536], 5));
  expect(["okunbor-skeel-1", "okunbor-skeel-2"].map((name) => stableEnds(name)[1])).toEqual(
    near([1.709678742325, 1.836026193726]),
  );
  expect(residuals("verlet", 3)["f''(v, v)"]).toBe(1 / 4);
  expect(4 * Math.hypot(...Object.values(residuals("rkn2", 3))) ** 2).toBeCloseTo(0.019455592, 8);
});

test.each([
  ["rkn34a", 4.0127e-9, 2.5071e-10],
  ["rkn5-5", 4.8575e-9, 3.0218e-10],
  ["okunbor-skeel-2", 3.1403e-10, 9.753e-12],
])("%s on the oscillator", async (name, coarse, fine) => {
  for (const [cells, expected] of [
    [32, coarse],
    [64, fine],
  ]) {
    const { values = {} } = (await run(`ode: x'' = -x\ninitial: x = 1, x' = 0\ntime: ${name}\nuntil: 1`, { cells }))
      .result;
    expect(Math.hypot(values.x - Math.cos(1), values.x_t + Math.sin(1)) / expected).toBeCloseTo(1, 2);
  }
});
