/** A conforming mesh of segments, triangles or tetrahedra, straight or curved. */
import { InputError } from "../../language/errors.js";
import { type Point, pointIn } from "../../numerics/simplex.js";

/** Takes the coordinates in which cells are straight to those of the problem. */
export type Chart = (point: Point) => Point;

/** Face k of a cell is the one opposite vertex k. */
export interface Cell {
  /** Ascending, so that two cells list the vertices of their common face in one order. */
  readonly vertices: readonly number[];
  /** Where the vertices are, in the chart's coordinates. Across a periodic seam, cells disagree on that. */
  readonly corners: readonly Point[];
  /** Absent if the cell is straight. */
  readonly chart?: Chart;
  /** For each face, the names of the parts of the boundary that it lies on. */
  readonly tags: readonly (readonly string[])[];
}

export interface Mesh {
  readonly dimension: number;
  readonly cells: readonly Cell[];
  /** Above the number of any vertex. */
  readonly vertexCount: number;
  /** The degree of the polynomials that stand for the charts. */
  readonly order: number;
  /** For a mesh made from a box, the size of its first cells along each of the chart's axes. */
  readonly spacing?: readonly number[];
}

/** One face of one cell. */
export interface Side {
  readonly cell: number;
  readonly face: number;
}

export const MOST_CELLS = 400_000;

/** The tag of the low (0) or high (1) end of a box along an axis. */
export function endTag(axis: number, end: number): string {
  return `${axis}:${end}`;
}

/** The cell with its vertices in ascending order; `permutation` lists their former places. */
export function sortedCell(cell: Cell): { cell: Cell; permutation: number[] } {
  const permutation = cell.vertices.map((_, k) => k).sort((a, b) => cell.vertices[a] - cell.vertices[b]);
  const sorted = <T>(items: readonly T[]): T[] => permutation.map((k) => items[k]);
  const [vertices, corners, tags] = [sorted(cell.vertices), sorted(cell.corners), sorted(cell.tags)];
  return { cell: { vertices, corners, tags, chart: cell.chart }, permutation };
}

/** The exact place of a point of the unit simplex in a cell. */
export function placeIn({ corners, chart }: Cell, point: Point): Point {
  const straight = pointIn(corners, point);
  return chart ? chart(straight) : straight;
}

/** Each face with the cells on it: one on the boundary, two inside. */
export function facesOf({ cells }: Pick<Mesh, "cells">): Side[][] {
  const faces = new Map<string, Side[]>();
  for (const [cell, { vertices }] of cells.entries()) {
    for (let face = 0; face < vertices.length; face++) {
      const key = vertices.toSpliced(face, 1).join();
      const sides = faces.get(key) ?? [];
      if (sides.push({ cell, face }) > 2) throw new InputError("more than two cells of the mesh share a face");
      faces.set(key, sides);
    }
  }
  return [...faces.values()];
}

/** The least and the greatest value of each coordinate. */
export function boundsOf(points: readonly Point[]): { low: number; high: number }[] {
  return points[0].map((first, axis) => ({
    low: points.reduce((least, point) => Math.min(least, point[axis]), first),
    high: points.reduce((most, point) => Math.max(most, point[axis]), first),
  }));
}
