import type { Expr } from "../../algebra/expression.js";
import { expectedOrder, orderedUnknowns } from "../../analysis/galerkin/order.js";
import { InputError } from "../../language/errors.js";
import { readGalerkin } from "../../model/galerkin/read-galerkin.js";
import type { Input } from "../../model/input.js";
import type { Figure } from "../../report/figure.js";
import { goalChart, l2ErrorChart, meshChart } from "../../report/results/galerkin-plots.js";
import { titled } from "../../report/results/wave-plots.js";
import { meshOf, usualCells } from "../../solvers/galerkin/meshes.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { run, solve } from "./run.js";
import { verify } from "./verify.js";

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const { exact, law, method } = readGalerkin(input);
  const kinds = [
    "solution",
    exact && "convergence",
    law.axes.length === 2 && "mesh",
    method.adapt !== undefined && "goal",
  ];
  return kinds.filter((kind) => typeof kind === "string").map((kind) => ({ kind, quick: false }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run, sharedSolution(subjects));
  const { cells, onProgress } = options;
  const caption = subjects.length === 1 ? subjects[0].label : "";
  if (kind === "convergence") {
    const studies = [];
    for (const { input, label } of subjects) {
      const problem = readGalerkin(input);
      const { runs } = await verify(input, { cells, onProgress });
      studies.push({ label, unknowns: orderedUnknowns(problem.law), order: expectedOrder(problem).overall, runs });
    }
    return l2ErrorChart(titled("Convergence", caption), studies);
  }
  if (cells && cells.length !== 1) throw new InputError(`a ${kind} plot takes one number of cells`);
  const first = { cells: cells?.[0], onProgress };
  if (kind === "goal") {
    const runs = [];
    for (const { input, label } of subjects)
      runs.push({ label, refinements: (await solve(input, first)).refinements ?? [] });
    return goalChart(titled("Goal", caption), runs);
  }
  if (subjects.length > 1) throw new InputError("meshes cannot share a plot");
  const [{ input }] = subjects;
  const problem = readGalerkin(input);
  const mesh = problem.method.adapt
    ? (await solve(input, first)).solved.discrete.space.mesh
    : meshOf(problem, first.cells ?? usualCells(problem));
  return meshChart(titled("Mesh", caption), mesh, problem.law.axes);
}

/** The known solution, if all the subjects have the same one. */
function sharedSolution(subjects: readonly PlotSubject[]): Map<string, Expr> | undefined {
  const [{ exact, law }, ...others] = subjects.map(({ input }) => readGalerkin(input));
  const isShared = others.every((other) => exact?.values.every((value, k) => other.exact?.values[k] === value));
  return exact && isShared ? new Map(law.unknowns.map((name, k) => [name, exact.values[k]])) : undefined;
}
