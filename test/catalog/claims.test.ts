import { expect, it } from "vitest";
import { catalogFiles } from "../../src/catalog/catalog.js";
import { analyze } from "../../src/index.js";
import { readDocument } from "../../src/language/document.js";

const entriesOf = (file) => readDocument(file).entries;

it("gives every entry a name, and every scheme and tableau a claim", () => {
  const needsClaim = (entries) =>
    entries.has("tableau") || (entries.has("scheme") && entries.has("pde") && !entries.has("find"));
  const lacking = catalogFiles.filter(
    (file) => !entriesOf(file).has("name") || (needsClaim(entriesOf(file)) && !entriesOf(file).has("claim")),
  );
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

it("holds at least 40 integrators", () => {
  expect(catalogFiles.filter(({ family }) => family === "integrators").length).toBeGreaterThanOrEqual(40);
});

it.each(catalogFiles.filter((file) => entriesOf(file).has("claim")).map(({ name }) => name))(
  "the claims of %s hold",
  async (name) => {
    const { kind, claims, warnings } = await analyze(name);
    expect(claims.length).toBeGreaterThan(0);
    expect(claims.filter(({ holds }) => !holds)).toEqual([]);
    if (kind === "integrator") expect(warnings).toEqual([]);
  },
);
