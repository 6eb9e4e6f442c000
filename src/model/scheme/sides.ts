/** The ends of a scheme's domain, with the user's closure rows for them. */
import type { ExprOf, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { indexNode } from "../../language/notation/grid.js";
import type { Syntax } from "../../language/syntax.js";
import { linearForm, nodesOf, rewrite } from "../../language/tree.js";
import type { Equation } from "../equation.js";
import { lowerEquation } from "../lower.js";
import { LAST_INDEX } from "../problem/boundaries.js";
import { type Boundary, type Interval, isPeriodic, type Problem } from "../problem.js";
import { gridScope } from "./grid-scope.js";
import { targetOf, valuesIn } from "./lattices.js";
import type { Scheme } from "./scheme.js";

export interface Side {
  /** The position of the axis. */
  readonly axis: number;
  readonly interval: Interval;
  readonly isHigh: boolean;
  readonly boundary: Boundary;
}

/** The ends of the axes that are not periodic. */
export function boundedSides(problem: Problem): Side[] {
  return problem.domain.flatMap((interval, axis) =>
    isPeriodic(problem, axis)
      ? []
      : problem.sides[axis].map((boundary, end) => ({ axis, interval, isHigh: end === 1, boundary })),
  );
}

/** The rows as typed, in which j is the boundary node. */
export function typedRows(scheme: Scheme, side: Side): Equation[] {
  return side.boundary.rows.map((row) => {
    const relative = rewrite(row, (node) =>
      node.kind === "index" ? { ...node, indices: relativeIndices(node.indices, scheme, side) } : undefined,
    );
    const indices = nodesOf([relative]).flatMap((node) => (node.kind === "index" ? node.indices : []));
    const levelled = indices.some((index) => linearForm(index)?.has("n"));
    const scope = gridScope(
      scheme.continuous,
      { indexLetters: [...scheme.indexLetters], discrete: [] },
      { levelled, uneven: false },
    );
    return lowerEquation(relative, scope);
  });
}

/** Indices in terms of the scheme's own letters: 0 and N become j. */
function relativeIndices(indices: readonly Syntax[], { indexLetters }: Scheme, side: Side): Syntax[] {
  const inSpace = indices.filter((index) => !linearForm(index)?.has("n"));
  return indices.map((index) => {
    const form = linearForm(index);
    const axis = inSpace.indexOf(index);
    const letter = [...(form?.keys() ?? [])].join("");
    if (!form || axis < 0 || indexLetters.includes(letter)) return index;
    const isOwnEnd = side.isHigh ? LAST_INDEX.test(letter) && form.get(letter)?.isOne() : letter === "";
    if (axis === side.axis && isOwnEnd) return indexNode(indexLetters[axis], form.get("") ?? Rational.zero, index.span);
    const end = side.isHigh ? "N" : "0";
    const hint = `At this boundary write ${end} or ${indexLetters[side.axis]} for the boundary node.`;
    throw new InputError("this index does not belong to the boundary", index.span, hint);
  });
}

/** The value that a row determines: the one on its left, or else the highest rate, the newest and the outermost. */
export function subjectOf(row: Equation, side: Side): ExprOf<"grid"> {
  const outwards = (value: GridValue): number => value.offsets[side.axis].toNumber() * (side.isHigh ? 1 : -1);
  const onLeft = expr.gridValuesOf(row.left);
  const ranked = valuesIn(row).sort(
    (a, b) =>
      b.rate - a.rate ||
      (b.level?.toNumber() ?? 0) - (a.level?.toNumber() ?? 0) ||
      Number(onLeft.includes(b)) - Number(onLeft.includes(a)) ||
      outwards(b) - outwards(a),
  );
  return targetOf(row) ?? ranked[0];
}
