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
