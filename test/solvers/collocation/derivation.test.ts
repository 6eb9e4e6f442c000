import { transformSync } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { Polynomial } from "../../../src/algebra/polynomial.js";
import { basisOf } from "../../../src/analysis/collocation/basis.js";
import { analyze, generate } from "../../../src/index.js";
import { readCollocation } from "../../../src/model/collocation/read-collocation.js";
import { LeastSquares } from "../../../src/numerics/dense.js";
import { Random } from "../../../src/numerics/random.js";
import { openInput } from "../../../src/verbs/open.js";

it.each([
  ["clr-square-cavity", 2, 9 + 3],
  ["clr-square-cavity", 5, 27 + 15],
  ["clr-cubic-cavity", 2, 26 + 4],
  ["clr-cubic-cavity", 4, 85 + 20],
])("derives a divergence-free basis for %s at degree %i", (name, degree, size) => {
  const problem = readCollocation(openInput(name, {}, new Set()));
  const basis = basisOf(problem, degree);
  expect(basis).toHaveLength(size);
  for (const { components } of basis) {
    expect(Polynomial.sum(problem.axes.map((_, k) => components[k].derivative(`y${k + 1}`))).isZero()).toBe(true);
  }
});

it("counts the paper's rows", async () => {
  expect((await analyze("clr-analytic")).rows).toEqual({ collocation: 3 * 14, matching: 3 * 24 + 6 });
});

describe("the generated code", () => {
  const random = new Random(3);
  const numbers = (count) => Array.from({ length: count }, () => random.uniform(-1, 1));
  const times = (rows, b, width = 30) =>
    Array.from({ length: rows.length / width }, (_, i) =>
      b.reduce((sum, value, k) => sum + value * rows[i * width + k], 0),
    );
  let code: Record<string, (...args: (number | number[])[]) => number[]>;
  beforeAll(async () => {
    const module = { exports: {} };
    const text = (await generate("clr-cubic-cavity", { lang: "typescript", set: { degree: 2 } })).code;
    new Function("module", transformSync(text, { loader: "ts", format: "cjs" }).code)(module);
    code = module.exports;
  });
  const fieldOf = (b) => (y) => times(code.basis(y), b);
  // Central differences are exact for quadratics.
  const moved = (f, y, axis, step) => f(y.with(axis, y[axis] + step));
  const slope = (f, y, m, axis) => (moved(f, y, axis, 1)[m] - moved(f, y, axis, -1)[m]) / 2;
  const over = (term) => term(0) + term(1) + term(2);

  it("has the paper's collocation rows (5)", () => {
    const [b, old, y, h, Re] = [numbers(30), numbers(30), numbers(3), 0.1, 100];
    const [u, w] = [fieldOf(b), fieldOf(old)];
    const rows = code.collocation_rows(y, [0, 0, 0], h, old);
    for (const [m, left] of times(rows, b, 31).entries()) {
      const laplacian = over((k) => moved(u, y, k, 1)[m] - 2 * u(y)[m] + moved(u, y, k, -1)[m]);
      const carried = over((k) => w(y)[k] * slope(u, y, m, k) + u(y)[k] * slope(w, y, m, k));
      expect(-left).toBeCloseTo(laplacian - Re * h * (carried + slope(u, y, 3, m)), 9);
      expect(-rows[31 * m + 30]).toBeCloseTo(-Re * h * over((k) => w(y)[k] * slope(w, y, m, k)), 9);
    }
  });

  it("has the matching rows (8)", () => {
    const [b, y, eta] = [numbers(30), [0.6, -1, 0.6], [2, 3, 2]];
    for (const [m, value] of times(code.matching_rows(y, [0, -1, 0], eta), b).entries()) {
      expect(value).toBeCloseTo(eta[m] * fieldOf(b)(y)[m] - slope(fieldOf(b), y, m, 1), 12);
    }
  });

  it("prolongs exactly", () => {
    const [b, d, y, r] = [numbers(30), numbers(3), numbers(3), 0.4];
    const coarse = fieldOf(b)(y.map((each, k) => r * each - d[k]));
    for (const [m, value] of fieldOf(code.prolong(b, r, d))(y).entries()) expect(value).toBeCloseTo(coarse[m], 12);
  });

  it("gives the paper's coefficient of y1 in u its missing minus sign", () => {
    // The paper's φ4, φ12, φ15, φ17 and φ19, with the coefficients 1, 2, 3, 4 and 5.
    const field = ([y1, y2, y3]) => [
      y1 + 7 * y1 ** 2 - 6 * y1 * y2 - 8 * y1 * y3,
      -y2 - 4 * y1 * y2 + 3 * y2 ** 2,
      4 * y3 ** 2 - 10 * y1 * y3,
      0,
    ];
    const points = Array.from({ length: 15 }, () => numbers(3));
    const b = new LeastSquares(60, 30).factor(points.flatMap(code.basis)).solve(points.flatMap(field));
    const [r, d] = [0.5, [0.5, -0.5, 0.5]];
    const expected = r * (1 - 2 * (2 + 5) * d[0] + 2 * 3 * d[1] + 2 * 4 * d[2]);
    expect(slope(fieldOf(code.prolong(b, r, d)), [0, 0, 0], 0, 0)).toBeCloseTo(expected, 10);
  });
});
