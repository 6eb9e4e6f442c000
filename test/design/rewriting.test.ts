import { expect, it } from "vitest";
import { analyze, derive, run } from "../../src/index.js";
import { evaluateFormula } from "../support/formulas.js";
import { expectSameFormula } from "../support/schemes.js";

const rewritten = (pde: string, ...rules: string[]) => derive(`pde: ${pde}\nrules:\n  ${rules.join("\n  ")}`);

it("finds the two schemes for Burgers' equation", async () => {
  const { normalForms, joinable } = await derive("rewrite-burgers");
  expect(joinable).toBe(false);
  expect(normalForms.map(({ conservative }) => conservative)).toEqual([true, false]);
  const leftSides = normalForms.map(({ equations: [equation] }) => {
    const formula = equation
      .split(" = ")[0]
      .replace(/u\[j,n(\+1)?\]/g, "5")
      .replaceAll("u[j-1,n]", "3");
    return evaluateFormula(formula, { c: 7, dx: 1, dt: 1 }).re;
  });
  expect(leftSides).toEqual([7 * (25 - 9), 2 * 7 * 5 * (5 - 3)]);
  expect(normalForms[1].steps.map(({ rule }) => rule)).toEqual(["factor", "power", "backward", "Euler step"]);
  expect((await analyze(normalForms[0].source)).order.overall).toBe(1);
});

it("moves a shock at the right speed only with the conservative one", async () => {
  const problem =
    "domain: x in [0, 1]\nboundary: outflow\ninitial: u = if(x < 0.2, 1, 0)\nstep: dt = dx/2\nuntil: 0.25";
  const masses = [];
  for (const { source } of (await derive("rewrite-burgers")).normalForms) {
    const { samples } = await run(source + problem, { cells: 200, set: { c: 0.5 } });
    masses.push(samples.fields.u.reduce((a, b) => a + b) / 200);
  }
  expect(masses).toEqual([expect.closeTo(0.325, 9), expect.closeTo(0.2, 9)]);
});

it("joins both routes when the outer derivative is a secant", async () => {
  const result = await rewritten("u_t + f(u)_x = 0", "secant-chain, backward-difference, euler-step");
  expect(result).toMatchObject({ joinable: true, normalForms: [{ conservative: true }] });
  const plain = await rewritten("u_t + f(u)_x = 0", "calculus, backward-difference, euler-step");
  expect(plain.normalForms.map(({ conservative }) => conservative)).toEqual([true, false]);
});

it("applies a user's rule within a longer product, in each direction", async () => {
  const rules = ["fold: a Dx(a) -> Dx(a^2/2)", "backward-difference, in order"];
  const { normalForms } = await rewritten("u_t + 3 u_x u + k u u_y = 0", ...rules);
  expect(normalForms).toMatchObject([{ conservative: true }]);
  expect(normalForms[0].equations[0]).toContain("u_t[i,j]");
});

it("ends on rules that undo each other, and on rules that never stop", async () => {
  const both = await rewritten("u_t + (u^2)_x = 0", "calculus, backward-difference", "a Dx(a) -> Dx(a^2)/2");
  expect(both.normalForms.length).toBe(2);
  await expect(rewritten("u_t + u_x = 0", "Dx(a) -> Dx(a + 1)")).rejects.toThrow(/keep making new terms/);
});

it("says what is missing", async () => {
  await expect(rewritten("u_t + u_x = 0", "euler-step")).rejects.toThrow(/no rule discretises Dx\(u\)/);
  await expect(rewritten("u_t + u_x = 0", "Dx(a) -> b")).rejects.toThrow(/b stands for a term/);
  const { normalForms } = await rewritten("u_t = (u u_x)_x", "Dx(a) -> (Sx(a, 1/2) - Tx(a, 1/2))/dx");
  expect(normalForms[0].unusable).toMatch(/no equation determines/);
});

it("collects the rules RTVD1–6, as printed, into P·Δ₊u − M·Δ₋u", async () => {
  const { normalForms } = await rewritten(
    "u_t + u_x = 0",
    "Dx(a) -> (Right(a) - Left(a))/dx",
    "RTVD1: Right(a) -> LowRight(a) + phi1 (HighRight(a) - LowRight(a))",
    "RTVD2: Left(a) -> LowLeft(a) + phi0 (HighLeft(a) - LowLeft(a))",
    "RTVD3: LowRight(a) -> -k alpha1 a + k alpha1 Sx(a)",
    "RTVD4: HighRight(a) -> -k beta1 a + k beta1 Sx(a)",
    "RTVD5: LowLeft(a) -> k alpha0 a - k alpha0 Tx(a)",
    "RTVD6: HighLeft(a) -> k beta0 a - k beta0 Tx(a)",
  );
  expect(normalForms).toHaveLength(1);
  const names = { "u_t[j]": "rate", "u[j-1]": "before", "u[j]": "here", "u[j+1]": "after" };
  const [left] = normalForms[0].equations[0].replace(/\w+\[.*?\]/g, (value) => names[value]).split(" = ");
  const [P, M] = [1, 0].map((side) => `k*(alpha${side} + phi${side}*(beta${side} - alpha${side}))`);
  expectSameFormula(left, `rate + (${P}*(after - here) - ${M}*(here - before))/dx`);
});

it("keeps the rules' own operators apart in each direction", async () => {
  const rules = ["Dx(a) -> (Face(a) - Tx(Face(a)))/dx", "Face(a) -> (a + Sx(a))/2"];
  const { normalForms } = await rewritten("u_t + u_x + u_y = 0", ...rules);
  expect(normalForms).toHaveLength(1);
  expect((await analyze(normalForms[0].source)).order.space).toBe(2);
});
