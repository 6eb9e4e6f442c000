/** Fixed-point iteration x ← G(x), accelerated by extrapolation in the Krylov space of its own changes. */
import { checkDeadline } from "../algebra/limits.js";
import { ConvergenceError } from "./errors.js";
import { addMultiple, dot, maxNorm, norm, scaleVector } from "./vector.js";

export interface FixedPointOptions {
  /** Extrapolate after depth + 1 steps, given the size of the last change. With 0 the iteration is left as it is. */
  readonly depth: (change: number) => number;
  /** Whether a step whose largest change has this size is the last. */
  readonly isSettled: (change: number) => boolean;
  readonly maxSteps: number;
}

/** A difference of changes is dropped when less than this share of it is new. */
const DEPENDENCE = 1e-9;
/** The iteration diverges once a change is this many times the first. */
const DIVERGENCE = 1e6;
/** It has stalled once this many steps bring no smaller change. */
const PATIENCE = 300;

/**
 * Repeats `step`, which overwrites x with G(x). It yields the largest change of each step, so that the caller can
 * keep a history and let other work in, and it leaves the fixed point in x. Throws `ConvergenceError`.
 */
export function* iterateToFixedPoint(
  step: (x: Float64Array) => void,
  x: Float64Array,
  { depth, isSettled, maxSteps }: FixedPointOptions,
): Generator<number> {
  const changes: Float64Array[] = [];
  const differences: Float64Array[] = [];
  const history: number[] = [];
  let best = 0;
  for (let position = 0; history.length < maxSteps; position++) {
    checkDeadline();
    changes[position] ??= new Float64Array(x.length);
    const change = changes[position];
    change.set(x);
    step(x);
    for (let i = 0; i < x.length; i++) change[i] = x[i] - change[i];
    const size = maxNorm(change);
    history.push(size);
    if (!(size <= DIVERGENCE * history[0] && Number.isFinite(size))) {
      throw new ConvergenceError("the iteration diverged", history);
    }
    yield size;
    if (isSettled(size)) return;
    if (size < history[best]) best = history.length - 1;
    if (history.length - best > PATIENCE) throw new ConvergenceError("the iteration stalled", history);
    if (position < depth(size)) continue;
    extrapolate(x, changes.slice(0, position + 1), differences);
    position = -1;
  }
  throw new ConvergenceError(`the iteration did not converge in ${maxSteps} steps`, history);
}

/**
 * x ← x + Σ αᵢ·rⁱ, where α minimises |rᵏ + Σ αᵢ·(rⁱ − rⁱ⁻¹)| and r⁰ … rᵏ are the changes. For a linear map of
 * dimension k at most, that is the fixed point. The minimum is found by modified Gram–Schmidt in the arrays `work`.
 */
function extrapolate(x: Float64Array, changes: readonly Float64Array[], work: Float64Array[]): void {
  const kept: { change: Float64Array; unit: Float64Array; above: number[]; diagonal: number }[] = [];
  for (let i = 1; i < changes.length; i++) {
    work[kept.length] ??= new Float64Array(x.length);
    const unit = work[kept.length];
    unit.set(changes[i]);
    addMultiple(unit, -1, changes[i - 1]);
    const length = norm(unit);
    const above = kept.map((column) => removeComponent(unit, column.unit));
    const diagonal = norm(unit);
    if (diagonal <= DEPENDENCE * length) continue;
    scaleVector(unit, 1 / diagonal);
    kept.push({ change: changes[i], unit, above, diagonal });
  }
  if (kept.length === 0) return;
  const rest = changes[changes.length - 1].slice();
  const right = kept.map(({ unit }) => -removeComponent(rest, unit));
  for (let k = kept.length - 1; k >= 0; k--) {
    const weight = right[k] / kept[k].diagonal;
    for (const [i, entry] of kept[k].above.entries()) right[i] -= entry * weight;
    addMultiple(x, weight, kept[k].change);
  }
}

/** Takes the part along a unit vector out of a vector, and returns its size. */
function removeComponent(vector: Float64Array, unit: Float64Array): number {
  const component = dot(unit, vector);
  addMultiple(vector, -component, unit);
  return component;
}
