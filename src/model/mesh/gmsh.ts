/** A mesh from a Gmsh file. A boundary face is tagged with the name and the number of each of its physical groups. */
import { range } from "../../algebra/combinatorics.js";
import { LimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import type { Source } from "../../language/source.js";
import { nodalBasis, type Point, type SimplexBasis, unitCorners } from "../../numerics/simplex.js";
import { type GmshElement, type GmshFile, readGmshSections } from "./gmsh-sections.js";
import { boundsOf, type Cell, type Chart, endTag, type Mesh, MOST_CELLS, sortedCell } from "./mesh.js";

/** Gmsh's numbers for the simplices of each dimension, by order from 1. */
const TYPES = [[15], [1, 8, 26, 27, 28], [2, 9, 21, 23, 25], [4, 11, 29, 30, 31]];
/** The edges, the faces and the inside of the simplex of each dimension, in the order in which Gmsh lists their nodes. */
const PARTS = [
  [],
  ["01"],
  ["01", "12", "20", "012"],
  ["01", "12", "20", "30", "32", "31", "021", "013", "032", "312", "0123"],
];
/** Relative to the size of the mesh. */
const FLATNESS = 1e-10;

interface Simplex extends GmshElement {
  readonly dimension: number;
  readonly order: number;
  readonly points: readonly Point[];
}

/** The mesh, and the range of each of its coordinates. */
export function readGmsh(source: Source): { mesh: Mesh; bounds: { low: number; high: number }[] } {
  const file = readGmshSections(source);
  const simplices = file.elements.map((element) => simplexOf(element, file));
  const dimension = simplices.reduce((most, each) => Math.max(most, each.dimension), 0);
  if (dimension === 0) throw new InputError("the mesh has no cells", { source, start: 0, end: 0 });
  // Version 2.2 repeats an element for each of its physical groups.
  const own = [
    ...new Map(
      simplices.filter((each) => each.dimension === dimension).map((each) => [keyOf(cornersOf(each)), each]),
    ).values(),
  ];
  if (own.length > MOST_CELLS) throw new LimitError(`a mesh can have at most ${MOST_CELLS} cells`);
  const { order } = own[0];
  const odd = own.find((each) => each.order !== order);
  if (odd) throw new InputError("the cells have different orders", odd.span);

  const bounds = boundsOf(own.flatMap(({ points }) => points));
  const tolerance = FLATNESS * Math.max(...bounds.map(({ low, high }) => high - low));
  if (bounds.slice(dimension).some(({ low, high }) => high - low > tolerance)) {
    const hint = "Gmsh saves only the physical groups, if there are any: put the whole domain in one.";
    const place =
      dimension === 1 ? "lines that do not lie along the x axis" : "triangles that do not lie in a plane z = constant";
    throw new InputError(`the cells are ${place}`, own[0].span, hint);
  }
  const endsOf = (face: readonly Point[]): string[] =>
    bounds.slice(0, dimension).flatMap(({ low, high }, axis) => {
      const end = [low, high].findIndex((at) => face.every((point) => Math.abs(point[axis] - at) <= tolerance));
      return end < 0 ? [] : [endTag(axis, end)];
    });
  const groups = groupsByFace(simplices, file, dimension - 1);
  const numbers = new Map([...file.nodes.keys()].map((id, k) => [id, k]));
  const basis = nodalBasis(nodePlaces(dimension, order), order);
  const cells = own.map((simplex): Cell => {
    const ids = cornersOf(simplex);
    const points = simplex.points.map((point) => point.slice(0, dimension));
    const corners = points.slice(0, ids.length);
    const tags = ids.map((_, k) => [
      ...(groups.get(keyOf(ids.toSpliced(k, 1))) ?? []),
      ...endsOf(corners.toSpliced(k, 1)),
    ]);
    const shape = order === 1 ? { corners } : { corners: unitCorners(dimension), chart: chartOf(basis, points) };
    return sortedCell({ vertices: ids.map((id) => numbers.get(id) ?? 0), tags, ...shape }).cell;
  });
  return { mesh: { dimension, cells, vertexCount: numbers.size, order }, bounds: bounds.slice(0, dimension) };
}

function simplexOf(element: GmshElement, file: GmshFile): Simplex {
  const { type, nodes, span } = element;
  const dimension = TYPES.findIndex((types) => types.includes(type));
  if (dimension < 0) {
    const hint = "Mesh with complete triangles or tetrahedra of order 1 to 5, without Recombine.";
    throw new InputError(`elements of type ${type} cannot be used`, span, hint);
  }
  const order = TYPES[dimension].indexOf(type) + 1;
  const count = range(dimension).reduce((total, k) => (total * (order + k + 1)) / (k + 1), 1);
  if (nodes.length !== count || new Set(nodes).size !== count) {
    throw new InputError(`an element of type ${type} has ${count} different nodes`, span);
  }
  const points = nodes.map((id) => {
    const point = file.nodes.get(id);
    if (!point) throw new InputError(`there is no node ${id}`, span);
    return point;
  });
  return { ...element, dimension, order, points };
}

function cornersOf({ nodes, dimension }: Simplex): number[] {
  return nodes.slice(0, dimension + 1);
}

function keyOf(ids: readonly number[]): string {
  return ids.toSorted((a, b) => a - b).join();
}

function groupsByFace(simplices: readonly Simplex[], file: GmshFile, dimension: number): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const face of simplices.filter((each) => each.dimension === dimension)) {
    const key = keyOf(cornersOf(face));
    const names = face.groups.flatMap((group) => file.groupNames.get(`${dimension} ${group}`) ?? []);
    groups.set(key, [...(groups.get(key) ?? []), ...names, ...face.groups.map(String)]);
  }
  return groups;
}

function nodePlaces(dimension: number, order: number): Point[] {
  return nodeSteps(dimension, order).map((steps) => steps.slice(1).map((each) => each / order));
}

/** The barycentric coordinates of the nodes, times the order: the corners, then the inner nodes of each part. */
function nodeSteps(dimension: number, order: number): number[][] {
  const vertices = range(dimension + 1);
  if (order <= 0) return order < 0 ? [] : [vertices.map(() => 0)];
  const inner = PARTS[dimension].flatMap((part) => {
    const steps =
      part.length === 2
        ? range(order - 1).map((k) => [order - 2 - k, k])
        : nodeSteps(part.length - 1, order - part.length);
    return steps.map((own) => vertices.map((vertex) => (own[part.indexOf(`${vertex}`)] ?? -1) + 1));
  });
  return [...vertices.map((corner) => vertices.map((vertex) => (vertex === corner ? order : 0))), ...inner];
}

function chartOf(basis: SimplexBasis, nodes: readonly Point[]): Chart {
  return (point) => {
    const shapes = basis.at(point);
    return point.map((_, axis) => nodes.reduce((total, node, k) => total + shapes[k] * node[axis], 0));
  };
}
