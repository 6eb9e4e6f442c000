/** What `run` returns, for every kind of problem. */
import type { Heading } from "../model/heading.js";

/** Values of the unknowns at a set of points. */
export interface Samples {
  /** Each coordinate, by name, at every point. */
  readonly coordinates: Readonly<Record<string, Float64Array>>;
  /** Each unknown, by name, at every point. */
  readonly fields: Readonly<Record<string, Float64Array>>;
  /** If the points form a grid, their number along each coordinate, the first running fastest. */
  readonly shape?: readonly number[];
  /** If they form a mesh of segments, triangles or tetrahedra, the points of each cell. */
  readonly cells?: readonly (readonly number[])[];
}

export interface Solution extends Heading {
  /** With `at`: each unknown there. */
  readonly values?: Readonly<Record<string, number>>;
  /** Figures that describe the run, such as `steps` and `time`. */
  readonly summary: Readonly<Record<string, number>>;
  readonly samples: Samples;
}

/** Reports that `done` of `total` units of a long run are finished. */
export type Progress = (done: number, total: number) => void;

/** One picture of a run, at evenly spaced points along a line. */
export interface Frame {
  /** The unknown that is shown. */
  readonly label: string;
  readonly time: number;
  readonly numerical: readonly number[];
  readonly exact?: readonly number[];
  /** The values that the picture should span, the same in every frame. */
  readonly range: readonly [number, number];
  readonly state: "running" | "finished" | "diverged";
}

/** A run that is advanced a picture at a time. */
export interface Animation {
  advance(): void;
  frame(): Frame;
}
