import { expect } from "vitest";
import { catalogFiles } from "../../src/catalog/catalog.js";
import { verify } from "../../src/index.js";
import { readDocument } from "../../src/language/document.js";

/** The catalogue entries that are schemes on a grid. */
export const gridSchemes = catalogFiles
  .filter((file) => {
    const { entries } = readDocument(file);
    return entries.has("scheme") && entries.has("pde") && !entries.has("find") && !entries.has("method");
  })
  .map(({ name }) => name);

/** Something was checked, and all of it held. */
export async function expectVerified(source, options = {}) {
  const result = await verify(source, options);
  expect(result.checks.filter(({ passed }) => !passed)).toEqual([]);
  expect(result.checks.length).toBeGreaterThan(0);
  expect(result.passed).toBe(true);
  return result;
}
