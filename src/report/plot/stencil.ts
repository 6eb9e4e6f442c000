import { fillLines } from "../characters.js";
import type { Point, StencilFigure } from "../figure.js";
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
} from "../stencil-sites.js";
import { legend } from "./legend.js";
import { caption, type Drawing, FONT_SIZE, LINE_HEIGHT, sideBySide, stacked, widest } from "./markup.js";
import { FieldStyles, type Placement, RADIUS, reachOf, Sheet } from "./stencil-sheet.js";
import type { Theme } from "./theme.js";

const GAP = 40;
/** How far lattice lines run past the outermost sites. */
const OVERHANG = 22;
/** A stencil that its coefficients would make wider than this is drawn without them. */
const WIDEST = 1500;
const LEAST_SPACING = 56;
/** Time levels read best in one row, so they may take this multiple of the width asked for. */
const LEVELS_OVERRUN = 1.4;
/** The image of a step along the second axis in the oblique view of three. */
const DEPTH: Point = [0.42, -0.3];

/** Each panel as a space–time molecule in one dimension, and as a lattice per time level in two or three. */
export function drawStencil({ indices, panels }: StencilFigure, room: number, theme: Theme): Drawing {
  const points = panels.flatMap((panel) => panel.points);
  const styles = new FieldStyles(fieldsOf(points), theme);
  const drawings = panels
    .filter((panel) => panel.points.length > 0)
    .map((panel) => {
      const sites = sitesOf(panel.points);
      const body = indices.length < 2 ? molecule(sites, indices[0], styles) : lattices(sites, indices, styles, room);
      return stacked([caption(panel.title, Math.max(200, body.width), FONT_SIZE, 600), body], 10);
    });
  return stacked(
    [
      inRows(drawings, room),
      key(
        styles,
        points.some(({ solved }) => solved),
        room,
      ),
    ],
    18,
  );
}

function inRows(drawings: readonly Drawing[], room: number): Drawing {
  const rows = fillLines(drawings, ({ width }) => width, room, GAP);
  return stacked(
    rows.map((row) => sideBySide(row, GAP)),
    26,
  );
}

function key(styles: FieldStyles, hasSolved: boolean, room: number): Drawing {
  const { fields } = styles;
  const isSystem = fields.length > 1;
  const neutral = isSystem ? "currentColor" : undefined;
  const entries = [
    ...(isSystem ? fields : []).map((field) => ({ text: field, field, solved: false, colour: undefined })),
    ...(hasSolved ? ["solved for", "known"] : []).map((text, k) => ({
      text,
      field: fields[0],
      solved: k === 0,
      colour: neutral,
    })),
  ];
  return legend(
    entries.map(({ text }) => text),
    room,
    2 * RADIUS + 3,
    (centres) => entries.map((entry, k) => styles.marker(entry, centres[k], entry.colour)).join(""),
  );
}

/** Pixels per unit of offset along each axis, such that neighbours leave room for their labels. */
interface Spacing {
  readonly across: number;
  readonly down: number;
  readonly hasLabels: boolean;
}

function spacingOf(sites: readonly Site[], letter: string, styles: FieldStyles, verticalAxis: number): Spacing {
  const places = placesAlong(sites, 0);
  const lines = sites.map((site) => styles.linesOf(site).map(({ text }) => text));
  const markers = 2 * Math.max(...sites.map(reachOf)) + 8;
  const names = widest(places.map((place) => indexLabel(letter, place))) + 12;
  const wanted = Math.max(LEAST_SPACING, markers, names, widest(lines.flat()) + 2 * RADIUS + 8) / closest(places);
  const span = places[places.length - 1] - places[0];
  const hasLabels = wanted * span <= WIDEST;
  const tallest = hasLabels ? Math.max(...lines.map(({ length }) => length)) : 0;
  return {
    across: hasLabels ? wanted : Math.min(LEAST_SPACING / closest(places), WIDEST / span),
    down: Math.max(LEAST_SPACING, tallest * LINE_HEIGHT + 28) / closest(placesAlong(sites, verticalAxis)),
    hasLabels,
  };
}

/** The least distance between ascending places, and at most 1. */
function closest(places: readonly number[]): number {
  return Math.min(1, ...places.slice(1).map((place, k) => place - places[k]));
}

function molecule(sites: readonly Site[], letter: string | undefined, styles: FieldStyles): Drawing {
  const { across, down, hasLabels } = spacingOf(sites, letter ?? "", styles, 1);
  const sheet = new Sheet(styles);
  const levels = levelsOf(sites);
  const places = placesAlong(sites, 0);
  const spine = across * spineOf(sites);
  const yOf = (row: number): number => -row * (down + 8);
  sheet.line([spine, 0], [spine, yOf(levels.length - 1)], "bond");
  for (const [row, level] of levels.entries()) {
    const y = yOf(row);
    const isMiddle = row > 0 && row < levels.length - 1;
    const placement: Placement = {
      anchor: isMiddle ? "start" : "middle",
      side: row === 0 && levels.length > 1 ? 1 : -1,
    };
    const used = sites.filter((site) => site.level === level);
    const xs = used.map((site) => across * offsetOf(site, 0));
    sheet.line([across * places[0] - OVERHANG, y], [across * places[places.length - 1] + OVERHANG, y], "lattice");
    for (const place of places) sheet.line([across * place, y - 4], [across * place, y + 4], "lattice");
    sheet.line([Math.min(spine, ...xs), y], [Math.max(spine, ...xs), y], "bond");
    for (const [k, site] of used.entries()) sheet.site(site, [xs[k], y], hasLabels ? placement : undefined);
  }
  const left = sheet.left - 8;
  for (const [row, level] of levels.entries()) sheet.index(indexLabel("n", level), [left, yOf(row)], "end");
  if (letter !== undefined) nameColumns(sheet, places, letter, across);
  return sheet.drawing();
}

