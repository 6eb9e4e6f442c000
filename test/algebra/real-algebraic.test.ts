import fc from "fast-check";
import { expect, it } from "vitest";
import { toNumber } from "../../src/algebra/evaluate.js";
import { format } from "../../src/algebra/format.js";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { RealAlgebraic } from "../../src/algebra/real-algebraic.js";
import { isolateRoots } from "../../src/algebra/real-roots.js";
import { poly, rationals } from "../support/algebra.js";

it("isolates each planted root", () => {
  fc.assert(
    fc.property(fc.uniqueArray(rationals, { selector: String, maxLength: 8 }), (planted) => {
      const whole = planted.reduce((p, root) => p.mul(poly("x").sub(Polynomial.constant(root))), poly("x^2 + 1"));
      const intervals = isolateRoots(whole.integerCoefficients());
      expect(intervals).toHaveLength(planted.length);
      for (const [k, root] of planted.toSorted((a, b) => a.compare(b)).entries()) {
        const sides = [intervals[k].low.compare(root), root.compare(intervals[k].high)];
        expect(["-1,-1", "0,0"]).toContain(`${sides}`);
      }
    }),
  );
});

it("finds the zeros of a Chebyshev polynomial, in radicals too", () => {
  const roots = RealAlgebraic.roots(poly("16*x^5 - 20*x^3 + 5*x"));
  expect(roots).toHaveLength(5);
  for (const [k, root] of roots.entries()) {
    expect(root.toNumber()).toBeCloseTo(-Math.cos(((2 * k + 1) * Math.PI) / 10), 14);
    expect(toNumber(root.toRadicals())).toBeCloseTo(root.toNumber(), 14);
  }
  expect(RealAlgebraic.roots(poly("x^2 - 8")).map((root) => format(root.toRadicals()))).toEqual([
    "-2*sqrt(2)",
    "2*sqrt(2)",
  ]);
});

it("separates roots that doubles cannot", () => {
  const [, low, high] = RealAlgebraic.roots(poly("x^20 - 20000*x^2 + 400*x - 2"));
  expect(low.toNumber()).toBeCloseTo(high.toNumber(), 16);
  expect(low.compare(high)).toBe(-1);
  expect(RealAlgebraic.of(RealAlgebraic.between(low, high)).compare(high)).toBe(-1);
});

it("decides equality and signs exactly", () => {
  const [first, second] = [poly("x^2 - 2"), poly("y^4 - 4")].map((p) => RealAlgebraic.roots(p)[1]);
  expect(first.compare(second)).toBe(0);
  expect(first.signOf(poly("x^3 - 2*x"))).toBe(0);
  expect(first.signOf(poly("x - 1.41421356237309504881"))).toBe(-1);
});
