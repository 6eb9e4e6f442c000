import { describe, expect, it } from "vitest";
import { generate } from "../../src/index.js";
import { expectAgreement, LANGUAGES, runProgram } from "../support/programs.js";
import { EXPLICIT, IMPLICIT } from "./problems.js";

describe.each(Object.keys(LANGUAGES))("%s", (lang) => {
  const quick = [Object.entries(EXPLICIT)[0], ...(lang.startsWith("c-") ? [] : Object.entries(IMPLICIT).slice(0, 2))];
  it.runIf(LANGUAGES[lang].available).each(quick)("agrees with the solver on %s", (_, source) =>
    expectAgreement(lang, source, 12),
  );
});

it.runIf(LANGUAGES.c.available)("damps a sine by cos²(π/20) a step, as the scheme must", async () => {
  const source = `pde: u_t = u_xx
scheme: u[j,n+1] = u[j,n] + dt/dx^2 (u[j+1,n] - 2 u[j,n] + u[j-1,n])
boundary: u = 0
initial: u = sin(pi x)
step: dt = dx^2/4
until: 0.05`;
  const [rows] = await runProgram("c", (await generate(source, { lang: "c", main: true, cells: 10 })).code);
  expect(rows[5].u).toBeCloseTo(Math.cos(Math.PI / 20) ** 40, 13);
});

it("opens with the scheme, its order and its stability limit", async () => {
  const { code } = await generate("lax-wendroff", { lang: "fortran" });
  expect(code).toMatch(
    /^! Lax–Wendroff.*u\[j,n\+1\] = .*Order: 2 in time.*Stability: stable if -1 <= nu <= 1 \(proved\)/s,
  );
});

it.each([
  ["upwind", { lang: "fortan" }, /Did you mean fortran/],
  ["crank-nicolson", { lang: "c-mpi" }, /for explicit schemes/],
  ["upwind", { lang: "c", main: true }, /no initial value/],
])("refuses %s with %j", (source, options, message) => expect(generate(source, options)).rejects.toThrow(message));
