import { InputError } from "../../language/errors.js";
import { readConservation } from "../../model/conservation/read-conservation.js";
import { readContinuous } from "../../model/continuous.js";
import type { Input } from "../../model/input.js";
import type { Curve, Figure, Point } from "../../report/figure.js";
import { formatNumber } from "../../report/numbers.js";
import { convergenceChart } from "../../report/results/convergence.js";
import { dissipationRateChart, energyChart, spectrumChart } from "../../report/results/flow-plots.js";
import { titled } from "../../report/results/wave-plots.js";
import { type LabelledSamples, solutionFigure } from "../../report/samples/figure.js";
import { gridOf } from "../../solvers/conservation/grid.js";
import { fieldsOf, periodicFluid } from "../../solvers/conservation/history.js";
import { samplesOf } from "../../solvers/conservation/samples.js";
import { dissipationRates, energySpectrum } from "../../solvers/flow-diagnostics.js";
import { referenceFields, referenceOf } from "../../verify/conservation/reference.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { type Run, runFlow } from "./run.js";
import { verify } from "./verify.js";

type LabelledRun = Run & { readonly label: string };

const FLOW_PLOTS = ["energy", "dissipation-rate", "spectrum"];
const EXACT_CELLS = 1000;
const MOST_POINTS = 4000;

/** The name of an unknown draws that unknown alone. */
export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const { entries } = input.document;
  const { unknowns, axes } = readContinuous(input).continuous;
  const kinds = [
    "solution",
    ...(unknowns.length > 1 ? unknowns : []),
    ...(entries.has("exact") || entries.has("manufactured") ? ["convergence"] : []),
    ...(entries.has("record") ? ["history"] : []),
    "residual",
    ...(axes.length > 1 && unknowns.length > axes.length ? FLOW_PLOTS : []),
  ];
  return kinds.map((kind) => ({ kind, quick: false }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  const caption = subjects.length === 1 ? subjects[0].label : "";
  if (kind === "convergence") return convergencePlot(subjects, caption, options);
  for (const { input } of FLOW_PLOTS.includes(kind) ? subjects : []) {
    if (!periodicFluid(await readConservation(input)))
      throw new InputError(`the ${kind} plot needs a fluid in a periodic box`);
  }
  const runs = await runAll(subjects, options);
  const curves = (pointsOf: (run: Run) => readonly Point[]): Curve[] =>
    runs.map((run) => ({ label: run.label, points: thinned(pointsOf(run)) }));
  switch (kind) {
    case "energy":
      return energyChart(
        titled("Kinetic energy", caption),
        curves(({ solved: { history } }) => history.times.map((t, k) => [t, history.energies[k]])),
      );
    case "dissipation-rate":
      return dissipationRateChart(
        titled("Dissipation rate", caption),
        curves(({ solved: { history } }) => dissipationRates(history.times, history.energies)),
      );
    case "spectrum":
      return spectrumChart(titled(`Spectrum at t = ${formatNumber(runs[0].solved.time)}`, caption), curves(spectrumOf));
    case "residual": {
      const residuals = curves(({ solved }) =>
        solved.history.residuals.map((value, k): Point => [k + 1, value]).filter(([, value]) => value > 0),
      );
      return {
        type: "chart",
        title: titled("Residual", caption),
        x: { label: "step" },
        y: { label: "max |ΔU|/dt", scale: "log" },
        curves: residuals,
      };
    }
    case "history":
      return historyPlot(runs, caption);
    default:
      return profilePlot(runs, kind === "solution" ? runs[0].model.system.unknowns : [kind], caption);
  }
}

async function runAll(subjects: readonly PlotSubject[], { cells, onProgress }: PlotOptions): Promise<LabelledRun[]> {
  const runs: LabelledRun[] = [];
  for (const { input, label } of subjects) {
    for (const count of cells ?? [undefined]) {
      const run = await runFlow(input, { cells: count, onProgress });
      runs.push({ ...run, label: cells && cells.length > 1 ? `${label}, ${count} cells` : label });
    }
  }
  return runs;
}

function thinned(points: readonly Point[]): Point[] {
  const every = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, k) => k % every === 0 || k === points.length - 1);
}

function spectrumOf({ model, solved: { flow, time } }: Run): Point[] {
  const velocity = fieldsOf(model, flow, time, periodicFluid(model)?.velocity ?? []);
  return energySpectrum(
    velocity,
    flow.grid.map(({ cells }) => cells),
    flow.grid.map(({ low, high }) => high - low),
  );
}

function historyPlot(runs: readonly LabelledRun[], caption: string): Figure {
  const curves = runs.flatMap(({ model, solved: { history }, label }) =>
    model.recordings.flatMap(({ name, isGiven }, k) => {
      const points = thinned(history.times.map((t, step) => [t, history.records[k][step]]));
      return isGiven ? [] : [{ name, label: runs.length > 1 ? `${name}, ${label}` : name, points }];
    }),
  );
  const names = [...new Set(curves.map(({ name }) => name))].join(", ");
  return { type: "chart", title: titled("History", caption), x: { label: "t" }, y: { label: names }, curves };
}

/** Along a line, the known solution is drawn too if all the runs have the same one. */
function profilePlot(runs: readonly LabelledRun[], names: readonly string[], caption: string): Figure {
  const labelled = (label: string, samples: LabelledSamples["samples"]): LabelledSamples => {
    const fields = Object.entries(samples.fields).filter(([name]) => names.includes(name));
    return {
      label,
      samples: { coordinates: samples.coordinates, shape: samples.shape, fields: Object.fromEntries(fields) },
    };
  };
  const computed = runs.map(({ model, solved: { flow, time }, label }) =>
    labelled(label, samplesOf(model, flow.grid, time, flow.unknowns())),
  );
  const known = runs.map(({ model, solved: { time } }) => {
    const reference = model.system.axes.length === 1 ? referenceOf(model) : undefined;
    reference?.check?.(time);
    const grid = gridOf(model, EXACT_CELLS);
    return reference && labelled("exact", samplesOf(model, grid, time, referenceFields(model, reference, grid, time)));
  });
  const [exact] = known;
  const isShared = exact && known.every((other) => JSON.stringify(other) === JSON.stringify(exact));
  const { time } = runs[0].solved;
  const when = runs.every(({ solved }) => solved.time === time) ? `, t = ${formatNumber(time)}` : "";
  return solutionFigure(`${caption || "Solution"}${when}`, [
    ...computed,
    ...(isShared ? [{ ...exact, isExact: true }] : []),
  ]);
}

async function convergencePlot(
  subjects: readonly PlotSubject[],
  caption: string,
  { cells, onProgress }: PlotOptions,
): Promise<Figure> {
  const studies = [];
  for (const { input, label } of subjects) {
    const { runs, checks } = await verify(input, { cells, onProgress });
    const points = runs.map((run): Point => [run.cells, Object.values(run.errors)[0].l1]);
    studies.push({
      label,
      points,
      order: checks.find(({ name }) => name.startsWith("order"))?.predicted,
      unknown: Object.keys(runs[0].errors)[0],
    });
  }
  const chart = convergenceChart(studies);
  return {
    ...chart,
    title: titled("Convergence", caption),
    y: { ...chart.y, label: `L¹ error of ${studies[0].unknown}` },
  };
}
