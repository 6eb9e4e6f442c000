import { expect, it } from "vitest";
import { Random } from "../../../src/numerics/random.js";
import { expectAgreement, randomScheme } from "./random-schemes.js";

it.each([
  { parameters: 1 as const, count: 200, points: 10 },
  { parameters: 2 as const, count: 50, points: 40 },
])("proves no condition in $parameters parameter(s) that sampled roots contradict", ({ parameters, count, points }) => {
  const random = new Random(Number(process.env.SEED ?? 7));
  const verdicts = Array.from({ length: count }, () =>
    expectAgreement(randomScheme(random, parameters), random, points),
  );
  expect(verdicts.filter((verdict) => verdict === "conditional").length).toBeGreaterThan(count / 3);
});
