import Algebrite from "algebrite";
import fc from "fast-check";
import { expect, it } from "vitest";
import { range } from "../../src/algebra/combinatorics.js";
import * as matrix from "../../src/algebra/matrix.js";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { Rational } from "../../src/algebra/rational.js";
import { polynomials } from "../support/algebra.js";

const matrices = (entry, rows, columns = rows) =>
  fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const small = fc.integer({ min: -1, max: 2 }).map((n) => Rational.of(n));

it("takes determinants as Algebrite does", () => {
  fc.assert(
    fc.property(matrices(polynomials(["x", "y"], 1, 2), 3), (rows) => {
      const typed = rows.map((row) => `[${row.join(",")}]`).join(",");
      expect(Algebrite.run(`det([${typed}]) - (${matrix.determinant(Polynomial, rows)})`)).toBe("0");
    }),
    { numRuns: 15 },
  );
});

it("inverts the Hilbert matrix", () => {
  const hilbert = range(3).map((i) => range(3).map((j) => Rational.of(1, i + j + 1)));
  expect(matrix.inverse(Rational, hilbert).join(";")).toBe("9,-36,30;-36,192,-180;30,-180,180");
});

it("finds null spaces of the right dimension, without fractions", () => {
  fc.assert(
    fc.property(matrices(polynomials(["x"], 1, 2), 3, 4), (rows) => {
      const basis = matrix.nullSpace(Polynomial, rows);
      expect(basis.length + matrix.rank(Polynomial, rows)).toBe(4);
      for (const vector of basis)
        for (const row of rows) expect(matrix.dot(Polynomial, row, vector).isZero()).toBe(true);
    }),
  );
});

it("solves a system exactly when the ranks agree", () => {
  fc.assert(
    fc.property(matrices(small, 4, 3), matrices(small, 4, 1), (a, b) => {
      const solution = matrix.solve(Rational, a, b);
      const augmented = a.map((row, i) => [...row, ...b[i]]);
      expect(solution !== undefined).toBe(matrix.rank(Rational, a) === matrix.rank(Rational, augmented));
      if (solution) expect(`${matrix.multiply(Rational, a, solution)}`).toBe(`${b}`);
    }),
  );
});

it("gives det(λ − A) as the characteristic polynomial", () => {
  fc.assert(
    fc.property(matrices(polynomials(["x"], 1, 2), 3), (rows) => {
      const shifted = matrix.mapMatrix(rows, (entry, i, j) =>
        i === j ? Polynomial.variable("s").sub(entry) : entry.neg(),
      );
      const found = Polynomial.fromCoefficients("s", matrix.characteristicCoefficients(Polynomial, rows));
      expect(`${found}`).toBe(`${matrix.determinant(Polynomial, shifted)}`);
    }),
  );
});
