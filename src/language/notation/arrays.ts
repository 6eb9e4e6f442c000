import { Rational } from "../../algebra/rational.js";
import { shown } from "../cursor.js";
import { InputError } from "../errors.js";
import { spanText } from "../source.js";
import type { Syntax, SyntaxOf } from "../syntax.js";
import { binaryNode, constantOf, linearForm, namesOf, nodesOf, numberNode, rewrite } from "../tree.js";
import {
  differencedLetters,
  freshLetters,
  type GridValue,
  gridName,
  gridValuesOf,
  indexNode,
  renameLetters,
  shifted,
} from "./grid.js";

type Call = SyntaxOf<"call">;

/** For each array rotation, the sign of the offset that a positive shift gives, and the number of the first axis. */
const ROTATIONS = new Map([
  ["roll", { sign: -1, firstAxis: 0 }],
  ["circshift", { sign: -1, firstAxis: 1 }],
  ["cshift", { sign: 1, firstAxis: 1 }],
]);
export const ROTATION_NAMES = [...ROTATIONS.keys()];

function isSlice(node: Syntax): node is Call {
  return node.kind === "call" && node.name === ":";
}

function isRotation(node: Syntax): node is Call {
  return node.kind === "call" && ROTATIONS.has(node.name);
}

/** Whether equations speak of whole arrays, not of single elements. */
export function actsOnArrays(equations: readonly Syntax[]): boolean {
  return gridValuesOf(equations).length === 0 || nodesOf(equations).some((node) => isSlice(node) || isRotation(node));
}

/**
 * Gives indices to whole-array code: slices such as `u[2:]`, rotations such as `roll(u, 1)`, and bare array names.
 * `isField` tells the names of unknowns; `dimensions` counts where no slice shows how many there are.
 */
export function indexArrays(
  equations: readonly Syntax[],
  isField: (name: string) => boolean,
  dimensions: number,
  notes: string[],
): Syntax[] {
  if (!actsOnArrays(equations)) return [...equations];
  const nodes = nodesOf(equations);
  const values = gridValuesOf(equations);
  const sliced = values.filter((value) => value.indices.some(isSlice));
  const rotations = nodes.filter(isRotation);

  const count = sliced[0]?.indices.filter(isSlice).length ?? Math.max(dimensions, Math.min(1, rotations.length));
  const letters = freshLetters(count, [
    ...namesOf(values.flatMap((value) => value.indices.filter((i) => !isSlice(i)))),
  ]);
  const rotated = rotations.flatMap(({ args }) => (args[0]?.kind === "name" ? [args[0].name] : []));
  const arrays = new Set([...[...namesOf(equations)].filter(isField), ...sliced.map(gridName), ...rotated]);
  const origin = sliced.some((value) => spanText(value.span).endsWith(")") && !spanText(value.span).includes("["));
  const result = equations.map((equation) => {
    const [left, right] = equation.kind === "relation" ? equation.operands : [];
    if (count > 0 && left?.kind === "name" && [...namesOf([right])].some((name) => arrays.has(name)))
      arrays.add(left.name);
    checkLengths(equation);
    return indexEquation(equation, { letters, arrays, origin: origin ? Rational.one : Rational.zero });
  });
  if (sliced.length + rotations.length > 0)
    notes.push(`array operations are written with the index ${letters.join(", ")}`);
  return inStepOrder(result, letters, notes);
}

interface Layout {
  readonly letters: readonly string[];
  readonly arrays: ReadonlySet<string>;
  /** The number of an array's first element. */
  readonly origin: Rational;
}

