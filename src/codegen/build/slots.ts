/** The arrays behind the fields of a scheme. */
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { residualOf } from "../../model/equation.js";
import type { Axis } from "../../model/jets.js";
import { claimName } from "../../model/names.js";
import type { Discretization, Field } from "../../model/scheme/scheme.js";
import { mapGridValues, shifted } from "../../model/scheme/shift.js";
import { valueAt } from "../kernel.js";

/** One level of one field. */
export interface Slot {
  readonly array: string;
  readonly field: Field;
  readonly level: Rational | null;
  /** In steps dt after the time at which the step begins. */
  readonly time: Rational;
  /** A step computes it; otherwise it is given. */
  readonly computed: boolean;
}

export class Slots {
  readonly all: readonly Slot[];
  /** Every name in use. */
  readonly taken: Set<string>;
  /** The level at which a step begins: the newest given one of an unknown. */
  private readonly present: Rational;

  constructor(
    { fields, equations }: Discretization,
    readonly axes: readonly Axis[],
    reserved: Iterable<string>,
  ) {
    const given = fields.flatMap(({ primary, levels }) => (primary && levels.length > 1 ? levels.slice(-2, -1) : []));
    this.present = given.find((level) => level.isInteger()) ?? given[0] ?? Rational.zero;
    this.taken = new Set([...reserved, ...expr.symbolsOf(...equations.map(residualOf)), ...fields.map(({ id }) => id)]);
    this.all = fields.flatMap((field) => {
      const levels = field.levels.length > 0 ? field.levels : [null];
      return levels.map((level, k) => ({
        array: this.nameOf(field, levels.length - 2 - k, levels.length),
        field,
        level,
        time: level?.sub(this.present) ?? Rational.zero,
        computed: k === levels.length - 1 && field.role !== "input",
      }));
    });
  }

  private nameOf({ id }: Field, age: number, count: number): string {
    if (count === 1 || age === 0) return id;
    return claimName(age < 0 ? `${id}_new` : `${id}_old${age > 1 ? age : ""}`, this.taken);
  }

  named(array: string): Slot {
    const slot = this.all.find((each) => each.array === array);
    if (!slot) throw new RangeError(`no array ${array}`);
    return slot;
  }

  /** The slot of a field's last level. */
  last(id: string): Slot {
    return this.all.filter(({ field }) => field.id === id).slice(-1)[0];
  }

  of({ field, level }: GridValue): Slot {
    const own = this.all.filter((slot) => slot.field.id === field);
    return own.find((slot) => level && slot.level?.equals(level)) ?? own[0];
  }

  /** A formula of the scheme as a formula of arrays. */
  lower(formula: Expr, slotOf: (value: GridValue) => Slot = (value) => this.of(value)): Expr {
    const inArrays = mapGridValues(formula, (value) => valueAt(slotOf(value).array, wholeOffsets(value)));
    return shifted(inArrays, [], { offsets: [], level: this.present.neg() });
  }

  /** A formula of arrays, moved by whole cells. */
  moved(formula: Expr, offsets: readonly number[]): Expr {
    return shifted(formula, this.axes, { offsets: offsets.map((offset) => Rational.of(offset)), level: null });
  }

  /** A function of place and time, taken at the points of a slot and at its time. */
  sampled(formula: Expr, { field, time }: Slot): Expr {
    return shifted(formula, this.axes, { offsets: field.position, level: time });
  }

  here({ array }: Slot): Expr {
    return valueAt(
      array,
      this.axes.map(() => 0),
    );
  }
}

/** The index of a grid value in its array, relative to j. */
export function wholeOffsets({ offsets }: GridValue): number[] {
  return offsets.map((offset) => Number(offset.floor()));
}
