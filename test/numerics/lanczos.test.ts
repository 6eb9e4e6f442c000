import { expect, it } from "vitest";
import { wynnLimit } from "../../src/numerics/extrapolation.js";
import { lowestEigenpairs } from "../../src/numerics/lanczos.js";
import { SparseBuilder } from "../../src/numerics/sparse.js";
import { tridiagonalEigen } from "../../src/numerics/tridiagonal-eigen.js";

/** The circulant matrix with this diagonal and these neighbours. */
function ring(size, diagonal, beside) {
  const builder = new SparseBuilder(size);
  for (let i = 0; i < size; i++) {
    builder.add(i, i, diagonal(i));
    builder.add(i, (i + 1) % size, beside);
    builder.add((i + 1) % size, i, beside);
  }
  return builder.build();
}

it("finds the eigenpairs of the second difference", () => {
  const { values, components } = tridiagonalEigen(Array(9).fill(2), Array(8).fill(-1), [0]);
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  for (const [m, k] of order.entries()) {
    expect(values[k]).toBeCloseTo(2 - 2 * Math.cos(((m + 1) * Math.PI) / 10), 13);
    expect(Math.abs(components[0][k])).toBeCloseTo(Math.sqrt(0.2) * Math.sin(((m + 1) * Math.PI) / 10), 13);
  }
});

it("finds the zero and the double eigenvalues of a ring", () => {
  const pairs = lowestEigenpairs(
    ring(300, () => 2, -1),
    ring(300, () => 1, 0),
    5,
    1e-5,
  );
  for (const [k, m] of [0, 1, 1, 2, 2].entries())
    expect(pairs[k].value).toBeCloseTo(2 - 2 * Math.cos((2 * Math.PI * m) / 300), 13);
});

it("gives only the finite positive eigenvalues of a singular, indefinite pencil", () => {
  const pairs = lowestEigenpairs(
    ring(5, (i) => i + 1, 0),
    ring(5, (i) => [0, 1, -1, 8, 0][i], 0),
    4,
    0.01,
  );
  expect(pairs.map(({ value }) => Number(value.toFixed(12)))).toEqual([0.5, 2]);
});

it("extrapolates two geometric errors exactly, and leaves a constant alone", () => {
  expect(wynnLimit([0, 1, 2, 3, 4].map((n) => 3 + 0.25 ** n - 2 * 0.1 ** n))).toBeCloseTo(3, 12);
  expect(wynnLimit([2, 2, 2])).toBe(2);
});

it("tells apart eigenvalues that lie far below the shift", () => {
  const pairs = lowestEigenpairs(
    ring(40, (i) => 1e-9 * (i + 1) ** 4, 0),
    ring(40, () => 1, 0),
    2,
    1,
  );
  for (const [k, { value }] of pairs.entries()) expect(value * 1e9).toBeCloseTo((k + 1) ** 4, 4);
});
