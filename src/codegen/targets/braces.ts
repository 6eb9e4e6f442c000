/** Loops over flat arrays, as C and TypeScript both write them. */
import { range } from "../../algebra/combinatorics.js";
import type { Region, Wrap } from "../kernel.js";
import type { Band } from "./band.js";
import { bracketed, indent, mentions, plus } from "./lines.js";
import { type Local, type Pass, Target } from "./target.js";

export abstract class BracesTarget extends Target {
  /** How a loop counter, a place in an array and a local value are declared. */
  protected abstract readonly words: {
    readonly counter: string;
    readonly place: string;
    readonly number: string;
    readonly truth: string;
  };

  /** The distance in memory between neighbours along each axis. */
  protected readonly strides: readonly string[] = ["1", "row", "plane"].slice(0, this.indices.length);

  /** The place in an array of the point with the current indices. */
  protected abstract place(): string;

  /** In one dimension, the place of the point j = 0. */
  private get firstPlace(): number {
    return this.place() === "j" ? 0 : this.kernel.axes[0].ghosts;
  }

  protected value(array: string, offsets: readonly number[]): string {
    const moves = offsets.map((offset, axis) => {
      if (offset === 0 || axis === 0) return "";
      return ` ${offset < 0 ? "-" : "+"} ${Math.abs(offset) === 1 ? "" : `${Math.abs(offset)} * `}${this.strides[axis]}`;
    });
    return `${array}[${plus(this.place() === "j" ? "j" : "p", offsets[0])}${moves.join("")}]`;
  }

  protected assign(target: string, value: string): string {
    return `${target} = ${value};`;
  }

  protected override increment(target: string): string {
    return `${target}++;`;
  }

  protected unlessFactored({ name }: Band, body: readonly string[]): string[] {
    return [`if (!${this.member(name)}.factored) {`, ...indent(body), "}"];
  }

  protected vector({ name }: Band, unknown: string): string {
    return `${this.member(name)}.vector[${unknown}]`;
  }

  protected declare({ name, text, isTest }: Local): string {
    return `${isTest ? this.words.truth : this.words.number} ${name} = ${text};`;
  }

  protected pass({ region, locals, statements }: Pass): string[] {
    return this.loops(this.limitsOf(region), [...locals.map((local) => this.declare(local)), ...statements]);
  }

  protected limitsOf(region: Region): [first: string, last: string][] {
    return region.map(({ first, last }, axis) => [this.bound(first, axis), this.bound(last, axis)]);
  }

  /** The first axis innermost. */
  protected loops(limits: readonly (readonly [string, string])[], body: readonly string[]): string[] {
    const located = mentions(body, "p") ? [`${this.words.place} p = ${this.place()};`, ...body] : [...body];
    return limits.reduce((inner, [first, last], axis) => {
      const index = this.indices[axis];
      const test = last === `${this.cells[axis]} - 1` ? `< ${this.cells[axis]}` : `<= ${last}`;
      return [`for (${this.words.counter} ${index} = ${first}; ${index} ${test}; ${index}++) {`, ...indent(inner), "}"];
    }, located);
  }

  protected wrap({ array, axis, below, above }: Wrap): string[] {
    if (this.indices.length === 1) {
      const at = (count: string | undefined, offset: number): string =>
        `${array}[${plus(count, offset + this.firstPlace)}]`;
      return [
        ...range(below).map((k) => this.assign(at(undefined, k - below), at(this.cells[0], k - below))),
        ...range(above).map((k) => this.assign(at(this.cells[0], k), at(undefined, k))),
      ];
    }
    const period = axis === 0 ? this.cells[0] : `${this.cells[axis]} * ${this.strides[axis]}`;
    const copy = (first: string, last: string, sign: string): string[] => {
      const limits = this.kernel.axes.map(({ ghosts }, k): [string, string] =>
        k === axis ? [first, last] : [`${-ghosts}`, plus(this.cells[k], ghosts)],
      );
      const target = this.here(array, []);
      return this.loops(limits, [this.assign(target, `${target.slice(0, -1)} ${sign} ${period}]`)]);
    };
    return [
      ...(below > 0 ? copy(`${-below}`, "-1", "+") : []),
      ...(above > 0 ? copy(this.cells[axis], plus(this.cells[axis], above - 1), "-") : []),
    ];
  }

  /** The formulas for the strides after the first, and then for the length of an array, given its extent along each axis. */
  protected strideFormulas(extents: readonly string[]): string[] {
    return extents.map((extent, axis) => (axis === 0 ? extent : `${this.strides[axis]} * ${bracketed(extent)}`));
  }

  /** Σ index·stride. */
  protected distance(indices: readonly string[]): string {
    return indices
      .map((index, axis) => (axis === 0 ? index : `${bracketed(index)} * ${this.strides[axis]}`))
      .join(" + ");
  }
}
