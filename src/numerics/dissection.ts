import { checkDeadline } from "../algebra/limits.js";
import type { SparseMatrix } from "./sparse.js";

/** Unknowns that are eliminated together, after those of the children. No entry couples two different children. */
export interface Separator {
  readonly vertices: readonly number[];
  readonly children: readonly Separator[];
}

const LARGEST_LEAF = 12;

/** A fill-reducing order for the graph of A + Aᵀ: nested dissection along breadth-first levels (George and Liu). */
export function nestedDissection(matrix: SparseMatrix, transpose: SparseMatrix): Separator {
  const graph = new Graph([matrix, transpose]);
  const all = Array.from({ length: matrix.rows }, (_, vertex) => vertex);
  // A constraint on all unknowns at once would put every vertex within two levels, so it goes last.
  const denseDegree = Math.max(50, (20 * matrix.indices.length) / matrix.rows);
  const dense = graph.remove(all.filter((vertex) => graph.degree(vertex) > denseDegree));
  return { vertices: dense, children: dissect(graph, all) };
}

/** One tree for each connected component that the vertices still form. */
function dissect(graph: Graph, vertices: readonly number[]): Separator[] {
  const trees: Separator[] = [];
  for (const start of vertices) {
    if (graph.isRemoved(start)) continue;
    const first = graph.levelsFrom(start);
    const component = joined(first);
    if (component.length > 1000) checkDeadline();
    const separator = component.length <= LARGEST_LEAF ? component : separatorOf(graph, first, component);
    trees.push({ vertices: graph.remove(separator), children: dissect(graph, component) });
  }
  return trees;
}

/** The level, seen from a far vertex, that is smallest for the size of the two parts that it separates. */
function separatorOf(graph: Graph, first: readonly number[][], component: number[]): number[] {
  const farthest = first[first.length - 1].reduce((a, b) => (graph.degree(b) < graph.degree(a) ? b : a));
  const levels = graph.levelsFrom(farthest);
  let best = { depth: 0, cost: Number.POSITIVE_INFINITY };
  let before = 1;
  for (let depth = 1; depth < levels.length - 1; depth++) {
    const { length } = levels[depth];
    const cost = length / (before * (component.length - before - length));
    if (cost < best.cost) best = { depth, cost };
    before += length;
  }
  if (best.depth === 0) return component;
  return graph.touching(levels[best.depth], levels[best.depth + 1]);
}

/** `flat`, which is several times slower. */
function joined(levels: readonly number[][]): number[] {
  const vertices: number[] = [];
  for (const level of levels) for (const vertex of level) vertices.push(vertex);
  return vertices;
}

const REMOVED = 2 ** 31 - 1;

class Graph {
  /** The number of the latest search that reached each vertex. */
  private readonly marks: Int32Array;
  private search = 0;

  constructor(private readonly patterns: readonly SparseMatrix[]) {
    this.marks = new Int32Array(patterns[0].rows);
  }

  degree(vertex: number): number {
    return this.patterns.reduce((total, { starts }) => total + starts[vertex + 1] - starts[vertex], 0);
  }

  isRemoved(vertex: number): boolean {
    return this.marks[vertex] === REMOVED;
  }

  remove(vertices: number[]): number[] {
    for (const vertex of vertices) this.marks[vertex] = REMOVED;
    return vertices;
  }

  levelsFrom(start: number): number[][] {
    this.marks[start] = ++this.search;
    const levels: number[][] = [];
    for (let level = [start]; level.length > 0; level = this.newNeighbours(level)) levels.push(level);
    return levels;
  }

  /** Those of the vertices that have a neighbour among the others. */
  touching(vertices: readonly number[], others: readonly number[]): number[] {
    this.search++;
    this.newNeighbours(others);
    return vertices.filter((vertex) => this.marks[vertex] === this.search);
  }

  private newNeighbours(vertices: readonly number[]): number[] {
    const { marks, search } = this;
    const found: number[] = [];
    for (const { starts, indices } of this.patterns) {
      for (const vertex of vertices) {
        for (let k = starts[vertex]; k < starts[vertex + 1]; k++) {
          if (marks[indices[k]] >= search) continue;
          marks[indices[k]] = search;
          found.push(indices[k]);
        }
      }
    }
    return found;
  }
}
