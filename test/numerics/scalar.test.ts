import { describe, expect, test } from "vitest";
import { ConvergenceError } from "../../src/numerics/errors.js";
import { gaussLegendre, gaussLobatto, integrate } from "../../src/numerics/quadrature.js";
import { Random } from "../../src/numerics/random.js";
import { bracketRoot, findRoot, minimizeScalar } from "../../src/numerics/scalar.js";

describe("scalar roots and minima", () => {
  test("a smooth root takes few evaluations", () => {
    let count = 0;
    const f = (x: number): number => {
      count++;
      return Math.cos(x) - x;
    };
    expect(findRoot(f, 0, 1)).toBeCloseTo(0.7390851332151607, 15);
    expect(count).toBeLessThan(12);
  });

  test("jumps, flat roots and roots at an end", () => {
    expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 14);
    expect(findRoot((x) => (x - 1) ** 9, 0, 3)).toBeCloseTo(1, 14);
    expect(findRoot((x) => x, 0, 3)).toBe(0);
    expect(() => findRoot((x) => 1 + x * x, -1, 1)).toThrow(ConvergenceError);
  });

  test("a bracket is found by widening", () => {
    const [low, high] = bracketRoot((x) => x - 1000, 0, 1) ?? [0, 0];
    expect(low <= 1000 && 1000 <= high).toBe(true);
    expect(bracketRoot((x) => 1 + x * x, 0, 1)).toBeUndefined();
  });

  test("smooth minima, corners and ends", () => {
    expect(minimizeScalar(Math.cos, 0, 5).at).toBeCloseTo(Math.PI, 7);
    expect(minimizeScalar((w) => Math.max(Math.abs(1 - w), Math.abs(1 - 2 * w)), 0, 1).at).toBeCloseTo(2 / 3, 9);
    expect(minimizeScalar(Math.exp, 1, 2)).toEqual({ at: 1, value: Math.exp(1) });
  });
});

describe("quadrature", () => {
  test.each([2, 3, 4, 7, 40])("rules with %i nodes are exact to their degree", (count) => {
    for (const [rule, degree] of [
      [gaussLegendre(count), 2 * count - 1],
      [gaussLobatto(count), 2 * count - 3],
    ] as const) {
      for (let k = 0; k <= degree; k++) {
        const sum = rule.nodes.reduce((total, x, i) => total + rule.weights[i] * x ** k, 0);
        expect(sum).toBeCloseTo(k % 2 === 0 ? 2 / (k + 1) : 0, 13);
      }
    }
    expect(gaussLobatto(count).nodes[0]).toBe(-1);
  });

  test("adaptive integrals", () => {
    expect(integrate(Math.sin, Math.PI, 0)).toBeCloseTo(-2, 13);
    expect(integrate(Math.sin, -1, 1)).toBeCloseTo(0, 14);
    expect(integrate((x) => 1 / Math.sqrt(x), 0, 1)).toBeCloseTo(2, 10);
    expect(integrate((x) => (x < 0.001 ? 1 : 0), 0, 1)).toBeCloseTo(0.001, 13);
    expect(integrate((x) => Math.exp(-x * x), -Infinity, Infinity)).toBeCloseTo(Math.sqrt(Math.PI), 12);
    expect(() => integrate((x) => 1 / x, 0, 1)).toThrow(ConvergenceError);
  });
});

test("random numbers repeat with their seed and have the right moments", () => {
  expect(new Random(7).vector(5)).toEqual(new Random(7).vector(5));
  expect(new Random(7).uniform()).not.toBe(new Random(8).uniform());
  const random = new Random();
  const mean = (draw: () => number): number => Array.from({ length: 40_000 }, draw).reduce((a, b) => a + b) / 40_000;
  expect(mean(() => random.uniform())).toBeCloseTo(1 / 2, 2);
  expect(mean(() => random.normal() ** 2)).toBeCloseTo(1, 1);
});
