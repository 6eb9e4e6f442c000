import type { Point } from "../figure.js";
import type { Extent } from "./scale.js";

/** The visible extents along x and y. Geometry is cut to it, because renderers stall on dashes that run far off the page. */
export type Box = readonly [x: Extent, y: Extent];

export function isInside(point: Point, box: Box): boolean {
  return box.every(([low, high], axis) => point[axis] >= low && point[axis] <= high);
}

export function isFinitePoint([x, y]: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

/** The pieces of a line that lie in the box. A point that is not finite breaks the line. */
export function clipLine(points: readonly Point[], box: Box): Point[][] {
  let pieces = runsOf(points, isFinitePoint, () => []);
  for (const side of sidesOf(box)) {
    pieces = pieces.flatMap((piece) => runsOf(piece, side.contains, (a, b) => [side.crossing(a, b)]));
  }
  return pieces;
}

/** The part of a closed ring in the box, side by side (Sutherland and Hodgman). */
export function clipRing(ring: readonly Point[], box: Box): Point[] {
  let points = ring.filter(isFinitePoint);
  for (const side of sidesOf(box)) {
    points = runsOf(closed(points), side.contains, (a, b) => [side.crossing(a, b)]).flat();
  }
  return points;
}

export function closed(ring: readonly Point[]): Point[] {
  return [...ring, ...ring.slice(0, 1)];
}

const RESOLUTION = 2000;

/** Leaves out points too close to the one before to be seen, so that a million samples make a small file. */
export function thinned(points: readonly Point[], box: Box): Point[] {
  const [stepX, stepY] = box.map(([low, high]) => (high - low) / RESOLUTION);
  let last = points[0];
  return points.filter((point, k) => {
    const isNear = Math.abs(point[0] - last[0]) < stepX && Math.abs(point[1] - last[1]) < stepY;
    if (isNear && k > 0 && k < points.length - 1) return false;
    last = point;
    return true;
  });
}

/** The runs of points that pass a test, each with what `border` puts between a point inside and one outside. */
function runsOf(
  points: readonly Point[],
  passes: (point: Point) => boolean,
  border: (inside: Point, outside: Point) => Point[],
): Point[][] {
  const runs: Point[][] = [];
  let run: Point[] | undefined;
  for (let k = 0; k < points.length; k++) {
    if (passes(points[k])) {
      if (!run) {
        run = k > 0 ? border(points[k], points[k - 1]) : [];
        runs.push(run);
      }
      run.push(points[k]);
    } else {
      run?.push(...border(points[k - 1], points[k]));
      run = undefined;
    }
  }
  return runs;
}

interface Side {
  contains(point: Point): boolean;
  crossing(inside: Point, outside: Point): Point;
}

function sidesOf(box: Box): Side[] {
  return box.flatMap((extent, axis) =>
    extent.map(
      (edge, end): Side => ({
        contains: (point) => (end === 0 ? point[axis] >= edge : point[axis] <= edge),
        crossing: (inside, outside) => {
          const fraction = (edge - inside[axis]) / (outside[axis] - inside[axis]);
          const along = inside[1 - axis] + fraction * (outside[1 - axis] - inside[1 - axis]);
          return axis === 0 ? [edge, along] : [along, edge];
        },
      }),
    ),
  );
}
