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
  /** Of a structure: the lowest circular frequencies, and the least multiples of its prestress at which it buckles. */
  readonly frequencies?: readonly number[];
  readonly bucklingFactors?: readonly number[];
  /** Figures that describe the run, such as `steps` and `time`. `cells` counts along the first axis, and `elements` a whole mesh. */
  readonly summary: Readonly<Record<string, number>>;
  /** Of an initial value problem with a known solution: the root mean square over time of the error of each unknown. */
  readonly rmsErrors?: Readonly<Record<string, number>>;
  /** For an adaptive run, each mesh in turn. */
  readonly refinements?: readonly Refinement[];
  /** For a sweep, each run in turn. `values` is then the best design. */
  readonly sweep?: readonly SweepRow[];
  readonly samples: Samples;
}

export interface SweepRow {
  readonly parameters: Readonly<Record<string, number>>;
  /** The values and the summary of the run; empty if it failed. */
  readonly results: Readonly<Record<string, number>>;
  /** It ran, and meets the requirements. */
  readonly admissible: boolean;
  readonly objective?: number;
  readonly best?: true;
}

export interface Refinement {
  readonly elements: number;
  readonly unknowns: number;
  readonly goal: number;
  /** An estimate of the exact goal minus `goal`. */
  readonly estimatedError: number;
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

/** Writes the coordinates of a grid's point, counted with the first axis fastest. */
export function placeOf(point: number, axes: readonly Float64Array[], coordinates: Float64Array | number[]): void {
  for (let axis = 0, rest = point; axis < axes.length; rest = Math.floor(rest / axes[axis++].length)) {
    coordinates[axis] = axes[axis][rest % axes[axis].length];
  }
}

/** Fields on the grid with these coordinates along its axes. Each coordinate is spread to all points only when it is read. */
export function gridSamples(
  names: readonly string[],
  axes: readonly Float64Array[],
  fields: Samples["fields"],
): Samples {
  const shape = axes.map(({ length }) => length);
  const pointsIn = (lengths: readonly number[]): number => lengths.reduce((product, length) => product * length, 1);
  const coordinates: Record<string, Float64Array> = {};
  for (const [axis, name] of names.entries()) {
    const stride = pointsIn(shape.slice(0, axis));
    let spread: Float64Array | undefined;
    const get = (): Float64Array => {
      spread ??= new Float64Array(pointsIn(shape)).map(
        (_, point) => axes[axis][Math.floor(point / stride) % shape[axis]],
      );
      return spread;
    };
    Object.defineProperty(coordinates, name, { get, enumerable: true });
  }
  return { coordinates, fields, shape };
}
