import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { eliminate, Ideal } from "../../src/algebra/ideal.js";
import { gcd } from "../../src/algebra/integer.js";
import { normalForm } from "../../src/algebra/normal-form.js";
import { Polynomial } from "../../src/algebra/polynomial.js";
import { solveSystem } from "../../src/algebra/polynomial-system.js";
import { RealZero } from "../../src/algebra/real-zero.js";
import { parseItems } from "../../src/language/parse.js";
import { wholeSpan } from "../../src/language/source.js";
import { lower } from "../../src/model/lower.js";
import { Random } from "../../src/numerics/random.js";

const read = (text) => parseItems(wholeSpan({ name: "test", text })).map((item) => normalForm(lower(item)).numerator);
const solve = (text, free) => solveSystem({ free: [...free], equations: read(text), nonzero: [], values: new Map() });

describe("Gröbner bases", () => {
  it("finds the gcd of long integers as Euclid does", () => {
    const euclid = (a, b) => (b === 0n ? a : euclid(b, a % b));
    const long = fc.bigInt(0n, 1n << 900n);
    fc.assert(
      fc.property(long, long, long, (a, b, c) => gcd(a * c, b * c) === euclid(a, b) * c),
      { seed: 1, numRuns: 300 },
    );
  });

  it("gives the basis in the textbook of Cox, Little and O'Shea", () => {
    const basis = new Ideal(read("x^3 - 2*x*y, x^2*y - 2*y^2 + x"), ["x", "y"]).basis();
    expect(basis.map(String)).toEqual(["x - 2*y^2", "x*y", "x^2"]);
  });

  it("eliminates the parameter of a curve", () => {
    expect(eliminate(read("x - t^2, y - t^3"), ["t"]).map(String)).toEqual(["x^3 - y^2"]);
  });

  it.each([
    ["x*y - 1, x", -1, 0],
    ["x^2, y^3, z - x", 0, 6],
    ["x*y, x*z", 2, Infinity],
    ["x - y^2, z - y^3", 1, Infinity],
  ])("measures the zeros of %s", (text, dimension, count) => {
    const ideal = new Ideal(read(text), ["x", "y", "z"]);
    expect([ideal.dimension(), ideal.zeroCount()]).toEqual([dimension, count]);
  });

  it("finds the 70 cyclic 5-roots, 10 of them real", () => {
    const text = `a+b+c+d+f, a*b+b*c+c*d+d*f+f*a, a*b*c+b*c*d+c*d*f+d*f*a+f*a*b,
      a*b*c*d+b*c*d*f+c*d*f*a+d*f*a*b+f*a*b*c, a*b*c*d*f-1`;
    const ideal = new Ideal(read(text), [..."abcdf"]);
    const points = RealZero.allOf(ideal);
    expect([ideal.zeroCount(), points.length]).toEqual([70, 10]);
    for (const point of points) expect(read(text).map((each) => point.signOf(each))).toEqual([0, 0, 0, 0, 0]);
  });

  it("separates multiple zeros that no linear form generates", () => {
    const points = RealZero.allOf(new Ideal(read("(x^2 - 2)^2, (y - x)^2"), ["x", "y"]));
    expect(points.map((point) => `${point.valueAt(Polynomial.variable("y")).toRadicals()}`).sort()).toEqual([
      "-sqrt(2)",
      "sqrt(2)",
    ]);
  });

  it("recovers a planted solution of random quadratic systems", () => {
    const random = new Random(5);
    const small = () => `(${random.integer(9) - 4})`;
    for (let trial = 0; trial < 6; trial++) {
      const planted = [0, 1, 2].map(() => random.integer(7) - 3);
      const gaps = [..."xyz"].map((name, v) => `(${name} - (${planted[v]}))`);
      const equation = () =>
        gaps.map((gap) => `${gap}*(${small()}*x + ${small()}*y + ${small()}*z + ${small()})`).join("+");
      const { parts } = solve([equation(), equation(), equation()].join(), "xyz");
      const found = parts.map(({ point, values }) =>
        [..."xyz"].map((name) => point.toNumber(values.get(name).numerator)),
      );
      expect(found).toContainEqual(planted);
    }
  });
});

describe("polynomial systems", () => {
  it("splits a system into disjoint families", () => {
    const { parts } = solve("x*y, x*z", "xyz");
    expect(parts.map(({ free, nonzero }) => [free.join(""), nonzero.join()])).toEqual([
      ["yz", ""],
      ["x", "x"],
    ]);
  });

  it("tells no real solution from no solution", () => {
    expect(solve("x^2 + y^2 + 1, x - y", "xy")).toEqual({ parts: [], complexCount: 2 });
    expect(solve("x^2 - y, x^2 - y - 1", "xy")).toEqual({ parts: [], complexCount: 0 });
  });

  it("keeps only the positive square root of a coefficient", () => {
    const { parts } = solve("x^2 - sqrt(2)", "x");
    expect(parts.map(({ point }) => point.toNumber(Polynomial.variable("x")) ** 2)).toEqual([
      expect.closeTo(Math.SQRT2, 14),
      expect.closeTo(Math.SQRT2, 14),
    ]);
  });
});
