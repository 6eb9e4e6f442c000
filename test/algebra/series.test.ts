import Algebrite from "algebrite";
import fc from "fast-check";
import { expect, it } from "vitest";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { Rational } from "../../src/algebra/rational.js";
import { liftRoot, Series } from "../../src/algebra/series.js";
import { poly, rationals } from "../support/algebra.js";

const series = (values, length = 7) =>
  Series.of(
    Rational,
    values.map((value) => Rational.parse(`${value}`)),
    length,
  );
const text = (value) => value.coefficients.join(" ");

it("takes logarithms as Algebrite's Taylor series does", () => {
  const log = Series.of(Polynomial, [poly("1"), poly("a"), poly("a^2 - 3")], 5).log();
  const ours = Polynomial.fromCoefficients("x", log.coefficients);
  expect(Algebrite.run(`taylor(log(1 + a*x + (a^2 - 3)*x^2), x, 4) - (${ours})`)).toBe("0");
});

it("undoes log with exp, a product with a quotient, and composition with reversion", () => {
  fc.assert(
    fc.property(fc.array(rationals, { maxLength: 5 }), (tail) => {
      const f = series([1, ...tail]);
      expect(text(f.log().exp())).toBe(text(f));
      expect(text(f.pow(Rational.of(3)).div(f))).toBe(text(f.mul(f)));
      expect(text(f.shift(1).compose(f.shift(1).revert()))).toBe("0 1 0 0 0 0 0 0");
    }),
  );
});

it("lifts the root of x·y² − y + 1 to the Catalan numbers", () => {
  expect(text(liftRoot([series([1]), series([-1]), series([0, 1])], Rational.one))).toBe("1 1 2 5 14 42 132");
});
