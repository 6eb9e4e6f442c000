import type { StencilPoint } from "./figure.js";
import { formatNumber } from "./numbers.js";

/** The values that a stencil uses at one place and time level. */
export interface Site {
  readonly offsets: readonly number[];
  readonly level: number | null;
  readonly points: readonly StencilPoint[];
}

export function sitesOf(points: readonly StencilPoint[]): Site[] {
  const sites = new Map<string, Site>();
  for (const point of points) {
    const { offsets, level } = point;
    const key = `${level} ${offsets}`;
    sites.set(key, { offsets, level, points: [...(sites.get(key)?.points ?? []), point] });
  }
  return [...sites.values()];
}

export function fieldsOf(points: readonly StencilPoint[]): string[] {
  return [...new Set(points.map(({ field }) => field))];
}

/** The time levels in use, oldest first. Values without a level come before all. */
export function levelsOf(sites: readonly Site[]): (number | null)[] {
  const levels = ascending(sites.flatMap(({ level }) => level ?? []));
  return sites.some(({ level }) => level === null) ? [null, ...levels] : levels;
}

/** The sites by time level and, given the letter of a third axis, by their offset along it. */
export function layersOf(sites: readonly Site[], letter: string | undefined): { title: string; sites: Site[] }[] {
  return levelsOf(sites).flatMap((level) => {
    const atLevel = sites.filter((site) => site.level === level);
    const names = level === null ? [] : [`level ${indexLabel("n", level)}`];
    if (letter === undefined) return [{ title: names.join(), sites: atLevel }];
    return ascending(atLevel.map((site) => offsetOf(site, 2))).map((height) => ({
      title: [...names, indexLabel(letter, height)].join(", "),
      sites: atLevel.filter((site) => offsetOf(site, 2) === height),
    }));
  });
}

const WIDEST_FILLED_GAP = 4;

/** The places to show along one axis: those in use, and the grid points between them unless they lie far apart. */
export function placesAlong(sites: readonly Site[], axis: number): number[] {
  const used = ascending(sites.map((site) => offsetOf(site, axis)));
  const between = used.slice(1).flatMap((high, k) => {
    const count = high - used[k] > WIDEST_FILLED_GAP ? 0 : Math.ceil(high) - Math.floor(used[k]) - 1;
    return Array.from({ length: count }, (_, step) => Math.floor(used[k]) + 1 + step);
  });
  return ascending([...used, ...between]);
}

export function offsetOf(site: Site, axis: number): number {
  return site.offsets[axis] ?? 0;
}

/** The offset at which a space–time molecule joins its levels: that of the solved value nearest to the centre. */
export function spineOf(sites: readonly Site[]): number {
  const solved = sites.filter(({ points }) => points.some((point) => point.solved));
  const offsets = (solved.length > 0 ? solved : sites).map((site) => offsetOf(site, 0));
  return offsets.reduce((nearest, offset) => (Math.abs(offset) < Math.abs(nearest) ? offset : nearest));
}

const DENOMINATORS = [1, 2, 3, 4, 5, 6, 8];

/** `j`, `j+1`, `n−1/2`; nothing for a value without a level. */
export function indexLabel(letter: string, offset: number | null): string {
  if (offset === null) return "";
  if (offset === 0) return letter;
  const size = Math.abs(offset);
  const denominator = DENOMINATORS.find((d) => Math.abs(size * d - Math.round(size * d)) < 1e-9 * size) ?? 1;
  const amount = denominator === 1 ? formatNumber(size, 3) : `${Math.round(size * denominator)}/${denominator}`;
  return `${letter}${offset < 0 ? "−" : "+"}${amount}`;
}

function ascending(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}
