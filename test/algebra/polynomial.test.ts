import Algebrite from "algebrite";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { range } from "../../src/algebra/combinatorics.js";
import { factor, squareFreeFactors } from "../../src/algebra/factor.js";
import { gcd, remainderSequenceGcd } from "../../src/algebra/gcd.js";
import { attempt, deadlineIn, TimeLimitError, withDeadline } from "../../src/algebra/limits.js";
import { determinant } from "../../src/algebra/matrix.js";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { Rational } from "../../src/algebra/rational.js";
import { discriminant, resultant } from "../../src/algebra/resultant.js";
import { nonzeroPolynomials, poly, polynomials, rationals } from "../support/algebra.js";

const same = (a, b) => expect(`${a}`).toBe(`${b}`);
const expand = ({ constant, factors }) =>
  factors.reduce((total, each) => total.mul(each.factor.pow(each.multiplicity)), Polynomial.constant(constant));

describe("rationals", () => {
  it("reads decimals exactly", () => {
    same(Rational.parse("0.1"), "1/10");
    same(Rational.parse("-2.5e-20"), "-1/40000000000000000000");
    expect(Rational.of(10n ** 400n + 1n, 3n * 10n ** 400n).toNumber()).toBe(1 / 3);
  });

  it("finds the simplest fraction in an interval", () => {
    fc.assert(
      fc.property(rationals, rationals, (a, b) => {
        fc.pre(a.compare(b) < 0);
        const found = Rational.simplestBetween(a, b);
        expect([a.compare(found), found.compare(b)]).toEqual([-1, -1]);
        for (let q = 1n; q < found.denominator; q++) {
          expect(Rational.of(a.mul(Rational.of(q)).floor() + 1n, q).compare(b)).toBeGreaterThanOrEqual(0);
        }
      }),
    );
  });
});

describe("polynomials", () => {
  it("obey the ring laws", () => {
    fc.assert(
      fc.property(polynomials(), polynomials(["a", "y"]), polynomials(), (a, b, c) => {
        same(a.mul(b.add(c)), a.mul(b).add(c.mul(a)));
        same(a.mul(b).mul(c), a.mul(b.mul(c)));
        expect(a.add(b).sub(b).equals(a)).toBe(true);
        same(
          a.mul(b).derivative("y"),
          a
            .derivative("y")
            .mul(b)
            .add(a.mul(b.derivative("y"))),
        );
        same(a.mul(c).at("x", b), a.at("x", b).mul(c.at("x", b)));
      }),
    );
  });

  it("multiply as Algebrite does", () => {
    fc.assert(
      fc.property(polynomials(), polynomials(), (a, b) => {
        expect(Algebrite.run(`(${a})*(${b}) - (${a.mul(b)})`)).toBe("0");
      }),
      { numRuns: 15 },
    );
  });

  it("divide exactly or not at all", () => {
    fc.assert(
      fc.property(polynomials(), nonzeroPolynomials(), (a, b) => {
        same(a.mul(b).div(b), a);
        if (!b.isConstant()) expect(a.mul(b).add(Polynomial.one).tryDiv(b)).toBeUndefined();
      }),
    );
  });

  it("stay exact with more variables than a double can index", () => {
    const wide = Polynomial.sum(range(40).map((k) => Polynomial.variable(`v${k}`, 2)));
    expect(wide.pow(2).termCount).toBe(820);
    same(wide.pow(2).div(wide), wide);
  });

  it("stop at a deadline", () => {
    const huge = () => poly("1 + a + b + c + d + e + f").pow(30);
    expect(() => withDeadline(deadlineIn(0.02), huge)).toThrow(TimeLimitError);
    expect(attempt(0.02, huge)).toBeUndefined();
  });
});

describe("gcd", () => {
  it("holds a planted factor, and both algorithms agree", () => {
    const some = nonzeroPolynomials(["x", "y", "z"], 2, 4);
    fc.assert(
      fc.property(some, some, some, (a, b, c) => {
        const [p, q] = [a.mul(c), b.mul(c)];
        const found = gcd(p, q);
        expect(found.tryDiv(c)).toBeDefined();
        same(gcd(p.div(found), q.div(found)), 1);
        if (!p.isConstant()) same(found, remainderSequenceGcd(p, q));
      }),
    );
  });
});

describe("factoring", () => {
  it("recovers the factors of a product", () => {
    const some = fc.oneof(nonzeroPolynomials(["x"], 6), nonzeroPolynomials(["x", "y", "z"], 2, 4));
    fc.assert(
      fc.property(some, some, some, (a, b, c) => {
        const whole = a.mul(b.pow(2)).mul(c);
        same(expand(squareFreeFactors(whole)), whole);
        const found = factor(whole);
        same(expand(found), whole);
        const count = ({ factors }) => factors.reduce((total, each) => total + each.multiplicity, 0);
        expect(count(found)).toBe(count(factor(a)) + 2 * count(factor(b)) + count(factor(c)));
      }),
    );
  });

  it("gives one cyclotomic factor of x^60 − 1 per divisor of 60", () => {
    const degrees = factor(poly("x^60 - 1")).factors.map((each) => each.factor.degree());
    expect(degrees.sort((a, b) => a - b)).toEqual([1, 1, 2, 2, 2, 4, 4, 4, 8, 8, 8, 16]);
  });

  it("leaves whole a polynomial that splits modulo every prime", () => {
    expect(factor(poly("x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576")).factors).toHaveLength(1);
  });

  it("splits Sophie Germain's identity", () => {
    const factors = factor(poly("x^4 + 4*y^4")).factors.map((each) => `${each.factor}`);
    expect(factors.sort()).toEqual(["x^2 + 2*x*y + 2*y^2", "x^2 - 2*x*y + 2*y^2"]);
  });
});

describe("resultants", () => {
  it("equal the Sylvester determinant", () => {
    const some = nonzeroPolynomials(["x", "y"], 4, 4);
    fc.assert(
      fc.property(some, some, (a, b) => {
        const [m, n] = [a.degree("x"), b.degree("x")];
        const rows = (p, count) =>
          range(count).map((i) =>
            range(m + n).map((j) => p.coefficientsIn("x").toReversed()[j - i] ?? Polynomial.zero),
          );
        same(resultant(a, b, "x"), determinant(Polynomial, [...rows(a, n), ...rows(b, m)]));
      }),
    );
  });

  it("give the textbook discriminants", () => {
    same(discriminant(poly("a*x^2 + b*x + c"), "x"), poly("b^2 - 4*a*c"));
    same(discriminant(poly("x^3 + p*x + q"), "x"), poly("-4*p^3 - 27*q^2"));
  });
});
