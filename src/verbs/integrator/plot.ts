import { range } from "../../algebra/combinatorics.js";
import type { Choice } from "../../analysis/fourier/values.js";
import { outlines } from "../../analysis/integrators/outline.js";
import { uncertainMethod } from "../../analysis/integrators/precision.js";
import { StabilityRegion } from "../../analysis/integrators/region.js";
import { LinearStability } from "../../analysis/integrators/stability.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import { partOf, partsOf, symbolsIn } from "../../model/integrators/methods.js";
import { Complex } from "../../numerics/complex.js";
import type { Curve, Figure, Point } from "../../report/figure.js";
import { titled } from "../../report/results/wave-plots.js";
import type { PlotSubject } from "../kind.js";
import type { PlotOptions } from "../options.js";
import { integratorIn } from "./read.js";

const CURVE_POINTS = 600;

export function plotKinds({ document }: Input): { kind: string; quick: boolean }[] {
  const [stability, solution, convergence, energy] = ["stability", "solution", "convergence", "energy"].map((kind) => ({
    kind,
    quick: kind === "stability",
  }));
  if (!statesOdeProblem(document)) return [stability, convergence, energy];
  const conserves = document.entries.has("potential") || document.entries.has("energy");
  return [solution, stability, convergence, ...(conserves ? [energy] : [])];
}

export function freeParameters(input: Input): Choice[] {
  return symbolsIn(integratorIn(input).atFixedStep().method).map((name) => ({ name, value: 0.6, min: 0.05, max: 1.5 }));
}

export async function plot(subjects: readonly PlotSubject[], kind: string, options: PlotOptions): Promise<Figure> {
  const caption = subjects.length === 1 ? subjects[0].label : "";
  if (kind === "stability") return stabilityPlot(subjects, caption);
  const plots = await import("./run-plots.js");
  if (kind === "convergence") return plots.convergencePlot(subjects, caption, options.cells);
  return (kind === "energy" ? plots.energyPlot : plots.solutionPlot)(subjects, caption, options.cells?.at(-1));
}

function stabilityPlot(subjects: readonly PlotSubject[], caption: string): Figure {
  const methods = subjects.flatMap(({ input, label }) => {
    const method = uncertainMethod(integratorIn(input).atFixedStep());
    const [free] = symbolsIn(method.value);
    if (free)
      throw new InputError(`${free} has no value`, undefined, `Give it one or several, as in --set ${free}=0.5,1.`);
    const parts = partsOf(method.value);
    return range(parts).map((part) => ({
      label: parts > 1 ? `${label}, term ${part + 1}` : label,
      isSecondOrder: method.value.family === "nystrom",
      stability: new LinearStability(method.map((each) => partOf(each, part))),
    }));
  });
  const regions = methods.map(({ stability }) => new StabilityRegion(stability.phi));
  const labels = methods.map(({ label }) => label);
  if (methods.some(({ isSecondOrder }) => isSecondOrder)) {
    const ends = methods.flatMap(({ stability }) =>
      stability.intervals("imaginary").map(({ high }) => high?.value.toNumber() ?? 0),
    );
    return oscillatorPlot(labels, regions, ends, caption);
  }
  const traced = outlines(regions);
  return {
    type: "chart",
    title: titled("Stability region", caption),
    x: { label: "Re z", range: traced.window[0] },
    y: { label: "Im z", range: traced.window[1] },
    equalAxes: true,
    regions: traced.outlines.flatMap(({ rings }, k) => (rings.length > 0 ? [{ label: labels[k], rings }] : [])),
    curves: traced.outlines.flatMap(({ thin }, k) => (thin.length > 0 ? [{ label: labels[k], points: thin }] : [])),
  };
}

/** The growth per step on x″ = −ω²·x, up to a little past the last stable interval. */
function oscillatorPlot(
  labels: readonly string[],
  regions: readonly StabilityRegion[],
  ends: readonly number[],
  caption: string,
): Figure {
  const last = 1.15 * Math.max(2, ...ends.filter((end) => end <= 3 * ends[0] || ends[0] === 0));
  const near = ends.filter((end) => end < last).flatMap((end) => [end * (1 - 1e-9), end * (1 + 1e-9)]);
  const places = [...range(CURVE_POINTS).map((k) => (last * (k + 1)) / CURVE_POINTS), ...near].sort((a, b) => a - b);
  const curves = regions.map(
    (region, k): Curve => ({
      label: labels[k],
      points: places.map((kappa): Point => [kappa, region.growth(new Complex(0, kappa))]),
    }),
  );
  return {
    type: "chart",
    title: titled("Growth per step on an oscillator", caption),
    x: { label: "ω·Δt", range: [0, last] },
    y: { label: "largest root modulus", range: [0, 3] },
    curves,
  };
}
