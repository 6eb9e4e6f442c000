import { InputError } from "../../language/errors.js";
import { readGalerkin } from "../../model/galerkin/read-galerkin.js";
import { readHeading } from "../../model/heading.js";
import type { Input } from "../../model/input.js";
import { extentOf } from "../../numerics/vector.js";
import { largestJump, samplesOf, valuesAt } from "../../solvers/galerkin/field.js";
import { Form } from "../../solvers/galerkin/form.js";
import { goalValue } from "../../solvers/galerkin/goal.js";
import { usualCells } from "../../solvers/galerkin/meshes.js";
import { adapt, type Solved, solveOn } from "../../solvers/galerkin/solve.js";
import { readPoint } from "../../solvers/point.js";
import type { Refinement, Samples, Solution } from "../../solvers/solution.js";
import type { RunOptions } from "../options.js";

/** A jump between cells above this share of the solution's range draws a warning, unless it is only rounding. */
const ROUGH = 0.15;
const ROUNDING = 1e-8;

export async function run(input: Input, options: RunOptions): Promise<Solution> {
  const { solved, refinements, point } = await solve(input, options);
  const { discrete, state, effort } = solved;
  const { goal } = discrete.form.problem;
  const samples = samplesOf(solved);
  checkResolved(input, solved, samples);
  const estimatedError = refinements?.at(-1)?.estimatedError;
  return {
    ...readHeading(input.document),
    ...(point && { values: valuesAt(solved, point) }),
    summary: {
      ...(goal && { goal: goalValue(discrete, goal, state) }),
      ...(estimatedError !== undefined && { estimatedError }),
      elements: discrete.space.cells.length,
      unknowns: discrete.size,
      ...effort,
    },
    ...(refinements && { refinements }),
    samples,
  };
}

function checkResolved(input: Input, solved: Solved, { fields }: Samples): void {
  const extents = Object.values(fields).map((field) => extentOf(field));
  const range = Math.max(...extents.map(([low, high]) => high - low));
  const jump = largestJump(solved);
  if (jump <= ROUGH * range || jump <= ROUNDING * Math.max(...extents.flat().map(Math.abs))) return;
  input.warn(
    `the solution jumps between two cells by ${Math.round((100 * jump) / range)}% of its range: ` +
      "the mesh does not resolve it there, and near a shock it oscillates, since the method has no limiter",
  );
}

export async function solve(
  input: Input,
  { cells, at, onProgress }: RunOptions,
): Promise<{ solved: Solved; refinements?: Refinement[]; point?: number[] }> {
  const problem = readGalerkin(input);
  const { domain, evolution, goal, method } = problem;
  // Only the mesh can tell whether a point lies in a curved domain, whose bounds are sampled.
  const reach = domain.bounds.map(({ axis, low, high }) => ({ axis, low: 2 * low - high, high: 2 * high - low }));
  const { point, time } = readPoint(at, { domain: domain.map || domain.file ? reach : domain.bounds });
  if (time !== undefined && !evolution) throw new InputError("a steady problem has no coordinate t");
  const timed = evolution && { ...evolution, until: time ?? evolution.until };
  const form = new Form({ ...problem, evolution: timed }, input.warn);
  const solved = await solveOn(form, cells ?? usualCells(problem), onProgress);
  if (!goal || method.adapt === undefined) return { solved, point };
  return { ...(await adapt(solved, goal, method.adapt, onProgress)), point };
}
