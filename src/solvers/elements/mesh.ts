/** A box of equal elements: its steps, and the numbers of its unknowns. */
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { toNumber } from "../../algebra/evaluate.js";
import { LimitError } from "../../algebra/limits.js";
import { NumericElement } from "../../analysis/elements/numeric.js";
import { numbersOf } from "../../analysis/elements/samples.js";
import { InputError } from "../../language/errors.js";
import { type DegreeOfFreedom, type Element, endOf } from "../../model/element/element.js";
import type { Structure, Support } from "../../model/element/structure.js";
import { jetName, stepOf } from "../../model/jets.js";

/** Of the element matrices of a mesh, all together. */
const MOST_ENTRIES = 4e7;
const WHOLE = 1e-6;
const MOST_ASPECT = 1000;

/** Where the degrees of freedom of the cells go: entry cell·dofs + k of each list. */
export interface Numbering {
  readonly size: number;
  /** −1 for a degree of freedom that is held. */
  readonly indices: Int32Array;
  /** −1 where it lies beyond an end across which the fields change sign. */
  readonly signs: Int8Array;
}

export interface Mesh extends Numbering {
  readonly model: NumericElement;
  readonly structure: Structure;
  /** Along each axis. */
  readonly counts: readonly number[];
  /** The indices of each cell, x running fastest. */
  readonly cells: readonly (readonly number[])[];
  /** The values that were taken for symbols that the file leaves open. */
  readonly chosen: ReadonlyMap<string, number>;
}

/**
 * The mesh with `count` cells along x. There are as many along y, unless the file gives dy: in terms of dx, beside a
 * value of dx, which fixes their ratio, or alone. `kept` values take the place of chosen ones.
 */
export function meshOf(
  element: Element,
  structure: Structure,
  count: number,
  kept: ReadonlyMap<string, number> = new Map(),
): Mesh {
  const { model, chosen } = sized(element, structure, count, kept);
  const counts = structure.map(({ interval }, axis) =>
    interval ? (interval.high - interval.low) / model.edges[axis][axis] : 1,
  );
  if (!counts.every(isWhole)) {
    const hint = "Choose the number of cells, or dy, so that they fill the domain.";
    throw new InputError(`${count} cells along x give ${Number(counts[1].toPrecision(5))} along y`, undefined, hint);
  }
  const whole = counts.map(Math.round);
  if (whole.reduce((total, each) => total * each, element.dofs.length ** 2) > MOST_ENTRIES)
    throw new LimitError(`a mesh of ${whole.join(" × ")} such cells is too large; use fewer`);
  const cells = cartesianProduct(whole.toReversed().map(range)).map((cell) => cell.toReversed());
  return { model, structure, counts: whole, cells, chosen, ...numbered(element, structure, whole, cells) };
}

/** The number of cells along x that the file's dx gives; or else the least from `least` on that fills the domain. */
export function naturalCount(
  element: Element,
  structure: Structure,
  least: number,
  kept: ReadonlyMap<string, number> = new Map(),
): number {
  const [along, across] = structure.map(({ interval }) => interval && interval.high - interval.low);
  if (along && element.values.has("dx")) {
    const count = along / new NumericElement(element, numbersOf(element, kept).values).edges[0][0];
    if (isWhole(count)) return Math.round(count);
    throw new InputError(
      "dx does not divide the domain",
      undefined,
      "Change it, or give the number of cells with --cells.",
    );
  }
  const fills = (count: number): boolean =>
    !across || isWhole(across / sized(element, structure, count, kept).model.edges[1][1]);
  const isTied = !element.symbols.includes("dy");
  return (
    range(isTied ? MOST_ASPECT : 0)
      .map((k) => least + k)
      .find(fills) ?? least
  );
}

function isWhole(count: number): boolean {
  return count > 0.5 && Math.abs(count - Math.round(count)) < WHOLE * count;
}

