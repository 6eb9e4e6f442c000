/**
 * The edge of the stable set in two parameters. It lies in the envelope R = 0, ∂R/∂ξ = 0 of the last Schur–Cohn minor
 * R(κ, ξ), which is the resultant of Vorozhtsov, Scobelev and Ganzha. Each new point is predicted from the series of R
 * at the critical ξ and corrected by the root test.
 */
import { range } from "../../algebra/combinatorics.js";
import type { Values } from "../fourier/modes.js";
import type { Sampler } from "./sampler.js";

export type Pair = readonly [number, number];

/** The ranges of the two parameters. */
export type Window = readonly [Pair, Pair];

/** A point of the edge, in the unit square onto which the window is mapped, and one just outside the set. */
export interface Vertex {
  readonly at: Pair;
  readonly outside: Pair;
}

/** Nodes along each side of the grid that finds the pieces of the edge. They avoid the axes and the diagonals. */
const SEED_NODES = [30, 31];
const SEED_OFFSET = 0.37;

/** Next to a vertex that turns by more than this angle, segments are refined further. */
const SHARP_TURN = 0.2;

/** The same for segments so short that the errors of their ends show as turns. */
const TIP_TURN = 1;

/** Segments may be this many times shorter than the tolerance, because a cusp is so narrow near its tip. */
const FINEST = 200;
const MAX_PASSES = 60;
const MAX_VERTICES = 5000;

/** In a cusp the edge lies many chords away from the middle of a chord. */
const MAX_REACH = 16;

const mix = (a: Pair, b: Pair, t: number): Pair => [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1])];

export function distance(a: Pair, b: Pair): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/** The angle in [0, π] between the directions from a to b and from b to c. */
export function turn(a: Pair, b: Pair, c: Pair): number {
  const [ux, uy, vx, vy] = [b[0] - a[0], b[1] - a[1], c[0] - b[0], c[1] - b[1]];
  return Math.abs(Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy));
}

/** The root near 0 of d₀ + d₁u + d₂u², by reversion: u = −c₁d₀ + c₂d₀², with c₁ = 1/d₁ and c₂ = −c₁³d₂. */
export function seriesRoot(f: (u: number) => number, step: number): number {
  const [before, value, after] = [f(-step), f(0), f(step)];
  const c1 = (2 * step) / (after - before);
  const c2 = (-(c1 ** 3) * (after - 2 * value + before)) / (2 * step ** 2);
  return Math.abs(c2 * value) < Math.abs(c1) / 2 ? -c1 * value + c2 * value ** 2 : Number.NaN;
}

/** A set in two parameters, known by a test. */
export type TracedSet = Pick<Sampler, "criticalWavenumber" | "inDomain" | "isStable" | "weakestMinor"> & {
  readonly problem: { readonly parameters: readonly string[] };
};

export class Tracer {
  /** The number of root tests made. */
  evaluations = 0;

  /** The tolerance is a fraction of the window. */
  constructor(
    private readonly sampler: TracedSet,
    readonly window: Window,
    readonly tolerance: number,
  ) {}

  /** The parameters at a point of the unit square. */
  placed([x, y]: Pair): Pair {
    const [[left, right], [bottom, top]] = this.window;
    return [left + x * (right - left), bottom + y * (top - bottom)];
  }

  valuesAt(point: Pair): Values {
    return new Map(this.placed(point).map((value, k) => [this.sampler.problem.parameters[k], value]));
  }

  /** In the window and in the domain. */
  admits(point: Pair): boolean {
    return point.every((each) => each >= 0 && each <= 1) && this.sampler.inDomain(this.valuesAt(point));
  }

  /** Closed curves with the stable side on their left. They follow the window and the domain where the set does. */
  rings(): Vertex[][] {
    return this.seeds().map((ring) => this.refine(ring));
  }

  /** Where long waves fail first, the fastest mode tends to them only like the root of the distance from the edge. */
  criticalWavenumber({ at, outside }: Vertex): number[] {
    const rough = this.sampler.criticalWavenumber(this.valuesAt(outside));
    if (rough.every((kh) => kh === 0 || kh === Math.PI)) return rough;
    const closer = this.bisect(at, outside, distance(at, outside) / 1000).outside;
    return this.sampler.criticalWavenumber(this.valuesAt(closer));
  }

  private isInside(point: Pair): boolean {
    if (!this.admits(point)) return false;
    this.evaluations++;
    return this.sampler.isStable(this.valuesAt(point));
  }

  private bisect(from: Pair, to: Pair, accuracy: number): Vertex {
    let [inside, outside] = [from, to];
    while (distance(inside, outside) > accuracy) {
      const middle = mix(inside, outside, 0.5);
      if (this.isInside(middle)) inside = middle;
      else outside = middle;
    }
    return { at: inside, outside };
  }

