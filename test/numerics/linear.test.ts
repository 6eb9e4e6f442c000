import { describe, expect, test } from "vitest";
import { BandedLU, BandedMatrix } from "../../src/numerics/banded.js";
import { DenseLU, LeastSquares } from "../../src/numerics/dense.js";
import { ConvergenceError, SingularMatrixError } from "../../src/numerics/errors.js";
import { gmres } from "../../src/numerics/gmres.js";
import { IncompleteLU } from "../../src/numerics/incomplete-lu.js";
import { Random } from "../../src/numerics/random.js";
import { SparseBuilder, type SparseMatrix } from "../../src/numerics/sparse.js";
import { SparseLU } from "../../src/numerics/sparse-lu.js";
import { type LinearOperator, type LinearSolver, maxNorm } from "../../src/numerics/vector.js";

const distance = (a: Float64Array, b: ArrayLike<number>): number => maxNorm(a.map((x, k) => x - b[k]));

/** How far solving is from undoing the product with a random vector. */
function solveError(size: number, matrix: LinearOperator, solver: LinearSolver): number {
  const x = new Random(size).vector(size);
  const right = new Float64Array(size);
  matrix.apply(x, right);
  solver.solve(right);
  return distance(right, x);
}

/** Five-point convection–diffusion on a square grid, with room for further unknowns after it. */
function grid(side: number, centre: number, wind: number, extra = 0): SparseBuilder {
  const builder = new SparseBuilder(side * side + extra);
  for (let k = 0; k < side * side; k++) {
    builder.add(k, k, centre);
    if (k % side > 0) builder.add(k, k - 1, -1 - wind);
    if (k % side < side - 1) builder.add(k, k + 1, -1 + wind);
    if (k >= side) builder.add(k, k - side, -1);
    if (k < side * (side - 1)) builder.add(k, k + side, -1);
  }
  return builder;
}

describe("dense", () => {
  test("determinant, inverse and a solve inside a longer array", () => {
    const factors = new DenseLU(3).factor([0, 1, 2, 1, 0, 3, 4, -3, 8]);
    expect(factors.determinant()).toBeCloseTo(-2, 13);
    expect(distance(factors.inverse(), [-4.5, 7, -1.5, -2, 4, -1, 1.5, -2, 0.5])).toBeLessThan(1e-13);
    const data = Float64Array.of(9, 8, 10, 22, 9);
    factors.solve(data, 1);
    expect(distance(data, [9, 1, 2, 3, 9])).toBeLessThan(1e-13);
    expect(() => new DenseLU(2).factor([1, 2, 2, 4])).toThrow(SingularMatrixError);
  });

  test("the line of best fit", () => {
    const line = new LeastSquares(4, 2).factor([1, 1, 1, 2, 1, 3, 1, 4]).solve([6, 5, 7, 10]);
    expect(distance(line, [3.5, 1.4])).toBeLessThan(1e-14);
    expect(() => new LeastSquares(3, 2).factor([1, 2, 1, 2, 1, 2])).toThrow(SingularMatrixError);
  });
});

describe.each([false, true])("banded, cyclic: %s", (cyclic) => {
  test.each([
    [1, 1, 1],
    [2, 1, 1],
    [3, 2, 2],
    [10, 0, 1],
    [31, 2, 1],
    [40, 3, 3],
  ])("size %i, band %i and %i", (size, lower, upper) => {
    const random = new Random(size);
    const matrix = new BandedMatrix(size, lower, upper, cyclic);
    for (let row = 0; row < size; row++) {
      for (let offset = -lower; offset <= upper; offset++) {
        if (matrix.columnOf(row, offset) >= 0) matrix.add(row, offset, random.normal());
      }
    }
    expect(solveError(size, matrix, new BandedLU(matrix))).toBeLessThan(1e-9);
  });
});

test("a cyclic shift is solved although its band alone is singular", () => {
  const shift = new BandedMatrix(5, 0, 1, true);
  for (let row = 0; row < 5; row++) shift.add(row, 1, 1);
  const right = Float64Array.of(1, 2, 3, 4, 5);
  new BandedLU(shift).solve(right);
  expect([...right]).toEqual([5, 1, 2, 3, 4]);
});

describe("sparse", () => {
  const directError = (matrix: SparseMatrix): number => solveError(matrix.rows, matrix, new SparseLU(matrix));

  test("repeated entries are summed and rows are sorted", () => {
    const builder = new SparseBuilder(3, 4);
    for (const [row, column, value] of [
      [2, 3, 1],
      [0, 2, 2],
      [2, 0, 3],
      [0, 2, 4],
    ])
      builder.add(row, column, value);
    const matrix = builder.build();
    expect([[...matrix.starts], [...matrix.indices], [...matrix.values]]).toEqual([
      [0, 1, 1, 3],
      [2, 0, 3],
      [6, 3, 1],
    ]);
    expect([matrix.transpose().at(3, 2), matrix.at(1, 1)]).toEqual([1, 0]);
  });

  test("fill on a grid stays far below that of a band", () => {
    const matrix = grid(120, 4, 0.5).build();
    const factors = new SparseLU(matrix);
    expect(solveError(matrix.rows, matrix, factors)).toBeLessThan(1e-11);
    expect(factors.fill).toBeLessThan((2 * 120 * matrix.rows) / 3);
  });

  test("indefinite matrices and zero diagonals", () => {
    expect(directError(grid(40, 1.3, 0).build())).toBeLessThan(1e-9);
    expect(directError(grid(30, 0, 3).build())).toBeLessThan(1e-9);
  });

  test("a constraint that couples every unknown", () => {
    const builder = grid(40, 4, 0, 1);
    for (let k = 0; k < 1600; k++) {
      builder.add(k, 1600, 1);
      builder.add(1600, k, 1);
    }
    const matrix = builder.build();
    expect(directError(matrix)).toBeLessThan(1e-10);
    expect(new SparseLU(matrix).fill).toBeLessThan(60 * 1600);
  });

  test("random patterns around a shifted diagonal", () => {
    const random = new Random(2);
    for (let size = 1; size < 200; size += 7) {
      const builder = new SparseBuilder(size);
      for (let row = 0; row < size; row++) {
        builder.add(row, (row + 5) % size, 3);
        builder.add(row, random.integer(size), random.uniform(-2, 2));
      }
      expect(directError(builder.build())).toBeLessThan(1e-12);
    }
  });

  test("an unknown without an equation is refused", () => {
    expect(() => new SparseLU(grid(5, 4, 0, 1).build())).toThrow("unknown 26");
  });

  test("ILU(0) shortens GMRES, and is exact where there is no fill", () => {
    const matrix = grid(30, 4, 0.4).build();
    const x = new Random().vector(900);
    const right = new Float64Array(900);
    matrix.apply(x, right);
    const plain = gmres(matrix, right, { restart: 20 });
    const preconditioned = gmres(matrix, right, { preconditioner: new IncompleteLU(matrix) });
    expect(Math.max(distance(plain.solution, x), distance(preconditioned.solution, x))).toBeLessThan(1e-7);
    expect(preconditioned.iterations).toBeLessThan(plain.iterations / 3);
    expect(() => gmres(matrix, right, { maxIterations: 5 })).toThrow(ConvergenceError);

    const full = new SparseBuilder(3);
    for (const [k, value] of [4, 1, 2, 1, 5, 1, -1, 2, 6].entries()) full.add(Math.floor(k / 3), k % 3, value);
    expect(solveError(3, full.build(), new IncompleteLU(full.build()))).toBeLessThan(1e-15);
  });
});
