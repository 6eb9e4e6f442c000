/** The dispersion, dissipation, group-speed and anisotropy plots. */
import type { WaveCurves, WaveSample } from "../../analysis/fourier/curves.js";
import { InputError } from "../../language/errors.js";
import type { Axis, Chart, Curve, Point } from "../figure.js";
import { formulaText } from "../inline.js";

export interface Labelled<Data> {
  readonly label: string;
  readonly data: Data;
}

export type WavePlotKind = "dispersion" | "dissipation" | "group-speed";

/** What the vertical axis shows. */
interface Quantity {
  readonly label: string;
  readonly own: (sample: WaveSample) => number;
  readonly exact: (sample: WaveSample) => number;
  readonly parasitic?: (sample: Pick<WaveSample, "growth" | "modified">) => number;
}

const TITLES: Readonly<Record<WavePlotKind, string>> = {
  dispersion: "Dispersion",
  dissipation: "Dissipation",
  "group-speed": "Group speed",
};
/** A ratio to the exact speed is cut off here, so that a pole does not flatten the rest. */
const LARGEST_RATIO = 4;
const SAME_CURVE = 1e-6;

function quantityOf(kind: WavePlotKind, all: readonly WaveCurves[]): Quantity {
  const moves = all.some((each) => each.moves);
  const power = all.every((each) => each.power === all[0].power) ? all[0].power : undefined;
  const modified = power === 1 ? "k*h" : `(k*h)${formulaText(`x^${power}`).slice(1)}`;
  if (kind === "group-speed") {
    return moves
      ? { label: "group speed / exact", own: ({ groupSpeed }) => groupSpeed, exact: () => 1 }
      : { label: "group speed in cells per step", own: ({ slope }) => slope, exact: () => 0 };
  }
  if (power !== undefined) {
    const part = kind === "dissipation" && moves ? 1 : 0;
    const value = (sample: Pick<WaveSample, "modified">): number => sample.modified[part];
    const label = `modified wavenumber, ${part === 0 ? "Re" : "Im"} ${modified}`;
    return { label, own: value, parasitic: value, exact: ({ kh }) => (part === 0 ? kh ** power : 0) };
  }
  if (kind === "dispersion") {
    return moves
      ? { label: "phase speed / exact", own: ({ phaseSpeed }) => phaseSpeed, exact: () => 1 }
      : { label: "change of phase per step", own: ({ frequency }) => frequency, exact: () => 0 };
  }
  if (all.some(({ discrete }) => discrete !== all[0].discrete)) {
    const hint = "Give each scheme a time integrator, as in time: rk4.";
    throw new InputError("a scheme without time levels has no amplitude per step to compare", undefined, hint);
  }
  const shown = all[0].discrete ? Math.exp : (rate: number): number => rate;
  const value = ({ growth }: Pick<WaveSample, "growth">): number => shown(growth);
  const label = all[0].discrete ? "amplitude per step, |g|" : "rate of growth";
  return { label, own: value, parasitic: value, exact: ({ exactGrowth }) => shown(exactGrowth) };
}

export function waveChart(kind: WavePlotKind, subjects: readonly Labelled<WaveCurves>[], caption: string): Chart {
  const { label, own, exact, parasitic } = quantityOf(
    kind,
    subjects.map(({ data }) => data),
  );
  const lineOf = <S extends { kh: number }>(samples: readonly S[], value: (sample: S) => number): Point[] =>
    samples.map((sample) => [sample.kh, value(sample)]);
  const rays = subjects.flatMap((subject) =>
    subject.data.rays.map((ray) => ({ ray, name: joined(subject.label, ray.direction) })),
  );
  const curves = rays.flatMap(({ ray, name }): Curve[] => {
    const lines = distinct(ray.physical.map((samples) => ({ points: lineOf(samples, own) })));
    const others = parasitic ? distinct(ray.parasitic.map((samples) => ({ points: lineOf(samples, parasitic) }))) : [];
    return [
      ...lines.map(({ points }, k) => ({
        label: joined(name, lines.length > 1 ? `wave ${k + 1}` : ""),
        points,
        ...(k === 0 && { group: name }),
      })),
      ...others.map(({ points }, k) => ({
        label: joined(name, `parasitic root${others.length > 1 ? ` ${k + 1}` : ""}`),
        points,
        style: "secondary" as const,
        group: name,
      })),
    ];
  });
  const references = distinct(
    rays.flatMap(({ ray, name }) => ray.physical.map((samples) => ({ name, points: lineOf(samples, exact) }))),
  );
  const exactCurves = references.map(({ name, points }) => ({
    label: references.length > 1 ? joined("exact", name) : "exact",
    points,
    style: "reference" as const,
    ...(references.length > 1 && { group: name }),
  }));
  const all = withoutDistantRoots([...curves, ...exactCurves], label);
  const several = subjects.some(({ data }) => data.rays.length > 1);
  return {
    type: "chart",
    title: titled(TITLES[kind], caption),
    x: { label: several ? "kh along x" : "kh", range: [0, Math.PI], scale: "pi" },
    y: { label, ...rangeOf(all, label) },
    curves: all,
  };
}

