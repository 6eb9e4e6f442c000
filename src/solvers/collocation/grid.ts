import { cartesianProduct } from "../../algebra/combinatorics.js";
import type { Collocation } from "../../model/collocation/collocation.js";

/** A point this near a face, in cells, lies on it. */
const ON_THE_FACE = 1e-9;

/** Equal cells in a box, counted with the first axis fastest. A cell's local coordinates are (x − centre)/h. */
export class Grid {
  readonly count: number;
  /** The half step; where the axes differ, 1/h² is the mean of theirs. */
  readonly h: number;
  /** The half step along each axis in local coordinates: 1 in a cube. */
  readonly reach: readonly number[];

  constructor(
    private readonly problem: Pick<Collocation, "domain" | "sides">,
    /** Per direction. */
    readonly cells: number,
  ) {
    const halves = problem.domain.map(({ low, high }) => (high - low) / (2 * cells));
    this.count = cells ** halves.length;
    this.h = Math.sqrt(halves.length / halves.reduce((total, half) => total + half ** -2, 0));
    this.reach = halves.map((half) => half / this.h);
  }

  indexOf(cell: number, axis: number): number {
    return Math.floor(cell / this.cells ** axis) % this.cells;
  }

  /** The cell beyond the low (0) or the high (1) face, or −1 at the boundary. */
  neighbourOf(cell: number, axis: number, end: number): number {
    const index = this.indexOf(cell, axis);
    const next = index + 2 * end - 1;
    const wrapped = (next + this.cells) % this.cells;
    return next !== wrapped && this.problem.sides[axis] ? -1 : cell + (wrapped - index) * this.cells ** axis;
  }

  /** The local coordinates of a point that is given from −1 to 1 along each axis. */
  localOf(unit: readonly number[]): number[] {
    return unit.map((place, axis) => place * this.reach[axis]);
  }

  /** The coordinates of a cell's local point, by default its centre. */
  placeOf(cell: number, local: readonly number[] = []): number[] {
    return this.problem.domain.map(
      ({ low }, axis) => low + this.h * ((2 * this.indexOf(cell, axis) + 1) * this.reach[axis] + (local[axis] ?? 0)),
    );
  }

  /** The cells that a point lies in or touches, with its local coordinates in each. */
  cellsAt(point: readonly number[]): { cell: number; local: number[] }[] {
    const places = this.problem.domain.map(({ low, high }, axis) => (this.cells * (point[axis] - low)) / (high - low));
    const nearest = (place: number): number => Math.min(this.cells - 1, Math.max(0, Math.floor(place)));
    const choices = places.map((place) => [...new Set([nearest(place - ON_THE_FACE), nearest(place + ON_THE_FACE)])]);
    return cartesianProduct(choices).map((indices) => ({
      cell: indices.reduce((total, index, axis) => total + index * this.cells ** axis, 0),
      local: this.localOf(indices.map((index, axis) => 2 * (places[axis] - index) - 1)),
    }));
  }
}
