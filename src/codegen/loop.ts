/** A sweep or a wrap on one particular grid: what a back end compiles. */
import { range } from "../algebra/combinatorics.js";
import * as expr from "../algebra/expression.js";
import { AXES } from "../model/jets.js";
import { formulasOf, offsetsOf, type Sweep, type Wrap } from "./kernel.js";
import type { Box, Layout } from "./layout.js";
import { operandsOf, type Program, programOf } from "./program.js";

/** A value in the loop's array number `slot`, at a distance in memory from the current point. */
export interface Access {
  readonly slot: number;
  readonly distance: number;
}

export type LoopInput =
  | ({ readonly kind: "array" } & Access)
  | { readonly kind: "scalar"; readonly position: number }
  | { readonly kind: "index"; readonly axis: number };

export interface Loop {
  readonly arrays: readonly string[];
  /** At least one axis. The range of the last, the outer axis, can be narrowed when the loop is run. */
  readonly box: Box;
  readonly strides: readonly number[];
  readonly program: Program;
  readonly inputs: readonly LoopInput[];
  /** One per result of the program. */
  readonly outputs: readonly Access[];
  /** For each array, how many indices away along the outer axis it is read; −1 if it is only written. */
  readonly reach: readonly number[];
}

/** Where an instruction belongs: before all loops, at the start of a row, or at each point. */
export type Frequency = "once" | "row" | "point";

export function frequenciesOf({ program, inputs }: Loop): Frequency[] {
  const frequencies: Frequency[] = [];
  for (const instruction of program.instructions) {
    const used = operandsOf(instruction).map((arg) => frequencies[arg]);
    const input = instruction.operation === "input" ? inputs[instruction.index] : undefined;
    if (input && input.kind !== "scalar") used.push(input.kind === "index" && input.axis > 0 ? "row" : "point");
    frequencies.push(used.includes("point") ? "point" : used.includes("row") ? "row" : "once");
  }
  return frequencies;
}

export function loopOf(statement: Sweep | Wrap, layout: Layout, scalars: readonly string[]): Loop {
  const loop = statement.kind === "sweep" ? sweepLoop(statement, layout, scalars) : wrapLoop(statement, layout);
  return loop.box.length > 0 ? loop : { ...loop, box: [[0, 0]], strides: [1] };
}

function sweepLoop(sweep: Sweep, layout: Layout, scalars: readonly string[]): Loop {
  const indices = layout.axes.map((_, axis) => expr.symbol(`#index${axis}`));
  const coordinates = layout.axes.map(
    ({ name, low, step }, axis) =>
      [name ?? AXES[axis], expr.sum(expr.number(low), expr.product(expr.number(step), indices[axis]))] as const,
  );
  const formulas = formulasOf(sweep).map((formula) => expr.substitute(formula, new Map(coordinates)));
  const values = expr.gridValuesOf(...formulas);
  const arrays = [...new Set([...sweep.assignments.map(({ array }) => array), ...values.map(({ field }) => field)])];
  const outerReach = (array: string): number[] =>
    values.filter(({ field }) => field === array).map((value) => Math.abs(offsetsOf(value).at(-1) ?? 0));
  return {
    arrays,
    box: layout.boxOf(sweep.region),
    strides: layout.strides,
    program: programOf([...values, ...scalars.map(expr.symbol), ...indices], formulas),
    inputs: [
      ...values.map(
        (value): LoopInput => ({
          kind: "array",
          slot: arrays.indexOf(value.field),
          distance: layout.distance(offsetsOf(value)),
        }),
      ),
      ...scalars.map((_, position): LoopInput => ({ kind: "scalar", position })),
      ...indices.map((_, axis): LoopInput => ({ kind: "index", axis })),
    ],
    outputs: sweep.assignments.map(({ array }) => ({ slot: arrays.indexOf(array), distance: 0 })),
    reach: arrays.map((array) => Math.max(-1, ...outerReach(array))),
  };
}

/** A wrap is a loop over the face j = 0 that copies all the ghosts of each line. */
function wrapLoop({ array, axis, below, above }: Wrap, { axes, strides }: Layout): Loop {
  const { cells } = axes[axis];
  const ghosts = [...range(below).map((k) => -1 - k), ...range(above).map((k) => cells + k)];
  const at = (index: number): Access => ({ slot: 0, distance: index * strides[axis] });
  return {
    arrays: [array],
    box: axes.map((each, k) => (k === axis ? [0, 0] : [-each.ghosts, each.cells + each.ghosts])),
    strides,
    program: { instructions: ghosts.map((_, index) => ({ operation: "input", index })), results: range(ghosts.length) },
    inputs: ghosts.map((index) => ({ kind: "array", ...at(index < 0 ? index + cells : index - cells) })),
    outputs: ghosts.map(at),
    reach: [0],
  };
}