/** In a comparison, a parasitic modified wavenumber far from the others would take up half the plot. */
function withoutDistantRoots(curves: readonly Curve[], label: string): readonly Curve[] {
  const main = curves.filter(({ style }) => style === undefined);
  if (main.length < 2 || !label.startsWith("modified")) return curves;
  const [low, high] = extentOf(main);
  return curves.filter(({ style, points }) => style !== "secondary" || points.some(([, y]) => y >= low && y <= high));
}

function extentOf(curves: readonly Curve[]): [number, number] {
  const values = curves.flatMap(({ points }) => points.map(([, y]) => y)).filter(Number.isFinite);
  return [Math.min(...values), Math.max(...values)];
}

/** A range only where the data would give a poor one: a pole, a distant parasitic root, or rounding noise. */
function rangeOf(curves: readonly Curve[], label: string): Pick<Axis, "range"> {
  const [low, high] = extentOf(curves.filter(({ style }) => style !== "secondary"));
  const [lowest, highest] = extentOf(curves);
  if (label.includes("|g|")) return { range: [0, 1.05 * Math.max(1, highest)] };
  if (high - low < SAME_CURVE) return { range: [low - 1, high + 1] };
  if (label.endsWith("/ exact") && Math.max(high, -low) > LARGEST_RATIO)
    return { range: [Math.max(low, -LARGEST_RATIO), Math.min(high, LARGEST_RATIO)] };
  const reach = 1.2 * (high - low);
  return lowest > low - reach && highest < high + reach ? {} : { range: [low - reach, high + 0.05 * reach] };
}

/** Without curves that are empty or repeat an earlier one. */
function distinct<C extends { readonly points: readonly Point[] }>(curves: readonly C[]): C[] {
  const same = (a: C, b: C): boolean => a.points.every(([, y], k) => !(Math.abs(y - b.points[k][1]) > SAME_CURVE));
  const drawn = curves.filter(({ points }) => points.some(([, y]) => Number.isFinite(y)));
  return drawn.filter((curve, k) => !drawn.slice(0, k).some((earlier) => same(earlier, curve)));
}

function joined(...parts: string[]): string {
  return parts.filter(Boolean).join(", ");
}

export function titled(title: string, caption: string): string {
  return caption ? `${title}: ${caption}` : title;
}

/** Polar curves: the distance from the origin is the ratio for waves in that direction. */
export function anisotropyChart(
  curves: readonly Labelled<readonly { readonly angle: number; readonly ratio: number }[]>[],
  quantity: string,
  caption: string,
): Chart {
  const polar = (angle: number, radius: number): Point =>
    radius >= 0 && radius <= 2 ? [radius * Math.cos(angle), radius * Math.sin(angle)] : [Number.NaN, Number.NaN];
  return {
    type: "chart",
    title: titled("Anisotropy", caption),
    x: { label: `${quantity} / exact, × cos θ` },
    y: { label: `${quantity} / exact, × sin θ` },
    equalAxes: true,
    curves: [
      ...curves.map(({ label, data }) => ({ label, points: data.map(({ angle, ratio }) => polar(angle, ratio)) })),
      { label: "exact", points: curves[0].data.map(({ angle }) => polar(angle, 1)), style: "reference" },
    ],
  };
}
