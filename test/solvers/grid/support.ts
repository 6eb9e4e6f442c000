import { complexParts } from "../../../src/algebra/complex-parts.js";
import type { Expr } from "../../../src/algebra/expression.js";
import type { Backend } from "../../../src/codegen/backend.js";
import { type KernelOptions, kernelOf } from "../../../src/codegen/build-kernel.js";
import { compile } from "../../../src/codegen/compile.js";
import { parseExpression } from "../../../src/language/parse.js";
import { wholeSpan } from "../../../src/language/source.js";
import { lower } from "../../../src/model/lower.js";
import { readProblem } from "../../../src/model/problem.js";
import { readScheme } from "../../../src/model/scheme/read-scheme.js";
import { Simulation, type Snapshot } from "../../../src/solvers/grid/simulation.js";
import { placeOf } from "../../../src/solvers/solution.js";
import { openInput } from "../../../src/verbs/open.js";

export function formula(text: string): Expr {
  return lower(parseExpression(wholeSpan({ name: "test", text })));
}

/** A started simulation of a file's problem. */
export function simulate(
  text: string,
  cells: number,
  dt: number,
  options: KernelOptions & { backend?: Backend } = {},
): Simulation {
  const input = openInput({ text }, {}, new Set());
  const scheme = readScheme(input);
  const problem = readProblem(input, scheme.continuous, { ...scheme.reading, parameters: scheme.parameters });
  const kernel = kernelOf(scheme, { problem, ...options });
  const simulation = new Simulation(kernel, { cells, values: new Map([["dt", dt]]), backend: options.backend });
  simulation.start();
  return simulation;
}

/** The largest distance from a function of x, y, z and t. */
export function errorOf({ values, imaginary, axes, time }: Snapshot, expected: string): number {
  const compiled = compile(["t", ..."xyz".slice(0, axes.length)], complexParts()(formula(expected)));
  const [place, parts] = [axes.map(() => 0), [0, 0]];
  return values.reduce((largest, value, point) => {
    placeOf(point, axes, place);
    compiled([time, ...place], parts);
    return Math.max(largest, Math.hypot(value - parts[0], (imaginary?.[point] ?? 0) - parts[1]));
  }, 0);
}

export interface Study extends KernelOptions {
  readonly field?: string;
  readonly cells?: number;
  /** The number of steps to t = 1/4 on a grid. */
  readonly steps?: (cells: number) => number;
}

/** The order at which the error in the maximum norm falls when the cells are doubled. */
export function measuredOrder(text: string, expected: string, study: Study = {}): number {
  const { field = "u", cells = 32, steps = (count) => count } = study;
  const [coarse, fine] = [cells, 2 * cells].map((count) => {
    const simulation = simulate(text, count, 0.25 / steps(count), study);
    simulation.step(simulation.kernel.stride === 0 ? 1 : steps(count) / simulation.kernel.stride - simulation.steps);
    return errorOf(simulation.read(field), expected);
  });
  return Math.log2(coarse / fine);
}
