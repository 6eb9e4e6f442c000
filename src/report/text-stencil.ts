import { displayWidth, fillLines, printable, wrapWords } from "./characters.js";
import type { StencilFigure, StencilPoint } from "./figure.js";
import {
  fieldsOf,
  indexLabel,
  layersOf,
  levelsOf,
  offsetOf,
  placesAlong,
  type Site,
  sitesOf,
  spineOf,
} from "./stencil-sites.js";
import { padEnd, padStart } from "./text-wrap.js";

const GAP = 5;

/** A stencil in characters: a space–time molecule in one dimension, else a plane for each level. Too wide, it is listed. */
export function stencilLines({ indices, panels }: StencilFigure, room: number): string[] {
  const letters = indices.map(printable);
  const points = panels.flatMap((panel) => panel.points);
  const isSystem = fieldsOf(points).length > 1;
  const markOf = (site: Site): string => site.points.map((point) => pointMark(point, isSystem)).join(",");
  const blocks = panels
    .filter((panel) => panel.points.length > 0)
    .map((panel) => {
      const sites = sitesOf(panel.points);
      const drawings = letters.length < 2 ? [molecule(sites, letters[0], markOf)] : planes(sites, letters, markOf);
      const fits = drawings.every((drawing) => blockWidth(drawing) <= room);
      const body = fits ? flowed(drawings, room) : listed(panel.points, letters, isSystem, room);
      return panels.length > 1 ? [...wrapWords(printable(panel.title), room), ...body] : body;
    });
  const lines = flowed(blocks, room);
  if (!points.some(({ solved }) => solved)) return lines;
  const key = isSystem ? "● solved for" : "● solved for  ○ known";
  const width = blockWidth(lines) + GAP;
  return width + key.length <= room ? lines.with(0, padEnd(lines[0], width) + key) : [...lines, key];
}

function pointMark({ field, solved }: StencilPoint, isSystem: boolean): string {
  if (isSystem) return (solved ? "●" : "") + printable(field);
  return solved ? "●" : "○";
}

function molecule(sites: readonly Site[], letter: string | undefined, markOf: (site: Site) => string): string[] {
  const places = placesAlong(sites, 0);
  const names = places.map((place) => (letter === undefined ? "" : indexLabel(letter, place)));
  const cell = cellWidth([...names, ...sites.map(markOf)]);
  const spine = places.indexOf(spineOf(sites));
  const levels = levelsOf(sites).reverse();
  const rows = levels.flatMap((level, row): Row[] => {
    const marks = places.map((place) => sites.find((site) => site.level === level && offsetOf(site, 0) === place));
    const used = [spine, ...marks.flatMap((site, k) => (site ? [k] : []))];
    const [first, last] = [Math.min(...used), Math.max(...used)];
    const joint = junction(row > 0, row < levels.length - 1, first < spine, last > spine);
    const cells = marks.map((site, k) => {
      const [left, right] = [k > first && k <= last, k >= first && k < last].map((isBond) => (isBond ? "─" : " "));
      return centred(site ? markOf(site) : k === spine ? joint : left, cell, left, right);
    });
    const link = { name: "", cells: places.map((_, k) => centred(k === spine ? "│" : "", cell)) };
    return [...(row > 0 ? [link] : []), { name: indexLabel("n", level), cells }];
  });
  return tabulated(
    letter === undefined ? rows : [...rows, { name: "", cells: names.map((name) => centred(name, cell)) }],
  );
}

/** The box-drawing character with the given arms; there is always one up or down. */
function junction(up: boolean, down: boolean, left: boolean, right: boolean): string {
  const choices = up && down ? "│├┤┼" : up ? "╵└┘┴" : "╷┌┐┬";
  return choices[(left ? 2 : 0) + (right ? 1 : 0)];
}

/** One plane for each time level and, in three dimensions, each offset along the third axis. */
function planes(sites: readonly Site[], letters: readonly string[], markOf: (site: Site) => string): string[][] {
  const [columns, rows] = [placesAlong(sites, 0), placesAlong(sites, 1).reverse()];
  const names = columns.map((column) => indexLabel(letters[0], column));
  const cell = cellWidth([...names, ...sites.map(markOf)]);
  return layersOf(sites, letters[2]).map((layer) => {
    const markAt = (x: number, y: number): string => {
      const site = layer.sites.find(({ offsets }) => offsets[0] === x && offsets[1] === y);
      return centred(site ? markOf(site) : "·", cell);
    };
    const grid = rows.map((y) => ({ name: indexLabel(letters[1], y), cells: columns.map((x) => markAt(x, y)) }));
    const lines = tabulated([...grid, { name: "", cells: names.map((name) => centred(name, cell)) }]);
    return layer.title ? [layer.title, ...lines] : lines;
  });
}

function listed(
  points: readonly StencilPoint[],
  letters: readonly string[],
  isSystem: boolean,
  room: number,
): string[] {
  const texts = points.map(({ field, offsets, level, solved }) => {
    const index = [...offsets.map((offset, axis) => indexLabel(letters[axis], offset)), indexLabel("n", level)];
    return `${solved ? "●" : isSystem ? "" : "○"}${printable(field)}[${index.filter(Boolean).join(",")}]`;
  });
  return wrapWords(texts.join(" "), room);
}

interface Row {
  readonly name: string;
  readonly cells: readonly string[];
}

function tabulated(rows: readonly Row[]): string[] {
  const width = blockWidth(rows.map(({ name }) => name));
  return rows.map(({ name, cells }) => `${padStart(name, width)}${width > 0 ? " " : ""}${cells.join("")}`.trimEnd());
}

/** Odd, so that a mark has a middle column to stand in. */
function cellWidth(texts: readonly string[]): number {
  return (Math.max(3, blockWidth(texts)) + 1) | 1;
}

function centred(text: string, width: number, left = " ", right = " "): string {
  const spare = width - displayWidth(text);
  return left.repeat(Math.floor(spare / 2)) + text + right.repeat(Math.ceil(spare / 2));
}

function blockWidth(lines: readonly string[]): number {
  return lines.reduce((width, line) => Math.max(width, displayWidth(line)), 0);
}

/** Blocks of lines side by side as far as they fit, with an empty line between the rows. */
function flowed(blocks: readonly (readonly string[])[], room: number): string[] {
  return fillLines(blocks, blockWidth, room, GAP).flatMap((row, k) => {
    const height = Math.max(...row.map(({ length }) => length));
    const lineAt = (y: number): string => row.map((block) => padEnd(block[y] ?? "", blockWidth(block) + GAP)).join("");
    return [...(k > 0 ? [""] : []), ...Array.from({ length: height }, (_, y) => lineAt(y).trimEnd())];
  });
}
