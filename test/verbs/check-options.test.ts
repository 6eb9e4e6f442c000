import { expect, it } from "vitest";
import { analyze, derive, generate, InputError, plot, run, verify, weights } from "../../src/index.js";

it.each([
  [() => verify("upwind", { cells: 32 }), /cells must be a list of positive whole numbers/],
  [() => plot("upwind", { cells: [] }), /cells must be a list/],
  [() => run("clr-square-cavity", { cells: 2.5 }), /cells must be a positive whole number/],
  [() => analyze("upwind", { set: "nu=1" }), /set must be an object/],
  [() => analyze("upwind", { set: { nu: Number.NaN } }), /set must be an object of strings or finite numbers/],
  [() => derive("upwind", { timeLimit: 0 }), /timeLimit must be a positive number/],
  [() => derive("upwind", null), /options must be an object/],
  [() => generate("upwind"), /lang is required/],
  [() => weights(), /derivative is required/],
])("refuses options of the wrong type: %#", async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

it("warns of an option that the verb lacks", async () => {
  const { warnings } = await derive("upwind", { derivative: 3 });
  expect(warnings).toEqual(["the option derivative does not apply here and is ignored; did you mean derivatives?"]);
});
