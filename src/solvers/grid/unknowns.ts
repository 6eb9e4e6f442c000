/** Numbers the unknowns of a system: by array, then along the coupled axes, then by independent part. */
import { range } from "../../algebra/combinatorics.js";
import type { Solve } from "../../codegen/kernel.js";
import { type Box, type Layout, shapeOf } from "../../codegen/layout.js";

export class Unknowns {
  /** The smallest box round all rows. A point of it at which an array has no row is a dummy unknown, always 0. */
  readonly box: Box;
  /** The axes that one part spans. */
  readonly axes: readonly number[];
  /** The number of unknowns in one part. */
  readonly size: number;
  /** For each part, how far it lies in memory from the first. */
  readonly shifts: readonly number[];
  readonly count: number;
  /** The place of each point of the first part. */
  readonly places: Int32Array;
  /** For each unknown of a part, whether it has a row. */
  readonly isReal: Uint8Array;

  constructor(
    readonly solve: Solve,
    readonly layout: Layout,
  ) {
    const boxes = solve.rows.map(({ region }) => layout.boxOf(region));
    const all = range(layout.axes.length);
    this.box = all.map((axis) => [
      Math.min(...boxes.map((box) => box[axis][0])),
      Math.max(...boxes.map((box) => box[axis][1])),
    ]);
    const isRagged = (axis: number): boolean => boxes.some((box) => `${box[axis]}` !== `${this.box[axis]}`);
    const coupled = all.filter((axis) => solve.method === "fourier" || solve.axes.includes(axis) || isRagged(axis));
    this.axes = coupled.length > 0 ? coupled : all.slice(0, 1);
    this.places = Int32Array.from(layout.placesOf(this.inFirstPart(this.box)));
    const corners = layout.placesOf(
      this.box.map(([first, last], axis) => [first, this.axes.includes(axis) ? first : last]),
    );
    this.shifts = corners.map((corner) => corner - corners[0]);
    this.size = solve.arrays.length * this.places.length;
    this.count = this.size * this.shifts.length;
    this.isReal = new Uint8Array(this.size);
    for (const [k, { array }] of solve.rows.entries()) {
      for (const point of this.pointsOf(boxes[k])) this.isReal[this.numberOf(array, point)] = 1;
    }
  }

  numberOf(array: string, point: number): number {
    return point * this.solve.arrays.length + this.solve.arrays.indexOf(array);
  }

  /** The numbers within a part of the points of a box, moved by the offsets. Those that leave it wrap round. */
  pointsOf(box: Box, offsets: readonly number[] = []): number[] {
    const shape = shapeOf(this.box);
    let [points, stride] = [[0], 1];
    for (const axis of this.axes) {
      const [first, last] = box[axis];
      const along = range(last - first + 1).map((k) => {
        const index = first + k + (offsets[axis] ?? 0) - this.box[axis][0];
        return stride * (index - shape[axis] * Math.floor(index / shape[axis]));
      });
      points = stride === 1 ? along : along.flatMap((shift) => points.map((point) => point + shift));
      stride *= shape[axis];
    }
    return points;
  }

  gather(arrays: readonly Float64Array[], vector: Float64Array): void {
    const { places, isReal, size } = this;
    for (const [part, shift] of this.shifts.entries()) {
      for (const [slot, array] of arrays.entries()) {
        for (let point = 0, k = slot; point < places.length; point++, k += arrays.length) {
          vector[part * size + k] = isReal[k] ? array[places[point] + shift] : 0;
        }
      }
    }
  }

  scatter(vector: Float64Array, arrays: readonly Float64Array[]): void {
    const { places, isReal, size } = this;
    for (const [part, shift] of this.shifts.entries()) {
      for (const [slot, array] of arrays.entries()) {
        for (let point = 0, k = slot; point < places.length; point++, k += arrays.length) {
          if (isReal[k]) array[places[point] + shift] = vector[part * size + k];
        }
      }
    }
  }

  private inFirstPart(box: Box): Box {
    return box.map(([first, last], axis) => [first, this.axes.includes(axis) ? last : first]);
  }
}
