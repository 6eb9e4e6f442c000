import { orderOfScheme } from "../../analysis/bicompact/order.js";
import { InputError } from "../../language/errors.js";
import { readBicompact } from "../../model/bicompact/read-bicompact.js";
import type { Input } from "../../model/input.js";
import type { Curve, Figure, Point } from "../../report/figure.js";
import { type ConvergenceCurve, convergenceChart } from "../../report/results/convergence.js";
import { dissipationRateChart, energyChart, spectrumChart } from "../../report/results/flow-plots.js";
import { titled } from "../../report/results/wave-plots.js";
import { type Solved, solveBicompact } from "../../solvers/bicompact/solve.js";
import { dissipationRates, energySpectrum } from "../../solvers/flow-diagnostics.js";
import type { PlotSubject, VerbModules } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { run } from "./run.js";
import { verify } from "./verify.js";
import { wavePlot, wavePlotKinds } from "./waves.js";

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const problem = readBicompact(input);
  const { exact, equation } = problem;
  const ofFlow = equation.family === "navier-stokes" ? ["vorticity", "energy", "dissipation-rate", "spectrum"] : [];
  return [
    ...["solution", ...(exact ? ["convergence"] : []), ...ofFlow].map((kind) => ({ kind, quick: false })),
    ...wavePlotKinds(problem).map((kind) => ({ kind, quick: true })),
  ];
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "dispersion" || kind === "dissipation" || kind === "group-speed")
    return wavePlot(subjects, kind, options.cells);
  const [{ unknowns, exact }, ...others] = subjects.map(({ input }) => readBicompact(input));
  if (kind === "vorticity") return solutionPlot(subjects, options, showing("vorticity"));
  if (kind === "solution") {
    const isShared = others.every((other) => other.exact?.get(unknowns[0]) === exact?.get(unknowns[0]));
    return solutionPlot(subjects, options, showing(), isShared ? exact : undefined);
  }
  const caption = subjects.length === 1 ? subjects[0].label : "";
  if (kind === "convergence")
    return { ...convergenceChart(await studiesOf(subjects, options)), title: titled("Convergence", caption) };
  const curves = await flowCurves(subjects, kind, options);
  if (kind === "spectrum") return spectrumChart(titled("Energy spectrum", caption), curves);
  if (kind === "energy") return energyChart(titled("Kinetic energy", caption), curves);
  return dissipationRateChart(titled("Dissipation rate", caption), curves);
}

/** A run that keeps one of its fields, by default the first. */
function showing(field?: string): VerbModules["run"]["run"] {
  return async (input, options) => {
    const solution = await run(input, options);
    const { fields } = solution.samples;
    const name = field ?? Object.keys(fields)[0];
    return { ...solution, samples: { ...solution.samples, fields: { [name]: fields[name] } } };
  };
}

async function studiesOf(
  subjects: readonly PlotSubject[],
  { cells, onProgress }: PlotOptions,
): Promise<ConvergenceCurve[]> {
  const studies: ConvergenceCurve[] = [];
  for (const { input, label } of subjects) {
    const problem = readBicompact(input);
    const { runs, checks } = await verify(input, { cells, onProgress });
    const order = checks.find(({ name }) => name === "order")?.predicted ?? orderOfScheme(problem).overall;
    const points = runs.map((each): Point => [each.cells, each.errors[problem.unknowns[0]].max]);
    studies.push({ label, points, order: Number(order.toFixed(1)) });
  }
  return studies;
}

/** One curve per subject and number of cells. */
async function flowCurves(
  subjects: readonly PlotSubject[],
  kind: string,
  { cells, onProgress }: PlotOptions,
): Promise<Curve[]> {
  const curves: Curve[] = [];
  for (const { input, label } of subjects) {
    const problem = readBicompact(input);
    if (kind === "spectrum" && problem.axes.some(({ stretch }) => stretch))
      throw new InputError("a spectrum needs a uniform mesh");
    for (const count of cells ?? [undefined]) {
      const solved = await solveBicompact(problem, { cells: count, warn: input.warn, onProgress });
      const points = flowPoints(solved, problem.unknowns.slice(0, -1), kind);
      const mesh = `${solved.lines[0].widths.length} cells`;
      curves.push({ label: subjects.length === 1 ? mesh : `${label}, ${mesh}`, points });
    }
  }
  return curves;
}

function flowPoints({ run: { history }, lines, fields }: Solved, velocity: readonly string[], kind: string): Point[] {
  const { times = [], energies = [] } = history ?? {};
  if (kind === "energy") return times.map((time, k) => [time, energies[k]]);
  if (kind === "dissipation-rate") return dissipationRates(times, energies);
  const [shape, lengths] = [lines.map(({ widths }) => widths.length), lines.map(({ low, high }) => high - low)];
  return energySpectrum(
    velocity.map((name) => fields[name]),
    shape,
    lengths,
  );
}
