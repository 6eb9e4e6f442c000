import fc from "fast-check";
import { expect, it } from "vitest";
import { determinant } from "../../src/algebra/matrix.js";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { interpolatedResultant } from "../../src/algebra/resultant-interpolation.js";
import { polynomials } from "../support/algebra.js";

it("interpolates the Sylvester determinant, also through points where leading coefficients vanish", () => {
  const inX = polynomials(["x", "y", "z"], 3, 4).filter((each) => each.has("x"));
  fc.assert(
    fc.property(inX, inX, (a, b) => {
      const size = a.degree("x") + b.degree("x");
      const rows = (own: Polynomial) =>
        Array.from({ length: size - own.degree("x") }, (_, i) =>
          Array.from({ length: size }, (_, j) => own.coefficientsIn("x").toReversed()[j - i] ?? Polynomial.zero),
        );
      expect(`${interpolatedResultant(a, b, "x")}`).toBe(`${determinant(Polynomial, [...rows(a), ...rows(b)])}`);
    }),
    { numRuns: 40 },
  );
});
