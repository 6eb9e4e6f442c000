/** What the refinement studies of piecewise polynomial solutions share. */
import type { Check, ErrorNorms } from "./result.js";

const ORDER_TOLERANCE = 0.3;

/** The usual order is predicted, and the check passes from a little below the order that is sure. */
export function orderCheck(name: string, usual: number, sure: number, measured: number): Check {
  const least = Number((sure - ORDER_TOLERANCE).toFixed(2));
  return { name, predicted: usual, measured, passed: measured >= least, criterion: `at least ${least}` };
}

/** Sums up the norms of several functions from their values at quadrature points. The maximum is over those points. */
export class NormSums {
  private readonly sums: { l1: number; squares: number; max: number }[];

  constructor(count: number) {
    this.sums = Array.from({ length: count }, () => ({ l1: 0, squares: 0, max: 0 }));
  }

  add(values: ArrayLike<number>, weight: number): void {
    for (const [k, sum] of this.sums.entries()) {
      sum.l1 += weight * Math.abs(values[k]);
      sum.squares += weight * values[k] ** 2;
      sum.max = Math.max(sum.max, Math.abs(values[k]));
    }
  }

  norms(): ErrorNorms[] {
    return this.sums.map(({ l1, squares, max }) => ({ l1, l2: Math.sqrt(squares), max }));
  }
}
