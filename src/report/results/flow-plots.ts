/** The plots of a periodic flow. Each curve is one run. */
import type { Chart, Curve, Point } from "../figure.js";

/** Shells with less than this share of the largest energy hold only rounding. */
const NEGLIGIBLE = 1e-20;

export function energyChart(title: string, curves: readonly Curve[]): Chart {
  return { type: "chart", title, x: { label: "t" }, y: { label: "mean kinetic energy E" }, curves };
}

export function dissipationRateChart(title: string, curves: readonly Curve[]): Chart {
  return { type: "chart", title, x: { label: "t" }, y: { label: "−dE/dt" }, curves };
}

/** On logarithmic axes, with Kolmogorov's slope through the highest point of the first curve. */
export function spectrumChart(title: string, spectra: readonly Curve[]): Chart {
  const curves = spectra.map((curve): Curve => {
    const largest = Math.max(...curve.points.map(([, energy]) => energy));
    const points = curve.points.filter(([k, energy]) => k > 0 && energy > NEGLIGIBLE * largest);
    return { ...curve, points, style: "line-markers" };
  });
  const { points } = curves[0];
  const [peak] = points.toSorted((a, b) => b[1] - a[1]);
  const slope = points.map(([k]): Point => [k, peak[1] * (k / peak[0]) ** (-5 / 3)]);
  return {
    type: "chart",
    title,
    x: { label: "wavenumber k", scale: "log" },
    y: { label: "energy in the shell", scale: "log" },
    curves: [...curves, { label: "slope −5/3", points: slope, style: "reference" }],
  };
}
