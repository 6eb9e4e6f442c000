import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/language/errors.js";
import { analyze } from "../../../src/verbs/inequality/analyze.js";
import { openInput } from "../../../src/verbs/open.js";

const answer = (text: string, set = {}) => analyze(openInput(text.replaceAll("; ", "\n"), { set }, new Set())).result;

describe("an inequality for all values", () => {
  it.each([
    ["forall: x; require: x^2 + p x + q > 0", "p^2 < 4*q"],
    ["forall: x; require: x^2 + p x + q >= 0", "p^2 <= 4*q"],
    ["forall: 0 < x <= 1; require: x^2 + p x > 0", "p >= 0"],
    ["forall: 0 <= x <= 1; require: x + p > 0", "p > 0"],
    ["forall: x, y; require: x^4 + y^4 + 1 >= p x y", "-2*sqrt(2) <= p <= 2*sqrt(2)"],
    ["forall: x; require: (p x + q)^2 <= 0", "p = 0 and q = 0"],
    ["forall: -1 <= c <= 1; require: abs(1 - tau (1 - c)) <= s", "s >= 1 and 2*tau <= 1 + s and s + 2*tau >= 1"],
    ["forall: x; require: x^2 - 2 sqrt(2) x + 2 >= 0", "true"],
  ])("%s", (text, condition) => {
    expect(answer(text).inequality?.condition).toBe(condition);
  });
});

describe("a supremum", () => {
  it("is exact in a parameter, with Chebyshev's minimum", () => {
    const { supremum } = answer("forall: 0 <= x <= 1; supremum: abs(x^3 - t x)");
    expect(supremum?.minimum).toMatchObject({ exact: "1/4", at: { exact: "3/4" } });
    expect(supremum?.pieces?.map(({ max, formula }) => [max, formula])).toEqual([
      [0.75, "1 - t"],
      [3, "sqrt(4*t^3/27)"],
      [null, "-1 + t"],
    ]);
  });

  it("has no minimum at an end that the assumptions leave out", () => {
    expect(answer("forall: 1 <= x <= 2; supremum: t x; assume: t > 0").supremum?.minimum).toBeUndefined();
  });

  it("is enclosed over a box", () => {
    const { enclosure } = answer("forall: 0 <= x <= 1, 0 <= y <= 1; supremum: x y (1 - x - y)").supremum ?? {};
    expect(enclosure?.min).toBeLessThanOrEqual(1 / 27);
    expect(enclosure?.max).toBeGreaterThanOrEqual(1 / 27);
    expect(enclosure?.max).toBeCloseTo(1 / 27, 8);
  });
});

it.each([
  "forall: k; supremum: cos(k)",
  "forall: 1 <= x <= 0; supremum: x",
  "forall: 0 <= x <= p; supremum: x",
  "forall: x; require: x = 0",
  "forall: x; supremum: p x + q",
  "forall: x; require: x^2 >= 0; time: rk4",
  "supremum: x",
])("refuses %s", (text) => {
  expect(() => answer(text)).toThrow(InputError);
});
