import type { Chart, Curve } from "../figure.js";
import { cyclic, type Theme } from "./theme.js";

/** How a curve is drawn. */
export interface Pen {
  readonly colour: string;
  readonly line?: { readonly width: number; readonly dashes?: string };
  readonly symbol?: (typeof SYMBOLS)[number];
}

/** Dashes tell curves apart in greyscale too. There are fewer than colours, so that the pairs differ for long. */
const DASHES = [undefined, "9 4", "10 3 2 3", "4 3", "14 3 2 3 2 3", "16 5"];
const REFERENCE_DASHES = ["6 5", "2 3", "12 4 2 4"];
/** Warm colours, which the ramp of a heatmap lacks. */
const OVER_HEATMAP = ["#f03b20", "#ff8fd0", "#ffa31a"];
const SYMBOLS = ["circle", "square", "triangle", "diamond2", "star"] as const;

type Member = Pick<Curve, "label" | "group">;

/** The colours and pens of one chart. Curves with the same label and group are branches of one curve and look alike. */
export class Palette {
  private readonly colours: readonly string[];
  private readonly groups: string[];
  private readonly lines: string[];
  private readonly references: string[];
  private readonly marked: string[];

  constructor(
    { curves, regions = [], heatmap }: Chart,
    private readonly theme: Theme,
  ) {
    const styled = (...styles: Curve["style"][]): Curve[] => curves.filter(({ style }) => styles.includes(style));
    this.colours = heatmap ? OVER_HEATMAP : theme.colours;
    this.groups = distinct([...regions, ...curves.filter(({ style }) => style !== "reference")].map(groupOf));
    this.lines = distinct(styled(undefined, "line").map(identityOf));
    this.references = distinct(styled("reference").map(identityOf));
    this.marked = distinct(styled("markers", "line-markers").map(identityOf));
  }

  /** Grey for a reference curve that belongs to no other curve's group. */
  colourOf(member: Member): string {
    const index = this.groups.indexOf(groupOf(member));
    return index < 0 ? this.theme.grey : cyclic(this.colours, index);
  }

  penOf(curve: Curve): Pen {
    const pick = <T>(choices: readonly T[], among: string[]): T => cyclic(choices, among.indexOf(identityOf(curve)));
    const colour = this.colourOf(curve);
    switch (curve.style ?? "line") {
      case "line":
        return { colour, line: { width: 2, dashes: pick(DASHES, this.lines) } };
      case "reference":
        return {
          colour: curve.group === undefined ? this.theme.grey : colour,
          line: { width: 1.3, dashes: pick(REFERENCE_DASHES, this.references) },
        };
      case "hairline":
        return { colour, line: { width: 0.5 } };
      case "secondary":
        return { colour, line: { width: 1.4, dashes: "1.5 2.5" } };
      case "markers":
        return { colour, symbol: pick(SYMBOLS, this.marked) };
      case "line-markers":
        return { colour, line: { width: 1.5 }, symbol: pick(SYMBOLS, this.marked) };
    }
  }
}

function groupOf({ label, group }: Member): string {
  return group ?? label;
}

function identityOf({ label, group, style = "line" }: Curve): string {
  return JSON.stringify([label, group, style]);
}

function distinct(keys: readonly string[]): string[] {
  return [...new Set(keys)];
}
