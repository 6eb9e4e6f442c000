import { range } from "../../algebra/combinatorics.js";
import { dampingInterval, rangeOf } from "../../analysis/multigrid/parametric.js";
import {
  approximationSpectrum,
  type Spectrum,
  smoothingSpectrum,
  sweepSpectrum,
  twoGridSpectrum,
} from "../../analysis/multigrid/spectra.js";
import { sampledSupremum } from "../../analysis/multigrid/supremum.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { freeParametersOf, type Multigrid } from "../../model/multigrid/multigrid.js";
import { readMultigrid } from "../../model/multigrid/read-multigrid.js";
import type { Chart, Curve, Point } from "../../report/figure.js";
import { checkValues, MultigridSolver, smootherOf } from "../../solvers/multigrid/cycle.js";
import { errorFactors } from "../../solvers/multigrid/iterate.js";
import { DEFAULT_CELLS, withBestDamping } from "../../verify/multigrid.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";

/** Points of a curve over the damping, by the number of axes. */
const DAMPINGS = [0, 121, 41, 17];
const [CURVE_POINTS, MAP_SIDE, CYCLES] = [200, 64, 15];

interface Subject {
  readonly model: Multigrid;
  readonly label: string;
}

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const model = readMultigrid(input);
  const { smoother, mass, axes, kinds } = model;
  const free = freeParametersOf(model);
  const isFlat = axes.length <= 2;
  const available = {
    damping: smoother && free.length === 1,
    smoothing: smoother && isFlat && kinds === 1 && !smoother.passes.includes("red"),
    "two-grid": smoother && isFlat,
    approximation: mass,
    convergence: smoother,
  };
  return Object.entries(available).flatMap(([kind, has]) => (has ? [{ kind, quick: kind !== "convergence" }] : []));
}

export function plot(given: readonly PlotSubject[], kind: string, { cells }: PlotOptions): Chart {
  const subjects = given.map(({ input, label }) => ({ model: readMultigrid(input), label }));
  if (kind === "damping") return dampingChart(subjects);
  if (kind === "approximation") {
    return frequencyChart(subjects, "Approximation constant", "largest eigenvalue", Math.PI / 2, (model) =>
      approximationSpectrum(model, model.mass ?? []),
    );
  }
  const fixed = subjects.map(withValues);
  if (kind === "convergence") return convergenceChart(fixed, cells?.at(-1));
  return kind === "smoothing"
    ? frequencyChart(fixed, "One smoothing sweep", "amplification", Math.PI, sweepSpectrum)
    : frequencyChart(fixed, "Two-grid cycle", "spectral radius", Math.PI / 2, (model) =>
        twoGridSpectrum(model, smootherOf(model)),
      );
}

function withValues(subject: Subject): Subject {
  const { model, choice } = withBestDamping(subject.model);
  checkValues(model);
  return { model, label: choice ? `${subject.label}, ${choice}` : subject.label };
}

function titleOf(title: string, subjects: readonly Subject[]): string {
  return subjects.length === 1 ? `${title}: ${subjects[0].label}` : title;
}

function dampingChart(subjects: readonly Subject[]): Chart {
  const names = subjects.map(({ model }) => freeParametersOf(model)[0]);
  const curves = subjects.flatMap(({ model, label }, k): Curve[] => {
    const [low, high] = dampingInterval(rangeOf(names[k], model.assumptions));
    const count = DAMPINGS[model.axes.length];
    const points = (spectrum: Spectrum): Point[] =>
      range(count)
        .map((step) => low + ((high - low) * step) / (count - 1))
        .map((value) => [value, sampledSupremum(spectrum, new Map([[names[k], value]]), true).value]);
    const [prefix, smoother] = [subjects.length > 1 ? `${label}: ` : "", smootherOf(model)];
    const twoGrid = { label: `${prefix}two-grid rate`, group: label, points: points(twoGridSpectrum(model, smoother)) };
    if (model.kinds > 1) return [twoGrid];
    return [
      twoGrid,
      {
        label: `${prefix}smoothing factor`,
        group: label,
        style: "secondary",
        points: points(smoothingSpectrum(model, smoother)),
      },
    ];
  });
  const x = { label: [...new Set(names)].join(", ") };
  return {
    type: "chart",
    title: titleOf("Convergence factors", subjects),
    x,
    y: { label: "factor", range: [0, 1.2] },
    curves,
  };
}

/** Curves over 0 < kh < end in one dimension, and a map of one subject in two. Midpoints avoid the singular kh = 0. */
function frequencyChart(
  subjects: readonly Subject[],
  name: string,
  label: string,
  end: number,
  spectrumOf: (model: Multigrid) => Spectrum,
): Chart {
  const samples = subjects.map(({ model }) => spectrumOf(model).sample(new Map()));
  const midpoints = (low: number, count: number): number[] =>
    range(count).map((k) => low + ((end - low) * (k + 0.5)) / count);
  const title = titleOf(name, subjects);
  if (subjects.every(({ model }) => model.axes.length === 1)) {
    const curves = subjects.map((subject, k) => ({
      label: subject.label,
      points: midpoints(0, CURVE_POINTS).map((kh): Point => [kh, samples[k]([kh])]),
    }));
    const top = Math.max(...curves.flatMap(({ points }) => points.map(([, value]) => value)).filter(Number.isFinite));
    return {
      type: "chart",
      title,
      x: { label: "kh", scale: "pi", range: [0, end] },
      y: { label, range: [0, 1.05 * Math.max(top, 1e-3)] },
      curves,
    };
  }
  if (subjects.length > 1)
    throw new InputError("a map in two dimensions shows one source with one value of each parameter");
  const line = midpoints(-end, MAP_SIDE);
  const heatmap = {
    label,
    columns: MAP_SIDE,
    rows: MAP_SIDE,
    values: line.flatMap((y) => line.map((x) => samples[0]([x, y]))),
  };
  const [x, y] = ["x", "y"].map((axis) => ({ label: `kh along ${axis}`, scale: "pi", range: [-end, end] }) as const);
  return { type: "chart", title, x, y, curves: [], heatmap, equalAxes: true };
}

function convergenceChart(subjects: readonly Subject[], wanted: number | undefined): Chart {
  const curves = subjects.flatMap(({ model, label }): Curve[] => {
    const cells = wanted ?? DEFAULT_CELLS[model.axes.length][0];
    const prefix = subjects.length > 1 ? `${label}: ` : "";
    const measured = (["two-grid", "v-cycle", "w-cycle"] as const).map((cycle): Curve => {
      const points: Point[] = [[0, 1]];
      for (const [k, factor] of errorFactors(new MultigridSolver(model, cells, "periodic", cycle), CYCLES).entries())
        points.push([k + 1, points[k][1] * factor]);
      return { label: `${prefix}${cycle}`, style: "line-markers", points };
    });
    const rate = sampledSupremum(twoGridSpectrum(model, smootherOf(model)), new Map()).value;
    return [
      ...measured,
      {
        label: `${prefix}predicted two-grid rate`,
        style: "reference",
        points: range(CYCLES + 1).map((k) => [k, rate ** k]),
      },
    ];
  });
  return {
    type: "chart",
    title: titleOf("Error by cycle", subjects),
    x: { label: "cycle" },
    y: { label: "error", scale: "log" },
    curves,
  };
}
