/** Formulas at a quadrature point, compiled together with their exact derivatives. */
import { derivation } from "../../algebra/calculus.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { checkDeadline } from "../../algebra/limits.js";
import { type Compiled, compile } from "../../codegen/compile.js";
import { type BalanceLaw, slopeSymbol } from "../../model/balance-law.js";
import { normalOf } from "../../model/galerkin/boundary.js";

/** The share of the data that is applied, from 0 to 1. */
export const LOAD: Expr = expr.symbol("#load");
/** h on a face. */
export const SIZE: Expr = expr.symbol("#h");

/** The value and then the derivatives of each unknown, on the near (0) or the far (1) side of a face. */
export function slotsOf({ unknowns, axes }: BalanceLaw, side: number): Expr[][] {
  return unknowns
    .map((name) => (side === 0 ? name : `#far ${name}`))
    .map((name) => [expr.symbol(name), ...axes.map((axis) => slopeSymbol(name, axis))]);
}

/** The derivatives of the outputs by the slots that are not identically zero. */
export interface KernelJacobian {
  readonly outputs: Int32Array;
  readonly slots: Int32Array;
  readonly evaluate: Compiled;
  /** No entry depends on the unknowns. */
  readonly isConstant: boolean;
}

/**
 * The inputs are the slots of both sides, then t, the load, h and the data of a point. In a weak form, output k is the
 * coefficient of the test function's slot k.
 */
export class Kernel {
  readonly evaluate: Compiled;
  /** The outputs that are not identically zero. */
  readonly active: Int32Array;
  /** Whether it reads a derivative of the solution, and whether as a weak form it multiplies one of the test function. */
  readonly readsSlopes: boolean;
  readonly testsSlopes: boolean;
  private readonly slots: readonly Expr[];
  private readonly inputs: readonly (Expr | string)[];
  private derived: KernelJacobian | undefined;

  constructor(
    law: BalanceLaw,
    coordinates: readonly string[],
    readonly outputs: readonly Expr[],
  ) {
    const slots = [0, 1].flatMap((side) => slotsOf(law, side));
    const nodes = new Set(expr.nodesOf(...outputs));
    this.slots = slots.flat();
    this.inputs = [...this.slots, "t", LOAD, SIZE, ...law.axes, ...coordinates, ...normalOf(law.axes)];
    this.evaluate = compile(this.inputs, outputs);
    this.active = Int32Array.from(outputs.flatMap((output, k) => (output === expr.zero ? [] : [k])));
    this.readsSlopes = slots.some(([, ...slopes]) => slopes.some((slope) => nodes.has(slope)));
    this.testsSlopes = this.active.some((k) => k % slots[0].length > 0);
  }

  get jacobian(): KernelJacobian {
    this.derived ??= this.differentiate();
    return this.derived;
  }

  private differentiate(): KernelJacobian {
    const entries = this.slots.flatMap((variable, slot) => {
      checkDeadline();
      const slopes = this.outputs.map(derivation((leaf) => (leaf === variable ? expr.one : expr.zero)));
      return slopes.flatMap((slope, output) => (slope === expr.zero ? [] : [{ output, slot, slope }]));
    });
    const slopes = entries.map(({ slope }) => slope);
    return {
      outputs: Int32Array.from(entries, ({ output }) => output),
      slots: Int32Array.from(entries, ({ slot }) => slot),
      evaluate: compile(this.inputs, slopes),
      isConstant: !expr.nodesOf(...slopes).some((node) => this.slots.includes(node)),
    };
  }
}
