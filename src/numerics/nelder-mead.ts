import { checkDeadline } from "../algebra/limits.js";
import { addMultiple, maxNorm } from "./vector.js";

export interface NelderMeadOptions {
  /** The edge of the first simplex. By default a tenth of each coordinate, and at least 0.1. */
  readonly step?: number;
  /** Stop when the simplex is this small, relative to max(1, |x|). By default 1e-10. */
  readonly tolerance?: number;
  /** By default 4000 for each unknown. */
  readonly maxEvaluations?: number;
}

export interface Vertex {
  readonly point: Float64Array;
  readonly value: number;
}

export interface Minimum extends Vertex {
  readonly evaluations: number;
  /** False if the evaluations ran out first; the point is then the best one seen. */
  readonly converged: boolean;
}

/** A local minimum without derivatives, by the simplex method of Nelder and Mead. NaN counts as +∞, which bars a point. */
export function nelderMead(
  objective: (x: Float64Array) => number,
  start: ArrayLike<number>,
  options: NelderMeadOptions = {},
): Minimum {
  const { step, tolerance = 1e-10, maxEvaluations = 4000 * start.length } = options;
  let evaluations = 0;
  const vertexAt = (point: Float64Array): Vertex => {
    evaluations++;
    const value = objective(point);
    return { point, value: Number.isNaN(value) ? Number.POSITIVE_INFINITY : value };
  };
  const origin = vertexAt(new Float64Array(start));
  const corners = Array.from(origin.point, (x, k) => origin.point.with(k, x + (step ?? Math.max(1, Math.abs(x)) / 10)));
  const simplex = [origin, ...corners.map(vertexAt)].sort(byValue);
  const centroid = new Float64Array(start.length);
  for (;;) {
    checkDeadline();
    const converged = spreadOf(simplex) <= tolerance * Math.max(1, maxNorm(simplex[0].point));
    if (converged || evaluations >= maxEvaluations) return { ...simplex[0], evaluations, converged };
    improve(simplex, centroid, vertexAt);
  }
}

function byValue(a: Vertex, b: Vertex): number {
  return a.value - b.value || 0;
}

/** The largest distance, along any axis, from the first vertex to another. */
function spreadOf(simplex: readonly Vertex[]): number {
  const first = simplex[0].point;
  let spread = 0;
  for (const { point } of simplex) {
    for (let k = 0; k < first.length; k++) spread = Math.max(spread, Math.abs(point[k] - first[k]));
  }
  return spread;
}

/** One move of a simplex, which stays sorted best first. The coefficients depend on the dimension, after Gao and Han. */
function improve(simplex: Vertex[], centroid: Float64Array, vertexAt: (point: Float64Array) => Vertex): void {
  const last = simplex.length - 1;
  const [best, worst] = [simplex[0], simplex[last]];
  const n = Math.max(2, last);
  centroid.fill(0);
  for (let k = 0; k < last; k++) addMultiple(centroid, 1 / last, simplex[k].point);

  const reflected = vertexAt(between(centroid, worst.point, -1));
  if (reflected.value < best.value) {
    const expanded = vertexAt(between(centroid, worst.point, -(1 + 2 / n)));
    replaceWorst(simplex, expanded.value < reflected.value ? expanded : reflected);
  } else if (reflected.value < simplex[last - 1].value) {
    replaceWorst(simplex, reflected);
  } else {
    const contraction = 3 / 4 - 1 / (2 * n);
    const contracted = vertexAt(
      between(centroid, worst.point, reflected.value < worst.value ? -contraction : contraction),
    );
    if (contracted.value < Math.min(reflected.value, worst.value)) {
      replaceWorst(simplex, contracted);
      return;
    }
    for (let k = 1; k <= last; k++) simplex[k] = vertexAt(between(best.point, simplex[k].point, 1 - 1 / n));
    simplex.sort(byValue);
  }
}

function replaceWorst(simplex: Vertex[], vertex: Vertex): void {
  let place = simplex.length - 1;
  for (; place > 0 && simplex[place - 1].value > vertex.value; place--) simplex[place] = simplex[place - 1];
  simplex[place] = vertex;
}

function between(from: Float64Array, to: Float64Array, fraction: number): Float64Array {
  const point = new Float64Array(from.length);
  for (let k = 0; k < from.length; k++) point[k] = from[k] + fraction * (to[k] - from[k]);
  return point;
}
