/** The degrees of freedom of an element, and which of them its neighbours share. */
import { LimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Span } from "../../language/source.js";
import { type Cell, type DegreeOfFreedom, endOf, type Shape } from "./element.js";

const MOST_DOFS = 200;

type FieldShape = Shape & { readonly field: string };

/** Orders the shapes node by node, and gives one unknown to those that a shift by whole cells maps to each other. */
export function numberDofs(
  shapes: ReadonlyMap<string, readonly Shape[]>,
  cell: Cell,
  span: Span,
): { dofs: DegreeOfFreedom[]; unknowns: number } {
  const all = [...shapes].flatMap(([field, own]) => own.map((shape) => ({ ...shape, field })));
  if (all.length > MOST_DOFS) throw new LimitError(`an element has at most ${MOST_DOFS} degrees of freedom`);
  const nodes = [...new Set(all.flatMap(({ node }) => (node ? [node.join()] : [])))];
  const place = ({ node }: Shape): number => (node ? nodes.indexOf(node.join()) : nodes.length);
  const keys: string[] = [];
  const dofs = all
    .toSorted((a, b) => place(a) - place(b))
    .map((shape, k) => {
      const key = shape.node ? keyOf(shape) : `${k}`;
      if (!keys.includes(key)) keys.push(key);
      const offsets = cell.jacobian.map((_, axis) => (shape.node && endOf(shape.node[axis]) > 0 ? 1 : 0));
      return { ...shape, unknown: keys.indexOf(key), offsets };
    });
  for (const dof of dofs) {
    const copies = dofs.filter(({ unknown }) => unknown === dof.unknown).length;
    const wanted = 2 ** (dof.node ?? []).filter((position) => endOf(position) !== 0).length;
    if (copies === wanted) continue;
    const fault = copies > wanted ? "has two shapes" : "has no counterpart on the opposite side of the cell";
    throw new InputError(`the node (${dof.node?.join(", ")}) of ${dof.field} ${fault}`, span);
  }
  if (dofs.every(({ offsets }) => !offsets.includes(1)))
    throw new InputError("nothing joins this element to its neighbours", span, "Give a field nodes at -1 and 1.");
  return { dofs, unknowns: keys.length };
}

function keyOf({ field, variables, node = [] }: FieldShape): string {
  return `${field};${variables.join("")};${node.map((position) => (endOf(position) === 0 ? position : "end")).join()}`;
}
