/**
 * The one representation of a time step, which every back end runs and every target language prints. It holds for any
 * number of cells and any values of the parameters.
 *
 * Every array has the same indices: along an axis with N cells, j runs from −g to N + g, where g is that axis's `ghosts`.
 * Formulas are real. Their grid values name an array in `field` and have whole offsets from the current point. Their
 * symbols are `parameters`, `scalars`, `pi`, the time `t` at which the step begins, and x = low + j·dx, y and z.
 */
import type { Expr, ExprOf } from "../algebra/expression.js";
import * as expr from "../algebra/expression.js";
import { Rational } from "../algebra/rational.js";
import type { Interval } from "../model/problem.js";
import type { Field } from "../model/scheme/scheme.js";

/** The index `offset`, or N + `offset` if it counts from the end. */
export interface Bound {
  readonly fromEnd: boolean;
  readonly offset: number;
}

/** Both ends are included. */
export interface Range {
  readonly first: Bound;
  readonly last: Bound;
}

/** One range per axis. */
export type Region = readonly Range[];

export interface Assignment {
  readonly array: string;
  readonly value: Expr;
}

/** Computes arrays at each point of a region. It never reads a point that it writes, so any order of the points will do. */
export interface Sweep {
  readonly kind: "sweep";
  readonly region: Region;
  readonly assignments: readonly Assignment[];
}

/** Fills the ghosts −below…−1 and N…N + above − 1 along a periodic axis, at all indices of the other axes. */
export interface Wrap {
  readonly kind: "wrap";
  readonly array: string;
  readonly axis: number;
  readonly below: number;
  readonly above: number;
}

export interface Term {
  readonly array: string;
  readonly offsets: readonly number[];
  readonly weight: Expr;
}

/** The equation Σ weight·unknown = right for the value of `array` at each point of a region. */
export interface Row {
  readonly array: string;
  readonly region: Region;
  readonly terms: readonly Term[];
  readonly right: Expr;
}

/**
 * A system of equations. Its unknowns are the points of its rows, ghosts included, and each has one row. A term that
 * leaves the grid along a periodic axis wraps round. In a linear system the unknowns are the arrays' values. Otherwise
 * they are Newton's corrections: run `wraps`, solve, add the result to the arrays, and repeat until it is negligible.
 */
export interface Solve {
  readonly kind: "solve";
  readonly arrays: readonly string[];
  readonly rows: readonly Row[];
  readonly linear: boolean;
  readonly wraps: readonly Wrap[];
  /** The weights are the same in every step, so one factorisation serves. */
  readonly constant: boolean;
  /** The axes along which unknowns are coupled. The system falls apart into one for each index of the others. */
  readonly axes: readonly number[];
  /**
   * `banded`: at most one coupled axis, so one band per line, which is cyclic if that axis is periodic.
   * `fourier`: linear and periodic, with the same weights at all points. `sparse`: any other. A general solver does for all.
   */
  readonly method: "banded" | "fourier" | "sparse";
}

export type Statement = Sweep | Wrap | Solve;

/** A value that is the same at every point. */
export interface Scalar {
  readonly name: string;
  /** In parameters, earlier scalars and t. */
  readonly value: Expr;
  /** It depends on t, so each step computes it first. */
  readonly varies: boolean;
}

/** One time level of a field. */
export interface Level {
  /** The array, or for a complex field the arrays of its real and imaginary parts. */
  readonly arrays: readonly string[];
  /** While a step runs, it holds the values at t + time·dt. */
  readonly time: number;
}

export interface KernelField {
  readonly field: Field;
  /**
   * Oldest first. A step computes the last. It then passes the storage down: each level takes over that of the next,
   * and the last that of the first. So between steps the newest values of a state are in the last level but one.
   */
  readonly levels: readonly Level[];
  /** The points that lie in the domain. */
  readonly region: Region;
  /** The coordinates of its point j, each in terms of x, y or z. */
  readonly coordinates: readonly Expr[];
}

export interface KernelAxis extends Interval {
  readonly periodic: boolean;
  readonly ghosts: number;
}

export interface Kernel {
  readonly axes: readonly KernelAxis[];
  /** The symbols that need a value: steps such as `dt` and `dx`, and physical parameters. */
  readonly parameters: readonly string[];
  readonly scalars: readonly Scalar[];
  /** All arrays, which begin as zeros: those of the fields, and the coefficients that vary in space. */
  readonly arrays: readonly string[];
  readonly fields: readonly KernelField[];
  /** Computes the coefficients, once. */
  readonly setup: readonly Sweep[];
  /** Sets the given levels from the problem's initial values, if it has them. The run is then `startSteps` steps old. */
  readonly start?: readonly Sweep[];
  readonly startSteps: number;
  /** Completes the given levels at the boundaries, after they have been set. */
  readonly prepare: readonly (Sweep | Wrap)[];
  /** One step, or for an operator or a steady problem the whole computation. */
  readonly step: readonly Statement[];
  /** A step advances t by stride·dt; 0 if the scheme does not evolve. */
  readonly stride: number;
  /** The fewest cells along an axis on which the stencils and closures fit. */
  readonly fewestCells: number;
  /** What was chosen without being asked for, as sentences for the user. */
  readonly notes: readonly string[];
}

export function indexOf({ fromEnd, offset }: Bound, cells: number): number {
  return fromEnd ? cells + offset : offset;
}

/** j = first…N + last. */
export function rangeOf(first: number, last: number): Range {
  return { first: { fromEnd: false, offset: first }, last: { fromEnd: true, offset: last } };
}

export function valueAt(array: string, offsets: readonly number[]): ExprOf<"grid"> {
  return expr.grid({ field: array, offsets: offsets.map((offset) => Rational.of(offset)), level: null, rate: 0 });
}

export function offsetsOf(value: ExprOf<"grid">): number[] {
  return value.offsets.map((offset) => offset.toNumber());
}

export function formulasOf(statement: Statement): Expr[] {
  if (statement.kind === "wrap") return [];
  if (statement.kind === "sweep") return statement.assignments.map(({ value }) => value);
  return statement.rows.flatMap(({ terms, right }) => [right, ...terms.map(({ weight }) => weight)]);
}

/** For each state, and each part of a complex one, the arrays whose storage is passed down after a step. */
export function rotationsOf({ fields }: Pick<Kernel, "fields">): string[][] {
  return fields
    .filter(({ levels }) => levels.length > 1)
    .flatMap(({ levels }) => levels[0].arrays.map((_, part) => levels.map(({ arrays }) => arrays[part])));
}
