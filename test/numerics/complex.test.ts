import { describe, expect, test } from "vitest";
import { Complex } from "../../src/numerics/complex.js";
import { ComplexLU, complexApply, complexProduct, complexSolve } from "../../src/numerics/complex-matrix.js";
import { eigenvalues, eigenvector } from "../../src/numerics/eigenvalues.js";
import { SingularMatrixError } from "../../src/numerics/errors.js";
import { polynomialRoots, rootClusters } from "../../src/numerics/polynomial-roots.js";
import { Random } from "../../src/numerics/random.js";

const c = (re: number, im = 0): Complex => new Complex(re, im);
const real = (rows: number[][]): Complex[][] => rows.map((row) => row.map((entry) => c(entry)));
const range = (count: number): number[] => [...Array(count).keys()];
const square = (size: number, entry: (i: number, j: number) => Complex): Complex[][] =>
  range(size).map((i) => range(size).map((j) => entry(i, j)));
const gap = (a: Complex[], b: Complex[]): number => Math.max(...a.map((z, k) => z.sub(b[k]).abs()));

/** The largest distance when each expected value takes the nearest found value that is still free. */
function mismatch(found: Complex[], expected: Complex[]): number {
  expect(found).toHaveLength(expected.length);
  const free = [...found];
  const distances = expected.map((z) => {
    free.sort((a, b) => b.sub(z).abs() - a.sub(z).abs());
    return (free.pop() as Complex).sub(z).abs();
  });
  return Math.max(...distances);
}

function withRoots(roots: Complex[]): Complex[] {
  let p = [c(1)];
  for (const root of roots) p = [c(0), ...p].map((a, k) => a.sub(root.mul(p[k] ?? c(0))));
  return p;
}

describe("complex numbers", () => {
  test("elementary functions take their principal values", () => {
    const found = [c(-3, -4).sqrt(), c(4).neg().sqrt(), c(-1, -0).log(), Complex.i.pow(Complex.i), c(1, 1).pow(-2)];
    const expected = [c(1, -2), c(0, 2), c(0, Math.PI), c(Math.exp(-Math.PI / 2)), c(0, -0.5)];
    expect(gap(found, expected)).toBeLessThan(1e-15);
    expect(gap([Complex.i.sin(), Complex.i.cos()], [c(0, Math.sinh(1)), c(Math.cosh(1))])).toBe(0);
  });

  test("division and modulus survive extreme scales", () => {
    expect(c(1e300, 1e300).div(c(1e300, -1e300))).toEqual(c(0, 1));
    expect(c(3e-200, 4e-200).abs() / 5e-200).toBeCloseTo(1, 14);
  });
});

describe("polynomial roots", () => {
  test("roots of unity", () => {
    for (const n of [1, 2, 3, 7, 200]) {
      const roots = polynomialRoots(range(n + 1).map((k) => c(k === 0 ? -1 : k === n ? 1 : 0)));
      expect(
        mismatch(
          roots,
          range(n).map((k) => Complex.polar(1, (2 * Math.PI * k) / n)),
        ),
      ).toBeLessThan(2e-15);
    }
  });

  test.each([
    [[c(1), c(1)], 1e-14],
    [[c(0, 1), c(0, 1), c(0, -1), c(0, -1), c(0)], 1e-14],
    [[c(1), c(1), c(1), c(0.5, 2)], 1e-9],
    [[c(1), c(1 + 2 ** -30)], 1e-15],
    [range(17).map((k) => c(k + 1)), 1e-13],
  ])("multiple and ill-conditioned roots %#", (roots, tolerance) => {
    expect(mismatch(polynomialRoots(withRoots(roots)), roots)).toBeLessThan(tolerance);
  });

  test("roots of very different sizes keep their relative accuracy", () => {
    const roots = [c(1e80), c(0, 1), c(-1e-80)];
    const ratios = polynomialRoots(withRoots(roots)).map((root, k) => root.div(roots[k]));
    expect(gap(ratios, [c(1), c(1), c(1)])).toBeLessThan(1e-15);
  });

  test("random polynomials, some with a repeated root", () => {
    const random = new Random(3);
    for (const trial of range(300)) {
      const roots = range(2 + (trial % 6)).map(() => c((random.integer(9) - 4) / 4, (random.integer(3) - 1) / 2));
      expect(mismatch(polynomialRoots(withRoots(roots)), roots)).toBeLessThan(1e-7);
    }
  });

  test("a root that rounding has split is put together again", () => {
    const triple = Complex.polar(1, 0.3);
    const clusters = rootClusters(withRoots([triple, triple, triple, c(0.1), c(0.1001)]));
    expect(clusters.map(({ multiplicity }) => multiplicity)).toEqual([3, 1, 1]);
    expect(clusters[0].value.sub(triple).abs()).toBeLessThan(1e-13);
  });

  test("leading zeros lower the degree", () => {
    expect(polynomialRoots([c(2), c(-1), c(0)])).toEqual([c(2)]);
    expect(polynomialRoots([c(2), c(0)])).toEqual([]);
  });
});

