import { expect, it } from "vitest";
import { PivotedCholesky } from "../../src/numerics/cholesky.js";
import { iterateToFixedPoint } from "../../src/numerics/fixed-point.js";

function iterate(step, start, depth, maxSteps = 5000) {
  const x = Float64Array.from(start);
  const options = { depth: () => depth, isSettled: (change) => change < 1e-11, maxSteps };
  return { x, steps: [...iterateToFixedPoint(step, x, options)].length };
}

/** Its fixed point is (1, 2, 3), and it does not contract. */
const linear = (x) => x.set([2 * x[0] + x[1] - 3, 0.5 * x[1] - x[2] + 4, x[0] + 0.9 * x[2] - 0.7]);

it.each([3, 6])("solves a linear map of dimension 3 by one extrapolation of depth %i", (depth) => {
  const { x, steps } = iterate(linear, [0, 0, 0], depth);
  expect(steps).toBe(depth + 2);
  for (const [k, value] of [1, 2, 3].entries()) expect(x[k]).toBeCloseTo(value, 10);
});

it("shortens a nonlinear iteration", () => {
  const [plain, quick] = [0, 1].map((depth) => iterate((x) => x.set([Math.cos(x[0])]), [0], depth));
  expect(quick.x[0]).toBeCloseTo(0.7390851332151607, 10);
  expect(quick.steps).toBeLessThan(plain.steps / 4);
});

it("reports divergence, a cycle and too few steps", () => {
  expect(() => iterate(linear, [0, 0, 0], 0)).toThrow(/diverged; residuals/);
  expect(() => iterate((x) => x.set([-x[0]]), [1], 0)).toThrow(/stalled/);
  expect(() => iterate((x) => x.set([0.99 * x[0]]), [1], 0, 10)).toThrow(/did not converge in 10 steps/);
});

it("solves a semidefinite system by pivoted Cholesky", () => {
  // BᵀB for the columns 0, a, 2a and c of B, with a = (1, 1) and c = (0, 1).
  const matrix = Float64Array.of(0, 0, 0, 0, 0, 2, 4, 1, 0, 4, 8, 2, 0, 1, 2, 1);
  const factors = new PivotedCholesky(4).factor(matrix);
  const x = Float64Array.of(0, 11, 22, 8);
  factors.solve(x);
  expect(factors.rank).toBe(2);
  expect(x[0]).toBe(0);
  expect(x[1] + 2 * x[2]).toBeCloseTo(3, 12);
  expect(x[3]).toBeCloseTo(5, 12);
});
