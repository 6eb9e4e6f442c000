import { describe, expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { Random } from "../../src/numerics/random.js";
import { weights } from "../../src/verbs/weights.js";

const of = async (derivative, at, compact) => (await weights({ derivative, at, compact })).result;

describe("weights", () => {
  it.each([
    [1, "-2..2", ["1/12", "-2/3", "0", "2/3", "-1/12"], 4, "-1/30"],
    [2, "-1,0,1", ["1", "-2", "1"], 2, "1/12"],
    [1, "0..2", ["-3/2", "2", "-1/2"], 2, "-1/3"],
    [1, "-3/2..3/2", ["1/24", "-9/8", "9/8", "-1/24"], 4, "-3/640"],
    [0, "-1.5..1.5", ["-1/16", "9/16", "9/16", "-1/16"], 4, "-3/128"],
    [2, "-h,0,h", ["1/h^2", "-2/h^2", "1/h^2"], 2, "h^2/12"],
    [1, "-sqrt(2),sqrt(2)", ["-sqrt(2)/4", "sqrt(2)/4"], 2, "1/3"],
  ])("derivative %i at %s", async (derivative, at, expected, order, coefficient) => {
    expect(await of(derivative, at)).toMatchObject({
      weights: expected,
      order: { overall: order },
      leadingError: { coefficient },
    });
  });

  it("gives the compact formulas of Padé, Numerov and Lele", async () => {
    expect(await of(1, "-1..1", "-1..1")).toMatchObject({
      weights: ["-3/4", "0", "3/4"],
      compact: { weights: ["1/4", "1", "1/4"] },
      leadingError: { coefficient: "-1/180", derivative: 5 },
    });
    expect(await of(2, "-1..1", "-1..1")).toMatchObject({ weights: ["6/5", "-12/5", "6/5"], order: { overall: 4 } });
    expect((await of(1, "-3..3", "-2..2")).compact.weights).toEqual(["1/20", "1/2", "1", "1/2", "1/20"]);
    expect(await of(1, "0..2", "0,1")).toMatchObject({
      weights: ["-5/2", "2", "1/2"],
      compact: { weights: ["1", "2"] },
    });
  });

  it("differentiates every polynomial below the error term exactly", async () => {
    const random = new Random(3);
    for (let trial = 0; trial < 20; trial++) {
      const points = [...new Set(Array.from({ length: 7 }, () => random.integer(41) - 20))].map((k) =>
        Rational.of(k, 6),
      );
      const { weights: found, leadingError } = await of(2, points.map(String));
      const moment = (k) =>
        found.reduce((sum, w, j) => sum.add(Rational.parse(w).mul(points[j].pow(k))), Rational.zero);
      for (let k = 0; k < leadingError.derivative; k++) expect(`${moment(k)}`).toBe(k === 2 ? "2" : "0");
      expect(moment(leadingError.derivative).isZero()).toBe(false);
    }
  });

  it("calls interpolation at a given point exact", async () => {
    expect(await of(0, [-1, 0, 1])).toMatchObject({ weights: ["0", "1", "0"], order: { overall: null } });
  });

  it.each([
    [2, "0,1", /at least 3 points/],
    [1, "0,1,2/2", /given twice/],
    [1, "-2 -1 0", /comma is missing/],
    [1, "0..1/2", /whole number apart/],
    [1, "0,,1", /missing/],
    [1, "0..100000", /at most/],
  ])("refuses derivative %i at %s", (derivative, at, message) => expect(of(derivative, at)).rejects.toThrow(message));
});
