import { expect, test } from "vitest";
import { verify } from "../src/index.js";
import { expectAgreement } from "./support/programs.js";
import { expectKnownProperties, TEXTBOOK_RUNS, TEXTBOOK_SCHEMES } from "./support/textbook.js";

test.each(TEXTBOOK_SCHEMES.filter(({ slow }) => slow))("$name", expectKnownProperties);

test.each(TEXTBOOK_SCHEMES.filter(({ unverified }) => !unverified))("runs confirm $name", async ({ source, set }) => {
  const { checks } = await verify(source, { set });
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ passed }) => !passed)).toEqual([]);
});

test.each(TEXTBOOK_RUNS)("the generated program agrees on $name", ({ source, cells }) =>
  expectAgreement("typescript", source, cells),
);