  /** Walks round each group of stable nodes of a coarse grid, and bisects each link that leaves it. */
  private seeds(): Vertex[][] {
    const node = (i: number, j: number): Pair => [(i + SEED_OFFSET) / SEED_NODES[0], (j + SEED_OFFSET) / SEED_NODES[1]];
    const stable = range(SEED_NODES[0]).map((i) => range(SEED_NODES[1]).map((j) => this.isInside(node(i, j))));
    const isIn = (i: number, j: number): boolean => stable[i]?.[j] === true;
    const seen = new Set<string>();
    const walk = (start: readonly number[]): Vertex[] => {
      const ring: Vertex[] = [];
      for (let [i, j, di, dj] = start; !seen.has(`${[i, j, di, dj]}`); ) {
        seen.add(`${[i, j, di, dj]}`);
        ring.push(this.bisect(node(i, j), node(i + di, j + dj), this.tolerance / 8));
        if (!isIn(i - dj, j + di)) [di, dj] = [-dj, di];
        else if (!isIn(i - dj + di, j + di + dj)) [i, j] = [i - dj, j + di];
        else [i, j, di, dj] = [i - dj + di, j + di + dj, dj, -di];
      }
      return ring;
    };
    const starts = stable.flatMap((column, i) =>
      column.flatMap((each, j) => (each && !isIn(i + 1, j) ? [[i, j, 1, 0]] : [])),
    );
    return starts.map(walk).filter((ring) => ring.length > 0);
  }

  /** Adds a point between neighbours until each chord is within the tolerance of the edge. */
  private refine(seed: readonly Vertex[]): Vertex[] {
    let ring = seed.map((vertex) => ({ vertex, state: "open" as "open" | "straight" | "final" }));
    for (let pass = 0, changed = true; changed && pass < MAX_PASSES && ring.length < MAX_VERTICES; pass++) {
      const at = (k: number): Pair => ring[(k + ring.length) % ring.length].vertex.at;
      const isSharp = (k: number): boolean =>
        turn(at(k - 1), at(k), at(k + 1)) >
        (distance(at(k - 1), at(k + 1)) > 8 * this.tolerance ? SHARP_TURN : TIP_TURN);
      changed = false;
      ring = ring.flatMap(({ vertex, state }, k): typeof ring => {
        const wanted = state === "open" || (state === "straight" && (isSharp(k) || isSharp(k + 1)));
        const chord = distance(at(k), at(k + 1));
        if (!wanted || chord < this.tolerance / FINEST) return [{ vertex, state }];
        const added = this.between(at(k), at(k + 1));
        if (!added) return [{ vertex, state: "final" }];
        changed = true;
        const deviation = distance(added.at, mix(at(k), at(k + 1), 0.5));
        const next =
          deviation > 2 * this.tolerance || (deviation > chord / 4 && deviation > this.tolerance / 4)
            ? "open"
            : "straight";
        return [vertex, added].map((each) => ({ vertex: each, state: next }));
      });
    }
    return ring.map(({ vertex }) => vertex);
  }

  /** The point of the edge on the normal through the middle of a chord. */
  private between(a: Pair, b: Pair): Vertex | undefined {
    const chord = distance(a, b);
    const middle = mix(a, b, 0.5);
    const normal: Pair = [(b[1] - a[1]) / chord, (a[0] - b[0]) / chord];
    const place = (u: number): Pair => [middle[0] + u * normal[0], middle[1] + u * normal[1]];
    const accuracy = Math.min(this.tolerance / 8, chord / 50);
    const minor = this.sampler.weakestMinor(this.valuesAt(middle));
    const predicted = minor ? seriesRoot((u) => minor.at(this.valuesAt(place(u))), chord / 20) : 0;
    const start = Math.abs(predicted) < chord / 4 ? predicted : 0;
    const startsInside = this.isInside(place(start));
    const pinch = this.pinch(middle, normal);
    let last = start;
    for (let stride = 0.9 * accuracy; Math.abs(last) < MAX_REACH * chord; stride = Math.min(4 * stride, chord)) {
      const stepped = last + (startsInside ? stride : -stride);
      const u = (pinch - last) * (stepped - pinch) > 0 ? pinch : stepped;
      if (this.isInside(place(u)) !== startsInside)
        return startsInside
          ? this.bisect(place(last), place(u), accuracy)
          : this.bisect(place(u), place(last), accuracy);
      last = u;
    }
    return undefined;
  }

  /** Pieces of a stable set often touch at the origin. A line passes between them halfway between the two axes. */
  private pinch(from: Pair, direction: Pair): number {
    const [first, second] = this.window.map(([low, high], k) => (-low / (high - low) - from[k]) / direction[k]);
    return (first + second) / 2;
  }
}
