import { expect, it } from "vitest";
import { run, verify } from "../../../src/index.js";
import { expectRelative } from "../../support/elements.js";

const LIMITS = [0.8425169, 4.991238, 10.53722, 12.95372, 23.18732, 31.61167];

it("gives the six lowest modes of the cantilever with 9600 unknowns", async () => {
  const { frequencies, summary } = await run("quad16-cantilever", { cells: 64 });
  expect(summary.unknowns).toBe(9600);
  expectRelative(frequencies, LIMITS, 5e-7);
});

it.each([
  ["quad4", 2e-3],
  ["quad9", 1e-5],
  ["quad16", 1e-5],
])("extrapolates the %s cantilever to the same frequencies", async (name, tolerance) => {
  const { passed, extrapolated } = await verify(`${name}-cantilever`);
  expect(passed).toBe(true);
  expectRelative(extrapolated, LIMITS, tolerance);
});

it("has its bar-like mode converge fastest at the blend (n − 1)/n", async () => {
  for (const [name, best] of [
    ["quad4", "1/2"],
    ["quad9", "2/3"],
    ["quad16", "3/4"],
  ]) {
    const error = async (mu) => {
      const { frequencies } = await run(`${name}-cantilever`, { cells: 8, set: { mu } });
      return Math.min(...frequencies.map((each) => Math.abs(each - (3 * Math.PI * Math.sqrt(2880)) / 16)));
    };
    for (const other of ["0", `${best} - 1/10`, `${best} + 1/10`, "1"])
      expect(await error(best)).toBeLessThan(await error(other));
  }
});
