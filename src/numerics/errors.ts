import { LimitError } from "../algebra/limits.js";

/** An iteration did not reach its tolerance. `history` holds the residual norms, oldest first, where they were kept. */
export class ConvergenceError extends LimitError {
  override readonly name: string = "ConvergenceError";

  constructor(
    reason: string,
    readonly history: readonly number[] = [],
  ) {
    super(history.length > 0 ? `${reason}; residuals: ${abridge(history)}` : reason);
  }
}

/** Elimination met a column without a usable pivot. */
export class SingularMatrixError extends ConvergenceError {
  override readonly name: string = "SingularMatrixError";

  constructor(readonly column: number) {
    super(`the linear system is singular: no equation determines unknown ${column + 1}`);
  }
}

function abridge(history: readonly number[]): string {
  const texts = history.map((value) => value.toExponential(1));
  return (texts.length > 8 ? [...texts.slice(0, 3), "…", ...texts.slice(-4)] : texts).join(", ");
}
