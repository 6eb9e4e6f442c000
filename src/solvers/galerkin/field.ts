/** A computed solution as a function: at a point, at points for drawing, and on a refined mesh. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import type { Origin } from "../../model/mesh/bisect.js";
import { boxMesh } from "../../model/mesh/box.js";
import { boundsOf, placeIn } from "../../model/mesh/mesh.js";
import { type Point, pointIn, simplexRule } from "../../numerics/simplex.js";
import type { Samples } from "../solution.js";
import type { Discretization } from "./discretization.js";
import { slotsOf } from "./kernel.js";
import type { Space } from "./space.js";

export interface Field {
  readonly discrete: Discretization;
  readonly state: Float64Array;
}

/** In barycentric coordinates: a point this close to a cell is on it. */
const TOUCHING = 1e-9;
/** A curved boundary is only interpolated, so a point on the true one can lie this far outside. */
const NEARLY_TOUCHING = 0.01;
const NEWTON_STEPS = 12;

function valueIn({ discrete, state }: Field, cell: number, unknown: number, shapes: Float64Array): number {
  const { size } = discrete.space.basis;
  const first = cell * discrete.assembler.blockSize + unknown * size;
  let total = 0;
  for (let p = 0; p < size; p++) total += state[first + p] * shapes[p];
  return total;
}

/** Each unknown at a point: the mean over the cells that touch it. */
export function valuesAt(field: Field, place: Point): Record<string, number> {
  const { space, form } = field.discrete;
  const found = space.mesh.cells.flatMap((_, cell) => {
    const point = preimageOf(space, cell, place);
    if (!point) return [];
    const rest = point.reduce((total, each) => total - each, 1);
    return [{ cell, point, outside: -Math.min(...point, rest) }];
  });
  const reach = Math.max(0, Math.min(...found.map(({ outside }) => outside)));
  if (!(reach <= (space.mesh.order > 1 ? NEARLY_TOUCHING : TOUCHING))) {
    throw new InputError(`the point (${place.join(", ")}) lies outside the mesh`);
  }
  const touching = found.filter(({ outside }) => outside <= reach + TOUCHING);
  const meanOf = (unknown: number): number =>
    touching.reduce((sum, { cell, point }) => sum + valueIn(field, cell, unknown, space.basis.at(point)), 0) /
    touching.length;
  return Object.fromEntries(form.problem.law.unknowns.map((name, unknown) => [name, meanOf(unknown)]));
}

/** The point of the unit simplex that a cell maps to a place; undefined if the place is far from the cell. */
function preimageOf({ maps }: Space, cell: number, place: Point): Point | undefined {
  const isNear = boundsOf(maps.nodes[cell]).every(
    ({ low, high }, k) => Math.abs(place[k] - (low + high) / 2) <= high - low,
  );
  let point = place.map(() => 1 / (place.length + 1));
  for (let k = 0; isNear && k < NEWTON_STEPS; k++) {
    const shapes = maps.basis.at(point);
    maps.locate(cell, shapes);
    if (maps.linearize(cell, shapes) === 0) return undefined;
    const step = point.map((_, i) =>
      place.reduce((sum, x, j) => sum + maps.inverse[i * place.length + j] * (x - maps.place[j]), 0),
    );
    point = point.map((each, i) => each + step[i]);
    if (Math.hypot(...step) < TOUCHING) return point;
  }
  return undefined;
}

/** The solution on each cell cut into small simplices. Cells share no points, so that the jumps show. */
export function samplesOf(field: Field): Samples {
  const { space, form } = field.discrete;
  const { mesh } = space;
  const { unknowns, axes } = form.problem.law;
  const { points, pieces } = subdivision(
    mesh.dimension,
    mesh.dimension === 1 ? space.degree ** 2 : Math.max(space.degree, mesh.order),
  );
  const shapes = points.map(space.basis.at);
  const places = mesh.cells.map((cell) => points.map((point) => placeIn(cell, point)));
  const sampled = (valueAt: (cell: number, point: number) => number): Float64Array =>
    new Float64Array(mesh.cells.length * points.length).map((_, k) =>
      valueAt(Math.floor(k / points.length), k % points.length),
    );
  return {
    coordinates: Object.fromEntries(
      axes.map((name, axis) => [name, sampled((cell, point) => places[cell][point][axis])]),
    ),
    fields: Object.fromEntries(
      unknowns.map((name, i) => [name, sampled((cell, point) => valueIn(field, cell, i, shapes[point]))]),
    ),
    cells: mesh.cells.flatMap((_, cell) => pieces.map((piece) => piece.map((point) => cell * points.length + point))),
  };
}

/** The unit simplex cut into partsᵈ: the cells of a cube's mesh in which x ≥ y ≥ z, sheared into place. */
function subdivision(dimension: number, parts: number): { points: Point[]; pieces: number[][] } {
  const cube = boxMesh(range(dimension).map(() => ({ low: 0, high: 1, cells: parts })));
  const sheared = (corner: Point): Point => corner.map((each, axis) => each - (corner[axis + 1] ?? 0));
  const inside = cube.cells.filter(({ corners }) => corners.every((corner) => Math.min(...sheared(corner)) >= 0));
  const places = new Map(
    inside.flatMap(({ vertices, corners }) => vertices.map((vertex, k) => [vertex, sheared(corners[k])] as const)),
  );
  const vertices = [...places.keys()].sort((a, b) => a - b);
  return {
    points: vertices.map((vertex) => places.get(vertex) ?? []),
    pieces: inside.map((cell) => cell.vertices.map((vertex) => vertices.indexOf(vertex))),
  };
}

/** The same function on a mesh that was cut from the field's own. */
export function transferred(field: Field, origins: readonly Origin[]): Float64Array {
  const { space, assembler } = field.discrete;
  const { size, at } = space.basis;
  const { points, weights } = simplexRule(space.mesh.dimension, space.degree + 1);
  const shapes = points.map(at);
  const state = new Float64Array(origins.length * assembler.blockSize);
  for (const [cell, { parent, within }] of origins.entries()) {
    for (const [q, point] of points.entries()) {
      const inParent = at(pointIn(within, point));
      for (let unknown = 0; unknown * size < assembler.blockSize; unknown++) {
        const value = weights[q] * valueIn(field, parent, unknown, inParent);
        for (let p = 0; p < size; p++) state[cell * assembler.blockSize + unknown * size + p] += value * shapes[q][p];
      }
    }
  }
  return state;
}

/** The largest jump of an unknown between two cells. */
export function largestJump({ discrete: { form, space, assembler }, state }: Field): number {
  const [near, far] = [0, 1].map((side) => slotsOf(form.problem.law, side));
  const kernel = form.kernel(near.map(([value], i) => expr.difference(value, far[i][0])));
  let largest = 0;
  const keep = (jumps: Float64Array): void => {
    for (let i = 0; i < near.length; i++) largest = Math.max(largest, Math.abs(jumps[i]));
  };
  for (const face of space.interior) assembler.visit(kernel, face, state, keep);
  return largest;
}
