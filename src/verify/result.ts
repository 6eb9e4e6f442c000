/** What `verify` returns, for every kind of input. */
import type { ClaimCheck } from "../model/claims.js";
import type { Heading } from "../model/heading.js";

/** A prediction beside its measurement. */
export interface Check {
  readonly name: string;
  readonly predicted: number;
  readonly measured: number;
  readonly passed: boolean;
  /** When the check passes, in words: "within 0.15", "at most 1". */
  readonly criterion: string;
}

/** Norms of the error, as integrals over the domain. */
export interface ErrorNorms {
  readonly l1: number;
  readonly l2: number;
  readonly max: number;
}

export interface VerifyRun {
  /** Per direction; for an ordinary differential equation, the number of steps. */
  readonly cells: number;
  /**
   * A Galerkin method adds `h1`, the L² norm of the error and of its gradient within the cells. A collocation method
   * adds `centres`, the root mean square of the error at the centres of the cells.
   */
  readonly errors: Readonly<Record<string, ErrorNorms & { readonly h1?: number; readonly centres?: number }>>;
}

export interface Verification extends Heading {
  /** Every check passed and no claim is false. It does not say that the method is a good one. */
  readonly passed: boolean;
  /** What is wrong with the method itself, as predicted: "unstable with these values". */
  readonly findings?: readonly string[];
  readonly claims?: readonly ClaimCheck[];
  readonly checks: readonly Check[];
  /** Between the two finest runs; null where there is no refinement study. */
  readonly measuredOrder: number | null;
  readonly runs: readonly VerifyRun[];
  /** Present where the `cells` of a run are steps in time. */
  readonly counts?: "steps";
  /** Where no exact answer is known: the limits that the errors of the runs are measured from. */
  readonly extrapolated?: readonly number[];
  /** The problem that was run and the values that were chosen for it, and what could not be checked. */
  readonly notes: readonly string[];
}

/** A false claim fails the verification. */
export function withClaims(result: Verification, claims: readonly ClaimCheck[]): Verification {
  if (claims.length === 0) return result;
  return { ...result, passed: result.passed && claims.every(({ holds }) => holds !== false), claims };
}
