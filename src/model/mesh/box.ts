import { cartesianProduct, range } from "../../algebra/combinatorics.js";
import { LimitError } from "../../algebra/limits.js";
import { InputError } from "../../language/errors.js";
import { type Cell, type Chart, endTag, type Mesh, MOST_CELLS, sortedCell } from "./mesh.js";

/** One direction of a box. */
export interface Division {
  readonly low: number;
  readonly high: number;
  readonly cells: number;
  readonly periodic?: boolean;
}

/** With fewer, two different edges would join the same vertices. */
const LEAST_PERIODIC_CELLS = 3;

/** Cuts each brick of a box into d! simplices, one for each order of the unit steps from its low to its high corner. */
export function boxMesh(divisions: readonly Division[], chart?: Chart, order = 1): Mesh {
  const axes = range(divisions.length);
  const paths = cartesianProduct(axes.map(() => axes)).filter((path) => new Set(path).size === axes.length);
  if (divisions.reduce((total, { cells }) => total * cells, paths.length) > MOST_CELLS) {
    throw new LimitError(`a mesh can have at most ${MOST_CELLS} cells`);
  }
  if (divisions.some(({ periodic, cells }) => periodic && cells < LEAST_PERIODIC_CELLS)) {
    throw new InputError(`a periodic direction needs at least ${LEAST_PERIODIC_CELLS} cells`);
  }
  const cells = cartesianProduct(divisions.map((each) => range(each.cells))).flatMap((brick) =>
    paths.map((path) => {
      const nodes = [brick];
      for (const [k, axis] of path.entries()) nodes.push(nodes[k].with(axis, brick[axis] + 1));
      return cellOf(nodes, divisions, chart);
    }),
  );
  return {
    dimension: divisions.length,
    cells,
    vertexCount: divisions.reduce((total, each) => total * (each.cells + 1), 1),
    order,
    spacing: divisions.map(({ low, high, cells }) => (high - low) / cells),
  };
}

const NO_TAGS: readonly string[] = [];

/** The simplex on some nodes of the grid, each given by its indices. */
function cellOf(nodes: readonly (readonly number[])[], divisions: readonly Division[], chart?: Chart): Cell {
  const vertices = nodes.map((node) =>
    divisions.reduce((id, { cells, periodic }, k) => id * (cells + 1) + (periodic ? node[k] % cells : node[k]), 0),
  );
  const corners = nodes.map((node) =>
    divisions.map(({ low, high, cells }, k) => low + ((high - low) * node[k]) / cells),
  );
  const tags = nodes.map((_, opposite) => {
    const face = nodes.toSpliced(opposite, 1);
    for (const [axis, { cells }] of divisions.entries()) {
      const end = [0, cells].findIndex((index) => face.every((node) => node[axis] === index));
      if (end >= 0) return [endTag(axis, end)];
    }
    return NO_TAGS;
  });
  return sortedCell({ vertices, corners, tags, chart }).cell;
}
