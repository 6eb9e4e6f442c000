import { expect, test } from "vitest";
import { analyze, run } from "../src/index.js";
import { expectKnownProperties, TEXTBOOK_RUNS, TEXTBOOK_SCHEMES } from "./support/textbook.js";

const schemeNamed = (words) => TEXTBOOK_SCHEMES.find(({ name }) => name.includes(words)).source;

test.each(TEXTBOOK_SCHEMES.filter(({ slow }) => !slow))("$name", expectKnownProperties);

test.each(TEXTBOOK_RUNS)("a run with $name", async ({ source, cells, at, value, digits }) => {
  const { values } = await run(source, { cells, at });
  expect(Object.values(values)[0]).toBeCloseTo(value, digits);
});

test("an error that only mixes the unknowns is not called dissipative", async () => {
  expect((await analyze(schemeNamed("whole indices"))).errorKind).toBeUndefined();
  expect((await analyze(schemeNamed("Jin–Xin"))).errorKind).toBeDefined();
});

test("an index is refused as a number", async () => {
  const scheme = "u[j,n+1] = u[j,n] - j dt (u[j,n] - u[j-1,n])";
  await expect(analyze(`pde: u_t + x u_x = 0\nscheme: ${scheme}`)).rejects.toThrow(
    "the index j stands here as a number",
  );
});

test("δ² before a difference that is written out is a number", async () => {
  const scheme = "u[j,n+1] = u[j,n] - dt/dx (u[j,n] - u[j-1,n]) + δ^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])";
  expect((await analyze(`pde: u_t + u_x = 0\nscheme: ${scheme}`)).stability.parameters).toContain("delta");
});
