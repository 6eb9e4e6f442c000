/** The `mesh` entry of a tensor mesh: `x = s^2, s in [0, 1]` stretches an axis, and `x = [0, 0.1, 0.4, 1]` lists its nodes. */
import { evaluate } from "../../algebra/evaluate.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Syntax } from "../../language/syntax.js";
import { sidesOf } from "../lower.js";
import { type Interval, rangeOf } from "../problem/domain.js";
import type { ProblemReader } from "../problem/reader.js";
import type { MeshAxis } from "./bicompact.js";

type Stretching = Pick<MeshAxis, "stretch" | "cells">;

const HINT = "For example mesh: x = s^2, s in [0, 1], or mesh: x = [0, 0.1, 0.4, 1].";
const END_TOLERANCE = 1e-9;

/** By the name of the axis. */
export function readStretching(reader: ProblemReader, domain: readonly Interval[]): Map<string, Stretching> {
  const items = reader.items("mesh");
  const isEquation = (item: Syntax): boolean => item.kind === "relation" && item.operators.join() === "=";
  const ranges = new Map(
    items
      .filter((item) => !isEquation(item))
      .map((item) => rangeOf(item, []))
      .map(({ name, ends }) => [name, ends.map((end) => reader.number(end))]),
  );
  if (items.length > 0 && !items.some(isEquation)) throw new InputError("the mesh names no axis", items[0].span, HINT);
  const found = new Map<string, Stretching>();
  for (const item of items.filter(isEquation)) {
    const [left, right] = sidesOf(item);
    const interval = domain.find(({ axis }) => left.kind === "name" && left.name === axis);
    if (!interval) throw new InputError("expected an axis of the problem", left.span, HINT);
    const { axis, low, high } = interval;
    if (found.has(axis)) throw new InputError(`${axis} is given twice`, item.span);
    const own =
      right.kind === "list" ? listed(right.items.map((node) => reader.number(node))) : mapped(reader, right, ranges);
    const [first, last] = [own.stretch(0), own.stretch(1)];
    if (!(Math.abs(first - low) + Math.abs(last - high) <= END_TOLERANCE * (high - low))) {
      const reason = `these nodes run from ${first} to ${last}, but ${axis} runs from ${low} to ${high}`;
      throw new InputError(reason, right.span, "Make mesh and domain agree.");
    }
    found.set(axis, own);
  }
  return found;
}

/** A finer mesh cuts the listed cells evenly. */
function listed(nodes: readonly number[]): Required<Stretching> {
  const cells = nodes.length - 1;
  const stretch = (share: number): number => {
    const cell = Math.min(Math.floor(share * cells), cells - 1);
    return nodes[cell] + (share * cells - cell) * (nodes[cell + 1] - nodes[cell]);
  };
  return { stretch, cells };
}

function mapped(
  reader: ProblemReader,
  node: Syntax,
  ranges: ReadonlyMap<string, readonly number[]>,
): Required<Pick<Stretching, "stretch">> {
  const formula = reader.formula(node);
  const [name, another] = expr.symbolsOf(formula).filter((each) => each !== "pi");
  const ends = ranges.get(name);
  if (!ends || another)
    throw new InputError("an axis must follow one coordinate, which needs a range", node.span, HINT);
  return { stretch: (share) => evaluate(formula, new Map([[name, ends[0] + share * (ends[1] - ends[0])]])) };
}
