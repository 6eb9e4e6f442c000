import { expect, test } from "vitest";
import { catalogFiles } from "../../../src/catalog/catalog.js";
import { analysisOf } from "../../support/integrators.js";

const names = catalogFiles.filter(({ family }) => family === "integrators").map(({ name }) => name);

test("the catalogue holds at least 40 integrators", () => {
  expect(names.length).toBeGreaterThanOrEqual(40);
});

test.each(names)("the claims of %s hold", async (name) => {
  const { claims, warnings } = await analysisOf(name);
  expect(claims.length).toBeGreaterThan(0);
  expect(claims.filter(({ holds }) => !holds)).toEqual([]);
  expect(warnings).toEqual([]);
});
