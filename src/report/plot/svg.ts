import { escapeMarkup } from "../characters.js";
import type { Figure } from "../figure.js";
import { drawChart } from "./chart.js";
import { caption, element, FONT_SIZE, shifted, stacked } from "./markup.js";
import { Plotter } from "./plotter.js";
import { drawStencil } from "./stencil.js";
import { THEMES, type ThemeName } from "./theme.js";

export interface SvgOptions {
  /** By default `paper`. */
  readonly theme?: ThemeName;
  /** In pixels; by default 680. A chart with equal axes may be narrower, and a stencil takes what it needs. */
  readonly width?: number;
}

const MARGIN = 12;
const LEAST_WIDTH = 280;

/** One self-contained SVG. It has no script, style sheet or id, so any number of them can stand in one page. */
export async function figureToSvg(figure: Figure, options: SvgOptions = {}): Promise<string> {
  const theme = THEMES[options.theme ?? "paper"];
  const room = Math.max(LEAST_WIDTH, options.width ?? 680) - 2 * MARGIN;
  const body =
    figure.type === "chart" ? drawChart(figure, room, theme, await Plotter.load()) : drawStencil(figure, room, theme);
  const whole = stacked([caption(figure.title, room, 14, 600), body], figure.type === "chart" ? 4 : 14);
  const [width, height] = [whole.width, whole.height].map((length) => Math.ceil(length) + 2 * MARGIN);
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: "img",
    color: theme.ink,
    fill: "currentColor",
    "font-family": theme.font,
    "font-size": FONT_SIZE,
  };
  return `${element("svg", attributes, [
    element("title", {}, [escapeMarkup(figure.title || figure.type)]),
    theme.background ? element("rect", { width, height, fill: theme.background }) : "",
    shifted(whole.markup, [MARGIN, MARGIN]),
  ])}\n`;
}
