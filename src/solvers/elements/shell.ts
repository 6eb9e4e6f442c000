/** The static solution of a shell on a mesh of equal steps in the parameters of its surface. */
import { differentiate } from "../../algebra/calculus.js";
import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { LimitError } from "../../algebra/limits.js";
import { compileFunction } from "../../codegen/compile.js";
import { InputError } from "../../language/errors.js";
import { DISPLACEMENTS, type Shell } from "../../model/element/shell.js";
import { dot } from "../../numerics/vector.js";
import { gridSamples, type Solution } from "../solution.js";
import { assemble, equilibrium, gather, scatter } from "./assembly.js";
import type { Numbering } from "./mesh.js";
import { NODE_UNKNOWNS, type ShellNode, shellRule, shellShapes, shellStiffness } from "./natural-strains.js";
import { combination, cross, lengthOf, unit, type Vector } from "./space-vectors.js";

const MOST_NODES_ALONG = 257;
const ALIGNED = 1e-9;

/** A square array of nodes, x running fastest. */
export interface ShellMesh {
  readonly degree: number;
  /** The cells along each direction. */
  readonly count: number;
  readonly nodes: readonly ShellNode[];
}

/** Some forces on the nodes of one cell. */
interface CellForces {
  readonly cell: number;
  readonly forces: readonly number[];
}

/** The displacements, and in `summary.work` the work of the forces on them. */
export function solveShell(
  shell: Shell,
  count: number,
  at: readonly number[] | undefined,
  warn: (message: string) => void,
): Solution {
  const mesh = shellMesh(shell, count);
  const loads = forcesOf(shell, mesh);
  const held = heldUnknowns(shell, mesh);
  for (const [component, name] of DISPLACEMENTS.entries()) {
    const own = loads.flatMap(({ forces }) => forces.filter((_, k) => k % NODE_UNKNOWNS === component));
    const isBalanced = Math.abs(own.reduce((a, b) => a + b, 0)) <= ALIGNED * own.reduce((a, b) => a + Math.abs(b), 0);
    if (!isBalanced || [...held].some((unknown) => unknown % NODE_UNKNOWNS === component)) continue;
    held.add(component);
    warn(`no support holds ${name}, so it is measured from its value at the first corner`);
  }
  const numbering = shellNumbering(mesh, held);
  const total = new Float64Array(numbering.size);
  for (const { cell, forces } of loads) scatter(numbering, cell, forces, 1, total);
  const solution = equilibrium(
    assemble(numbering, (cell) => shellStiffness(nodesOf(mesh, cell), shell.section)),
    total,
  );
  const valueAt = (point: readonly number[], component: number): number => {
    const { cell, forces } = unitForce(shell, mesh, point, component);
    return gather(numbering, cell, forces, solution);
  };
  const lines = linesOf(shell, count);
  const points = cartesianProduct(lines.toReversed()).map((point) => point.toReversed());
  const fields = DISPLACEMENTS.map((name, k) => [name, Float64Array.from(points, (point) => valueAt(point, k))]);
  return {
    name: shell.name,
    reference: shell.reference,
    values: at && Object.fromEntries(DISPLACEMENTS.map((name, k) => [name, valueAt(at, k)])),
    summary: { elements: count ** 2, unknowns: numbering.size, work: dot(total, solution) },
    samples: gridSamples(
      ["x", "y"],
      lines.map((line) => Float64Array.from(line)),
      Object.fromEntries(fields),
    ),
  };
}

function linesOf({ domain, degree }: Shell, count: number): number[][] {
  return domain.map(({ low, high }) =>
    range(degree * count + 1).map((k) => low + ((high - low) * k) / (degree * count)),
  );
}

/** The directors are the normals of the surface itself. */
export function shellMesh(shell: Shell, count: number): ShellMesh {
  const { surface, degree, span } = shell;
  if (degree * count >= MOST_NODES_ALONG)
    throw new LimitError(`a shell has at most ${MOST_NODES_ALONG} nodes in a direction`);
  const slopes = ["x", "y"].map((axis) => surface.map((coordinate) => differentiate(coordinate, expr.symbol(axis))));
  const maps = [surface, ...slopes].map((vector) => vector.map((formula) => compileFunction(["x", "y"], formula)));
  const nodes = cartesianProduct(linesOf(shell, count).toReversed()).map(([y, x]) => {
    const [position, first, second] = maps.map((vector) => vector.map((map) => map(x, y)));
    const across = cross(first, second);
    if (
      !(
        lengthOf(across) > ALIGNED * (lengthOf(first) ** 2 + lengthOf(second) ** 2) &&
        Number.isFinite(lengthOf(position))
      )
    )
      throw new InputError(`the surface has no normal at x = ${x}, y = ${y}`, span, "Leave a small hole round a pole.");
    const director = unit(across);
    // Next to a side along y the second axis follows that side, and elsewhere the first follows the line along x.
    const isOnSide = shell.sides[0].some(({ word }, end) => word === "symmetric" && isNear(x, shell, end));
    const axes = isOnSide ? [cross(unit(second), director), unit(second)] : [unit(first), cross(director, unit(first))];
    return { position, director, axes };
  });
  return { degree, count, nodes };
}

