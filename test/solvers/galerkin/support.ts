import { expect } from "vitest";
import { run, verify } from "../../../src/index.js";
import { readGalerkin } from "../../../src/model/galerkin/read-galerkin.js";
import { Form } from "../../../src/solvers/galerkin/form.js";
import { openInput } from "../../../src/verbs/open.js";

export const CONSERVED = ["rho", "m1", "m2", "E"];

export function formOf(source, set = {}) {
  return new Form(readGalerkin(openInput(source, { set }, new Set())), () => {});
}

export function expectWithin(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} should be ${expected}`).toBeLessThan(share);
}

/**
 * The L² errors over some unknowns, by default all, are those of an independent program to 1%. `expected` has one for
 * each number of cells. Every check of `verify` must pass too, and one of them sets the Jacobian against differences.
 */
export async function expectErrors(source, set, expected, names?) {
  const result = await verify(source, { set, cells: Object.keys(expected).map(Number) });
  for (const { cells, errors } of result.runs) {
    const total = Math.hypot(...(names ?? Object.keys(errors)).map((name) => errors[name].l2));
    expectWithin(total, expected[cells], 0.01);
  }
  expect(result.checks.filter(({ passed }) => !passed)).toEqual([]);
  return result;
}

export async function expectCantilever(cells, tip, energy) {
  const { values, summary } = await run("dg-cantilever", { cells, at: { x: 0.05, y: 0.05, z: 1 } });
  expectWithin(values.v, tip, 0.001);
  expectWithin(summary.goal, energy, 0.001);
}