describe("complex matrices", () => {
  const random = new Random(5);
  const dense = square(12, () => c(random.normal(), random.normal()));

  test("solving undoes multiplying", () => {
    const x = square(12, (i, j) => c(i, j));
    expect(gap(complexSolve(dense, complexProduct(dense, x)).flat(), x.flat())).toBeLessThan(1e-11);
    expect(
      new ComplexLU([
        [c(0), c(0, 2)],
        [c(3), c(1)],
      ])
        .determinant()
        .sub(c(0, -6))
        .abs(),
    ).toBe(0);
    expect(() =>
      new ComplexLU(
        real([
          [1, 2],
          [2, 4],
        ]),
      ).solve([c(1), c(1)]),
    ).toThrow(SingularMatrixError);
  });

  test.each([2, 3, 4, 16, 61])("eigenvalues of periodic matrices of size %i", (n) => {
    const shift = square(n, (i, j) => c(j === (i + 1) % n ? 1 : 0));
    const angles = range(n).map((k) => (2 * Math.PI * k) / n);
    expect(
      mismatch(
        eigenvalues(shift),
        angles.map((angle) => Complex.polar(1, angle)),
      ),
    ).toBeLessThan(1e-13);
    const centred = square(n, (i, j) => shift[i][j].sub(shift[j][i]));
    expect(
      mismatch(
        eigenvalues(centred),
        angles.map((angle) => c(0, 2 * Math.sin(angle))),
      ),
    ).toBeLessThan(1e-13);
  });

  test("defective and badly scaled matrices", () => {
    const upwind = square(40, (i, j) => c(i === j ? 0.25 : i === j + 1 ? 0.75 : 0));
    expect(eigenvalues(upwind)).toEqual(range(40).map(() => c(0.25)));
    const jordan = real([
      [2, -1],
      [1, 0],
    ]);
    expect(mismatch(eigenvalues(jordan), [c(1), c(1)])).toBeLessThan(1e-7);
    expect(gap(eigenvector(jordan, c(1)), [c(1), c(1)])).toBeLessThan(1e-14);
    const graded = real([
      [2, 1e12, 0],
      [1e-12, 2, 1e12],
      [0, 1e-12, 2],
    ]);
    expect(mismatch(eigenvalues(graded), [c(2), c(2 + Math.SQRT2), c(2 - Math.SQRT2)])).toBeLessThan(1e-14);
  });

  test("eigenpairs of a random matrix satisfy A·v = λ·v", () => {
    for (const value of eigenvalues(dense)) {
      const vector = eigenvector(dense, value);
      expect(
        gap(
          complexApply(dense, vector),
          vector.map((entry) => entry.mul(value)),
        ),
      ).toBeLessThan(1e-12);
    }
  });
});
