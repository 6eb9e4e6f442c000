import { expect, it } from "vitest";
import { Random } from "../../../src/numerics/random.js";
import { expectAgreement, randomScheme } from "./random-schemes.js";

it("proves no condition for a random scheme that its sampled roots contradict", () => {
  const random = new Random(4);
  const verdicts = Array.from({ length: 13 }, () => expectAgreement(randomScheme(random, 1), random, 6));
  expect(verdicts.filter((verdict) => verdict === "conditional").length).toBeGreaterThan(5);
});
