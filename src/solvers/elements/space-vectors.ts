/** Vectors in three dimensions. */

export type Vector = readonly number[];

export const ORIGIN: Vector = [0, 0, 0];

export function inner(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function lengthOf(a: Vector): number {
  return Math.sqrt(inner(a, a));
}

export function unit(a: Vector): Vector {
  return combination([1 / lengthOf(a)], [a]);
}

/** Σ weights[k]·vectors[k], for vectors of any one length. */
export function combination(weights: readonly number[], vectors: readonly Vector[]): number[] {
  const total: number[] = [];
  for (const entry of vectors[0]) total.push(weights[0] * entry);
  for (let k = 1; k < weights.length; k++) {
    const [weight, vector] = [weights[k], vectors[k]];
    for (let i = 0; weight !== 0 && i < total.length; i++) total[i] += weight * vector[i];
  }
  return total;
}

/** The least rotation that takes one unit vector to another, applied to v: c·v + m × v + m·(m·v)/(1 + c). */
export function carried(v: Vector, from: Vector, to: Vector): Vector {
  const [cosine, axis] = [inner(from, to), cross(from, to)];
  return combination([cosine, 1, inner(axis, v) / (1 + cosine)], [v, cross(axis, v), axis]);
}
