/** Where the points of a grid lie in memory. */
import { indexOf, type Region } from "./kernel.js";

export interface GridAxis {
  /** Its coordinate, if the axes are not x, y and z in turn. */
  readonly name?: string;
  readonly cells: number;
  readonly ghosts: number;
  /** Point j is at low + j·step. */
  readonly low: number;
  readonly step: number;
}

/** The first and the last index along each axis. */
export type Box = readonly (readonly [first: number, last: number])[];

/** The doubles in a cache line. Each row's point 0 begins one. */
export const LINE = 8;

export function wholeLines(doubles: number): number {
  return Math.ceil(doubles / LINE) * LINE;
}

/** Indices run from −ghosts to cells + ghosts, the first axis fastest. */
export class Layout {
  readonly strides: readonly number[];
  /** The place of the point whose indices are all 0. */
  readonly origin: number;
  /** The length of an array. */
  readonly size: number;

  constructor(readonly axes: readonly GridAxis[]) {
    const strides = [1];
    for (const [k, { cells, ghosts }] of axes.entries()) {
      const length = cells + 1 + 2 * ghosts;
      strides.push(strides[k] * (k === 0 ? wholeLines(length) : length));
    }
    this.strides = strides.slice(0, -1);
    this.origin = wholeLines(this.distance(axes.map(({ ghosts }) => ghosts)));
    this.size = wholeLines(strides[axes.length]) + LINE;
  }

  /** How far apart in memory two points are whose indices differ by these offsets. */
  distance(offsets: readonly number[]): number {
    return offsets.reduce((total, offset, axis) => total + offset * this.strides[axis], 0);
  }

  boxOf(region: Region): Box {
    return region.map(({ first, last }, k) => [indexOf(first, this.axes[k].cells), indexOf(last, this.axes[k].cells)]);
  }

  /** The place of the first point of each row of a box, in order. */
  rowsOf(box: Box): number[] {
    return this.placesOf(box.map(([first, last], axis) => [first, axis === 0 ? first : last]));
  }

  /** The place of each point of a box, the first axis running fastest. */
  placesOf(box: Box): number[] {
    return box.reduce(
      (places, [first, last], axis) =>
        Array.from({ length: last - first + 1 }, (_, k) => (first + k) * this.strides[axis]).flatMap((shift) =>
          places.map((place) => place + shift),
        ),
      [this.origin],
    );
  }
}

export function shapeOf(box: Box): number[] {
  return box.map(([first, last]) => last - first + 1);
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}
