import type * as PlotModule from "@observablehq/plot";
import type { Point } from "../figure.js";
import type { Frame } from "./frame.js";
import type { ColourRamp } from "./heatmap.js";
import { element, rounded } from "./markup.js";
import type { Tick } from "./scale.js";
import type { Pen } from "./series.js";

export type Mark = PlotModule.Markish;

export const TICK_SIZE = 4;
export const TICK_PADDING = 4;

const GAP: Point = [Number.NaN, Number.NaN];

/** Observable Plot with a document to draw into. It draws geometry and tick labels, and is never given a user's text. */
export class Plotter {
  private constructor(
    private readonly plot: typeof PlotModule,
    private readonly document: Document,
  ) {}

  /** Uses the page's document where there is one, and linkedom in Node or in a worker. */
  static async load(): Promise<Plotter> {
    const plot = await import("@observablehq/plot");
    if (typeof document !== "undefined") return new Plotter(plot, document);
    const { parseHTML } = await import("linkedom/worker");
    return new Plotter(plot, parseHTML("<html></html>").document);
  }

  viridis(): ColourRamp {
    return this.plot.scale({ color: { type: "linear", domain: [0, 1], scheme: "viridis" } }).apply;
  }

  grid({ xTicks, yTicks }: Frame): Mark {
    const style = { stroke: "currentColor", strokeOpacity: 0.1 };
    return [this.plot.gridX(placesOf(xTicks), style), this.plot.gridY(placesOf(yTicks), style)];
  }

  axes({ xTicks, yTicks }: Frame): Mark {
    const options = (ticks: readonly Tick[]): PlotModule.AxisXOptions & PlotModule.AxisYOptions => ({
      label: null,
      tickSize: TICK_SIZE,
      tickPadding: TICK_PADDING,
      text: ticks.map(({ label }) => label),
    });
    return [
      this.plot.frame({ strokeOpacity: 0.75 }),
      this.plot.axisX(placesOf(xTicks), options(xTicks)),
      this.plot.axisY(placesOf(yTicks), options(yTicks)),
    ];
  }

  curve(pieces: readonly (readonly Point[])[], markers: readonly Point[], { colour, line, symbol }: Pen): Mark {
    const points = pieces.flatMap((piece, k) => (k === 0 ? piece : [GAP, ...piece]));
    const strokeLinecap = line?.dashes ? "butt" : "round";
    return [
      line &&
        this.plot.line(points, {
          stroke: colour,
          strokeWidth: line.width,
          strokeDasharray: line.dashes,
          strokeLinecap,
        }),
      symbol && this.plot.dot(markers, { symbol, fill: colour, r: markers.length > 60 ? 2 : 3.6 }),
    ];
  }

  /** Closed rings as one path, so that the even–odd rule of the enclosing group makes holes. */
  area(rings: readonly (readonly Point[])[], colour: string): Mark {
    const points = rings.flatMap((ring) => [...ring, GAP]);
    return this.plot.line(points, { fill: colour, fillOpacity: 0.2, stroke: "none" });
  }

  /** The markup of marks in a frame whose top left corner is the origin; without a frame, coordinates are pixels. */
  render(marks: readonly Mark[], frame?: Frame): string {
    const [x, y] = [0, 1].map((axis): PlotModule.ScaleOptions => {
      return frame ? { type: "linear", domain: frame.box[axis] } : { type: "identity" };
    });
    const size = { width: frame?.width, height: frame?.height, margin: 0 };
    const svg = this.plot.plot({ document: this.document, ...size, axis: null, x, y, marks: [...marks] });
    const layers = [...svg.children].filter((child) => child.localName !== "style").map((child) => child.outerHTML);
    const markup = layers.join("\n").replace(/<[^>]*>/g, (tag) => tidied(tag));
    return element("g", { "text-anchor": "middle", "fill-rule": "evenodd" }, [markup]);
  }
}

function placesOf(ticks: readonly Tick[]): number[] {
  return ticks.map(({ at }) => at);
}

/** Rounds coordinates, and drops Plot's half-pixel shift, which depends on the screen. */
function tidied(tag: string): string {
  return tag
    .replace(' transform="translate(0.5,0.5)"', "")
    .replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(rounded(Number(number))));
}
