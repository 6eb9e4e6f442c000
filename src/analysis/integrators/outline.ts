/** The outlines of stability regions in the complex plane, in one window. */
import { Complex } from "../../numerics/complex.js";
import { type Pair, Tracer, type Window } from "../stability/tracer.js";
import type { StabilityRegion } from "./region.js";

export interface Outline {
  readonly rings: readonly (readonly Pair[])[];
  /** For a region without interior: its points on the boundary locus. */
  readonly thin: readonly Pair[];
}

const TOLERANCE = 2e-4;
const MARGIN = 0.12;
/** A locus that reaches farther than this many times its median distance counts as unbounded. */
const FAR = 60;
const PLAIN_WINDOW: Window = [
  [-4, 4],
  [-3, 3],
];

function boxAround(points: readonly Pair[], margin: number): Window {
  const [x, y] = [0, 1].map((k): Pair => {
    const values = points.map((point) => point[k]);
    return [Math.min(...values), Math.max(...values)];
  });
  const pad = margin * Math.max(y[1] - y[0], (x[1] - x[0]) / 3);
  return [x, y].map(([low, high]): Pair => [low - pad, high + pad]) as [Pair, Pair];
}

/** The box that holds the boundary; undefined if that goes to infinity. */
function extentOf(region: StabilityRegion): Window | undefined {
  const locus = region.locus();
  const sizes = locus.map((z) => z.abs()).sort((a, b) => a - b);
  if (locus.length === 0 || sizes[sizes.length - 1] > FAR * sizes[sizes.length >> 1]) return undefined;
  return boxAround(
    locus.flatMap(({ re, im }): Pair[] => [
      [re, im],
      [re, -im],
    ]),
    MARGIN,
  );
}

export function outlines(regions: readonly StabilityRegion[]): { window: Window; outlines: Outline[] } {
  const extents = regions.map(extentOf);
  const window = boxAround(
    extents.flatMap((extent) =>
      [0, 1].map((end): Pair => [(extent ?? PLAIN_WINDOW)[0][end], (extent ?? PLAIN_WINDOW)[1][end]]),
    ),
    0,
  );
  // A plot with equal axes may show more than the window, so an unbounded region is traced beyond it.
  const beyond = boxAround(
    [0, 1].map((end): Pair => [window[0][end], window[1][end]]),
    0.5,
  );
  const traced = regions.map((region, k): Outline => {
    const isStable = (values: ReadonlyMap<string, number>): boolean =>
      region.growth(new Complex(values.get("re") ?? 0, values.get("im") ?? 0)) <= 1;
    const set = {
      problem: { parameters: ["re", "im"] },
      isStable,
      inDomain: () => true,
      weakestMinor: () => undefined,
      criticalWavenumber: () => [],
    };
    const extent = extents[k];
    const isBounded = extent && region.growth(new Complex(extent[0][0], extent[1][0])) > 1;
    const tracer = new Tracer(set, isBounded ? extent : beyond, TOLERANCE);
    const rings = tracer.rings().map((ring) => ring.map(({ at }) => tracer.placed(at)));
    const stable = rings.length > 0 ? [] : region.locus().filter((z) => region.growth(z) <= 1 + 1e-9);
    return {
      rings,
      thin: stable
        .flatMap(({ re, im }): Pair[] => [
          [re, im],
          [re, -im],
        ])
        .sort((a, b) => a[1] - b[1]),
    };
  });
  return { window, outlines: traced };
}
