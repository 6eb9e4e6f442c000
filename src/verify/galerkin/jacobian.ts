import { Random } from "../../numerics/random.js";
import { addMultiple, maxNorm, norm } from "../../numerics/vector.js";
import type { Field } from "../../solvers/galerkin/field.js";

/** The state is first moved by this share of its size, off the kinks that abs and max have where the sides agree. */
const SHAKE = 1e-4;
const STEPS = [1e-5, 1e-6, 1e-7, 1e-8];

/** |J·d − (N(u + εd) − N(u − εd))/2ε| over |J·d| in a seeded direction d, for the best of several ε. */
export function jacobianDefect({ discrete, state }: Field): number {
  const random = new Random(1);
  const scale = maxNorm(state) || 1;
  const moved = (from: Float64Array, step: number, direction: Float64Array): Float64Array =>
    from.map((value, k) => value + step * direction[k]);
  const base = moved(state, SHAKE * scale, random.vector(state.length));
  const direction = random.vector(state.length);
  const [product, ahead, behind] = [0, 1, 2].map(() => new Float64Array(state.length));
  discrete.jacobian(base, discrete.emptyMatrix()).apply(direction, product);
  const defects = STEPS.map((share) => {
    const step = share * scale;
    discrete.residual(moved(base, step, direction), ahead);
    discrete.residual(moved(base, -step, direction), behind);
    addMultiple(ahead, -1, behind);
    return norm(moved(product, -1 / (2 * step), ahead)) / (norm(product) || 1);
  });
  return Math.min(...defects);
}
