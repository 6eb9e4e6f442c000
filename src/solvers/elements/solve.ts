/** Deflections, frequencies and buckling loads of a mesh of equal elements. */

import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { checkDeadline } from "../../algebra/limits.js";
import type { NumericElement } from "../../analysis/elements/numeric.js";
import { AGAINST, branchesAt, type Eigenproblem, exactBranchesAt, shiftFor } from "../../analysis/elements/waves.js";
import { InputError } from "../../language/errors.js";
import { type Load, NATURAL } from "../../model/element/element.js";
import { NotApplicableError } from "../../model/errors.js";
import { type Eigenpair, formOf, lowestEigenpairs } from "../../numerics/lanczos.js";
import type { SparseMatrix } from "../../numerics/sparse.js";
import type { Samples } from "../solution.js";
import { assemble, equilibrium, gather, scatter } from "./assembly.js";
import { type Mesh, pointOf } from "./mesh.js";

/** The shift of the eigensolver, over the eigenvalue of the longest wave in the domain. */
const SHIFT = 0.01;
/** A branch this far below the ratio of the diagonals has no stiffness, and says nothing of the scale. */
const LEAST_SHIFT = 1e-20;
/** Where the continuum has a negative ω², the shift is this many times its size, so that the shifted matrix is definite. */
const BELOW_SOFTEST = 4;
const WAVE_SAMPLES = 6;
const ROUNDING = 8 * Number.EPSILON;
const INSIDE = 1e-9;

/** A result with the error that rounding may have left in it. */
export interface Rounded {
  readonly vector: Float64Array;
  readonly rounding: number;
}

export type Density = (point: readonly number[]) => number;

/** The displacements under some loads; their rounding is relative. */
export function deflect(mesh: Mesh, loads: readonly (readonly [Load, Density])[]): Rounded {
  const forces = new Float64Array(mesh.size);
  for (const [load, density] of loads) {
    for (const [c, cell] of mesh.cells.entries()) {
      checkDeadline();
      for (const point of mesh.model.loadPoints(load))
        scatter(mesh, c, point.forces, density(pointOf(mesh, cell, point.natural)), forces);
    }
    if (!forces.every(Number.isFinite))
      throw new InputError("the load is not finite everywhere in the domain", load.span);
  }
  const stiffness = assemble(mesh, () => mesh.model.stiffness);
  const vector = equilibrium(stiffness, forces);
  return { vector, rounding: roundingOfForm(stiffness, vector) / Math.abs(formOf(stiffness, vector)) || 0 };
}

/** The lowest ω² or the lowest positive load factors, with their modes. A value within its rounding of zero is zero. */
export function lowestModes(mesh: Mesh, problem: Eigenproblem, count: number): (Rounded & Eigenpair)[] {
  const { model, counts } = mesh;
  const against = model[AGAINST[problem]] ?? [];
  const scale = shiftFor(model.stiffness, against);
  const longest = counts.map((cells, axis) => Math.PI / (cells * model.edges[axis][axis]));
  const typical = branchesAt(model, problem, longest)
    .map(Math.abs)
    .filter((value) => value > LEAST_SHIFT * scale);
  const [stiffness, second] = [model.stiffness, against].map((matrix) => assemble(mesh, () => matrix));
  const usual = SHIFT * Math.min(scale, ...typical);
  const softest = problem === "frequency" ? leastOfContinuum(model, longest) : 0;
  const shift = Math.max(usual, -BELOW_SOFTEST * softest);
  const modes = lowestEigenpairs(stiffness, second, count, shift).map(({ value, vector }) => {
    const rounding = roundingOfForm(stiffness, vector) / Math.abs(formOf(second, vector)) + ROUNDING * shift;
    return { value: Math.abs(value) < rounding ? 0 : value, vector, rounding };
  });
  if (shift === usual || !(modes[0]?.value < 0)) return modes;
  const reason = `the structure is unstable: its lowest mode has ω² = ${Number(modes[0].value.toPrecision(6))}`;
  throw new NotApplicableError(reason, undefined, "A compression whose buckling load is sought belongs in prestress.");
}

/** The least ω² of the continuum on a sample of the waves that a mesh carries. It is negative only if the energy can be. */
function leastOfContinuum(model: NumericElement, longest: readonly number[]): number {
  const wavenumbers = longest.map((first, axis) => {
    const ratio = Math.PI / (model.edges[axis][axis] * first);
    return [0, ...range(WAVE_SAMPLES + 1).map((j) => first * ratio ** (j / WAVE_SAMPLES))];
  });
  return Math.min(0, ...cartesianProduct(wavenumbers).flatMap((k) => exactBranchesAt(model, "frequency", k)));
}

/** What rounding may change xᵀ·A·x by. In a thin structure large terms cancel, and this nears the form itself. */
function roundingOfForm(matrix: SparseMatrix, vector: Float64Array): number {
  return ROUNDING * vector.reduce((sum, value, k) => sum + Math.abs(matrix.at(k, k)) * value ** 2, 0);
}

/** A field of a solution at a point of the domain. */
export function valueAt(mesh: Mesh, solution: Float64Array, field: string, point: readonly number[]): number {
  const { model, counts, structure } = mesh;
  const [x, y = 0] = point.map((at, axis) => at - (structure[axis].interval?.low ?? 0));
  const [[dx], [lean, dy] = [0, 1]] = model.edges;
  const place = [(x - (lean * y) / dy) / dx, y / dy].slice(0, counts.length);
  if (place.some((at, axis) => !(at > -INSIDE && at < counts[axis] + INSIDE)))
    throw new InputError("the point lies outside the domain");
  const cell = place.map((at, axis) => Math.max(0, Math.min(Math.floor(at), counts[axis] - 1)));
  const weights = model.weightsAt(
    field,
    place.map((at, axis) => 2 * (at - cell[axis]) - 1),
  );
  return gather(mesh, cell[0] + counts[0] * (cell[1] ?? 0), weights, solution);
}

/** Every field on a grid that divides each cell as often as the degree of its shapes. */
export function samplesOf(mesh: Mesh, solution: Float64Array): Samples {
  const { axes, fields, dofs } = mesh.model.element;
  const factors = dofs.flatMap(({ products }) => products);
  const divisions = axes.map((_, axis) =>
    Math.max(1, ...factors.map((each) => each[axis].numerator.degree(NATURAL[axis]))),
  );
  const lines = mesh.counts.map((count, axis) =>
    range(mesh.structure[axis].interval ? count * divisions[axis] + 1 : 1),
  );
  const points = cartesianProduct(lines.toReversed()).map((indices) =>
    pointOf(
      mesh,
      [0, 0],
      indices.toReversed().map((index, axis) => (2 * index) / divisions[axis] - 1),
    ),
  );
  const varying = axes.filter((_, axis) => lines[axis].length > 1);
  return {
    coordinates: Object.fromEntries(
      varying.map((name, axis) => [name, Float64Array.from(points, (point) => point[axis])]),
    ),
    fields: Object.fromEntries(
      fields.map((field) => [field, Float64Array.from(points, (point) => valueAt(mesh, solution, field, point))]),
    ),
    shape: varying.map((_, axis) => lines[axis].length),
  };
}
