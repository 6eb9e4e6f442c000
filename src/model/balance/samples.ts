/** Questions about formulas that are too large to expand, answered at a few seeded points. */
import { range } from "../../algebra/combinatorics.js";
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Random } from "../../numerics/random.js";

const SAMPLES = 4;
const ROUNDING = 1e-10;

/** Seeded values between 1 and 2 for the symbols of some formulas. */
export function samplesFor(formulas: readonly Expr[]): Map<string, number>[] {
  const random = new Random(1);
  const names = expr.symbolsOf(...formulas).filter((name) => name !== "pi");
  return range(SAMPLES).map(() => new Map(names.map((name) => [name, random.uniform(1, 2)])));
}

/** Whether two formulas agree, to rounding, at seeded values of their symbols. */
export function agree(a: Expr, b: Expr): boolean {
  return samplesFor([a, b]).every((point) => {
    const [first, second] = [evaluate(a, point), evaluate(b, point)];
    return Math.abs(first - second) <= ROUNDING * (1 + Math.abs(first));
  });
}
