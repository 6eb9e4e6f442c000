import type { Chart, Curve, Point, Region } from "../figure.js";
import { type Box, clipLine, clipRing, closed, isInside, thinned } from "./clip.js";
import { type Frame, frameOf, positionsOf } from "./frame.js";
import { colourBar, heatmapCells } from "./heatmap.js";
import { legend } from "./legend.js";
import { caption, type Drawing, element, LINE_HEIGHT, shifted, stacked, textWidth, widest } from "./markup.js";
import { type Mark, type Plotter, TICK_PADDING, TICK_SIZE } from "./plotter.js";
import { Palette } from "./series.js";
import type { Theme } from "./theme.js";

const ASPECT = 0.53;
const AXIS_FONT_SIZE = 13;
const TICK_ROOM = TICK_SIZE + TICK_PADDING;
const GAP = 8;
const SWATCH_WIDTH = 30;

/** A chart with its axes and, below them, its legend. It is `room` wide, or less with equal axes. */
export function drawChart(chart: Chart, room: number, theme: Theme, plotter: Plotter): Drawing {
  const palette = new Palette(chart, theme);
  return stacked([drawAxes(chart, room, palette, plotter), drawLegend(chart, room, palette, plotter)], 12);
}

function drawAxes(chart: Chart, room: number, palette: Palette, plotter: Plotter): Drawing {
  const { heatmap } = chart;
  const usualHeight = Math.max(180, Math.round(ASPECT * room));
  const ramp = plotter.viridis();
  const barOf = (height: number): Drawing | undefined => heatmap && colourBar(heatmap, ramp, height);
  const yTitle = caption(chart.y.label, usualHeight, AXIS_FONT_SIZE);
  const beside = yTitle.height + GAP + TICK_ROOM;
  const frame = frameOf(chart, room - beside - 2 * GAP - (barOf(usualHeight)?.width ?? 0), usualHeight);
  const { width, height } = frame;
  const bar = barOf(height);
  const xTitle = caption(chart.x.label, width + 2 * beside, AXIS_FONT_SIZE);

  const left = Math.ceil(beside + widest(frame.yTicks.map(({ label }) => label)));
  const top = Math.max(LINE_HEIGHT / 2, Math.ceil((yTitle.width - height) / 2));
  const below = height + TICK_ROOM + LINE_HEIGHT + 3;
  const overhang = textWidth(frame.xTicks.at(-1)?.label ?? "") / 2;
  const parts = [
    heatmap ? heatmapCells(heatmap, ramp, width, height) : "",
    plotter.render(
      [heatmap ? null : plotter.grid(frame), plotter.axes(frame), dataMarks(chart, frame, palette, plotter)],
      frame,
    ),
    shifted(xTitle.markup, [(width - xTitle.width) / 2, below]),
    shifted(element("g", { transform: "rotate(-90)" }, [yTitle.markup]), [-left, (height + yTitle.width) / 2]),
    bar ? shifted(bar.markup, [width + 2 * GAP, 0]) : "",
  ];
  return {
    width: left + width + Math.max(overhang, 2 * GAP + (bar?.width ?? 0)),
    height: top + Math.max(below + xTitle.height, height + top),
    markup: shifted(parts.join("\n"), [left, top]),
  };
}

/** Regions at the back, then reference curves, then the others. */
function dataMarks(chart: Chart, frame: Frame, palette: Palette, plotter: Plotter): Mark[] {
  const { curves, regions = [] } = chart;
  const box = widened(frame.box);
  const piecesOf = (line: readonly Point[]): Point[][] => clipLine(line, box).map((piece) => thinned(piece, box));
  const regionMarks = regions.map((region) => {
    const rings = region.rings.map((ring) => positionsOf(chart, ring));
    const inside = rings.map((ring) => thinned(clipRing(ring, box), box));
    return regionMark(inside, rings.map(closed).flatMap(piecesOf), palette.colourOf(region), plotter);
  });
  const depth = ({ style }: Curve): number => (style === "reference" ? 0 : 1);
  const curveMarks = curves
    .toSorted((a, b) => depth(a) - depth(b))
    .map((curve) => {
      const points = positionsOf(chart, curve.points);
      const pen = palette.penOf(curve);
      const markers = pen.symbol
        ? thinned(
            points.filter((point) => isInside(point, box)),
            box,
          )
        : [];
      return plotter.curve(piecesOf(points), markers, pen);
    });
  return [regionMarks, curveMarks];
}

/** A curve that runs along the frame must not flicker in and out with its rounding errors. */
function widened(box: Box): Box {
  const [x, y] = box.map(([low, high]) => [low - 1e-6 * (high - low), high + 1e-6 * (high - low)] as const);
  return [x, y];
}

function regionMark(rings: Point[][], outline: Point[][], colour: string, plotter: Plotter): Mark {
  return [plotter.area(rings, colour), plotter.curve(outline, [], { colour, line: { width: 1.5 } })];
}

function drawLegend(chart: Chart, room: number, palette: Palette, plotter: Plotter): Drawing {
  const members = [...(chart.regions ?? []), ...chart.curves].filter(({ label }) => label.trim() !== "");
  const lookOf = (member: Region | Curve): unknown =>
    "rings" in member ? palette.colourOf(member) : palette.penOf(member);
  const entries = [
    ...new Map(members.map((member) => [JSON.stringify([member.label, lookOf(member)]), member])).values(),
  ];
  const swatch = (member: Region | Curve, [x, y]: Point): Mark => {
    const [from, to] = [x - SWATCH_WIDTH / 2, x + SWATCH_WIDTH / 2];
    if ("points" in member)
      return plotter.curve(
        [
          [
            [from, y],
            [to, y],
          ],
        ],
        [[x, y]],
        palette.penOf(member),
      );
    const ring = [-1, 1, 1, -1].map((side, k): Point => [x + 11 * side, k < 2 ? y - 5 : y + 5]);
    return regionMark([ring], [closed(ring)], palette.colourOf(member), plotter);
  };
  const labels = entries.map(({ label }) => label);
  return legend(labels, room, SWATCH_WIDTH, (centres) =>
    plotter.render(centres.map((centre, k) => swatch(entries[k], centre))),
  );
}
