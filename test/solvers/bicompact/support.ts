import { expect } from "vitest";
import { catalogFile } from "../../../src/catalog/catalog.js";
import { readBicompact } from "../../../src/model/bicompact/read-bicompact.js";
import { solveBicompact } from "../../../src/solvers/bicompact/solve.js";
import { openInput } from "../../../src/verbs/open.js";
import { errorsOf } from "../../../src/verify/bicompact/errors.js";

export function expectWithin(actual, expected, share) {
  expect(Math.abs(actual / expected - 1), `${actual} should be ${expected}`).toBeLessThan(share);
}

/** A catalogue entry with the values of some one-line entries replaced. */
export function variant(name, entries) {
  return Object.entries(entries).reduce(
    (text, [key, value]) => text.replace(new RegExp(`^${key}:.*\n`, "m"), value ? `${key}: ${value}\n` : ""),
    catalogFile(name).text,
  );
}

/** One run, with its largest errors by unknown if the solution is known. */
export async function solve(source, cells, set = {}, until = undefined) {
  const warnings = new Set();
  const problem = readBicompact(openInput(source, { set }, warnings));
  const solved = await solveBicompact(problem, { cells, until, warn: (message) => warnings.add(message) });
  const norms = Object.entries(problem.exact ? errorsOf(solved, problem.exact) : {});
  return {
    ...solved,
    warnings: [...warnings],
    errors: Object.fromEntries(norms.map(([name, { max }]) => [name, max])),
  };
}

/** The errors in u, by number of cells, are those of an independent program. */
export async function expectErrors(source, expected, share, set = {}) {
  for (const [cells, error] of Object.entries(expected)) {
    expectWithin((await solve(source, Number(cells), set)).errors.u, error, share);
  }
}

/** The order of the largest error in u between a mesh and one twice as fine. */
export async function orderOf(source, cells, set = {}) {
  const [coarse, fine] = [await solve(source, cells, set), await solve(source, 2 * cells, set)];
  return Math.log2(coarse.errors.u / fine.errors.u);
}

export function largestGap(first, second) {
  return first.reduce((most, value, k) => Math.max(most, Math.abs(value - second[k])), 0);
}
