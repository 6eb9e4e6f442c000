/** Modes evaluated in double precision, for callers that need very many values. */
import { range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { Rational } from "../../algebra/rational.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { Ball } from "../../numerics/ball.js";
import { Complex } from "../../numerics/complex.js";
import type { Modes } from "./modes.js";
import { valuesAt } from "./solve.js";

const SCALE_SAMPLES = 16;
/** Terms may be this much larger than the solution before their rounding matters. */
const MAX_CANCELLATION = 100;

/** A function that gives one unknown at a time, with the sum of the sizes of its terms. */
export function inDoubles(
  { poles, intervals }: Modes<Ball>,
  unknown: number,
): (time: number) => { value: number; size: number } {
  const pieces = intervals.map(({ start, origin, polynomials }) => ({
    start: toNumber(start),
    origin: toNumber(origin),
    terms: poles.flatMap(({ root, real }, j) =>
      polynomials[unknown][j].map((each, power) => ({
        root: root.toComplex(),
        factor: each.toComplex().scale(real ? 1 : 2),
        power,
      })),
    ),
  }));
  return (time) => {
    const { origin, terms } = pieces.findLast(({ start }) => start <= time) ?? pieces[0];
    const elapsed = time - origin;
    let [total, size] = [Complex.zero, 0];
    for (const { root, factor, power } of terms) {
      const term = root
        .scale(elapsed)
        .exp()
        .mul(factor)
        .scale(elapsed ** power);
      total = total.add(term);
      size += term.abs();
    }
    return { value: total.re, size };
  };
}

/** The unknowns to about 14 digits of their largest values on [0, until]. Where terms cancel, it falls back on the enclosures. */
export function sampler(modes: Modes<Ball>, until: number): (time: number) => number[] {
  const accurate = (time: number): number[] => valuesAt(modes, RationalFunction.constant(Rational.fromNumber(time)));
  const samples = range(SCALE_SAMPLES + 1).map((k) => accurate(until * (k / SCALE_SAMPLES) ** 2));
  const limits = samples[0].map((_, j) => MAX_CANCELLATION * Math.max(...samples.map((values) => Math.abs(values[j]))));
  const unknowns = limits.map((_, j) => inDoubles(modes, j));
  return (time) => {
    const found = unknowns.map((each) => each(time));
    return found.every(({ size }, j) => size <= limits[j]) ? found.map(({ value }) => value) : accurate(time);
  };
}
