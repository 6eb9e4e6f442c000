/** Runs of Vorozhtsov's schemes. The expected values were recomputed independently of this code. */
import { expect, test } from "vitest";
import { catalogFile } from "../../src/catalog/catalog.js";
import { run } from "../../src/verbs/verbs.js";

test.each([
  ["lb2", 0, 4.098e-2, 4.102e-5],
  ["lb2", -1e4, 3.77e-2, 2.025e-3],
  ["lb2", -5e4, 3.009e-2, 1.02e-2],
  ["lb2", -7.5e4, 2.911e-2, 1.537e-2],
  ["lb2", -1e5, 3.039e-2, 2.058e-2],
  ["lb2m", -1e4, 3.648e-2, 3.653e-5],
  ["lb2m", -5e4, 2.233e-2, 2.371e-5],
  ["lb2m", -1e5, 9.493e-3, 1.869e-5],
  ["lb2m", -1.47e5, 1.544e-4, 2.374e-5],
  ["lb2m", -2e5, 9.685e-3, 3.375e-5],
  ["lb2m", -146197.6, 2.361e-5, undefined],
])("%s with b1 = %d on the stiff pair", async (name, b1, first, second) => {
  const { rmsErrors = {} } = (await run(catalogFile("stiff-pair").text.replace("lb2m", name), { set: { b1 } })).result;
  expect(Math.abs(rmsErrors.n1 / first - 1)).toBeLessThan(1e-3);
  if (second) expect(Math.abs(rmsErrors.n2 / second - 1)).toBeLessThan(2e-3);
});

test.each([
  ["lb2(b1 = -10)", [2.345e-3, 5.849e-4, 1.4614e-4]],
  ["lb2(gamma = 0.8)", [8.1474e-2, 8.1456e-2, 8.1451e-2]],
  ["lb2m(gamma = 0.8)", [-9.0285e-4, -4.5568e-4, -2.2889e-4]],
])("%s on u′ = −u", async (name, errors) => {
  for (const [k, expected] of errors.entries()) {
    const { values = {}, warnings } = (
      await run(`ode: u' = -u\ninitial: u = 1\ntime: ${name}\nuntil: 1`, { cells: 40 * 2 ** k })
    ).result;
    expect((values.u - Math.exp(-1)) / expected).toBeCloseTo(1, 3);
    expect(warnings.length).toBe(Number(name === "lb2(gamma = 0.8)"));
  }
});
