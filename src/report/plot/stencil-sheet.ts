import type { Point, StencilPoint } from "../figure.js";
import type { Site } from "../stencil-sites.js";
import {
  type Attributes,
  type Drawing,
  element,
  LINE_HEIGHT,
  label,
  rounded,
  segment,
  shifted,
  textWidth,
  wrapLabel,
} from "./markup.js";
import { cyclic, type Theme } from "./theme.js";

export const RADIUS = 6.5;
/** Between the markers of fields that share a site. */
const MARKER_STEP = 2 * RADIUS + 5;
const LABEL_WIDTH = 150;
const SHORTEST_SEGMENT = 3;

const SHAPES = [
  `M${RADIUS} 0A${RADIUS} ${RADIUS} 0 0 0 ${-RADIUS} 0A${RADIUS} ${RADIUS} 0 0 0 ${RADIUS} 0z`,
  "M-5.8 -5.8H5.8V5.8H-5.8z",
  "M0 -7.8L7.8 0L0 7.8L-7.8 0z",
  "M0 -7.8L7.2 5.2H-7.2z",
  "M0 7.8L7.2 -5.2H-7.2z",
];

/** Where a site's coefficients stand: the text's anchor, and whether it grows up (−1) or down (1) from the marker. */
export interface Placement {
  readonly anchor: "start" | "middle";
  readonly side: -1 | 1;
}

/** The look of each field, shared by all panels of a figure. */
export class FieldStyles {
  constructor(
    readonly fields: readonly string[],
    private readonly theme: Theme,
  ) {}

  colourOf(field: string): string {
    return cyclic(this.theme.colours, this.fields.indexOf(field));
  }

  /** Filled for a solved value, hollow for a known one. */
  marker(
    { field, solved }: Pick<StencilPoint, "field" | "solved">,
    centre: Point,
    colour = this.colourOf(field),
  ): string {
    const d = cyclic(SHAPES, this.fields.indexOf(field));
    const transform = `translate(${centre.map(rounded).join(" ")})`;
    return element("path", { d, transform, fill: solved ? colour : "none", stroke: colour, "stroke-width": 2 });
  }

  /** The lines of a site's coefficients. Where fields share the site, each is named. */
  linesOf({ points }: Site): { readonly text: string; readonly field: string }[] {
    return points.flatMap(({ field, label }) => {
      const whole = label && points.length > 1 ? `${field}: ${label}` : (label ?? "");
      return wrapLabel(whole, LABEL_WIDTH, 3).map((text) => ({ text, field }));
    });
  }
}

/** Half the width of a site's markers. */
export function reachOf({ points }: Site): number {
  return RADIUS + ((points.length - 1) * MARKER_STEP) / 2;
}

const STROKES = { lattice: { "stroke-opacity": 0.16 }, bond: { "stroke-opacity": 0.7, "stroke-width": 1.5 } };

/** A drawing of sites and lines that grows to hold what is put on it. Lines stop short of markers, which have no background. */
export class Sheet {
  private readonly lines: { readonly from: Point; readonly to: Point; readonly kind: keyof typeof STROKES }[] = [];
  private readonly markers: Point[] = [];
  private readonly parts: string[] = [];
  private readonly low = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  private readonly high = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];

  constructor(private readonly styles: FieldStyles) {}

  /** Gives sheets the same top and bottom, so that side by side their rows line up. */
  static align(sheets: readonly Sheet[]): void {
    const top = Math.min(...sheets.map((sheet) => sheet.low[1]));
    const bottom = Math.max(...sheets.map((sheet) => sheet.high[1]));
    for (const sheet of sheets) [sheet.low[1], sheet.high[1]] = [top, bottom];
  }

  get bottom(): number {
    return this.high[1];
  }

  get left(): number {
    return this.low[0];
  }

  line(from: Point, to: Point, kind: keyof typeof STROKES): void {
    this.lines.push({ from, to, kind });
    this.include(from, 1, 1);
    this.include(to, 1, 1);
  }

  /** The name of a row, a column or an axis. */
  index(text: string, at: Point, anchor: "middle" | "end"): void {
    this.text(text, at, anchor, { "fill-opacity": 0.7 });
  }

  /** A site's markers and, given a placement, its coefficients. */
  site(site: Site, [x, y]: Point, placement: Placement | undefined): void {
    const { styles } = this;
    for (const [k, point] of site.points.entries()) {
      const centre: Point = [x - reachOf(site) + RADIUS + k * MARKER_STEP, y];
      this.markers.push(centre);
      this.parts.push(styles.marker(point, centre));
      this.include(centre, RADIUS + 3, RADIUS + 3);
    }
    if (!placement) return;
    const lines = styles.linesOf(site);
    const isBeside = placement.anchor === "start";
    const nearest = y + placement.side * (isBeside ? 16 : 20);
    const first = placement.side < 0 ? nearest - (lines.length - 1) * LINE_HEIGHT : nearest;
    for (const [k, { text, field }] of lines.entries()) {
      const fill = styles.fields.length > 1 ? styles.colourOf(field) : undefined;
      this.text(text, [isBeside ? x + RADIUS + 1 : x, first + k * LINE_HEIGHT], placement.anchor, { fill });
    }
  }

  drawing(): Drawing {
    const strokes = Object.entries(STROKES).flatMap(([kind, style]) => {
      const d = this.lines
        .flatMap((line) => (line.kind === kind ? this.aroundMarkers(line.from, line.to) : []))
        .join("");
      return d ? element("path", { d, stroke: "currentColor", ...style }) : [];
    });
    const [left, top] = this.low.map(Math.floor);
    const markup = shifted([...strokes, ...this.parts].join("\n"), [-left, -top]);
    return { width: this.high[0] - left, height: this.high[1] - top, markup };
  }

  private text(text: string, [x, y]: Point, anchor: "start" | "middle" | "end", style: Attributes): void {
    if (text === "") return;
    const half = textWidth(text) / 2;
    this.parts.push(label(text, [x, y], { "text-anchor": anchor, ...style }));
    this.include([x + { start: half, middle: 0, end: -half }[anchor], y], half, LINE_HEIGHT / 2);
  }

  private include(centre: Point, ...halfSizes: [number, number]): void {
    for (const axis of [0, 1]) {
      this.low[axis] = Math.min(this.low[axis], centre[axis] - halfSizes[axis]);
      this.high[axis] = Math.max(this.high[axis], centre[axis] + halfSizes[axis]);
    }
  }

  /** The segments of a line that lie outside a small disc around every marker. */
  private aroundMarkers([x0, y0]: Point, [x1, y1]: Point): string[] {
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [cos, sin] = [(x1 - x0) / length, (y1 - y0) / length];
    const gaps = this.markers
      .map(([x, y]) => ({ along: (x - x0) * cos + (y - y0) * sin, across: (y - y0) * cos - (x - x0) * sin }))
      .map(({ along, across }) => ({ along, half: Math.sqrt((RADIUS + 3.5) ** 2 - across ** 2) }))
      .filter(({ half }) => half > 0)
      .sort((a, b) => a.along - b.along);
    const at = (distance: number): Point => [x0 + distance * cos, y0 + distance * sin];
    const segments: string[] = [];
    let start = 0;
    for (const { along, half } of [...gaps, { along: length, half: 0 }]) {
      const end = Math.min(length, along - half);
      if (end - start > SHORTEST_SEGMENT) segments.push(segment(at(start), at(end)));
      start = Math.max(start, along + half);
    }
    return segments;
  }
}
