/** Whole-array statements, as NumPy and MATLAB both write them. */
import type { Bound, Region, Wrap } from "../kernel.js";
import { mentions } from "./lines.js";
import { type Pass, Target } from "./target.js";

export abstract class SlicesTarget extends Target {
  /** The subscript for the indices from `first` to `last` along an axis, moved by an offset. */
  protected abstract slice(first: Bound, last: Bound, axis: number, offset: number): string;
  protected abstract subscripted(array: string, subscripts: readonly string[]): string;
  /** Those indices as an array that spreads along its axis. */
  protected abstract indexArray(first: Bound, last: Bound, axis: number): string;

  protected value(array: string, offsets: readonly number[], region: Region): string {
    return this.subscripted(
      array,
      region.map(({ first, last }, axis) => this.slice(first, last, axis, offsets[axis])),
    );
  }

  protected pass({ region, locals, statements }: Pick<Pass, "region" | "locals" | "statements">): string[] {
    const body = [...locals.map(({ name, text }) => this.assign(name, text)), ...statements];
    const used = [...region.entries()].filter(([axis]) => mentions(body, this.indices[axis]));
    return [
      ...used.map(([axis, { first, last }]) => this.assign(this.indices[axis], this.indexArray(first, last, axis))),
      ...body,
    ];
  }

  protected wrap({ array, axis, below, above }: Wrap): string[] {
    const part = (fromEnd: boolean, first: number, last: number): string =>
      this.subscripted(
        array,
        this.indices.map((_, k) =>
          k === axis ? this.slice({ fromEnd, offset: first }, { fromEnd, offset: last }, k, 0) : ":",
        ),
      );
    return [
      ...(below > 0 ? [this.assign(part(false, -below, -1), part(true, -below, -1))] : []),
      ...(above > 0 ? [this.assign(part(true, 0, above - 1), part(false, 0, above - 1))] : []),
    ];
  }
}
