/** Exact verdicts on random methods against floating-point roots, and conditions against given values. */
import { expect, test } from "vitest";
import { range } from "../../../src/algebra/combinatorics.js";
import { StabilityRegion } from "../../../src/analysis/integrators/region.js";
import type { NumericInterval } from "../../../src/analysis/integrators/result.js";
import { stabilityCoefficients, stabilityPolynomial } from "../../../src/analysis/integrators/stability-polynomial.js";
import { Complex } from "../../../src/numerics/complex.js";
import { Random } from "../../../src/numerics/random.js";
import { analysisOf, integratorOf } from "../../support/integrators.js";

/** A tableau or a multistep method in quarters; with `free`, one entry is the parameter p. */
function randomMethod(seed: number, free: boolean): string {
  const random = new Random(seed);
  const entry = (low = -2): string => `(${Math.floor(random.uniform(low, 5))}/4)`;
  const first = free ? "p" : entry(0);
  if (seed % 2 === 0) {
    const a = entry(-4);
    const scheme = `y[n+2] - (1 + ${a}) y[n+1] + ${a} y[n] = dt (${first} f[n+2] + ${entry(1)} f[n+1] + ${entry()} f[n])`;
    return `ode: y' = f(y)\nscheme: ${scheme}`;
  }
  const b = entry();
  return `tableau: A = [[${first}, ${seed % 4 === 1 ? 0 : entry()}], [${entry()}, ${entry(0)}]], b = [${b}, 1 - ${b}]`;
}

function holds(intervals: readonly NumericInterval[] = [], x: number): boolean {
  return intervals.some(({ min, max }) => x >= (min ?? x) && x <= (max ?? x));
}

const PLACES = range(40).map((k) => 0.013 * 1.37 ** k);

test.each(range(80))("the stable sets of random method %d agree with its roots", async (seed) => {
  const text = randomMethod(seed, false);
  const { stableSets, aStable, zeroStable } = await analysisOf(text);
  const region = new StabilityRegion(stabilityPolynomial(stabilityCoefficients(integratorOf(text).method)));
  const isStable = (z: Complex): boolean => region.growth(z) <= 1 + 1e-13;
  for (const x of PLACES) {
    expect(holds(stableSets?.real, -x)).toBe(isStable(new Complex(-x, 0)));
    expect(holds(stableSets?.imaginary, x)).toBe(isStable(new Complex(0, x)));
  }
  const halfPlane = PLACES.flatMap((radius) => range(21).map((k) => Complex.polar(radius, (Math.PI * (20 + k)) / 40)));
  if (zeroStable) expect(aStable).toBe(halfPlane.every(isStable));
});

test.each(range(30))("the condition for random family %d agrees with its members", async (seed) => {
  const text = randomMethod(seed, true);
  const { aStable, conditions } = await analysisOf(text);
  for (const p of [-1.3, -0.11, 0.07, 0.31, 0.53, 0.87, 2.9]) {
    const predicted = aStable === "conditional" ? holds(conditions?.aStable?.intervals, p) : aStable;
    expect((await analysisOf(text, { p })).aStable).toBe(predicted);
  }
});
