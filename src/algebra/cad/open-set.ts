/** The set on which some polynomials are all positive, and the parameters for which it is empty. */
import { checkDeadline } from "../limits.js";
import type { Polynomial } from "../polynomial.js";
import { RealAlgebraic } from "../real-algebraic.js";
import { AlgebraicPoint } from "./point.js";
import { irreducibleFactors, project } from "./projection.js";

export class OpenSet {
  /** Entry k is free of the variables from k on. */
  private readonly levels: Polynomial[][];

  constructor(
    private readonly positive: readonly Polynomial[],
    private readonly variables: readonly string[],
  ) {
    this.levels = [irreducibleFactors(positive)];
    for (const name of variables.toReversed()) this.levels.unshift(project(this.levels[0], name));
  }

  /** Irreducible polynomials in the parameters. Whether the set is empty changes only where one of them vanishes. */
  boundary(): readonly Polynomial[] {
    return this.levels[0];
  }

  /** Decides it for parameters off the boundary, by one point of each open cell. */
  isEmptyAt(point: AlgebraicPoint = AlgebraicPoint.empty, depth = 0): boolean {
    checkDeadline();
    const open = this.variables.slice(depth);
    const fails = (each: Polynomial): boolean => !open.some((name) => each.has(name)) && point.sign(each) <= 0;
    if (this.positive.some(fails)) return true;
    if (open.length === 0) return false;
    const roots = point.roots(...this.levels[depth + 1].filter((each) => each.has(open[0])));
    return [undefined, ...roots].every((root, k) =>
      this.isEmptyAt(point.with(open[0], RealAlgebraic.between(root, roots[k])), depth + 1),
    );
  }
}
