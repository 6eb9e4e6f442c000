/** Watches a factorised iteration: counts it, and stops it if it grows or runs out. */
import { ConvergenceError } from "../../numerics/errors.js";

/** Corrections that rise this far above the smallest so far draw a warning, and end the run. */
const GROWTH = { noted: 30, fatal: 1e6 };

const IN_SPACE =
  "in three dimensions its matrix is far from normal, so it can grow although its spectral radius is below 1";
const IN_PLANE = "it needs a problem that damps every mode, which a negative absorption can prevent";

export class IterationWatch {
  /** Of the latest system, and of all so far. */
  last = 0;
  total = 0;
  systems = 0;
  private readonly cause: string;
  private growth = 1;
  private smallest = Number.POSITIVE_INFINITY;

  /** `remedy` ends the message of a failure. */
  constructor(
    private readonly most: number,
    dimension: number,
    private readonly remedy: string,
  ) {
    this.cause = dimension === 3 ? IN_SPACE : IN_PLANE;
  }

  start(): void {
    this.last = 0;
    this.systems++;
    this.smallest = Number.POSITIVE_INFINITY;
  }

  /** Takes the largest correction of the latest `count` iterations, and tells whether it is within the target. */
  isDone(correction: number, target: number, count = 1): boolean {
    this.last += count;
    this.total += count;
    if (Number.isNaN(correction))
      throw new ConvergenceError("the solution is no longer finite; check the data and the step");
    if (correction <= target) return true;
    this.smallest = Math.min(this.smallest, correction);
    this.growth = Math.max(this.growth, correction / this.smallest);
    const failure = `the factorised iteration did not converge in ${this.last} iterations`;
    if (!(this.growth < GROWTH.fatal)) {
      throw new ConvergenceError(
        `${failure}: it grew ${this.growth.toExponential(0)} times; ${this.cause}; ${this.remedy}`,
      );
    }
    if (this.last < this.most) return false;
    const [size, wanted] = [correction, target].map((each) => each.toExponential(1));
    throw new ConvergenceError(
      `${failure}: its correction is ${size}, not ${wanted}; raise iterations, or ${this.remedy}`,
    );
  }

  /** Tells the user of growth that the iteration recovered from. */
  warnOfGrowth(warn: (message: string) => void): void {
    if (this.growth < GROWTH.noted) return;
    warn(`the factorised iteration grew before it converged: ${this.cause}; ${this.remedy}`);
  }
}
