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
  let simplex = [origin, ...corners.map(vertexAt)];
  for (;;) {
    checkDeadline();
    simplex.sort((a, b) => a.value - b.value || 0);
    const { point } = simplex[0];
    const radius = tolerance * Math.max(1, maxNorm(point));
    const converged = simplex.every((vertex) => vertex.point.every((x, k) => Math.abs(x - point[k]) <= radius));
    if (converged || evaluations >= maxEvaluations) return { ...simplex[0], evaluations, converged };
    simplex = improved(simplex, vertexAt);
  }
}

/** One move of a simplex sorted best first. The coefficients depend on the dimension, after Gao and Han. */
function improved(simplex: readonly Vertex[], vertexAt: (point: Float64Array) => Vertex): Vertex[] {
  const kept = simplex.slice(0, -1);
  const [best, worst] = [simplex[0], simplex[kept.length]];
  const n = Math.max(2, kept.length);
  const [expansion, contraction, shrinkage] = [1 + 2 / n, 3 / 4 - 1 / (2 * n), 1 - 1 / n];
  const centroid = new Float64Array(kept.length);
  for (const { point } of kept) addMultiple(centroid, 1 / kept.length, point);
  const beyond = (distance: number): Vertex => vertexAt(between(centroid, worst.point, -distance));

  const reflected = beyond(1);
  if (reflected.value < best.value) {
    const expanded = beyond(expansion);
    return [...kept, expanded.value < reflected.value ? expanded : reflected];
  }
  if (reflected.value < kept[kept.length - 1].value) return [...kept, reflected];
  const contracted = beyond(reflected.value < worst.value ? contraction : -contraction);
  if (contracted.value < Math.min(reflected.value, worst.value)) return [...kept, contracted];
  return [best, ...simplex.slice(1).map(({ point }) => vertexAt(between(best.point, point, shrinkage)))];
}

function between(from: Float64Array, to: Float64Array, fraction: number): Float64Array {
  return from.map((x, k) => x + fraction * (to[k] - x));
}
