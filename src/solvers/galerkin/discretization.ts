/** A problem on one mesh: the residual N(u; v) of its weak form, and the exact Jacobian. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import type { Mesh } from "../../model/mesh/mesh.js";
import { BlockMatrix } from "../../numerics/block-matrix.js";
import { Assembler } from "./assembler.js";
import type { Form } from "./form.js";
import type { Kernel } from "./kernel.js";
import { Mass } from "./mass.js";
import { type Patch, Space } from "./space.js";

/** A kernel and where it is integrated. */
export interface Term {
  readonly kernel: Kernel;
  readonly patches: readonly Patch[];
  readonly span?: Span;
}

/** Three quarters of a gibibyte of doubles. */
const MOST_MATRIX_ENTRIES = 3 * 2 ** 25;

export class Discretization {
  readonly space: Space;
  readonly assembler: Assembler;
  /** The number of coefficients. */
  readonly size: number;
  private readonly terms: readonly Term[];

  /** A higher `degree` than the method's keeps the method's penalty. */
  constructor(
    readonly form: Form,
    mesh: Mesh,
    degree = form.problem.method.degree,
  ) {
    const space = new Space(mesh, degree, form.inverseMap);
    this.space = space;
    this.assembler = new Assembler(space, form.problem.law.unknowns.length);
    this.size = mesh.cells.length * this.assembler.blockSize;
    if (this.size * this.assembler.blockSize * (mesh.dimension + 2) > MOST_MATRIX_ENTRIES) {
      throw new LimitError(`${this.size} unknowns of degree ${degree} need too much memory; use a coarser mesh`);
    }
    this.terms = [
      { kernel: form.cell, patches: space.cells },
      { kernel: form.interior, patches: space.interior },
      ...[...form.boundaries].map(([condition, kernel]) => ({
        kernel,
        patches: space.boundary.filter((patch) => form.conditionOn(patch) === condition),
        span: condition.span,
      })),
    ];
  }

  residual(state: Float64Array, result: Float64Array, terms = this.terms): void {
    checkDeadline();
    result.fill(0);
    for (const { kernel, patches } of terms) {
      for (const patch of patches) this.assembler.addResidual(kernel, patch, state, result);
    }
  }

  emptyMatrix(): BlockMatrix {
    return new BlockMatrix(this.space.pattern(), this.assembler.blockSize);
  }

  jacobian(state: Float64Array, matrix: BlockMatrix): BlockMatrix {
    matrix.values.fill(0);
    for (const { kernel, patches } of this.terms) {
      for (const [k, patch] of patches.entries()) {
        if (k % 64 === 0) checkDeadline();
        const offsets = patch.traces.flatMap((test) =>
          patch.traces.map((trial) => matrix.offsetOf(test.cell, trial.cell)),
        );
        this.assembler.addJacobian(kernel, patch, state, matrix.values, offsets);
      }
    }
    return matrix;
  }

  /** The L² projection of one formula for each unknown. */
  project(formulas: readonly Expr[]): Float64Array {
    const { form } = this;
    const state = new Float64Array(this.size);
    this.residual(new Float64Array(this.size), state, [
      { kernel: form.againstValues(formulas), patches: this.space.cells },
    ]);
    const identity = form.againstValues(form.problem.law.unknowns.map(expr.symbol));
    new Mass(this.assembler, identity).at(state).solve(state);
    return state;
  }

  /** Says which term has no finite value at a starting state, if one has none. */
  checkStart(state: Float64Array): void {
    const result = new Float64Array(this.size);
    const broken = this.terms.find((term) => {
      this.residual(state, result, [term]);
      return !result.every(Number.isFinite);
    });
    if (!broken) return;
    if (broken.span) {
      const hint = "Its data must be finite, and a condition on derivatives must hold the one across the boundary.";
      throw new InputError("this boundary condition has no finite value", broken.span, hint);
    }
    throw new InputError(
      "the equations have no finite value at the start",
      this.form.problem.law.equations[0].span,
      "Give initial values at which the fluxes and the wave speeds are real and assume holds; a jump needs to lie between cells.",
    );
  }
}
