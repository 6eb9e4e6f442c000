import { expect, it } from "vitest";
import { analyze, derive } from "../../src/index.js";
import { evaluateFormula } from "../support/formulas.js";

it("gives the error for any odd φ", async () => {
  const [secant, tangent] = (await derive("expand: flux in x + lambda x^3/6 + mu x^5/120 to 4")).variants;
  const [lambda, dx, F_xx, F_xxx, F_xxxx, F_xxxxx] = [0.7, 0.3, 2, 3, 5, 7];
  const values = { lambda, mu: 11, dx, F_xx, F_xxx, F_xxxx, F_xxxxx };
  const expected = dx ** 3 * (F_xxxx / 12 - (lambda * F_xx) / 16) + dx ** 4 * ((lambda * F_xxx) / 48 - F_xxxxx / 30);
  expect(evaluateFormula(secant.error, values).re).toBeCloseTo(expected, 14);
  const leading = evaluateFormula(tangent.error, { ...values, F_xxx: 0, F_xxxxx: 0 }).re;
  expect(leading).toBeCloseTo(dx ** 3 * (F_xxxx / 12 + (lambda * F_xx) / 48), 14);
  expect(secant.order).toBe(3);
  expect(Math.abs(secant.courant.max - 1.62589)).toBeLessThan(1e-4);
});

it.each([
  [20, 2.671],
  [80, 2.646],
])("finds the best and the largest stable β on %s cells", async (cells, largest) => {
  const [{ best, largestStable }] = (await derive("tanh-flux", { set: { dx: `2/${cells}`, nu: 0.5 } })).variants;
  expect(evaluateFormula(best.exact).re).toBeCloseTo(Math.PI * Math.sqrt(2 / 3), 14);
  expect(Math.abs(largestStable.value - largest)).toBeLessThan(0.005);
});

it("fits β by least squares, or says why it cannot", async () => {
  const bestFor = async (source: string, domain: string) =>
    (await derive(`pde: u_t + u_x = ${source}\ndomain: x in ${domain}\nexpand: flux in artanh(beta x) to 3`))
      .variants[0].best;
  // 2β² = (4/3)·mean(2/x²) = 4/3.
  expect(await bestFor("x^3", "[1, 2]")).toMatchObject({
    basis: "least squares",
    value: expect.closeTo(Math.sqrt(2 / 3), 10),
  });
  expect((await bestFor("x^3 - x", "[0, 1]")).reason).toMatch(/has a zero/);
  expect((await bestFor("sin(x)", "[0, 1]")).reason).toMatch(/would need/);
});

it("has the Courant limit 1.54108 for r = 0.4", async () => {
  const { stability } = await analyze("kappa-flux", { set: { r: 0.4 } });
  expect(stability.intervals[0].max).toBeCloseTo(1.54108, 4);
});

it("refuses a φ that is even, or not defined across a cell", async () => {
  await expect(derive("expand: flux in x^2 to 3")).rejects.toThrow(/must vanish/);
  await expect(derive("expand: flux in artanh(100 x) to 3", { set: { dx: 0.01 } })).rejects.toThrow(/not defined/);
});

it("gives no best β where viscosity shapes the steady state", async () => {
  await expect(derive("pde: u_t + u_x = u_xx + sin(x)\nexpand: flux in tanh(beta x) to 3")).rejects.toThrow(
    /no derivative/,
  );
});
