import { expect, it } from "vitest";
import { BlockLU, completeElimination, incompleteElimination } from "../../src/numerics/block-lu.js";
import { BlockMatrix } from "../../src/numerics/block-matrix.js";
import { BlockSolver } from "../../src/numerics/block-solver.js";
import { Random } from "../../src/numerics/random.js";
import { orthonormalBasis, simplexRule } from "../../src/numerics/simplex.js";
import { SparseBuilder } from "../../src/numerics/sparse.js";
import { dot, maxNorm } from "../../src/numerics/vector.js";

/** Random blocks on a grid. Those on the diagonal have their large entries off it, so that they need pivoting. */
function gridMatrix(width, height, size) {
  const builder = new SparseBuilder(width * height);
  for (let k = 0; k < width * height; k++) {
    for (const other of [k, k % width > 0 ? k - 1 : k, k >= width ? k - width : k]) {
      builder.add(k, other, 0);
      builder.add(other, k, 0);
    }
  }
  const matrix = new BlockMatrix(builder.build(), size);
  matrix.values.set(new Random(size).vector(matrix.values.length));
  for (let k = 0; k < width * height; k++) {
    for (let i = 0; i < size; i++) matrix.values[matrix.offsetOf(k, k) + i * size + ((i + 1) % size)] += 4 * size;
  }
  return matrix;
}

function errorOf(matrix, solver) {
  const solution = new Random(7).vector(matrix.pattern.rows * matrix.blockSize);
  const right = new Float64Array(solution.length);
  matrix.apply(solution, right);
  solver.solve(right);
  return maxNorm(right.map((value, k) => value - solution[k]));
}

it.each([1, 3, 4, 8])("solves a system with blocks of size %i, directly and by GMRES", (size) => {
  const matrix = gridMatrix(9, 7, size);
  expect(errorOf(matrix, new BlockLU(completeElimination(matrix.pattern), size).factor(matrix))).toBeLessThan(1e-12);
  expect(errorOf(matrix, new BlockSolver(matrix, "gmres"))).toBeLessThan(1e-5);
});

it("has an incomplete factorisation that is exact for a chain, which makes no fill", () => {
  const matrix = gridMatrix(20, 1, 5);
  expect(errorOf(matrix, new BlockLU(incompleteElimination(matrix.pattern), 5).factor(matrix))).toBeLessThan(1e-12);
});

it("fills less than the band of a grid", () => {
  expect(completeElimination(gridMatrix(48, 48, 1).pattern).filled.indices.length).toBeLessThan(48 ** 3);
});

it("transposes, so that y·Ax = x·Aᵀy", () => {
  const matrix = gridMatrix(3, 2, 4);
  const [x, y, ax, ay] = [1, 2, 3, 4].map((seed) => new Random(seed).vector(24));
  matrix.apply(x, ax);
  matrix.transpose().apply(y, ay);
  expect(dot(y, ax)).toBeCloseTo(dot(x, ay), 11);
});

it("integrates x²·y·z⁴ over the unit tetrahedron to 2!·4!/10!, and its basis to the identity", () => {
  const { points, weights } = simplexRule(3, 5);
  const integral = (f) => points.reduce((total, point, q) => total + weights[q] * f(point, q), 0);
  expect(integral(([x, y, z]) => x * x * y * z ** 4) * (3628800 / 48)).toBeCloseTo(1, 12);
  const tables = points.map(orthonormalBasis(3, 4).at);
  for (let i = 0; i < 35; i++) {
    for (let j = 0; j <= i; j++)
      expect(integral((_, q) => tables[q][i] * tables[q][j])).toBeCloseTo(Number(i === j), 11);
  }
});
