import { describe, expect, test } from "vitest";
import { BandedLU, BandedMatrix } from "../../src/numerics/banded.js";
import { levenbergMarquardt } from "../../src/numerics/levenberg-marquardt.js";
import { nelderMead } from "../../src/numerics/nelder-mead.js";
import { newton } from "../../src/numerics/newton.js";

type Equations = (x: Float64Array) => number[];
const system = (f: Equations) => ({ residual: (x: Float64Array, result: Float64Array): void => result.set(f(x)) });
const rosenbrock: Equations = ([x, y]) => [10 * (y - x * x), 1 - x];

describe("Newton", () => {
  test("stops where noise in the residual keeps shrinking a little", () => {
    let noise = 1e-10;
    const residual = ([x]: Float64Array, result: Float64Array): void => {
      noise *= -0.99;
      result[0] = x - 1 + noise;
    };
    const { solution, iterations } = newton({ residual, linearize: () => ({ solve: () => undefined }) }, [2]);
    expect(solution[0]).toBeCloseTo(1, 9);
    expect(iterations).toBeLessThan(8);
  });

  test("damping rescues a start from which full steps diverge or leave the domain", () => {
    expect(
      newton(
        system(([x]) => [Math.atan(x)]),
        [10],
      ).solution[0],
    ).toBeCloseTo(0, 14);
    expect(
      newton(
        system(([x]) => [Math.log(x) - 1]),
        [100],
      ).solution[0],
    ).toBeCloseTo(Math.E, 14);
    expect(newton(system(rosenbrock), [-1.2, 1]).solution[1]).toBeCloseTo(1, 14);
  });

  test("tiny equations are not taken as solved", () => {
    expect(
      newton(
        system(([x]) => [1e-30 * (x * x - 2)]),
        [1],
      ).solution[0],
    ).toBeCloseTo(Math.SQRT2, 14);
  });

  test("a small unknown beside a large one is still solved for", () => {
    const { solution } = newton(
      system(([x, y]) => [x - 1e10, Math.atan(y)]),
      [1e10, 2],
    );
    expect(solution[1]).toBeCloseTo(0, 6);
  });

  test("Bratu's problem with a banded Jacobian", () => {
    const size = 999;
    const h2 = 1 / (size + 1) ** 2;
    const { residual } = system((u) =>
      Array.from(u, (v, j) => (u[j - 1] ?? 0) - 2 * v + (u[j + 1] ?? 0) + h2 * Math.exp(v)),
    );
    const linearize = (u: Float64Array): BandedLU => {
      const jacobian = new BandedMatrix(size, 1, 1);
      for (let j = 0; j < size; j++) jacobian.entries.set([1, h2 * Math.exp(u[j]) - 2, 1], 3 * j);
      return new BandedLU(jacobian);
    };
    const { solution, iterations } = newton({ residual, linearize }, new Float64Array(size));
    expect(solution[499]).toBeCloseTo(2 * Math.log(Math.cosh(1.5171645990507543 / 4)), 7);
    expect(iterations).toBeLessThan(8);
  });

  test("failure comes with the residuals", () => {
    expect(() =>
      newton(
        system(([x]) => [x * x + 1]),
        [2],
      ),
    ).toThrow(/Newton's method .*residuals: 5\.0e\+0, /);
  });
});

describe("optimisers", () => {
  test("Nelder–Mead follows a curved valley and respects a barrier", () => {
    const valley = nelderMead((x) => Math.hypot(...rosenbrock(x)) ** 2, [-1.2, 1]);
    expect(valley.converged).toBe(true);
    expect(valley.point[0]).toBeCloseTo(1, 8);
    expect(nelderMead(([x]) => Math.sqrt(x - 1), [3]).point[0]).toBeCloseTo(1, 8);
    expect(nelderMead(([x]) => x, [0], { maxEvaluations: 50 }).converged).toBe(false);
  });

  test("Levenberg–Marquardt on square, wide and inconsistent systems", () => {
    const fit = (f: Equations, start: number[]) =>
      levenbergMarquardt({ count: f(Float64Array.from(start)).length, ...system(f) }, start);
    expect(fit(rosenbrock, [-1.2, 1]).residual).toBeLessThan(1e-14);
    expect(fit(([x, y, z]) => [x * x + y * y + z * z - 1], [1, 2, 3]).residual).toBeLessThan(1e-15);
    const mean = fit(([x]) => [x - 1, x - 2, x - 6], [0]);
    expect(mean.converged).toBe(true);
    expect(mean.solution[0]).toBeCloseTo(3, 7);
    expect(mean.residual).toBeCloseTo(Math.sqrt(14), 13);
  });
});
