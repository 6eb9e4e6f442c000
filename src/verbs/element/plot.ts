import { blockStencil, branchLines, errorLines } from "../../analysis/elements/curves.js";
import { NumericElement } from "../../analysis/elements/numeric.js";
import { numbersOf } from "../../analysis/elements/samples.js";
import { InputError } from "../../language/errors.js";
import { describeValues } from "../../model/describe-values.js";
import { readElement } from "../../model/element/read-element.js";
import type { Input } from "../../model/input.js";
import type { Chart, Figure } from "../../report/figure.js";
import { branchChart, errorChart, refinementChart } from "../../report/results/element-plots.js";
import { stencilFigure } from "../../report/results/stencil.js";
import { titled } from "../../report/results/wave-plots.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { solutionPlot } from "../solution-plot.js";
import { run } from "./run.js";
import { refine } from "./verify.js";

/** With more unknowns per cell, a stencil is too crowded to read. */
const MOST_IN_STENCIL = 4;

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const { mass, continuum, cell, unknowns } = readElement(input).element;
  const kinds = [
    ...(mass ? [{ kind: "dispersion", quick: true }] : []),
    ...(continuum ? [{ kind: "error", quick: true }] : []),
    ...(unknowns <= MOST_IN_STENCIL ? [{ kind: "stencil", quick: false }] : []),
    { kind: "convergence", quick: false },
    ...(input.document.entries.has("domain") ? [{ kind: "solution", quick: false }] : []),
  ];
  return cell.corners ? [] : kinds;
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  if (kind === "solution") return solutionPlot(subjects, options, run);
  if (kind === "convergence") {
    const { cells, onProgress } = options;
    const studies = [];
    for (const { input, label } of subjects)
      studies.push({ label, runs: (await refine(input, { cells, onProgress })).runs });
    return drawable(refinementChart(studies));
  }
  const alone = subjects.length === 1;
  const elements = subjects.map(({ input }) => readElement(input).element);
  if (kind === "stencil") {
    if (elements.some(({ axes }) => axes.length !== elements[0].axes.length))
      throw new InputError("stencils in different numbers of dimensions cannot share a plot");
    const stencils = elements.map((element, k) => ({
      label: alone ? "" : subjects[k].label,
      stencil: blockStencil(element),
    }));
    return stencilFigure(titled("Stencil", alone ? subjects[0].label : ""), stencils);
  }
  const models = elements.map((element, k) => {
    const { values, chosen } = numbersOf(element);
    if ([...chosen.keys()].some((name) => name !== "dx"))
      subjects[k].input.warn(`values chosen for this plot: ${describeValues(chosen)}`);
    return { label: subjects[k].label, model: new NumericElement(element, values) };
  });
  const caption = [
    ...(alone ? [subjects[0].label] : []),
    ...(elements[0].axes.length > 1 ? ["waves along x"] : []),
  ].join(", ");
  if (kind === "dispersion")
    return branchChart(
      models.map(({ label, model }) => ({ label, ...branchLines(model) })),
      caption,
    );
  const lines = models.flatMap(({ label, model }) =>
    errorLines(model).map(({ measure, line }) => ({ label: alone ? measure : `${label}: ${measure}`, line })),
  );
  return drawable(errorChart(lines, caption));
}

function drawable(chart: Chart): Chart {
  if (chart.curves.length === 0) throw new InputError("there is no error above rounding to plot");
  return chart;
}
