import { expect, it } from "vitest";
import { catalogFiles } from "../../src/catalog/catalog.js";
import { readDocument } from "../../src/language/document.js";
import { expectClaims, SLOW_ENTRIES } from "./claims.js";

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

const claiming = catalogFiles.filter((file) => entriesOf(file).has("claim")).map(({ name }) => name);

it.each(claiming.filter((name) => !SLOW_ENTRIES.includes(name)))("the claims of %s hold", expectClaims);