function isNear(x: number, { domain: [{ low, high }] }: Shell, end: number): boolean {
  return Math.abs(x - [low, high][end]) < ALIGNED * (high - low);
}

function nodeNumbers({ degree, count }: ShellMesh, cell: number): number[] {
  const [column, row] = [cell % count, Math.floor(cell / count)];
  return range(degree + 1).flatMap((j) =>
    range(degree + 1).map((i) => (row * degree + j) * (degree * count + 1) + column * degree + i),
  );
}

export function nodesOf(mesh: ShellMesh, cell: number): ShellNode[] {
  return nodeNumbers(mesh, cell).map((node) => mesh.nodes[node]);
}

/** `held` counts the unknowns node by node. */
export function shellNumbering(mesh: ShellMesh, held: ReadonlySet<number>): Numbering {
  let size = 0;
  const numbers = range(NODE_UNKNOWNS * mesh.nodes.length).map((unknown) => (held.has(unknown) ? -1 : size++));
  if (size === 0) throw new InputError("the supports hold every degree of freedom", undefined, "Use more cells.");
  const unknowns = range(mesh.count ** 2).flatMap((cell) =>
    nodeNumbers(mesh, cell).flatMap((node) => range(NODE_UNKNOWNS).map((k) => numbers[NODE_UNKNOWNS * node + k])),
  );
  return { size, indices: Int32Array.from(unknowns), signs: new Int8Array(unknowns.length).fill(1) };
}

/** In a plane of symmetry neither a node nor its director moves out of the plane. */
function heldUnknowns({ sides }: Shell, { nodes, degree, count }: ShellMesh): Set<number> {
  const last = degree * count;
  const held = sides.flatMap((ends, axis) =>
    ends.flatMap(({ word, held: components, span }, end) => {
      const own = range(last + 1).map((k) => (axis === 0 ? k * (last + 1) + end * last : end * last * (last + 1) + k));
      const unknowns = word === "clamped" ? range(NODE_UNKNOWNS) : [...components];
      if (word === "symmetric") {
        const isAlong = (component: number, vector: Vector): boolean => Math.abs(vector[component]) > 1 - ALIGNED;
        const normal = range(3).find((component) => own.every((node) => isAlong(component, nodes[node].axes[axis])));
        if (normal === undefined)
          throw new InputError("the surface does not meet a coordinate plane at right angles on this side", span);
        unknowns.push(normal, 3 + axis);
      }
      return own.flatMap((node) => unknowns.map((unknown) => NODE_UNKNOWNS * node + unknown));
    }),
  );
  return new Set(held);
}

function onNodes(shapes: readonly number[], force: Vector): number[] {
  return shapes.flatMap((shape) => [...force.map((each) => shape * each), 0, 0]);
}

function unitForce(
  { domain }: Shell,
  { count, degree }: ShellMesh,
  point: readonly number[],
  component: number,
): CellForces {
  const places = domain.map(({ low, high }, axis) => (count * (point[axis] - low)) / (high - low));
  const cells = places.map((place) => Math.max(0, Math.min(Math.floor(place), count - 1)));
  const { values } = shellShapes(
    degree,
    places.map((place, axis) => 2 * (place - cells[axis]) - 1),
  );
  return {
    cell: cells[0] + count * cells[1],
    forces: onNodes(
      values,
      range(3).map((k) => Number(k === component)),
    ),
  };
}

function forcesOf(shell: Shell, mesh: ShellMesh): CellForces[] {
  const { distributed, pointForces, domain, degree, span } = shell;
  const densities = distributed.map((formula) => compileFunction(["x", "y"], formula));
  const cells = distributed.every((formula) => formula === expr.zero) ? [] : range(mesh.count ** 2);
  const spread = cells.flatMap((cell) =>
    shellRule(degree).map(({ natural, weight }) => {
      const { values, slopes } = shellShapes(degree, natural);
      const [first, second] = slopes.map((slope) =>
        combination(
          slope,
          nodesOf(mesh, cell).map(({ position }) => position),
        ),
      );
      const corner = [cell % mesh.count, Math.floor(cell / mesh.count)];
      const point = domain.map(
        ({ low, high }, axis) => low + ((high - low) * (corner[axis] + (natural[axis] + 1) / 2)) / mesh.count,
      );
      const force = densities.map((density) => density(...point) * weight * lengthOf(cross(first, second)));
      if (!force.every(Number.isFinite)) throw new InputError("the load is not finite everywhere on the surface", span);
      return { cell, forces: onNodes(values, force) };
    }),
  );
  const concentrated = pointForces.map(({ at, component, size }) => {
    const { cell, forces } = unitForce(shell, mesh, at, component);
    return { cell, forces: forces.map((force) => size * force) };
  });
  if (spread.length + concentrated.length === 0)
    throw new InputError("the shell has no load", span, "Add one, as in load: -w.");
  return [...spread, ...concentrated];
}
