import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Figure } from "../../report/figure.js";
import { evolves, planRun, readGridProblem } from "../../solvers/grid/plan.js";
import { breaksAtSeam } from "../../solvers/grid/seam.js";
import { solveOnGrid } from "../../solvers/grid/solve.js";
import { readPoint } from "../../solvers/point.js";
import type { Solution } from "../../solvers/solution.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions, RunOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";

export function run(input: Input, { cells, at, onProgress }: RunOptions): Promise<Solution> {
  const scheme = readScheme(input);
  const typed = readGridProblem(input, scheme);
  const { point, time } = readPoint(at, typed);
  const problem = { ...typed, until: time ?? typed.until };
  if (!evolves(scheme) && (problem.step || problem.until !== undefined)) {
    input.warn("the scheme does not advance in time, so the time step and the final time are not used");
  }
  if (!input.document.entries.has("domain") && scheme.axes.length > 0) {
    input.warn(
      `there is no domain entry, so it is taken as ${scheme.axes.map((axis) => `${axis} in [0, 1]`).join(", ")}`,
    );
  }
  const isPeriodicByDefault = !input.document.entries.has("boundary") && !problem.exact;
  const broken = isPeriodicByDefault && problem.domain.find((interval) => breaksAtSeam(problem, interval));
  if (broken) input.warn(`there is no boundary entry, so ${broken.axis} is periodic, but the initial values are not`);
  return solveOnGrid(scheme, problem, planRun(scheme, problem, cells), { point, onProgress, warn: input.warn });
}

/** The known solution is drawn too, if all the subjects have the same one. */
export function plotSolution(subjects: readonly PlotSubject[], options: PlotOptions): Promise<Figure> {
  const [exact, ...others] = subjects.map(({ input }) => readGridProblem(input, readScheme(input)).exact);
  const isShared = others.every((other) => [...(exact ?? [])].every(([name, formula]) => other?.get(name) === formula));
  return solutionPlot(subjects, options, run, isShared ? exact : undefined);
}
