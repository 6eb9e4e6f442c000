import { displayWidth, escapeMarkup, printable, wrapWords } from "../characters.js";
import type { Point } from "../figure.js";

export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** SVG markup that fills a box whose top left corner is the origin. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 16;

/** An element. Attributes are escaped; children are markup. */
export function element(name: string, attributes: Attributes, children: readonly string[] = []): string {
  const written = Object.entries(attributes)
    .flatMap(([key, value]) => (value === undefined ? [] : [{ key, value }]))
    .map(({ key, value }) => ` ${key}="${typeof value === "number" ? rounded(value) : escapeMarkup(value)}"`);
  return children.length === 0
    ? `<${name}${written.join("")}/>`
    : `<${name}${written.join("")}>${children.join("")}</${name}>`;
}

/** One line of text, centred vertically on y. */
export function label(text: string, [x, y]: Point, attributes: Attributes = {}): string {
  return element("text", { x, y, dy: "0.35em", ...attributes }, [escapeMarkup(text)]);
}

export function segment([x1, y1]: Point, [x2, y2]: Point): string {
  return `M${rounded(x1)} ${rounded(y1)}L${rounded(x2)} ${rounded(y2)}`;
}

export function shifted(markup: string, [x, y]: Point): string {
  return element("g", { transform: `translate(${rounded(x)} ${rounded(y)})` }, [markup]);
}

/** To a hundredth of a pixel. */
export function rounded(value: number): number {
  return Math.round(100 * value) / 100;
}

/** Drawings one below the other, centred. */
export function stacked(drawings: readonly Drawing[], gap: number): Drawing {
  const shown = drawings.filter((drawing) => drawing.height > 0);
  const width = Math.max(0, ...shown.map((drawing) => drawing.width));
  let top = 0;
  const parts = shown.map((drawing) => {
    const markup = shifted(drawing.markup, [Math.round((width - drawing.width) / 2), top]);
    top += Math.ceil(drawing.height) + gap;
    return markup;
  });
  return { width, height: Math.max(0, top - gap), markup: parts.join("\n") };
}

/** Drawings from left to right, aligned at the top. */
export function sideBySide(drawings: readonly Drawing[], gap: number): Drawing {
  let left = 0;
  const parts = drawings.map((drawing) => {
    const markup = shifted(drawing.markup, [left, 0]);
    left += Math.ceil(drawing.width) + gap;
    return markup;
  });
  return { width: left - gap, height: Math.max(0, ...drawings.map(({ height }) => height)), markup: parts.join("\n") };
}

/** Centred lines of text, wrapped to fit `room`. */
export function caption(text: string, room: number, size = FONT_SIZE, weight?: 600): Drawing {
  const scale = (size / FONT_SIZE) * (weight ? 1.14 : 1);
  const lines = wrapLabel(text, room / scale, 3);
  const width = scale * widest(lines);
  const lineHeight = Math.round(1.35 * size);
  const style = { "text-anchor": "middle", "font-size": size, "font-weight": weight };
  const markup = lines.map((line, k) => label(line, [width / 2, (k + 0.5) * lineHeight], style)).join("");
  return { width, height: lines.length * lineHeight, markup };
}

/** Text wrapped to a width in pixels, and cut short with "…" after `mostLines`. */
export function wrapLabel(text: string, room: number, mostLines: number): string[] {
  const lines = wrapWords(printable(text), room, textWidth);
  return lines.length > mostLines ? [...lines.slice(0, mostLines - 1), `${lines[mostLines - 1]}…`] : lines;
}

export function widest(lines: readonly string[]): number {
  return lines.reduce((width, line) => Math.max(width, textWidth(line)), 0);
}

/** Advances of DejaVu Sans in ems, by class. The fonts that stand in for it are no wider. */
const ADVANCES: readonly (readonly [RegExp, number])[] = [
  [/[ ,.:;'|/·ijlIJ]/, 0.32],
  [/[-()[\]ftr²³¹⁰-₎]/, 0.4],
  [/[mMW%@—…]/, 0.97],
  [/[+−=<>≤≥≈×^±wω∞]/, 0.84],
  [/\p{Lu}/u, 0.71],
];

/** An estimate in pixels, since there is no layout engine to ask in Node. */
export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) {
    const columns = displayWidth(character);
    ems += columns === 1 ? (ADVANCES.find(([pattern]) => pattern.test(character))?.[1] ?? 0.62) : columns / 2;
  }
  return FONT_SIZE * ems;
}
