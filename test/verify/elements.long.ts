import { expect, it } from "vitest";
import { verify } from "../../src/index.js";

it.each([
  ["cubic-bar", 8],
  ["mixed-bar", 2],
  ["hermite-beam", 4],
  ["hermite-arch", 2],
])("confirms the symbol and the order of %s", async (name, order) => {
  const { passed, measuredOrder } = await verify(name);
  expect(passed).toBe(true);
  expect(measuredOrder).toBeCloseTo(order, 1);
});
