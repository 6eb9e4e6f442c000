/** The blocks of a step as formulas of arrays, with as few unknowns in each system as can be. */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { type Equation, isolate, mapSides, residualOf } from "../../model/equation.js";
import { blocksOf } from "../../model/scheme/blocks.js";
import type { Discretization } from "../../model/scheme/scheme.js";
import { mapGridValues } from "../../model/scheme/shift.js";
import { offsetsOf } from "../kernel.js";
import type { Slot, Slots } from "./slots.js";

/** The equation for the value of a slot at the current point. */
export interface Definition {
  readonly slot: Slot;
  readonly equation: Equation;
}

/** Definitions that hold together. An explicit task has one, whose left side is the value itself. */
export interface Task {
  readonly explicit: boolean;
  readonly definitions: readonly Definition[];
}

/** `mustStay` names the stages that are not to be eliminated from a system, since boundary conditions apply to them. */
export function tasksOf(scheme: Discretization, slots: Slots, mustStay: (slot: Slot) => boolean): Task[] {
  return blocksOf(scheme).flatMap(({ equations }) => {
    let definitions = equations.map((equation) =>
      centred({ slot: slots.last(equation.defines), equation: mapSides(equation, (side) => slots.lower(side)) }, slots),
    );
    const afterwards: Task[] = [];
    for (const { slot } of definitions.toReversed()) {
      const own = definitions.find((each) => each.slot === slot);
      const formula = own && solvedFor(own, slots);
      const isNeeded = slot.field.role !== "stage" || slot.field.primary || mustStay(slot);
      if (!formula || (isNeeded && definitions.length > 1)) continue;
      definitions = definitions.filter((each) => each !== own).map((each) => substituted(each, formula, slots));
      afterwards.unshift({ explicit: true, definitions: [formula] });
    }
    return [...(definitions.length > 0 ? [{ explicit: false, definitions }] : []), ...afterwards];
  });
}

export function ownValues({ slot, equation }: Definition): ReturnType<typeof expr.gridValuesOf> {
  return expr.gridValuesOf(residualOf(equation)).filter(({ field }) => field === slot.array);
}

/** The definition, moved so that the given offsets become the current point. */
export function anchoredAt(definition: Definition, offsets: readonly number[], slots: Slots): Definition {
  const back = offsets.map((offset) => -offset);
  return { ...definition, equation: mapSides(definition.equation, (side) => slots.moved(side, back)) };
}

/** An equation is for the value on its left, or else for the one at j, or else for the one in the middle. */
function centred(definition: Definition, slots: Slots): Definition {
  const { left } = definition.equation;
  if (left.kind === "grid" && left.field === definition.slot.array)
    return anchoredAt(definition, offsetsOf(left), slots);
  const own = ownValues(definition).map(offsetsOf);
  const anchor = slots.axes.map((_, axis) => {
    const along = own.map((offsets) => offsets[axis]);
    return along.includes(0) ? 0 : Math.round((Math.min(...along) + Math.max(...along)) / 2);
  });
  return anchoredAt(definition, anchor, slots);
}

function solvedFor(definition: Definition, slots: Slots): Definition | undefined {
  const [left, another] = ownValues(definition);
  const right = left === slots.here(definition.slot) && !another ? isolate(definition.equation, left) : undefined;
  return right && { ...definition, equation: { ...definition.equation, left, right } };
}

function substituted(definition: Definition, { slot, equation }: Definition, slots: Slots): Definition {
  const writeOut = (side: Expr): Expr =>
    mapGridValues(side, (value) =>
      value.field === slot.array ? slots.moved(equation.right, offsetsOf(expr.grid(value))) : undefined,
    );
  return { ...definition, equation: mapSides(definition.equation, writeOut) };
}
