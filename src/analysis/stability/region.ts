/** The stable region in two parameters: its outline, the critical wavenumber along it, its corners and its cusps. */
import type { Scheme } from "../../model/scheme/scheme.js";
import type { Values } from "../fourier/modes.js";
import { decideStability } from "./decide.js";
import type { Decision } from "./decision.js";
import { crossings } from "./survey.js";
import { distance, type Pair, Tracer, turn, type Vertex, type Window } from "./tracer.js";

export interface EdgePoint {
  readonly at: Pair;
  /** The kh that fails first here. Absent where the outline only follows the window or the assumptions. */
  readonly wavenumber?: readonly number[];
}

export interface StableRegion {
  readonly window: Window;
  readonly rings: readonly (readonly EdgePoint[])[];
  readonly corners: readonly Pair[];
  readonly cusps: readonly Pair[];
  /** The number of root tests that the outline took. */
  readonly evaluations: number;
}

/** Angles are measured between points this many tolerances to either side. */
const NEAR = 20;
const CORNER_TURN = 0.3;

/** The length of a run of vertices that may share a wavenumber. */
const RUN = 6;

/** An unbounded region is shown at least up to about this size of the parameters. */
const MODERATE = 2;

/** For a scheme with two free parameters. The tolerance is a fraction of the window. */
export function stableRegion(scheme: Scheme, tolerance = 1e-4, given?: Window): StableRegion {
  const decision = decideStability(scheme);
  const tracer = new Tracer(decision.sampler, given ?? windowOf(decision), tolerance);
  const rings = tracer.rings();
  const isInWindow = (point: Pair): boolean => point.every((each) => Math.abs(each - 0.5) < 0.5 - NEAR * tolerance);
  const singular = rings
    .flatMap((ring) =>
      singularPoints(
        ring.map(({ at }) => at),
        NEAR * tolerance,
      ),
    )
    .filter(
      ({ at }, k, all) => isInWindow(at) && !all.slice(0, k).some((other) => distance(other.at, at) < NEAR * tolerance),
    );
  const [cusps, corners] = [true, false].map((kind) =>
    singular.filter(({ isCusp }) => isCusp === kind).map(({ at }) => tracer.placed(at)),
  );
  return {
    window: tracer.window,
    rings: rings.map((ring) => withWavenumbers(thinned(ring, tolerance), tracer)),
    corners,
    cusps,
    evaluations: tracer.evaluations,
  };
}

/** A wavenumber of 0 or π stays the same along an arc, so it is sought afresh only where a short run of vertices ends with another. */
function withWavenumbers(ring: readonly Vertex[], tracer: Tracer): EdgePoint[] {
  const found = new Map<number, number[] | undefined>();
  const sought = (k: number): number[] | undefined => {
    if (!found.has(k)) found.set(k, tracer.admits(ring[k].outside) ? tracer.criticalWavenumber(ring[k]) : undefined);
    return found.get(k);
  };
  return ring.map(({ at, outside }, k) => {
    const start = k - (k % RUN);
    const [first, last] = [sought(start), sought(Math.min(start + RUN, ring.length - 1))];
    const isSteady = first?.every((kh, axis) => (kh === 0 || kh === Math.PI) && kh === last?.[axis]);
    const wavenumber = isSteady && tracer.admits(outside) ? first : sought(k);
    return { at: tracer.placed(at), ...(wavenumber && { wavenumber }) };
  });
}

/** Without the vertices that crowd together and add nothing to the shape. */
function thinned(ring: readonly Vertex[], tolerance: number): Vertex[] {
  const kept = ring.slice(0, 1);
  for (const [k, vertex] of ring.entries()) {
    const [before, after] = [kept[kept.length - 1].at, ring[(k + 1) % ring.length].at];
    const offset = distance(before, vertex.at) * Math.sin(Math.min(turn(before, vertex.at, after), Math.PI / 2));
    if (k > 0 && (offset > tolerance / 2 || distance(before, after) > NEAR * tolerance)) kept.push(vertex);
  }
  return kept;
}

/** Where the outline turns sharply. At a cusp, unlike a corner, the angle between its sides shrinks with the distance. */
function singularPoints(ring: readonly Pair[], near: number): { at: Pair; isCusp: boolean }[] {
  const away = (k: number, side: number, reach: number): Pair => {
    let [from, to] = [ring[k], ring[k]];
    for (let step = 1; step < ring.length && distance(ring[k], to) < reach; step++)
      [from, to] = [to, ring[(k + side * step + ring.length) % ring.length]];
    const [before, after] = [distance(ring[k], from), distance(ring[k], to)];
    const share = after > before ? Math.min(1, (reach - before) / (after - before)) : 1;
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
  };
  const turnAt = (k: number, reach: number): number => turn(away(k, -1, reach), ring[k], away(k, 1, reach));
  const turns = ring.map((_, k) => turnAt(k, near));
  return ring.flatMap((at, k) => {
    const isPeak =
      turns[k] > CORNER_TURN && ring.every((other, j) => turns[j] <= turns[k] || distance(at, other) > 2 * near);
    if (!isPeak) return [];
    const [close, far] = [2, 20].map((scale) => Math.PI - turnAt(k, scale * near));
    // A smooth arc turns in proportion to the distance.
    if (turns[k] < 0.75 * (Math.PI - close)) return [];
    return [{ at, isCusp: close < 0.6 * far && close < 0.5 }];
  });
}

function pairOf(values: Values): Pair {
  const [x, y] = values.values();
  return [x, y];
}

/** A window about the origin and the nearer parts of the edge; about the whole set if that is not much larger. */
function windowOf({ sampler, survey }: Decision): Window {
  const found = crossings(sampler, survey(), 24, 10).map(({ inside }) => pairOf(inside));
  const sizes = found.map((point) => Math.hypot(...point)).sort((a, b) => a - b);
  const near = found.filter((point) => Math.hypot(...point) <= 4 * sizes[sizes.length >> 1]);
  let window = around(
    near.length > 0
      ? near
      : [
          [-1, -1],
          [1, 1],
        ],
    0.3,
  );
  for (let tries = 0; tries < 3; tries++) {
    const tracer = new Tracer(sampler, window, 5e-3);
    const outline = tracer.rings().flat();
    const points = outline.map(({ at }) => tracer.placed(at));
    const touches = outline.some(({ at }) => at.some((each) => Math.abs(each - 0.5) > 0.49));
    if (!touches) return points.length > 0 ? around(points, 0.12) : window;
    window = around(points, 0.4);
  }
  const moderate = survey()
    .stable.map(pairOf)
    .filter((point) => point.every((each) => Math.abs(each) <= MODERATE));
  return around([...near, ...moderate], 0.15);
}

/** The box round some points and the origin, with a margin in proportion. */
function around(points: readonly Pair[], margin: number): Window {
  const [x, y] = [0, 1].map((k): Pair => {
    const values = [0, ...points.map((point) => point[k])];
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const width = high - low > 1e-6 ? high - low : 1;
    return [low - margin * width, high + margin * width];
  });
  return [x, y];
}
