import { hasMovingWaves } from "../../analysis/fourier/relation.js";
import { summarizeStencil } from "../../analysis/fourier/stencil-summary.js";
import { type Choice, chooseValues, FALLBACK_SCALE } from "../../analysis/fourier/values.js";
import { InputError } from "../../language/errors.js";
import { NotApplicableError } from "../../model/errors.js";
import { settle } from "../../model/groups.js";
import type { Input } from "../../model/input.js";
import { hasSteps } from "../../model/parameters.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Figure } from "../../report/figure.js";
import { stencilFigure } from "../../report/results/stencil.js";
import { titled } from "../../report/results/wave-plots.js";
import type { Animation } from "../../solvers/solution.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { conservationPlotKinds, limiterPlot, ratioPlot } from "./conservation-plots.js";
import { anisotropyPlot, wavePlot } from "./wave-plots.js";

export function plotKinds(input: Input): { kind: string; quick: boolean }[] {
  const scheme = readScheme(input);
  const hasWaves = scheme.form !== "steady" && scheme.axes.length > 0;
  const moves = hasWaves && hasMovingWaves(scheme);
  const waves = [
    { kind: "dispersion", quick: moves },
    { kind: "dissipation", quick: true },
    { kind: "group-speed", quick: moves },
    ...(scheme.axes.length > 1 ? [{ kind: "anisotropy", quick: true }] : []),
  ];
  return [
    ...(hasWaves ? waves.sort((a, b) => Number(b.quick) - Number(a.quick)) : []),
    ...(scheme.form === "discrete" || scheme.form === "semi-discrete"
      ? [{ kind: "stability", quick: scheme.axes.length < 2 }]
      : []),
    ...conservationPlotKinds(scheme),
    { kind: "stencil", quick: true },
    { kind: "convergence", quick: false },
    { kind: "solution", quick: false },
  ];
}

export function freeParameters(input: Input): readonly Choice[] {
  const scheme = readScheme(input);
  try {
    return chooseValues(scheme).choices;
  } catch (error) {
    if (!(error instanceof NotApplicableError)) throw error;
    // Without a symbol, as with a limiter, nothing tells the stable range of the groups.
    const settled = settle(scheme);
    const free = scheme.groups.filter(({ value }) => scheme.form === "discrete" && hasSteps(settled.apply(value)));
    return free.map(({ name }) => ({ name, value: FALLBACK_SCALE / free.length, min: 0, max: 3 * FALLBACK_SCALE }));
  }
}

export async function animate(input: Input): Promise<Animation | undefined> {
  return (await import("../../verify/scheme/animation.js")).animateScheme(input);
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  switch (kind) {
    case "dispersion":
    case "dissipation":
    case "group-speed":
      return wavePlot(subjects, kind);
    case "convergence":
      return (await import("./convergence-plot.js")).convergencePlot(subjects, options);
    case "solution":
      return (await import("./run.js")).plotSolution(subjects, options);
    case "limiter":
      return limiterPlot(subjects);
    case "ratio":
      return ratioPlot(subjects);
    case "anisotropy":
      return anisotropyPlot(subjects);
    case "stability":
      return (await import("./stability-plot.js")).stabilityFigure(subjects);
    default:
      return stencilPlot(subjects);
  }
}

function stencilPlot(subjects: readonly PlotSubject[]): Figure {
  const alone = subjects.length === 1;
  const schemes = subjects.map(({ input, label }) => ({
    label: alone ? "" : label,
    stencil: summarizeStencil(readScheme(input)),
  }));
  if (schemes.some(({ stencil }) => stencil.indices.length !== schemes[0].stencil.indices.length))
    throw new InputError("stencils in different numbers of dimensions cannot share a plot");
  return stencilFigure(titled("Stencil", alone ? subjects[0].label : ""), schemes);
}
