/** What the refinement studies of elements and shells share. Their errors are of single numbers, such as a frequency. */

import { wynnLimit } from "../../numerics/extrapolation.js";
import type { VerifyRun } from "../result.js";

/** All norms of a single number are its size. */
export function runOf(cells: number, errors: readonly (readonly [name: string, error: number])[]): VerifyRun {
  const norms = errors.map(([name, error]) => [
    name,
    { l1: Math.abs(error), l2: Math.abs(error), max: Math.abs(error) },
  ]);
  return { cells, errors: Object.fromEntries(norms) };
}

/** The order that the last three values show, if their meshes are refined evenly and they converge from one side. */
export function observedOrder(counts: readonly number[], values: readonly number[]): number | null {
  const [coarse, middle, fine] = counts.slice(-3);
  const [a, b, c] = values.slice(-3);
  const order = middle ** 2 === coarse * fine ? Math.log((a - b) / (b - c)) / Math.log(fine / middle) : Number.NaN;
  return Number.isFinite(order) ? order : null;
}

/** The meshes that the user asks for, coarsest first. */
export function orderedCells(cells: readonly number[] | undefined): number[] | undefined {
  return cells && [...new Set(cells)].sort((a, b) => a - b);
}

/** Each difference must be this many times smaller than the one before, or else rounding. */
const CONTRACTION = 1.5;
const ROUNDING = 1e-9;

/** Wynn's estimate of the limit; undefined unless the last three values settle down. */
export function limitOf(values: readonly number[]): number | undefined {
  const [a, b, c] = values.slice(-3);
  if (Math.abs(b - c) <= ROUNDING * Math.abs(c)) return c;
  return Math.abs(a - b) > CONTRACTION * Math.abs(b - c) ? wynnLimit(values) : undefined;
}
