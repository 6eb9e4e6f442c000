import { expect, test } from "vitest";
import { catalogFiles } from "../../../src/catalog/catalog.js";
import { verify } from "../../../src/verbs/verbs.js";

const VALUES: Record<string, Record<string, number>> = {
  theta: { theta: 0.7 },
  lb1: { b1: -10 },
  lb2: { b1: -10 },
  lb2m: { b1: -10 },
};

test.each(catalogFiles.filter(({ family }) => family === "integrators").map(({ name }) => name))(
  "runs of %s confirm its analysis",
  async (name) => {
    const { checks } = (await verify(name, { set: VALUES[name] })).result;
    expect(checks[0].name).toBe("order");
    expect(checks.filter(({ passed }) => !passed)).toEqual([]);
  },
);

test("measures no order on a long run of Lorenz's equations", async () => {
  const source =
    "ode: x' = 10 (y - x), y' = x (28 - z) - y, z' = x y - 8 z/3\ninitial: x = 1, y = 1, z = 1\ntime: forward-euler\nuntil: 20";
  expect((await verify(source)).result).toMatchObject({ checks: [], measuredOrder: null });
});
