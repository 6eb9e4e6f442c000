/** The stability plots: a region in two parameters, the growth against one, or the roots themselves. */
import { range } from "../../algebra/combinatorics.js";
import type { EdgePoint, StableRegion } from "../../analysis/stability/region.js";
import type { StableInterval } from "../../analysis/stability/result.js";
import type { Chart, Curve, Point } from "../figure.js";
import { formulaText } from "../inline.js";
import { titled } from "./wave-plots.js";

type Labelled<T> = T & { readonly label: string };

const BREAK: Point = [Number.NaN, Number.NaN];

/** Growth is shown up to this factor, so that the edge of the stable set is not flattened by a pole. */
const MAX_GROWTH_SHOWN = 3;

function caption(subjects: readonly { readonly label: string }[]): string {
  return subjects.length === 1 ? subjects[0].label : "";
}

export function regionChart(regions: readonly Labelled<StableRegion>[], parameters: readonly string[]): Chart {
  const alone = regions.length === 1;
  const [x, y] = parameters.map((name, k) => {
    const ends = regions.flatMap(({ window }) => window[k]);
    return { label: formulaText(name), range: [Math.min(...ends), Math.max(...ends)] as const };
  });
  const marks = (kind: "corners" | "cusps", label: string): Curve[] => {
    const points = regions.flatMap((region) => region[kind]);
    return points.length > 0 ? [{ label, points, style: "markers" }] : [];
  };
  const ratio = (x.range[1] - x.range[0]) / (y.range[1] - y.range[0]);
  return {
    type: "chart",
    title: titled("Stability region", caption(regions)),
    x,
    y,
    regions: regions.map(({ label, rings }) => ({
      label: alone ? "stable" : label,
      rings: rings.map((ring) => ring.map(({ at }) => at)),
    })),
    curves: [
      ...regions.flatMap(({ label, rings }) => edges(rings, alone ? failingMode : () => label)),
      ...marks("corners", "corner"),
      ...marks("cusps", "cusp"),
    ],
    equalAxes: Math.abs(Math.log(ratio)) < 0.2,
  };
}

function failingMode(wavenumber: readonly number[]): string {
  if (wavenumber.every((kh) => kh === 0)) return "long waves fail first";
  if (wavenumber.some((kh) => kh !== 0 && kh !== Math.PI)) return "0 < |kh| < π fails first";
  const texts = wavenumber.map((kh) => (kh === 0 ? "0" : "π"));
  return `kh = ${texts.length > 1 ? `(${texts.join(", ")})` : texts[0]} fails first`;
}

/** The outline as one curve for each name that its points get. A name that holds at a single point is passed over. */
function edges(rings: readonly (readonly EdgePoint[])[], nameOf: (wavenumber: readonly number[]) => string): Curve[] {
  const curves = new Map<string, Point[]>();
  for (const ring of rings) {
    const names = ring.map(({ wavenumber }) => wavenumber && nameOf(wavenumber));
    for (const [k, { at }] of ring.entries()) {
      const next = (k + 1) % ring.length;
      const name = names[k];
      if (name === undefined || name !== names[next]) continue;
      const points = curves.get(name) ?? [];
      if (points.at(-1) !== at) points.push(...(points.length > 0 ? [BREAK] : []), at);
      curves.set(name, points);
      points.push(ring[next].at);
    }
  }
  return [...curves].map(([label, points]) => ({ label, points }));
}

export function growthChart(
  subjects: readonly Labelled<{ readonly points: readonly Point[]; readonly intervals: readonly StableInterval[] }>[],
  parameters: readonly string[],
): Chart {
  const alone = subjects.length === 1;
  const drawn = subjects.flatMap(({ points }) => points).filter(([, growth]) => Number.isFinite(growth));
  const ends = subjects.flatMap(({ intervals }) => intervals.flatMap(({ min, max }) => [min ?? [], max ?? []].flat()));
  const [left, right] = [Math.min, Math.max].map((pick) => pick(...ends, ...drawn.map(([value]) => value)));
  const top = Math.min(MAX_GROWTH_SHOWN, Math.max(1.1, ...drawn.map(([, growth]) => growth)));
  const bottom = Math.min(1 - 0.25 * (top - 1), ...drawn.map(([, growth]) => growth));
  // Several stable sets are bands side by side below the line of growth 1.
  const band = (k: number): number[] =>
    alone ? [bottom, top] : [k, k + 0.8].map((place) => bottom + (place * (1 - bottom)) / subjects.length);
  const regions = subjects.map(({ label, intervals }, k) => ({
    label: alone ? "stable" : label,
    group: label,
    rings: intervals.map(({ min, max }): Point[] => {
      const [[from, to], [low, high]] = [[min ?? left, max ?? right], band(k)];
      return [
        [from, low],
        [to, low],
        [to, high],
        [from, high],
      ];
    }),
  }));
  return {
    type: "chart",
    title: titled("Stability", caption(subjects)),
    x: { label: [...new Set(parameters)].map(formulaText).join(", "), range: [left, right] },
    y: { label: "largest root modulus", range: [bottom, top] },
    curves: subjects.map(({ label, points }) => ({
      label: alone ? "largest root modulus" : label,
      group: label,
      points,
    })),
    regions: regions.filter(({ rings }) => rings.length > 0),
  };
}

export function rootChart(
  subjects: readonly Labelled<{ readonly points: readonly Point[] }>[],
  isSemiDiscrete: boolean,
): Chart {
  const height = Math.max(1, ...subjects.flatMap(({ points }) => points.map(([, im]) => Math.abs(im))));
  const circle = range(181).map((k): Point => [Math.cos((Math.PI * k) / 90), Math.sin((Math.PI * k) / 90)]);
  const limit: Curve = isSemiDiscrete
    ? {
        label: "imaginary axis",
        points: [
          [0, -height],
          [0, height],
        ],
        style: "reference",
      }
    : { label: "unit circle", points: circle, style: "reference" };
  const root = isSemiDiscrete ? "λ dt" : "g";
  return {
    type: "chart",
    title: titled("Roots at all wavenumbers", caption(subjects)),
    x: { label: `Re ${root}` },
    y: { label: `Im ${root}` },
    curves: [...subjects.map(({ label, points }): Curve => ({ label, points, style: "markers" })), limit],
    equalAxes: true,
  };
}
