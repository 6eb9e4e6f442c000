/** Conforming refinement by bisection of the longest edge (Rivara). */
import { range, subsets } from "../../algebra/combinatorics.js";
import { checkDeadline, LimitError } from "../../algebra/limits.js";
import { type Point, unitCorners } from "../../numerics/simplex.js";
import { type Cell, type Mesh, MOST_CELLS, sortedCell } from "./mesh.js";

/** Where a cell lies in the mesh that it was cut from. */
export interface Origin {
  readonly parent: number;
  /** Its corners in the parent's unit simplex. */
  readonly within: readonly Point[];
}

interface Piece extends Origin {
  readonly cell: Cell;
  /** How many more times it must be cut. */
  readonly cuts: number;
}

/** Lengths that agree to this many digits count as equal, and the numbers of the vertices decide. */
const LENGTH_DIGITS = 9;

/**
 * Cuts each cell as many times as `cutsOf` says, and then others until no vertex hangs. New vertices lie on the
 * charts, so a curved boundary is approached ever more closely.
 */
export function bisect(mesh: Mesh, cutsOf: (cell: number) => number): { mesh: Mesh; origins: Origin[] } {
  const edges = [...subsets(range(mesh.dimension + 1), 2)];
  const midpoints = new Map<string, number>();
  const lengths = new Map<string, number>();
  const keyOf = ({ vertices }: Cell, [a, b]: readonly number[]): string => `${vertices[a]},${vertices[b]}`;
  // Every cell must rank the edges alike, or two cells would cut their common face in different ways.
  const longestEdge = (cell: Cell): number[] => {
    const ranked = edges.map((edge) => {
      const key = keyOf(cell, edge);
      const length = lengths.get(key) ?? Number(lengthOf(mesh, cell, edge).toPrecision(LENGTH_DIGITS));
      lengths.set(key, length);
      return { edge, length };
    });
    return ranked.reduce((best, each) => (each.length > best.length ? each : best)).edge;
  };
  const cut = (piece: Piece): Piece[] => {
    const { cell, cuts } = piece;
    if (cuts <= 0 && !edges.some((edge) => midpoints.has(keyOf(cell, edge)))) return [piece];
    const [a, b] = longestEdge(cell);
    const key = keyOf(cell, [a, b]);
    const midpoint = midpoints.get(key) ?? mesh.vertexCount + midpoints.size;
    midpoints.set(key, midpoint);
    return [halfOf(piece, a, b, midpoint), halfOf(piece, b, a, midpoint)];
  };
  const within = unitCorners(mesh.dimension);
  let pieces = mesh.cells.map((cell, parent): Piece => ({ cell, parent, within, cuts: cutsOf(parent) }));
  for (let before = 0; pieces.length > before; ) {
    if (pieces.length > MOST_CELLS) throw new LimitError(`a mesh can have at most ${MOST_CELLS} cells`);
    checkDeadline();
    before = pieces.length;
    pieces = pieces.flatMap(cut);
  }
  const cells = pieces.map(({ cell }) => cell);
  return { mesh: { ...mesh, cells, vertexCount: mesh.vertexCount + midpoints.size }, origins: pieces };
}

/** A mesh from a box is measured in its own cells, so that refinement keeps their stretching. */
function lengthOf({ spacing }: Mesh, { corners, chart }: Cell, edge: readonly number[]): number {
  const [a, b] = edge.map((k) => (spacing || !chart ? corners[k] : chart(corners[k])));
  return Math.hypot(...a.map((each, axis) => (each - b[axis]) / (spacing?.[axis] ?? 1)));
}

/** The half in which the midpoint takes the place of vertex `moved`. */
function halfOf(piece: Piece, moved: number, kept: number, midpoint: number): Piece {
  const halved = (points: readonly Point[]): Point[] =>
    points.with(
      moved,
      points[moved].map((each, axis) => (each + points[kept][axis]) / 2),
    );
  const { vertices, corners, tags, chart } = piece.cell;
  const { cell, permutation } = sortedCell({
    vertices: vertices.with(moved, midpoint),
    corners: halved(corners),
    tags: tags.with(kept, []),
    chart,
  });
  const within = halved(piece.within);
  return { cell, parent: piece.parent, within: permutation.map((k) => within[k]), cuts: piece.cuts - 1 };
}
