/** A quick, sampled search for a stable size of the time step. It picks values; it proves nothing. */

import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import { bisect } from "../../numerics/scalar.js";
import { exactRatesOf } from "./branches.js";
import { coefficientsOf, mergedRoots, type Values } from "./modes.js";
import type { DispersionRelation } from "./relation.js";

/** Wavenumbers per axis, by the number of axes. */
const SAMPLES = [1, 72, 12, 8];
/** Above the rounding error of a double root. */
const TOLERANCE = 3e-7;
/** Growth that the equation itself has is allowed for, up to this much per step. */
const MOST_EXACT_GROWTH = 2e-3;
/** A limit is real only if the growth at twice its size is at least this; otherwise the scheme is weakly unstable. */
const CLEAR_GROWTH = 1e-3;
const ROUNDING = 1e-14;
const SCALES = range(13).map((k) => 2 ** (k - 9) * 0.9);
const BISECTIONS = 9;
const MARGIN = 0.8;

/** By how much the fastest sampled mode grows in a step, beyond 1 + O(dt). Without time levels, relative to its rate. */
export function excessGrowth(relation: DispersionRelation): (values: Values) => number {
  const { axes, polynomial, form, stride } = relation;
  const count = SAMPLES[axes.length];
  const angles = range(count).map((k) => (2 * Math.PI * (k + 1)) / count - Math.PI);
  const isReal = !polynomial.has("i");
  const waves = cartesianProduct(axes.map(() => angles)).filter((kh) => !isReal || !(kh[0] < -1e-9));
  const prepared = coefficientsOf(polynomial, relation);
  return (values) => {
    checkDeadline();
    const [coefficients, exact] = [prepared(values), exactRatesOf(relation, values)];
    const reaction = Math.max(0, ...exact(axes.map(() => 0)).map((rate) => rate.abs()));
    const samples = waves.map(coefficients);
    const size = Math.max(...samples.map((list) => Math.max(...list.map((each) => each.abs()))));
    if (!Number.isFinite(size)) return Number.POSITIVE_INFINITY;
    let excess = 0;
    for (const [k, list] of samples.entries()) {
      // Where the leading coefficient nearly cancels, the roots are rounding noise.
      const allowed = 2 * reaction + (ROUNDING * size) / list[list.length - 1].abs();
      const rates = mergedRoots(list).map((root) => (form === "discrete" ? Math.log(root.abs()) / stride : root.re));
      const growth = Math.max(...rates) - allowed;
      if (!(growth > Math.max(excess, TOLERANCE / 10))) continue;
      const own = Math.min(MOST_EXACT_GROWTH, Math.max(0, ...exact(waves[k]).map((rate) => 2 * rate.re)));
      excess = Math.max(excess, growth - own);
    }
    return excess;
  };
}

export function isStable(excess: number): boolean {
  return excess <= TOLERANCE;
}

/** A size well inside the first stable range, at most 0.8 if that is stable, and the upper end of the range. */
export function safeScale(excessAt: (scale: number) => number): { scale: number; limit: number } | undefined {
  const stableAt = (scale: number): boolean => isStable(excessAt(scale));
  const edge = (stable: number, unstable: number): number => bisect(stableAt, stable, unstable, BISECTIONS).outside;
  const first = SCALES.findIndex(stableAt);
  if (first < 0) return undefined;
  const beyond = SCALES.findIndex((scale, k) => k > first && !stableAt(scale));
  const low = first === 0 ? 0 : edge(SCALES[first], SCALES[first - 1]);
  if (beyond < 0) return { scale: roundedDown(Math.max(MARGIN, 2 * low)), limit: Number.POSITIVE_INFINITY };
  const limit = edge(SCALES[beyond - 1], SCALES[beyond]);
  if (excessAt(2 * limit) < CLEAR_GROWTH) return undefined;
  const inside = low + MARGIN * (limit - low);
  return { scale: roundedDown(low < MARGIN / 2 ? Math.min(MARGIN, inside) : inside), limit };
}

/** To two figures, towards zero. */
export function roundedDown(value: number): number {
  if (value === 0) return 0;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 1);
  return Number((Math.trunc((value / unit) * (1 + 1e-9)) * unit).toPrecision(2));
}
