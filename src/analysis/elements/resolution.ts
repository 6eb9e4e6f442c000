/** The mesh that a wave needs for a given error. */
import type { Element } from "../../model/element/element.js";
import { NumericElement } from "./numeric.js";
import type { Wavevector } from "./precise.js";
import { type Measure, measureAt } from "./waves.js";

export const TARGET_ERRORS: readonly number[] = [0.1, 0.01, 0.001, 0.0001];

const MOST_CELLS = 4096;

/**
 * For each target, the least whole number of cells per wavelength from which on the error of a measure stays within it;
 * null if that is over 4096. The steps shrink together while the wave and all other values stay as they are.
 */
export function cellsPerWavelength(
  element: Element,
  values: ReadonlyMap<string, number>,
  measure: Measure,
  k: Wavevector,
  mechanisms: number,
): (number | null)[] {
  const { edges } = new NumericElement(element, values);
  const present = (2 * Math.PI) / Math.max(...k.map((each, axis) => Math.abs(each) * edges[axis][axis]));
  const radius = element.cell.facet ? new NumericElement(element, values).number(element.cell.facet.radius) : Infinity;
  const errors = new Map<number, number>();
  const errorWith = (cells: number): number => {
    const scaled = new Map(values);
    for (const step of ["dx", "dy"]) scaled.set(step, ((values.get(step) ?? 1) * present) / cells);
    const round = element.cell.facet && (edges[element.cell.facet.axis][element.cell.facet.axis] * present) / cells;
    if ((round ?? 0) >= 2 * radius) return Infinity;
    if (!errors.has(cells))
      errors.set(cells, Math.abs(measureAt(new NumericElement(element, scaled), measure, k, mechanisms).error));
    return errors.get(cells) ?? Infinity;
  };
  return TARGET_ERRORS.map((target) => {
    // An error can pass through zero on a coarse mesh, so the next two finer meshes must meet the target too.
    const meets = (cells: number): boolean =>
      [cells, Math.ceil(1.5 * cells), 2 * cells].every((each) => errorWith(each) <= target);
    let enough = 2;
    while (enough <= MOST_CELLS && !meets(enough)) enough *= 2;
    if (enough > MOST_CELLS) return null;
    for (let tooFew = enough / 2; enough - tooFew > 1; ) {
      const middle = (tooFew + enough) >> 1;
      if (errorWith(middle) <= target && middle >= 2) enough = middle;
      else tooFew = middle;
    }
    return enough;
  });
}
