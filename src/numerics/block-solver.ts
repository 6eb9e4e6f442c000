import { LimitError } from "../algebra/limits.js";
import { BlockLU, completeElimination, type Elimination, incompleteElimination } from "./block-lu.js";
import type { BlockMatrix } from "./block-matrix.js";
import { ConvergenceError } from "./errors.js";
import { gmres } from "./gmres.js";
import type { LinearSolver } from "./vector.js";

export type BlockMethod = "direct" | "gmres";

/** One and a quarter gibibytes of doubles. */
const MOST_ENTRIES = 5 * 2 ** 25;
/** GMRES goes first once the factorisation costs more than this many products of the matrix with a vector. */
const WORTH_FACTORING = 6000;
const TOLERANCE = 1e-7;
/** What exact factors must reach. They fail only on a matrix that is singular to rounding. */
const LOOSE_TOLERANCE = 1e-4;
const ITERATIONS_WITH_OLD_FACTORS = 12;
const ITERATIONS_WITH_NEW_FACTORS = 20;
const INCOMPLETE = { restart: 120, maxIterations: 3000 };

/**
 * Solves systems with a matrix whose values keep changing, as in Newton's method. Exact factors of an earlier matrix
 * precondition GMRES for as long as that takes few iterations. Where they would cost too much, ILU(0) does.
 */
export class BlockSolver implements LinearSolver {
  private readonly complete: Elimination | undefined;
  private isDirect: boolean;
  private factors: BlockLU | undefined;

  constructor(
    private readonly matrix: BlockMatrix,
    method?: BlockMethod,
  ) {
    const { pattern, blockSize } = matrix;
    const plan = method === "gmres" ? undefined : completeElimination(pattern, MOST_ENTRIES / blockSize ** 2);
    if (method === "direct" && !plan) {
      throw new LimitError(`a direct solve for ${pattern.rows * blockSize} unknowns needs too much memory`);
    }
    const isCheap = plan !== undefined && plan.products * blockSize <= WORTH_FACTORING * pattern.indices.length;
    this.complete = plan;
    this.isDirect = method === "direct" || isCheap;
  }

  solve(right: Float64Array): void {
    const solution = (this.isDirect ? undefined : this.solveIteratively(right)) ?? this.solveDirectly(right);
    right.set(solution);
  }

  /** Undefined if GMRES fails and exact factors can take over. */
  private solveIteratively(right: Float64Array): Float64Array | undefined {
    const { matrix } = this;
    this.factors ??= new BlockLU(incompleteElimination(matrix.pattern), matrix.blockSize);
    try {
      const preconditioner = this.factors.factor(matrix);
      return gmres(matrix, right, { preconditioner, tolerance: TOLERANCE, ...INCOMPLETE }).solution;
    } catch (error) {
      if (!(error instanceof ConvergenceError) || !this.complete) throw error;
      this.isDirect = true;
      this.factors = undefined;
      return undefined;
    }
  }

  private solveDirectly(right: Float64Array): Float64Array {
    const { matrix } = this;
    const attempt = (tolerance: number, maxIterations: number, renew: boolean): Float64Array | undefined => {
      try {
        const preconditioner = renew ? this.factors?.factor(matrix) : this.factors;
        return gmres(matrix, right, { preconditioner, tolerance, maxIterations }).solution;
      } catch (error) {
        if (error instanceof ConvergenceError) return undefined;
        throw error;
      }
    };
    const withOld = this.factors && attempt(TOLERANCE, ITERATIONS_WITH_OLD_FACTORS, false);
    if (withOld) return withOld;
    this.factors ??= this.complete && new BlockLU(this.complete, matrix.blockSize);
    const withNew = attempt(LOOSE_TOLERANCE, ITERATIONS_WITH_NEW_FACTORS, true);
    if (!withNew) throw new ConvergenceError("the linear system is singular");
    return withNew;
  }
}
