import { expect, it } from "vitest";
import { Rational } from "../../src/algebra/rational.js";
import { run, verify } from "../../src/index.js";
import { evaluateFormula } from "../support/formulas.js";
import { schemescope } from "../support/schemes.js";
import { heatEquation, hierarchyFor, layer, moore, problem, referenceEnergies } from "./support.js";

const STATES = [1, 2, 3, 4].flatMap((n) => [1, -1, 2, -2, 3, -3, 4].slice(0, 2 * n - 1).map((kappa) => [n, kappa]));

it.each(STATES)("Moore's hierarchy equals the closed formula to order 11 for n = %d, κ = %d", (n, kappa) => {
  const { energies } = hierarchyFor(moore(n, kappa, 11, "let: alpha = 1/137"));
  expect(energies.map(String)).toEqual(referenceEnergies(n, kappa, Rational.of(1, 137), 12));
});

it("verifies and runs the film to third order", async () => {
  expect((await verify("falling-film")).passed).toBe(true);
  expect((await run("falling-film")).summary.mean).toBeCloseTo(1, 9);
});

it("does not run a layer where that is ill-posed, or the film is gone", async () => {
  await expect(run("benney", { set: { P: 0 } })).rejects.toThrow("ill-posed");
  await expect(
    run(`${layer("T_yy = 0", "T = 1", "T_y = 0", "sin(x) T at y = h")}\nuntil: 2`, { cells: 24 }),
  ).rejects.toThrow(/no thickness left at t = 1\.[01]/);
});

it("takes an integral from nerdamer only if it is right", () => {
  const solutionOf = (...args) =>
    JSON.parse(schemescope(["derive", "-", "--json"], { input: problem(...args, "until: 1") }).stdout).pieces[0]
      .solution.x;
  const secant = solutionOf("x'' + x = 1/cos(t)", "x = 0, x' = 0");
  expect(evaluateFormula(secant, { t: 1 }).re).toBeCloseTo(Math.sin(1) + Math.cos(1) * Math.log(Math.cos(1)), 14);
  expect(solutionOf("x' + x = 1/(1 + exp(t))", "x = 0")).toMatch(/^convolution\(/);
});

it("runs Benney's equation", async () => {
  const { samples, summary } = await run("benney");
  const { h } = samples.fields;
  expect([h[0], h[h.length / 2], summary.mean]).toEqual([
    expect.closeTo(0.9150803069, 7),
    expect.closeTo(1.1039693629, 7),
    expect.closeTo(1, 13),
  ]);
});

it("solves a linear system alike on one thread and on two", () => {
  const [one, two] = [1, 2].map((threads) =>
    schemescope(["derive", "-", "--json", "--set", `threads=${threads}`], { input: heatEquation(6) }),
  );
  expect([two.status, two.stdout]).toEqual([0, one.stdout]);
});