/** Offsets count from the start of the slice on the left. */
function indexEquation(equation: Syntax, layout: Layout): Syntax {
  const { letters, arrays, origin } = layout;
  const left = equation.kind === "relation" ? gridValuesOf([equation.operands[0]])[0] : undefined;
  const starts = left?.indices.filter(isSlice).map((slice) => startOf(slice, origin)) ?? [];
  const indexAt = (axis: number, start: Rational, node: Syntax): Syntax => {
    if (axis >= letters.length) throw new InputError("the arrays differ in their number of dimensions", node.span);
    return indexNode(letters[axis], start.sub(starts[axis] ?? origin), node.span);
  };
  const visit = (node: Syntax): Syntax | undefined => {
    if (node.kind === "index") {
      let axis = 0;
      return { ...node, indices: node.indices.map((i) => (isSlice(i) ? indexAt(axis++, startOf(i, origin), i) : i)) };
    }
    if (node.kind === "name" && arrays.has(node.name)) {
      return {
        kind: "index",
        base: node,
        indices: letters.map((_, axis) => indexAt(axis, origin, node)),
        span: node.span,
      };
    }
    if (!isRotation(node)) return undefined;
    const { letter, by } = readRotation(node, letters);
    return shifted(rewrite(node.args[0], visit), letter, by);
  };
  return rewrite(equation, visit);
}

function startOf(slice: Call, origin: Rational): Rational {
  const [first] = slice.args;
  const start = first.kind === "name" && first.name === "" ? origin : constantOf(first);
  if (slice.args.length === 2 && start?.isInteger() && start.sign() >= 0) return start;
  const hint = "A slice needs a fixed start and no stride, as in u[1:-1]; or write the scheme with indices.";
  throw new InputError(`cannot read the slice "${shown(slice.span)}"`, slice.span, hint);
}

/** The slices of one array in one equation must be equally long. */
function checkLengths(equation: Syntax): void {
  const seen = new Map<string, { length: string; value: GridValue }>();
  for (const value of gridValuesOf([equation])) {
    for (const [axis, slice] of value.indices.filter(isSlice).entries()) {
      const [start, end] = slice.args.map((arg) =>
        arg.kind === "name" && arg.name === "" ? numberNode(Rational.zero, arg.span) : arg,
      );
      const form = linearForm(binaryNode("-", end, start));
      // Only ends that count from the same place, such as N or the array's end, can be compared.
      const key = `${gridName(value)} ${axis} ${[...(form?.keys() ?? [])].filter((name) => name !== "")}`;
      const length = `${form?.get("") ?? 0}`;
      const other = seen.get(key) ?? { length, value };
      seen.set(key, other);
      if (other.length === length) continue;
      const reason = `"${shown(value.span)}" and "${shown(other.value.span)}" differ in length`;
      throw new InputError(reason, value.span, "Move both ends of a slice by the same amount.");
    }
  }
}

function readRotation(call: Call, letters: readonly string[]): { letter: string; by: Rational } {
  const { sign, firstAxis } = ROTATIONS.get(call.name) ?? { sign: 0, firstAxis: 0 };
  const given = new Map<string, Rational | undefined>();
  for (const [at, arg] of call.args.slice(1).entries()) {
    const [key, value] = arg.kind === "relation" ? arg.operands : [undefined, arg];
    const isShift = key ? key.kind === "name" && key.name === "shift" : at === 0;
    given.set(isShift ? "shift" : "axis", constantOf(value));
  }
  const shift = given.get("shift");
  const axis = given.has("axis") ? given.get("axis")?.toNumber() : letters.length === 1 ? firstAxis : undefined;
  const letter = axis === undefined || !Number.isInteger(axis) ? undefined : letters.at(axis - firstAxis);
  if (letter && shift?.isInteger()) return { letter, by: shift.mul(Rational.of(sign)) };
  const hint = `Give a whole number as the shift, and in more than one dimension the axis: ${call.name}(u, 1, ${firstAxis}).`;
  throw new InputError(`cannot read "${shown(call.span)}"`, call.span, hint);
}

/** Arrays are often stored with x last; that shows in dx dividing the differences along the last axis. */
function inStepOrder(equations: Syntax[], letters: readonly string[], notes: string[]): Syntax[] {
  if (letters.length < 2) return equations;
  const along = [...(differencedLetters(equations).get("dx") ?? [])];
  if (along.length !== 1 || along[0] !== letters.at(-1)) return equations;
  notes.push("the last array axis is x");
  const reversed = new Map(letters.map((letter, at) => [letter, letters[letters.length - 1 - at]]));
  return equations.map((equation) => renameLetters(equation, reversed));
}
