import { describe, expect, it } from "vitest";
import { encloseSupremum, isNonnegativeOn } from "../../../src/algebra/cad/bernstein.js";
import { AlgebraicPoint } from "../../../src/algebra/cad/point.js";
import { graphOf, LEVEL, minimumOf, Supremum } from "../../../src/algebra/cad/supremum.js";
import { format } from "../../../src/algebra/format.js";
import { LimitError } from "../../../src/algebra/limits.js";
import { Polynomial } from "../../../src/algebra/polynomial.js";
import { Rational } from "../../../src/algebra/rational.js";
import { RationalFunction } from "../../../src/algebra/rational-function.js";
import { nthRoot } from "../../../src/algebra/roots.js";
import { fraction, poly } from "../../support/algebra.js";

const between = (low: string, high: string) => ({ low: Rational.parse(low), high: Rational.parse(high) });
/** The graph with its mirror image. Its supremum is that of the absolute values. */
const withNegatives = (graph) => graph.mul(graph.at(LEVEL, Polynomial.variable(LEVEL).neg()));
const ofModulus = (value: RationalFunction, range = between("-1", "1")) =>
  new Supremum(withNegatives(graphOf(value)), "c", range);
const summary = (supremum: Supremum) =>
  supremum
    .pieces("t")
    .map(({ high, branch }) => [high && `${high.toRational()}`, branch?.formula && format(branch.formula)]);
const at = (value: string) => AlgebraicPoint.empty.with("t", Rational.parse(value));

describe("the supremum as a function of a parameter (Takacs)", () => {
  const jacobi = fraction("1 - t + t*c");

  it("gives the convergence and smoothing factors of damped Jacobi", () => {
    expect(summary(ofModulus(jacobi))).toEqual([
      ["0", "1 - 2*t"],
      ["1", "1"],
      [undefined, "-1 + 2*t"],
    ]);
    const smoothing = ofModulus(jacobi, between("-1", "0"));
    expect(summary(smoothing)).toEqual([
      ["0", "1 - 2*t"],
      ["2/3", "1 - t"],
      [undefined, "-1 + 2*t"],
    ]);
    const best = minimumOf(smoothing.pieces("t"), "t");
    expect([`${best?.at.toRational()}`, `${best?.value.toRational()}`]).toEqual(["2/3", "1/3"]);
  });

  it("finds a maximum inside the interval, and an algebraic optimum", () => {
    // The two-grid eigenvalue with four sweeps: the weights (1 ∓ c)/2 on the fourth powers of 1 − t(1 ∓ c).
    const half = (c: string) => poly(`1/2 + 1/2*${c}`).mul(poly(`1 - t - t*${c}`).pow(4));
    const rate = ofModulus(RationalFunction.from(half("c").add(half("d").at("d", poly("-c")))));
    expect(`${rate.valueAt(at("1/2"))?.toRational()}`).toBe("1/12");
    expect(`${rate.valueAt(at("2/3"))?.toRational()}`).toBe("5/81");
    const best = minimumOf(rate.pieces("t"), "t");
    expect(best?.at.toNumber()).toBeCloseTo(0.702712, 6);
    expect(best?.value.toNumber()).toBeCloseTo(0.0601593, 7);
  });

  it("takes rational functions, eigenvalues and poles", () => {
    const range = between("-1", "1");
    const spline = fraction("2*c^4 + 5*c^2 - 16", "20*c^4 - 70*c^2 - 40");
    expect(`${new Supremum(graphOf(spline), "c", range).valueAt()?.toRational()}`).toBe("2/5");
    const eigenvalues = poly(`${LEVEL}^2 - c^2 - 1`);
    expect(new Supremum(eigenvalues, "c", range).valueAt()?.toNumber()).toBeCloseTo(Math.SQRT2, 14);
    expect(new Supremum(graphOf(fraction("1", "c")), "c", range).valueAt()).toBeUndefined();
  });

  it("has no minimum where the supremum keeps falling", () => {
    expect(minimumOf(ofModulus(fraction("c", "1 + t^2")).pieces("t"), "t")).toBeUndefined();
  });
});

describe("Bernstein subdivision", () => {
  const square = new Map(["x", "y"].map((name) => [name, between("-1", "1")]));

  it("encloses a maximum that is no corner", () => {
    // (x + y)/(1 + 2x² + 2y²) is largest at x = y = 1/2.
    const { low, high } = encloseSupremum(fraction("x + y", "1 + 2*x^2 + 2*y^2"), square, Rational.parse("1e-9"));
    expect([low.toNumber() <= 0.5, high.toNumber() >= 0.5, high.sub(low).toNumber() <= 1e-9]).toEqual([
      true,
      true,
      true,
    ]);
    const cubic = encloseSupremum(fraction("x - x^3 - y^2"), square, Rational.parse("1e-9"));
    expect(cubic.high.toNumber()).toBeCloseTo(2 / Math.sqrt(27), 8);
  });

  it("gives up at a pole", () => {
    expect(() => encloseSupremum(fraction("1", "3*x - 1"), square, Rational.one)).toThrow(LimitError);
  });

  it("tells a small positive minimum from a small negative one", () => {
    const bowl = poly("3*x - 1").pow(2).add(poly("x - y").pow(2));
    expect(isNonnegativeOn(bowl.add(poly("1/1000000")), square)).toBe(true);
    expect(isNonnegativeOn(bowl.sub(poly("1/1000000")), square)).toBe(false);
  });
});

it("leaves out the conjugates of a radical", () => {
  const slope = nthRoot(RationalFunction.of(2), 2).sub(RationalFunction.one);
  expect(
    ofModulus(slope.mul(fraction("c")))
      .valueAt()
      ?.toNumber(),
  ).toBeCloseTo(Math.SQRT2 - 1, 14);
});
