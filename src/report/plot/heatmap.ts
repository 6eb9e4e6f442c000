import type { Heatmap } from "../figure.js";
import { caption, type Drawing, element, label, segment, shifted, widest } from "./markup.js";
import { type Extent, extentOf, ticksOf } from "./scale.js";

const SHADES = 96;
const BAR_WIDTH = 12;

/** Maps 0…1 to a colour. */
export type ColourRamp = (fraction: number) => string;

/** The cells as one path per shade, with neighbours in a row merged. A value that is not finite leaves a hole. */
export function heatmapCells(heatmap: Heatmap, ramp: ColourRamp, width: number, height: number): string {
  const { columns, rows, values } = heatmap;
  const [low, high] = valueExtent(heatmap);
  const shades = values.map((value) =>
    Number.isFinite(value) ? Math.min(SHADES - 1, Math.floor((SHADES * (value - low)) / (high - low))) : -1,
  );
  const paths = new Array<string>(SHADES).fill("");
  for (let row = 0; row < rows; row++) {
    for (let from = 0, to = 1; from < columns; from = to++) {
      const shade = shades[row * columns + from];
      while (to < columns && shades[row * columns + to] === shade) to++;
      if (shade >= 0) paths[shade] += `M${from} ${rows - 1 - row}H${to}v1H${from}z`;
    }
  }
  const cells = paths.flatMap((d, shade) => (d ? element("path", { fill: ramp((shade + 0.5) / SHADES), d }) : []));
  const frame = { width, height, viewBox: `0 0 ${columns} ${rows}`, preserveAspectRatio: "none" };
  return element("svg", { ...frame, "shape-rendering": "crispEdges" }, cells);
}

export function colourBar(heatmap: Heatmap, ramp: ColourRamp, height: number): Drawing {
  const [low, high] = valueExtent(heatmap);
  const gradient = { label: "", columns: 1, rows: SHADES, values: Array.from({ length: SHADES }, (_, shade) => shade) };
  const ticks = ticksOf("linear", [low, high], Math.max(3, height / 60));
  const levels = ticks.map(({ at }) => (height * (high - at)) / (high - low));
  const title = caption(heatmap.label, height, 13);
  const titleLeft = BAR_WIDTH + 14 + widest(ticks.map((tick) => tick.label));
  const marks = levels.map((y) => segment([BAR_WIDTH, y], [BAR_WIDTH + 4, y])).join("");
  const parts = [
    heatmapCells(gradient, ramp, BAR_WIDTH, height),
    element("path", { d: marks, stroke: "currentColor" }),
    ...ticks.map((tick, k) => label(tick.label, [BAR_WIDTH + 7, levels[k]])),
    shifted(element("g", { transform: "rotate(-90)" }, [title.markup]), [titleLeft, (height + title.width) / 2]),
  ];
  return { width: titleLeft + title.height, height, markup: parts.join("") };
}

function valueExtent(heatmap: Heatmap): Extent {
  return extentOf({ label: heatmap.label }, heatmap.values, 0);
}
