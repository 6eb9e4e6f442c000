import { range } from "../../algebra/combinatorics.js";
import { product } from "../../algebra/field.js";
import { RationalFunction } from "../../algebra/rational-function.js";
import type { GeneralLinear } from "../integrator.js";

/**
 * Euler's method with 1, 2, …, `order` substeps, extrapolated to the substep zero. Each term of the right side is
 * taken at the end of a substep if `implicit` says so, and at its start otherwise.
 */
export function extrapolatedEuler(order: number, implicit: readonly boolean[]): GeneralLinear {
  const { zero, one, of } = RationalFunction;
  const counts = range(order).map((k) => k + 1);
  const slots = counts.flatMap((count) =>
    range(count).flatMap((substep) => implicit.map((_, part) => ({ count, substep, part }))),
  );
  const stages = slots.map(({ count, substep, part }) => {
    const done = substep + Number(implicit[part]);
    const slopes = slots.map((other) => (other.count === count && other.substep < done ? of(1, count) : zero));
    return { part, time: of(done, count), past: [one], slopes };
  });
  const lagrangeWeight = (count: number): RationalFunction =>
    product(
      RationalFunction,
      counts.filter((other) => other !== count).map((other) => of(count, count - other)),
    );
  const slopes = slots.map(({ count }) => lagrangeWeight(count).div(of(count)));
  return { family: "general-linear", stages, update: { past: [one], slopes } };
}
