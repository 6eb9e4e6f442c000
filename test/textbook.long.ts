import { expect, test } from "vitest";
import { analyze, verify } from "../src/index.js";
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

test("repeated roots do not shorten a sampled limit", async () => {
  const { stability } = await analyze(`pde: u_t + U u_x + g h_x = 0, h_t + U h_x + H u_x = 0
assume: g > 0, H > 0
scheme:
  (u[j,n+1] - u[j,n-1])/(2dt) + U D_0 u[j,n] + g D_0 (h[j,n+1] + h[j,n-1])/2 = 0
  (h[j,n+1] - h[j,n-1])/(2dt) + U D_0 h[j,n] + H D_0 (u[j,n+1] + u[j,n-1])/2 = 0`);
  expect(stability.notes.join()).toContain("-1 < nu < 1");
});
