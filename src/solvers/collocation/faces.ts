/** The matching and the boundary rows. They are the same for all cells, so each is built once. */
import { range } from "../../algebra/combinatorics.js";
import { compileFunction } from "../../codegen/compile.js";
import { type Combination, type Condition, isAlong, primaryUnknowns } from "../../model/collocation/collocation.js";
import { latticeSites, type Site } from "../../model/collocation/points.js";
import type { Jet } from "../../model/jets.js";
import type { SparseMatrix } from "../../numerics/sparse.js";
import { addMultiple } from "../../numerics/vector.js";
import type { Form } from "./form.js";
import type { Grid } from "./grid.js";
import { gramOf, sparseRows } from "./rows.js";
import type { Weights } from "./weights.js";

/** The rows A·b = right of one face, with AᵀA. */
export interface FaceRows {
  readonly own: SparseMatrix;
  readonly gram: Float64Array;
}

export interface Face {
  /** The cell beyond it, for each cell; −1 at the boundary. */
  readonly neighbours: Int32Array;
  /** The right side is `other` times the neighbour's coefficients. */
  readonly inner: FaceRows & { readonly other: SparseMatrix };
  /** The right sides are kept by cell. */
  readonly outer: FaceRows & { readonly right: ReadonlyMap<number, Float64Array> };
}

/** A weighted combination of derivatives by the local coordinates, at a local point. */
interface Row {
  readonly terms: Combination;
  readonly point: readonly number[];
  readonly weight: number;
}

export function faceOf(form: Form, grid: Grid, weights: Weights, axis: number, end: number): Face {
  const { problem } = form;
  const { axes, method, multipliers, sides } = problem;
  const outward = 2 * end - 1;
  const at = (sites: readonly Site[], terms: Combination, scale: number): Row[] =>
    sites.map(({ point, weight }) => ({
      terms,
      point: grid.localOf(
        axes.map((_, k) => (k === axis ? outward : point[(k - axis - 1 + axes.length) % axes.length])),
      ),
      weight: scale * weight,
    }));
  const multipleOf = (unknown: string, coefficient: number): Combination => [
    { jet: { unknown, variables: [] }, coefficient },
  ];
  const scaleOf = (unknown: string): number => problem.scales.get(unknown) ?? 1;
  // Both cells use this cell's outward normal.
  const matching = [
    ...primaryUnknowns(problem).flatMap((unknown) => {
      const slope = { jet: { unknown, variables: [axes[axis]] }, coefficient: outward };
      const eta = isAlong(problem, unknown, axes[axis]) ? weights.etaNormal : weights.eta;
      return at(method.matching[end], [slope, ...multipleOf(unknown, eta)], scaleOf(unknown) * areaOf(grid, axis));
    }),
    ...multipliers.flatMap((unknown) =>
      at(
        latticeSites(axes.length - 1, method.degree - 1),
        multipleOf(unknown, 1),
        weights.pressure * areaOf(grid, axis),
      ),
    ),
  ];
  const beyond = matching.map((row) => ({ ...row, point: row.point.with(axis, -row.point[axis]) }));
  const boundary = (sides[axis]?.[end] ?? []).flatMap((condition) => {
    const { terms, size } = inLocalTerms(condition, grid.h, ({ unknown, variables }) => {
      if (multipliers.includes(unknown)) return weights.pressure;
      return variables.length === 0 && isAlong(problem, unknown, axes[axis])
        ? weights.wallNormal
        : scaleOf(unknown) * weights.wall;
    });
    const value = compileFunction(axes, condition.value);
    return at(method.matching[end], terms, areaOf(grid, axis) / size).map((row) => ({ ...row, value }));
  });
  const neighbours = Int32Array.from(range(grid.count), (cell) => grid.neighbourOf(cell, axis, end));
  const right = range(grid.count)
    .filter((cell) => neighbours[cell] < 0)
    .map(
      (cell) =>
        [
          cell,
          Float64Array.from(boundary, ({ value, point, weight }) => weight * value(...grid.placeOf(cell, point))),
        ] as const,
    );
  return {
    neighbours,
    inner: { ...withGram(matrixOf(form, matching)), other: matrixOf(form, beyond) },
    outer: { ...withGram(matrixOf(form, boundary)), right: new Map(right) },
  };
}

/** The rows of a face count in proportion to its area, which matters only where the cells are no cubes. */
function areaOf({ reach }: Grid, axis: number): number {
  return 1 / Math.sqrt(reach[axis]);
}

/** The condition in derivatives by the local coordinates, and the size of its largest term in the unknowns' weights. */
function inLocalTerms(
  { terms }: Condition,
  h: number,
  weightOf: (jet: Jet) => number,
): { terms: Combination; size: number } {
  const local = terms.map(({ jet, coefficient }) => ({ jet, coefficient: coefficient / h ** jet.variables.length }));
  return {
    terms: local,
    size: Math.max(...local.map(({ jet, coefficient }) => Math.abs(coefficient) / weightOf(jet))),
  };
}

function matrixOf(form: Form, rows: readonly Row[]): SparseMatrix {
  const dense = rows.map(({ terms, point, weight }) => {
    const row = new Float64Array(form.basis.length);
    for (const { jet, coefficient } of terms) addMultiple(row, weight * coefficient, form.basisAt(jet, point));
    return row;
  });
  return sparseRows(dense, form.basis.length);
}

function withGram(own: SparseMatrix): FaceRows {
  return { own, gram: gramOf(own, own) };
}
