import { range } from "../../algebra/combinatorics.js";
import { InputError } from "../../language/errors.js";
import { describeValues } from "../../model/describe-values.js";
import type { Input } from "../../model/input.js";
import { RADIUS, readRadialProblem } from "../../model/radial.js";
import { ConvergenceError } from "../../numerics/errors.js";
import type { Curve, Figure } from "../../report/figure.js";
import { formulaText } from "../../report/inline.js";
import { checkMemory } from "../../solvers/memory.js";
import { numberOf } from "../../solvers/point.js";
import { NumericSeries } from "../../solvers/radial/numeric-series.js";
import { gridSamples, type Solution } from "../../solvers/solution.js";
import { checkPerturbation } from "../../verify/perturbation.js";
import type { Verification } from "../../verify/result.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions, RunOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { verificationOf } from "../verification.js";

const USUAL_CELLS = 400;
/** The convergence plot spans this many octaves on either side of the parameter's value, in half octaves. */
const OCTAVES = 3;
const MOST_CURVES = 6;
const RESOLVED = 1e-13;

/** The sum of the series beside the numerical eigenvalue, and the wave function from its series. */
export async function run(input: Input, { cells = USUAL_CELLS, at = {} }: RunOptions): Promise<Solution> {
  const problem = readRadialProblem(input);
  const { coordinate } = problem;
  const stray = Object.keys(at).find((name) => name !== coordinate);
  if (stray)
    throw new InputError(
      `the problem has no coordinate ${stray}`,
      undefined,
      `For example --at ${coordinate}=1, or --set ${problem.parameter}=0.01.`,
    );
  const position = at[coordinate] === undefined ? undefined : numberOf(coordinate, at[coordinate]);
  if (coordinate === RADIUS && position !== undefined && position < 0) throw new InputError("r cannot be negative");
  await checkMemory(64 * cells);
  const series = new NumericSeries(problem);
  const parameter = series.parameter();
  const chosen = new Map([
    ...(problem.value || problem.moore ? [] : [[problem.parameter, parameter] as const]),
    ...series.values,
  ]);
  if (chosen.size > 0) input.warn(`values chosen for this run: ${describeValues(chosen)}`);
  if (!series.isUseful(parameter))
    input.warn("the omitted terms are large, so trust the eigenvalue and not the sum or its wave function");
  const components = series.state.components(parameter);
  const names = problem.state.j === undefined ? ["G"] : ["G", "F"];
  const [from, to] = series.state.range;
  const points = Float64Array.from({ length: cells + 1 }, (_, k) => from + ((to - from) * k) / cells);
  const there = position === undefined ? [] : names.map((name, k) => [name, components(position)[k]]);
  return {
    name: problem.name,
    reference: problem.reference,
    values: { energy: series.sum(parameter), eigenvalue: series.eigenvalue(parameter), ...Object.fromEntries(there) },
    summary: { order: problem.order, omitted: series.omitted(parameter) },
    samples: gridSamples(
      [coordinate],
      [points],
      Object.fromEntries(names.map((name, k) => [name, points.map((point) => components(point)[k])])),
    ),
  };
}

export function verify(input: Input): Verification {
  const problem = readRadialProblem(input);
  return verificationOf(problem, checkPerturbation(problem));
}

export function plotKinds(): { kind: string; quick: boolean }[] {
  return ["convergence", "solution"].map((kind) => ({ kind, quick: true }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  const all = subjects.map(({ input }) => new NumericSeries(readRadialProblem(input)));
  const curves = all.flatMap((series, k): Curve[] => {
    const { input, label } = subjects[k];
    if (series.values.size > 0) input.warn(`values chosen for this plot: ${describeValues(series.values)}`);
    const orders = range(series.problem.order + 1).filter((order) => series.coefficients[order] !== 0);
    const eigenvalues = eigenvaluesAround(series);
    return orders.slice(subjects.length > 1 ? -1 : -MOST_CURVES).map((order) => ({
      label: `${subjects.length > 1 ? `${label}, ` : ""}order ${order}`,
      points: eigenvalues.map(([value, energy]) => [
        value,
        Math.max(Math.abs(series.sum(value, order) - energy), RESOLVED * Math.abs(energy)),
      ]),
    }));
  });
  return {
    type: "chart",
    title: `${subjects.length === 1 ? `${subjects[0].label}: p` : "P"}artial sums against the eigenvalue`,
    x: { label: formulaText(all[0].problem.parameter), scale: "log" },
    y: { label: "error of the energy, in hartrees", scale: "log" },
    curves,
  };
}

/** Upwards, for as long as the state is bound and the series is a guide to it. */
function eigenvaluesAround(series: NumericSeries): [parameter: number, energy: number][] {
  const middle = Math.abs(series.parameter()) || 2 ** -OCTAVES;
  const found: [number, number][] = [];
  for (let half = -2 * OCTAVES; half <= 2 * OCTAVES; half++) {
    const parameter = middle * 2 ** (half / 2);
    if (series.omitted(parameter) > series.state.scale / (10 * Math.max(1, series.problem.state.n))) break;
    try {
      found.push([parameter, series.eigenvalue(parameter)]);
    } catch (error) {
      if (error instanceof ConvergenceError) break;
      throw error;
    }
  }
  return found;
}
