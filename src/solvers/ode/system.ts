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

/** The nonzero weights of a sum of vectors. */
export interface SparseSum {
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

/** Where the vectors of a method for first-order equations live, and who adds them: a team of threads, say. */
export interface VectorStore {
  allocate(size: number): Float64Array;
  /** result ← Σ weights[k]·scales[columns[k]]·vectors[columns[k]]. */
  combine(sum: SparseSum, vectors: readonly Float64Array[], scales: Float64Array, result: Float64Array): void;
}

/** y′ = f(t, y), with `size` unknowns. An additive method takes a list of terms, the explicit one first. */
export type OdeSystem = { readonly size: number; readonly store?: VectorStore } & (
  | Term
  | { readonly terms: readonly Term[] }
);

export function termsOf(system: OdeSystem): readonly Term[] {
  return "terms" in system ? system.terms : [system];
}
