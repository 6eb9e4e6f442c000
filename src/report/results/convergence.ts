import type { Chart, Curve, Point } from "../figure.js";

export interface ConvergenceCurve {
  readonly label: string;
  /** Cells per direction, and the error. */
  readonly points: readonly Point[];
  /** The predicted order, drawn as a slope below the errors. */
  readonly order?: number | null;
}

export function convergenceChart(studies: readonly ConvergenceCurve[]): Chart {
  const curves = studies.flatMap(({ label, points: all, order }, k): Curve[] => {
    const points = all.filter(([, error]) => error > 0 && Number.isFinite(error));
    const measured: Curve = { label, points, style: "line-markers", group: label };
    if (!order || points.length < 2 || studies.slice(0, k).some((earlier) => earlier.order === order))
      return [measured];
    const [finest, error] = points[points.length - 1];
    const slope = [points[0][0], finest].map((cells): Point => [cells, (error / 2) * (finest / cells) ** order]);
    return [measured, { label: `order ${order}`, points: slope, style: "reference", group: label }];
  });
  return {
    type: "chart",
    title: "Convergence",
    x: { label: "cells per direction", scale: "log" },
    y: { label: "largest error", scale: "log" },
    curves,
  };
}