/** Names the places below the drawing, leaving out those that would touch the one before. */
function nameColumns(sheet: Sheet, places: readonly number[], letter: string, across: number): void {
  const y = sheet.bottom + 14;
  const room = widest(places.map((place) => indexLabel(letter, place))) + 6;
  let free = Number.NEGATIVE_INFINITY;
  for (const place of places) {
    if (across * place < free) continue;
    sheet.index(indexLabel(letter, place), [across * place, y], "middle");
    free = across * place + room;
  }
}

/** In three dimensions a star is seen obliquely. Anything fuller would hide itself, and is cut into planes. */
function lattices(sites: readonly Site[], indices: readonly string[], styles: FieldStyles, room: number): Drawing {
  const isOblique =
    indices.length > 2 && sites.every(({ offsets }) => offsets.filter((offset) => offset !== 0).length <= 1);
  const spacing = spacingOf(sites, indices[0], styles, isOblique ? 2 : 1);
  const placement: Placement = { anchor: "start", side: isOblique ? 1 : -1 };
  const layers = layersOf(sites, isOblique ? undefined : indices[2]);
  const sheets = layers.map((layer) => {
    const sheet = new Sheet(styles);
    const project = (isOblique ? drawSpace : drawPlane)(sheet, sites, indices, spacing);
    for (const [from, to] of bondsOf(layer.sites)) sheet.line(project(from.offsets), project(to.offsets), "bond");
    for (const site of layer.sites) sheet.site(site, project(site.offsets), spacing.hasLabels ? placement : undefined);
    return sheet;
  });
  Sheet.align(sheets);
  return inRows(
    sheets.map((sheet, k) => stacked([caption(layers[k].title, room), sheet.drawing()], 6)),
    LEVELS_OVERRUN * room,
  );
}

type Projection = (offsets: readonly number[]) => Point;

/** The lines of a plane lattice with their names. */
function drawPlane(sheet: Sheet, sites: readonly Site[], indices: readonly string[], spacing: Spacing): Projection {
  const across = spacing.across;
  const down = Math.min(Math.max(spacing.down, 0.7 * across), 2 * across);
  const [columns, rows] = [placesAlong(sites, 0), placesAlong(sites, 1)];
  const [left, right] = [across * columns[0] - OVERHANG, across * columns[columns.length - 1] + OVERHANG];
  const [bottom, top] = [-down * rows[0] + OVERHANG, -down * rows[rows.length - 1] - OVERHANG];
  for (const column of columns) sheet.line([across * column, top], [across * column, bottom], "lattice");
  for (const row of rows) {
    sheet.line([left, -down * row], [right, -down * row], "lattice");
    sheet.index(indexLabel(indices[1], row), [left - 6, -down * row], "end");
  }
  nameColumns(sheet, columns, indices[0], across);
  return ([x, y]) => [across * x, -down * y];
}

/** An oblique view: the three axes, and the lattice in the horizontal plane through the centre. */
function drawSpace(sheet: Sheet, sites: readonly Site[], indices: readonly string[], spacing: Spacing): Projection {
  const across = Math.max(1.5 * LEAST_SPACING, spacing.across);
  const down = Math.max(1.5 * spacing.down, 0.8 * across);
  const project: Projection = ([x, y, z]) => [across * (x + DEPTH[0] * y), down * (DEPTH[1] * y - z)];
  const places = [0, 1, 2].map((axis) => placesAlong(sites, axis));
  const ends = places.map((along) => [Math.min(0, along[0]), Math.max(0, along[along.length - 1])]);
  for (const x of places[0]) sheet.line(project([x, ends[1][0], 0]), project([x, ends[1][1], 0]), "lattice");
  for (const y of places[1]) sheet.line(project([ends[0][0], y, 0]), project([ends[0][1], y, 0]), "lattice");
  for (const [axis, [low, high]] of ends.entries()) {
    const pointAt = (offset: number): Point => project([0, 0, 0].with(axis, offset));
    const pixel = 1 / Math.hypot(...pointAt(1));
    sheet.line(pointAt(low), pointAt(high + OVERHANG * pixel), "lattice");
    sheet.index(indexLabel(indices[axis], high), pointAt(high + (axis === 2 ? 32 : 42) * pixel), "middle");
  }
  return project;
}

/** The pairs of sites that are neighbours along a grid line. */
function bondsOf(sites: readonly Site[]): [Site, Site][] {
  return sites.flatMap((site) =>
    site.offsets.flatMap((offset, axis): [Site, Site][] => {
      const ahead = sites
        .filter(({ offsets }) => offsets.every((other, k) => (k === axis ? other > offset : other === site.offsets[k])))
        .sort((a, b) => a.offsets[axis] - b.offsets[axis]);
      return ahead.length > 0 ? [[site, ahead[0]]] : [];
    }),
  );
}
