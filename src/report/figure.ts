/** A picture as plain data. SVG, PNG and CSV are all drawn from it. */
export type Figure = Chart | StencilFigure;

/** A point; a coordinate that is not finite breaks the line. */
export type Point = readonly [x: number, y: number];

export interface Axis {
  /** Plain text, with Unicode for the mathematics. */
  readonly label: string;
  readonly range?: readonly [number, number];
  /** `pi` puts the ticks at fractions of π. */
  readonly scale?: "linear" | "log" | "pi";
}

export interface Curve {
  readonly label: string;
  readonly points: readonly Point[];
  /** `reference` is the exact curve or a predicted slope; `secondary` is a parasitic root; `hairline` draws a mesh. */
  readonly style?: "line" | "reference" | "secondary" | "hairline" | "markers" | "line-markers";
  /** Curves of one group share a colour. By default each curve is its own group. */
  readonly group?: string;
}

/** A shaded set: closed rings, filled by the even–odd rule. */
export interface Region {
  readonly label: string;
  readonly rings: readonly (readonly Point[])[];
  readonly group?: string;
}

/** Values on a regular grid that fills the axes' ranges, x running fastest. */
export interface Heatmap {
  readonly label: string;
  readonly columns: number;
  readonly rows: number;
  readonly values: readonly number[];
}

export interface Chart {
  readonly type: "chart";
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly curves: readonly Curve[];
  readonly regions?: readonly Region[];
  readonly heatmap?: Heatmap;
  /** One unit is as long on both axes. */
  readonly equalAxes?: boolean;
}

export interface StencilPoint {
  /** The grid function. */
  readonly field: string;
  /** The offset along each space axis. */
  readonly offsets: readonly number[];
  /** The time level relative to n, or null in a scheme without levels. */
  readonly level: number | null;
  /** The coefficient as plain text, where it has one. */
  readonly label?: string;
  /** The scheme solves for this value. */
  readonly solved: boolean;
}

export interface StencilFigure {
  readonly type: "stencil";
  readonly title: string;
  /** The index letter of each space axis. */
  readonly indices: readonly string[];
  /** One panel per scheme, or per equation of a system. */
  readonly panels: readonly { readonly title: string; readonly points: readonly StencilPoint[] }[];
}
