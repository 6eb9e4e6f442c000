import type { Chart, Figure, Point, StencilFigure, StencilPoint } from "../../src/report/figure.js";

const { PI, sin, cos, atan2, asin, hypot } = Math;

function sampled(count: number, low: number, high: number, f: (t: number) => Point): Point[] {
  return Array.from({ length: count + 1 }, (_, k) => f(low + ((high - low) * k) / count));
}

const wave = (f: (kh: number) => number): Point[] => sampled(48, 0, PI, (kh) => [kh, f(kh)]);
const circle = (x: number, radius: number): Point[] =>
  sampled(60, 0, 2 * PI, (t) => [x + radius * cos(t), radius * sin(t)]);
const errors = (size: number, order: number): Point[] => [16, 32, 64, 128, 256].map((n) => [n, size / n ** order]);

export const dispersion: Chart = {
  type: "chart",
  title: "Phase speed at ν = 0.8",
  x: { label: "wavenumber kh", range: [0, PI], scale: "pi" },
  y: { label: "phase speed / exact speed", range: [0, 1.4] },
  curves: [
    { label: "Lax–Wendroff", points: wave((kh) => atan2(0.8 * sin(kh), 1 - 0.64 * (1 - cos(kh))) / (0.8 * kh)) },
    { label: "Lax–Friedrichs", points: wave((kh) => atan2(0.8 * sin(kh), cos(kh)) / (0.8 * kh)) },
    { label: "leapfrog", points: wave((kh) => asin(0.8 * sin(kh)) / (0.8 * kh)) },
    {
      label: "leapfrog, parasitic root",
      group: "leapfrog",
      style: "secondary",
      points: wave((kh) => (PI - asin(0.8 * sin(kh))) / (0.8 * kh)),
    },
    { label: "exact", style: "reference", points: wave(() => 1) },
  ],
};

const convergence: Chart = {
  type: "chart",
  title: "Error under refinement",
  x: { label: "cells", scale: "log" },
  y: { label: "L² error", scale: "log" },
  curves: [
    { label: "upwind", style: "line-markers", points: errors(3, 1) },
    { label: "Fromm", style: "line-markers", points: errors(5, 2) },
    { label: "compact", style: "markers", points: errors(9, 4) },
    { label: "order 2", style: "reference", points: errors(2, 2) },
    { label: "order 4", style: "reference", points: errors(9, 4) },
  ],
};

const regions: Chart = {
  type: "chart",
  title: "Regions of absolute stability",
  x: { label: "Re z", range: [-3, 3] },
  y: { label: "Im z", range: [-2, 2] },
  equalAxes: true,
  curves: [
    { label: "spectrum", style: "markers", points: sampled(16, 0, 2 * PI, (t) => [0.7 * cos(t) - 0.7, 0.7 * sin(t)]) },
  ],
  regions: [
    { label: "backward Euler", rings: [circle(0, 50), circle(1, 1)] },
    { label: "forward Euler", rings: [circle(-1, 1)] },
  ],
};

const centres = sampled(23, -PI + PI / 24, PI - PI / 24, (kh) => [kh, 0]).map(([kh]) => kh);

const heatmap: Chart = {
  type: "chart",
  title: "Damping of upwind in two dimensions",
  x: { label: "kh along x", range: [-PI, PI], scale: "pi" },
  y: { label: "kh along y", range: [-PI, PI], scale: "pi" },
  equalAxes: true,
  curves: [],
  heatmap: {
    label: "|g|",
    columns: 24,
    rows: 24,
    values: centres.flatMap((y) =>
      centres.map((x) => hypot(0.4 + 0.4 * cos(x) + 0.2 * cos(y), 0.4 * sin(x) + 0.2 * sin(y))),
    ),
  },
};

export function point(
  field: string,
  offsets: number[],
  level: number | null,
  label?: string,
  solved = level === 1,
): StencilPoint {
  return { field, offsets, level, label, solved };
}

export function stencil(title: string, indices: string[], panels: Record<string, StencilPoint[]>): StencilFigure {
  return {
    type: "stencil",
    title,
    indices,
    panels: Object.entries(panels).map(([title, points]) => ({ title, points })),
  };
}

/** The centre and its neighbours along each axis. */
function star(dimension: number, level: number | null, centre: string, neighbour: string): StencilPoint[] {
  const origin = new Array(dimension).fill(0);
  const around = origin.flatMap((_, axis) =>
    [-1, 1].map((side) => point("u", origin.with(axis, side), level, neighbour)),
  );
  return [point("u", origin, level, centre), ...around];
}

export const laxWendroff = stencil("Stencil", ["j"], {
  "": [
    point("u", [0], 1, "1"),
    point("u", [-1], 0, "ν(1 + ν)/2"),
    point("u", [0], 0, "1 − ν²"),
    point("u", [1], 0, "−ν(1 − ν)/2"),
  ],
});

export const FIGURES = {
  dispersion,
  convergence,
  regions,
  heatmap,
  molecules: stencil("Three schemes", ["j"], {
    "Lax–Wendroff": [...laxWendroff.panels[0].points],
    "Crank–Nicolson": [...star(1, 1, "1 + r", "−r/2"), ...star(1, 0, "1 − r", "r/2")],
    leapfrog: [point("u", [0], 1, "1"), point("u", [-1], 0, "ν"), point("u", [1], 0, "−ν"), point("u", [0], -1, "1")],
  }),
  system: stencil("Acoustics", ["j"], {
    staggered: [
      point("p", [0], 1, "1"),
      point("p", [0], 0, "1"),
      point("v", [-0.5], 0.5, "ν"),
      point("v", [0.5], 0.5, "−ν"),
    ],
    collocated: [
      point("p", [0], 1, "1"),
      ...[-1, 1].flatMap((j) => [point("p", [j], 0, "1/2"), point("v", [j], 0, j < 0 ? "ν/2" : "−ν/2")]),
    ],
  }),
  plane: stencil("Heat equation", ["i", "j"], { "": [point("u", [0, 0], 1, "1"), ...star(2, 0, "1 − 4r", "r")] }),
  yee: stencil("Yee", ["i", "j"], {
    "": [
      ...[0, 1].map((level) => point("Ez", [0, 0], level, "1")),
      ...[-0.5, 0.5].flatMap((side) => [
        point("Hy", [side, 0], 0.5, side < 0 ? "−ν" : "ν"),
        point("Hx", [0, side], 0.5, side < 0 ? "ν" : "−ν"),
      ]),
    ],
  }),
  box: stencil("Average over a cell", ["i", "j", "k"], {
    "": [0, 1].flatMap((i) => [0, 1].flatMap((j) => [0, 1].map((k) => point("u", [i, j, k], null, "1/8")))),
  }),
  space: stencil("Heat equation", ["i", "j", "k"], {
    "": [point("u", [0, 0, 0], 1, "1"), ...star(3, 0, "1 − 6r", "r")],
  }),
} satisfies Record<string, Figure>;
