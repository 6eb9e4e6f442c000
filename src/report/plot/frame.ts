import type { Chart, Point } from "../figure.js";
import { type Box, isFinitePoint } from "./clip.js";
import { widest } from "./markup.js";
import { type Extent, extentOf, positionOf, type Tick, ticksOf } from "./scale.js";

/** The rectangle that holds the data: what it shows, its size in pixels, and its ticks. */
export interface Frame {
  readonly box: Box;
  readonly width: number;
  readonly height: number;
  readonly xTicks: readonly Tick[];
  readonly yTicks: readonly Tick[];
}

const TICK_SPACING = 72;
const PADDING = 0.05;
const SHORTEST_SIDE = 120;
/** With equal axes, a frame may grow this much taller than the usual one. */
const TALLEST = 1.3;

export function positionsOf(chart: Chart, points: readonly Point[]): Point[] {
  return points.map(([x, y]) => [positionOf(chart.x, x), positionOf(chart.y, y)]);
}

/** The frame of a chart that, with its tick labels on the left, is at most `room` wide. */
export function frameOf(chart: Chart, room: number, usualHeight: number): Frame {
  const box = boxOf(chart);
  const spacing = chart.equalAxes ? TICK_SPACING : 0.75 * TICK_SPACING;
  const yTicksOf = (extent: Extent, height: number): Tick[] =>
    ticksOf(chart.y.scale, extent, Math.max(3, height / spacing));
  const labelWidth = widest(yTicksOf(box[1], usualHeight).map(({ label }) => label));
  const usual = { box, width: Math.max(SHORTEST_SIDE, Math.floor(room - labelWidth)), height: usualHeight };
  const shape = chart.equalAxes ? withEqualAxes(usual, chart.heatmap !== undefined) : usual;
  return {
    ...shape,
    xTicks: spacedTicks(chart, shape.box[0], shape.width),
    yTicks: yTicksOf(shape.box[1], shape.height),
  };
}

function boxOf(chart: Chart): Box {
  const { curves, regions = [], heatmap } = chart;
  const lines = [...curves.map(({ points }) => points), ...regions.flatMap(({ rings }) => rings)];
  const points = lines.flatMap((line) => positionsOf(chart, line)).filter(isFinitePoint);
  const reachesSides =
    !chart.equalAxes && regions.length === 0 && !curves.some(({ style }) => style?.endsWith("markers"));
  const x = extentOf(
    chart.x,
    points.map((point) => point[0]),
    reachesSides || heatmap ? 0 : PADDING,
  );
  const shown = points.filter((point) => point[0] >= x[0] && point[0] <= x[1]);
  return [
    x,
    extentOf(
      chart.y,
      shown.map((point) => point[1]),
      heatmap ? 0 : PADDING,
    ),
  ];
}

type Shape = Pick<Frame, "box" | "width" | "height">;

/** Shrinks one side until both have one scale. A side that would be a sliver shows more instead, unless it is fixed. */
function withEqualAxes({ box, width, height }: Shape, isFixed: boolean): Shape {
  const spans = box.map(([low, high]) => high - low);
  const pixelsPerUnit = Math.min(width / spans[0], (TALLEST * height) / spans[1]);
  const [x, y] = box.map(([low, high], axis) => {
    const length = Math.max(isFixed ? 1 : SHORTEST_SIDE, spans[axis] * pixelsPerUnit);
    const margin = isFixed ? 0 : (length / pixelsPerUnit - spans[axis]) / 2;
    return { length, extent: [low - margin, high + margin] as const };
  });
  return { box: [x.extent, y.extent], width: x.length, height: y.length };
}

/** As many ticks as leave space between their labels. */
function spacedTicks(chart: Chart, extent: Extent, width: number): Tick[] {
  for (let count = Math.max(3, width / TICK_SPACING); ; count--) {
    const ticks = ticksOf(chart.x.scale, extent, count);
    const gap = Math.min(...ticks.slice(1).map(({ at }, k) => at - ticks[k].at)) / (extent[1] - extent[0]);
    if (count < 3 || gap * width > widest(ticks.map(({ label }) => label)) + 12) return ticks;
  }
}
