/** The limiter diagram and the plot of the dispersion–dissipation ratio. */
import type { LimiterCurve } from "../../analysis/conservation/curves.js";
import type { Chart, Point, Region } from "../figure.js";
import { formatNumber } from "../numbers.js";
import { type Labelled, titled } from "./wave-plots.js";

/** The curves, over the region that Harten's condition admits for all of them. */
export function limiterChart(limiters: readonly Labelled<LimiterCurve>[]): Chart {
  const all = limiters.map(({ data }) => data);
  const [first, last] = [all[0].points[0][0], all[0].points[all[0].points.length - 1][0]];
  const [slope, height] = [Math.min(...all.map((each) => each.slope)), Math.min(...all.map((each) => each.height))];
  const values = all.flatMap(({ points }) => points.map(([, phi]) => phi)).filter(Number.isFinite);
  const top = 1.1 * Math.max(2, ...values, Math.min(height, last));
  const under = (rise: number, level: number): Point[] => {
    const corner = Math.min(level / rise, last);
    return [
      [0, 0],
      [corner, rise * corner],
      [last, rise * corner],
      [last, 0],
    ];
  };
  const courants = [...new Set(all.map(({ courant }) => formatNumber(courant, 4)))].join(", ");
  const isAdmissible = slope > 0 && height > 0;
  const regions: Region[] = isAdmissible
    ? [{ label: `TVD at ν = ${courants}`, rings: [under(slope, Math.min(height, top))] }]
    : [];
  return {
    type: "chart",
    title: titled("Limiter", limiters.length === 1 ? limiters[0].label : ""),
    x: { label: "r", range: [first, last] },
    y: { label: "φ(r)", range: [Math.min(0, ...values) - 0.1, top] },
    curves: [
      ...limiters.map(({ label, data }) => ({ label: limiters.length === 1 ? "φ(r)" : label, points: data.points })),
      { label: "min(2r, 2)", points: under(2, 2).slice(0, 3), style: "reference" },
    ],
    regions,
  };
}

export function ratioChart(curves: readonly Labelled<readonly Point[]>[], advised: number): Chart {
  return {
    type: "chart",
    title: titled("Dispersion–dissipation ratio", curves.length === 1 ? curves[0].label : ""),
    x: { label: "kh", range: [0, Math.PI], scale: "pi" },
    y: { label: "r", scale: "log" },
    curves: [
      ...curves.map(({ label, data }) => ({ label: curves.length === 1 ? "r" : label, points: data })),
      {
        label: `r = ${advised}`,
        points: [
          [0, advised],
          [Math.PI, advised],
        ],
        style: "reference",
      },
    ],
  };
}
