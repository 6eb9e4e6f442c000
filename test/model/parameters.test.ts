import { expect, it } from "vitest";
import { evaluate } from "../../src/algebra/evaluate.js";
import { readPlainParameters } from "../../src/model/parameters.js";
import { openInput } from "../../src/verbs/open.js";

const read = (set) => readPlainParameters(openInput("let: c = a + 1, a = 2 b, b = 1", { set }, new Set()));

it("carries a set value into the definitions that use it", () => {
  expect(evaluate(read({}).constants.get("c").value)).toBe(3);
  expect(evaluate(read({ b: 5 }).constants.get("c").value)).toBe(11);
  expect(evaluate(read({ b: 5, a: "b - 1" }).constants.get("c").value)).toBe(5);
});

it("refuses a value that is set in terms of itself", () => {
  for (const b of ["2 b", "c"]) expect(() => read({ b })).toThrow("in terms of itself");
});
