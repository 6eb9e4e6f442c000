import { subsets } from "../../algebra/combinatorics.js";
import { type Mesh, placeIn } from "../../model/mesh/mesh.js";
import { latticePoints, pointIn, unitCorners } from "../../numerics/simplex.js";
import type { Refinement } from "../../solvers/solution.js";
import type { Verification } from "../../verify/result.js";
import type { Chart, Curve, Point } from "../figure.js";
import { convergenceChart } from "./convergence.js";

/** The L² error over the given unknowns against the cells per direction, with the expected slope beside it. */
export function l2ErrorChart(
  title: string,
  studies: readonly { label: string; unknowns: readonly string[]; order: number; runs: Verification["runs"] }[],
): Chart {
  const chart = convergenceChart(
    studies.map(({ label, unknowns, order, runs }) => ({
      label,
      order,
      points: runs.map(({ cells, errors }): Point => [cells, Math.hypot(...unknowns.map((name) => errors[name].l2))]),
    })),
  );
  return { ...chart, title, y: { ...chart.y, label: "L² error" } };
}

/** The goal on each mesh of an adaptive run, and the goal plus its estimated error. */
export function goalChart(
  title: string,
  runs: readonly { label: string; refinements: readonly Refinement[] }[],
): Chart {
  const curves = runs.flatMap(({ label, refinements }): Curve[] => [
    { label, points: refinements.map(({ unknowns, goal }) => [unknowns, goal]), style: "line-markers", group: label },
    {
      label: "with the estimated error added",
      points: refinements.map(({ unknowns, goal, estimatedError }) => [unknowns, goal + estimatedError]),
      style: "reference",
      group: label,
    },
  ]);
  return { type: "chart", title, x: { label: "unknowns", scale: "log" }, y: { label: "goal" }, curves };
}

const GAP: Point = [Number.NaN, Number.NaN];

/** The edges of a plane mesh. */
export function meshChart(title: string, { cells, order }: Mesh, axes: readonly string[]): Chart {
  const along = latticePoints(1, order);
  const corners = unitCorners(2);
  const edges = new Map<string, Point[]>();
  for (const cell of cells) {
    for (const [a, b] of subsets([0, 1, 2], 2)) {
      const places = along.map((point) => placeIn(cell, pointIn([corners[a], corners[b]], point)));
      const points = places.map(([x, y]): Point => [x, y]);
      edges.set(`${points[0]} ${points[order]}`, points);
    }
  }
  const points = [...edges.values()].flatMap((edge) => [...edge, GAP]);
  return {
    type: "chart",
    title,
    x: { label: axes[0] },
    y: { label: axes[1] },
    curves: [{ label: `${cells.length} cells`, points, style: "hairline" }],
    equalAxes: true,
  };
}
