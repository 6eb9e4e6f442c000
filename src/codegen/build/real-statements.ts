/** From drafts to statements in real arithmetic: complex arrays become pairs, and systems become rows. */
import { differentiate } from "../../algebra/calculus.js";
import { complexParts } from "../../algebra/complex-parts.js";
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { residualOf } from "../../model/equation.js";
import { AXES } from "../../model/jets.js";
import { claimName } from "../../model/names.js";
import { mapGridValues } from "../../model/scheme/shift.js";
import { offsetsOf, type Row, type Solve, type Statement, type Sweep, type Wrap } from "../kernel.js";
import type { Draft, System } from "./schedule.js";
import type { Slots } from "./slots.js";

export class RealStatements {
  private readonly parts: ReadonlyMap<string, readonly string[]>;
  private readonly split: (formula: Expr) => readonly Expr[];

  constructor(
    slots: Slots,
    isComplex: boolean,
    private readonly isPeriodic: boolean,
    private readonly isSteady: boolean,
  ) {
    const partsOf = (array: string): string[] =>
      isComplex ? ["re", "im"].map((part) => claimName(`${array}_${part}`, slots.taken)) : [array];
    this.parts = new Map(slots.all.map(({ array }) => [array, partsOf(array)]));
    const ofValue = (leaf: Expr): [Expr, Expr] | undefined => {
      if (leaf.kind !== "grid") return undefined;
      const [real, imaginary] = this.arraysOf(leaf.field).map((field) => expr.grid({ ...leaf, field }));
      return [real, imaginary];
    };
    this.split = isComplex ? complexParts(ofValue) : (formula) => [formula];
  }

  arraysOf(array: string): readonly string[] {
    return this.parts.get(array) ?? [array];
  }

  of(draft: Draft): Statement[] {
    if (draft.kind !== "system") return draft.kind === "wrap" ? this.wraps(draft) : [this.sweep(draft)];
    const solve = this.solve(draft);
    return [...(solve.linear ? [] : draft.guesses.map((guess) => this.sweep(guess))), solve];
  }

  wraps(wrap: Wrap): Wrap[] {
    return this.arraysOf(wrap.array).map((array) => ({ ...wrap, array }));
  }

  sweep(sweep: Sweep): Sweep {
    const assignments = sweep.assignments.flatMap(({ array, value }) =>
      this.split(value).map((part, k) => ({ array: this.arraysOf(array)[k], value: part })),
    );
    return { ...sweep, assignments };
  }

  private solve({ pieces, wraps }: System): Solve {
    const arrays = [...new Set(pieces.flatMap(({ slot }) => this.arraysOf(slot.array)))];
    const unknownsIn = (...formulas: Expr[]): ReturnType<typeof expr.gridValuesOf> =>
      expr.gridValuesOf(...formulas).filter(({ field }) => arrays.includes(field));
    const newton = pieces.flatMap(({ slot, region, equation }) =>
      this.split(residualOf(equation)).map((residual, k): Row => {
        const terms = unknownsIn(residual).map((value) => ({
          array: value.field,
          offsets: offsetsOf(value),
          weight: differentiate(residual, value),
        }));
        return { array: this.arraysOf(slot.array)[k], region, terms, right: expr.negate(residual) };
      }),
    );
    const weights = newton.flatMap(({ terms }) => terms.map(({ weight }) => weight));
    const calls = expr.nodesOf(...newton.map(({ right }) => right)).filter(({ kind }) => kind === "call");
    const linear = unknownsIn(...weights, ...calls).length === 0;
    const withoutUnknowns = (right: Expr): Expr =>
      mapGridValues(right, ({ field }) => (arrays.includes(field) ? expr.zero : undefined));
    const rows = linear ? newton.map((row) => ({ ...row, right: withoutUnknowns(row.right) })) : newton;
    const offsets = rows.flatMap(({ terms }) => terms.map((term) => term.offsets));
    const axes = rows[0].region.flatMap((_, axis) => (offsets.some((each) => each[axis] !== 0) ? [axis] : []));
    const symbols = expr.symbolsOf(...weights);
    const readsArrays = expr.gridValuesOf(...weights).length > 0;
    const isUniform = linear && !readsArrays && !AXES.some((axis) => symbols.includes(axis));
    const suitsTransform = isUniform && this.isPeriodic && (axes.length > 1 || this.isSteady);
    return {
      kind: "solve",
      arrays,
      rows,
      linear,
      wraps: linear ? [] : wraps.flatMap((wrap) => this.wraps(wrap)),
      constant: linear && !readsArrays && !symbols.includes("t"),
      axes,
      method: suitsTransform ? "fourier" : axes.length <= 1 ? "banded" : "sparse",
    };
  }
}
