/** `run` for a finite element: whatever the file has the entries for, on one mesh. */

import * as expr from "../../algebra/expression.js";
import { checkTiles } from "../../analysis/elements/infinite-mesh.js";
import { eigenproblemsOf, frequencyOf } from "../../analysis/elements/waves.js";
import { compileFunction } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import { describeValues } from "../../model/describe-values.js";
import type { Element, Load } from "../../model/element/element.js";
import type { Structure } from "../../model/element/structure.js";
import { scaleVector } from "../../numerics/vector.js";
import type { Solution } from "../solution.js";
import { type Mesh, meshOf, naturalCount } from "./mesh.js";
import { type Density, deflect, lowestModes, samplesOf, valueAt } from "./solve.js";

/** How many eigenvalues a run gives. */
export const MODES = 6;
const DEFAULT_CELLS = 16;
const WORRYING = 1e-5;

export interface ElementRunOptions {
  readonly cells?: number;
  /** One coordinate for each axis along which the domain extends. */
  readonly at?: readonly number[];
  readonly warn: (message: string) => void;
}

/** The fields are the deflection if there is a load, and otherwise the lowest mode, scaled to a largest unknown of 1. */
export function runElement(element: Element, structure: Structure, { cells, at, warn }: ElementRunOptions): Solution {
  checkTiles(element);
  const mesh = meshOf(element, structure, cells ?? naturalCount(element, structure, DEFAULT_CELLS));
  if (mesh.chosen.size > 0) warn(`values chosen for this run: ${describeValues(mesh.chosen)}`);
  const loads = densitiesOf(mesh);
  if (!loads && element.loads[0].density) warn("the load has no value, so no deflection was computed");
  const modes = new Map(eigenproblemsOf(mesh.model).map((problem) => [problem, lowestModes(mesh, problem, MODES)]));
  const [deflection, pairs] = [loads && deflect(mesh, loads), [...modes.values()].flat()];
  const rounding = Math.max(
    deflection?.rounding ?? 0,
    ...pairs.map(({ value, rounding }) => value && rounding / Math.abs(value)),
  );
  if (rounding > WORRYING)
    warn(`rounding may leave a relative error of ${rounding.toPrecision(1)}; a coarser mesh loses less`);
  const solution = (deflection ?? pairs.at(0))?.vector;
  if (!solution)
    throw new InputError(
      "there is nothing to solve for",
      undefined,
      "Give the load a value, or add kinetic or prestress.",
    );
  if (!loads) scaleVector(solution, 1 / solution.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)));
  const point = at && element.axes.map((_, axis) => at[axis] ?? 0);
  return {
    name: element.name,
    reference: element.reference,
    values: point && Object.fromEntries(element.fields.map((field) => [field, valueAt(mesh, solution, field, point)])),
    frequencies: modes.get("frequency")?.map(({ value }) => frequencyOf(value)),
    bucklingFactors: modes.get("buckling")?.map(({ value }) => value),
    summary: { elements: mesh.cells.length, unknowns: mesh.size },
    samples: samplesOf(mesh, solution),
  };
}

/** The file's loads as functions of the point; undefined if it has none, or one without a value. */
export function densitiesOf({ model: { element, values } }: Mesh): (readonly [Load, Density])[] | undefined {
  const known = [...element.axes, ...values.keys(), "pi"];
  const loads = element.loads.flatMap((load) => {
    if (!load.density || expr.symbolsOf(load.density).some((name) => !known.includes(name))) return [];
    const density = compileFunction(element.axes, load.density, values);
    return [[load, (point: readonly number[]): number => density(...point)] as const];
  });
  return loads.length === element.loads.length ? loads : undefined;
}
