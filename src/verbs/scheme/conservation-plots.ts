/** The plots of a limiter and of the dispersion–dissipation ratio. */
import { needsApproximateRelation } from "../../analysis/conservation/approximate.js";
import { limiterCurve } from "../../analysis/conservation/curves.js";
import { speedOf } from "../../analysis/conservation/derivative.js";
import { ADVISED_RATIO, ratioCurveOf, ratioOf } from "../../analysis/conservation/ratio.js";
import type { Values } from "../../analysis/fourier/modes.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Chart, Point } from "../../report/figure.js";
import { limiterChart, ratioChart } from "../../report/results/conservation-plots.js";
import type { PlotSubject } from "../kind.js";

export function conservationPlotKinds(scheme: Scheme): { kind: string; quick: boolean }[] {
  const hasRatio = (scheme.time?.semiDiscrete ?? scheme).form !== "discrete" && speedOf(scheme) !== undefined;
  return [
    ...(needsApproximateRelation(scheme) && limiterCurve(scheme) ? [{ kind: "limiter", quick: true }] : []),
    ...(hasRatio ? [{ kind: "ratio", quick: false }] : []),
  ];
}

export function limiterPlot(subjects: readonly PlotSubject[]): Chart {
  return limiterChart(
    subjects.map(({ input, label }) => {
      const data = limiterCurve(readScheme(input));
      if (!data) throw new NotApplicableError(`${label} has no limiter`);
      warnOf(input, data.values);
      return { label, data };
    }),
  );
}

export function ratioPlot(subjects: readonly PlotSubject[]): Chart {
  const curves = subjects.map(({ input, label }) => {
    const curve = ratioCurveOf(readScheme(input));
    if (!curve)
      throw new NotApplicableError(
        `${label} has no single modified wavenumber`,
        undefined,
        "Give its weights values with --set.",
      );
    warnOf(input, curve.values);
    const points = curve.waves.map((wave): Point => [wave.kh, ratioOf(wave) > 0 ? ratioOf(wave) : Number.NaN]);
    if (points.some(([, ratio]) => Number.isNaN(ratio))) input.warn(`${label} has no ratio where its waves grow`);
    return { label, data: points };
  });
  return ratioChart(curves, ADVISED_RATIO);
}

function warnOf(input: Input, values: Values = new Map()): void {
  const chosen = [...values].map(([name, value]) => `${name} = ${value}`);
  if (chosen.length > 0) input.warn(`plotted with ${chosen.join(", ")}; choose other values with --set`);
}