function sized(
  element: Element,
  structure: Structure,
  count: number,
  kept: ReadonlyMap<string, number>,
): { model: NumericElement; chosen: ReadonlyMap<string, number> } {
  const { cell, values, axes, symbols } = element;
  const fixed = new Map(kept);
  const typed = numbersOf(element, kept).values;
  const lengthFor = (axis: number, step: number): number => {
    if (cell.facet?.axis !== axis || cell.facet.arc) return step;
    const radius = toNumber(cell.facet.radius, typed);
    if (step >= Math.PI * radius)
      throw new InputError("a facet must span less than half of its circle; use more cells");
    return 2 * radius * Math.sin(step / (2 * radius));
  };
  for (const [axis, { interval }] of structure.entries()) {
    const name = stepOf(axes[axis]);
    if (axis > 0 && values.has("dy") && values.has("dx"))
      fixed.set(name, ((typed.get("dy") ?? 1) * (fixed.get("dx") ?? 1)) / (typed.get("dx") ?? 1));
    else if (interval && (axis === 0 || (symbols.includes(name) && !values.has(name))))
      fixed.set(name, lengthFor(axis, (interval.high - interval.low) / count));
  }
  const numbers = numbersOf(element, fixed);
  return { model: new NumericElement(element, numbers.values), chosen: numbers.chosen };
}

/** Whether a degree of freedom lies on the low (0) or the high (1) side of its cell. */
export function liesOn({ node }: DegreeOfFreedom, axis: number, end: number): boolean {
  return node !== undefined && endOf(node[axis]) === 2 * end - 1;
}

/** The degrees of freedom that some supports hold on a side: the quantity, and its derivatives along that side. */
export function heldDofs({ dofs, axes }: Element, supports: readonly Support[], axis: number, end: number): number[] {
  const across = (variables: readonly string[]): number => variables.filter((each) => each === axes[axis]).length;
  const held = supports.flatMap((support) => {
    const own = [...dofs.keys()].filter((k) => {
      const { field, variables } = dofs[k];
      const covers =
        across(variables) === across(support.variables) && support.variables.every((each) => variables.includes(each));
      return liesOn(dofs[k], axis, end) && field === support.unknown && covers;
    });
    if (own.length === 0)
      throw new InputError(`${jetName(support)} is no degree of freedom on this side`, support.span);
    return own;
  });
  return [...new Set(held)].sort((a, b) => a - b);
}

function numbered(element: Element, structure: Structure, counts: readonly number[], cells: Mesh["cells"]): Numbering {
  const { dofs, unknowns } = element;
  const held = structure.map(({ ends }, axis) =>
    [0, 1].map((end) => (typeof ends === "number" ? [] : heldDofs(element, ends[end], axis, end))),
  );
  const numbers = new Int32Array(counts.reduce((total, count) => total * (count + 1), unknowns)).fill(-1);
  const indices = new Int32Array(cells.length * dofs.length).fill(-1);
  const signs = new Int8Array(indices.length).fill(1);
  let size = 0;
  for (const [c, cell] of cells.entries()) {
    for (const [k, { unknown, offsets }] of dofs.entries()) {
      const isHeld = held.some(
        ([low, high], axis) =>
          (cell[axis] === 0 && low.includes(k)) || (cell[axis] === counts[axis] - 1 && high.includes(k)),
      );
      if (isHeld) continue;
      let place = unknown;
      for (const [axis, { ends, interval }] of structure.entries()) {
        const wraps = (typeof ends === "number" || !interval) && cell[axis] + offsets[axis] === counts[axis];
        if (wraps && ends === -1) signs[c * dofs.length + k] *= -1;
        place = place * (counts[axis] + 1) + (wraps ? 0 : cell[axis] + offsets[axis]);
      }
      if (numbers[place] < 0) numbers[place] = size++;
      indices[c * dofs.length + k] = numbers[place];
    }
  }
  if (size === 0) throw new InputError("the supports hold every degree of freedom", undefined, "Use more cells.");
  return { size, indices, signs };
}

/** The coordinates of a point of the reference cell in one cell. Round a circle they are lengths of arc. */
export function pointOf({ model, structure }: Mesh, cell: readonly number[], natural: readonly number[]): number[] {
  const position = model.positionOf(natural.map((at, axis) => at + 2 * cell[axis]));
  return position.map((at, axis) => at + (structure[axis].interval?.low ?? 0));
}
