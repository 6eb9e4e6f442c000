/** What a time stepper needs to know of the equations. */

/** rate ← f(t, state). The two arrays are never the same. */
export type RightSide = (t: number, state: Float64Array, rate: Float64Array) => void;

/** One term of the right side. */
export interface Term {
  readonly rate: RightSide;
  /** slope ← the k with k = f(t, known + weight·k), for a diagonally implicit stage. By default, Newton's method. */
  readonly solveStage?: (t: number, weight: number, known: Float64Array, slope: Float64Array) => void;
  /** matrix ← ∂f/∂y, row by row, for Newton's method. By default, differences. */
  readonly jacobian?: (t: number, state: Float64Array, matrix: Float64Array) => void;
}

/** y′ = f(t, y), with `size` unknowns. An additive method takes a list of terms, the explicit one first. */
export type OdeSystem = { readonly size: number } & (Term | { readonly terms: readonly Term[] });

export function termsOf(system: OdeSystem): readonly Term[] {
  return "terms" in system ? system.terms : [system];
}
