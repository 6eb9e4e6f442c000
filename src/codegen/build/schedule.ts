/** Where each array is computed, and the statements that compute it and complete it at the boundaries. */
import { range } from "../../algebra/combinatorics.js";
import * as expr from "../../algebra/expression.js";
import { InputError } from "../../language/errors.js";
import { type Equation, isolate, residualOf } from "../../model/equation.js";
import type { Field, Scheme } from "../../model/scheme/scheme.js";
import type { Side } from "../../model/scheme/sides.js";
import { offsetsOf, type Range, type Region, rangeOf, type Sweep, type Wrap } from "../kernel.js";
import { boxPieces, cellOf, weightsInCell } from "./box.js";
import type { Closures, Piece } from "./closures.js";
import { Line } from "./line.js";
import type { Slot, Slots } from "./slots.js";
import { anchoredAt, type Definition, ownValues, type Task } from "./tasks.js";

/** A system before it is written as rows. */
export interface System {
  readonly kind: "system";
  readonly pieces: readonly Piece[];
  readonly wraps: readonly Wrap[];
  /** Where Newton's method starts, if it is needed. */
  readonly guesses: readonly Sweep[];
}

export type Draft = Sweep | Wrap | System;

/** The indices first…N + last at which a field is read. */
interface Demand {
  first: number;
  last: number;
}

export class Schedule {
  readonly tasks: readonly Task[];
  private readonly demands = new Map<Field, Demand[]>();
  /** The explicit stages that are simply computed wherever they are read, beyond a boundary too. */
  private readonly free: ReadonlySet<Slot>;
  private readonly axes: readonly number[];

  constructor(
    private readonly scheme: Scheme,
    private readonly slots: Slots,
    private readonly closures: Closures,
    tasks: readonly Task[],
  ) {
    this.axes = range(scheme.axes.length);
    const explicit = tasks.flatMap((task) => (task.explicit ? [task.definitions[0].slot] : []));
    const isFree = ({ field }: Slot): boolean => field.role === "stage";
    this.free = new Set(
      explicit.filter((slot) => isFree(slot) && (scheme.form === "operator" || !closures.appliesTo(slot))),
    );
    const oriented = tasks.map((task) => ({
      ...task,
      definitions: task.definitions.map((each) => this.oriented(each)),
    }));
    const needed = oriented.toReversed().filter(({ definitions }) => {
      const isNeeded = definitions.some(
        ({ slot: { field } }) => field.role === "state" || field.primary || this.demands.has(field),
      );
      for (const piece of isNeeded ? this.piecesInDomain(definitions) : []) this.addDemands(piece);
      return isNeeded;
    });
    this.tasks = needed.reverse();
  }

  /** The indices that lie in the domain. */
  physical({ position }: Field): Range[] {
    return this.axes.map((axis) => rangeOf(0, this.sidesOf(axis).length > 0 && position[axis].isZero() ? 0 : -1));
  }

  /** How far the indices in use go beyond 0…N. */
  ghosts(axis: number): number {
    return Math.max(0, ...[...this.demands.values()].flatMap((demand) => [-demand[axis].first, demand[axis].last]));
  }

  statementsOf({ explicit, definitions }: Task): Draft[] {
    const interiors = definitions.map((definition) => this.interior(definition));
    if (explicit) return [this.sweepOf(interiors[0]), ...this.completion(definitions[0].slot)];
    const slots = definitions.map(({ slot }) => slot);
    const guesses = slots.flatMap((slot) => this.guess(slot));
    const box = boxPieces(definitions, this.scheme, this.slots, this.closures);
    if (box) {
      const ghosts = slots.flatMap((slot) => this.ghostPieces(slot, this.axes));
      return [{ kind: "system", pieces: box, wraps: [], guesses }, ...ghosts.map((each) => this.sweepOf(each))];
    }
    const inner = this.axes.filter((axis) => this.isInSystem(axis, interiors));
    const outer = this.axes.filter((axis) => !inner.includes(axis));
    const pieces = slots.flatMap((slot) => [...this.nodes(slot, inner, inner), ...this.ghostPieces(slot, inner)]);
    const wraps = slots.flatMap((slot) => this.wraps(slot));
    const isComplete = outer.every((axis) => this.sidesOf(axis).length === 0);
    const rest = slots.flatMap((slot) =>
      isComplete ? [] : [...this.nodes(slot, outer, [...inner, ...outer]), ...this.ghostPieces(slot, this.axes)],
    );
    return [
      { kind: "system", pieces: [...interiors, ...pieces], wraps, guesses },
      ...rest.map((each) => this.sweepOf(each)),
      ...wraps,
    ];
  }

  /** Fills the boundary points and the ghosts of a slot whose interior is known. */
  completion(slot: Slot): (Sweep | Wrap)[] {
    const nodes = this.nodes(slot, this.axes, this.axes).filter(({ evolves }) => slot.computed || !evolves);
    const wraps = this.wraps(slot);
    const readsAlong = (piece: Piece): boolean =>
      ownValues(piece).some((value) => wraps.some(({ axis }) => offsetsOf(value)[axis] !== 0));
    const sweeps = [...inOrder(nodes), ...this.ghostPieces(slot, this.axes)].map((piece) => this.sweepOf(piece));
    return [...(nodes.some(readsAlong) ? wraps : []), ...sweeps, ...wraps];
  }

  /** The points for which the scheme's own equation holds. */
  own(slot: Slot): Range[] {
    return this.physical(slot.field).map((whole, axis) => {
      const [low, high] = this.sidesOf(axis);
      if (!low || (slot.field.primary && this.free.has(slot))) return whole;
      if (!this.free.has(slot)) {
        return rangeOf(this.closures.claimed(slot, low), whole.last.offset - this.closures.claimed(slot, high));
      }
      const { first, last } = this.demandOf(slot.field)[axis];
      return rangeOf(Number.isFinite(first) ? first : 0, Number.isFinite(last) ? last : whole.last.offset);
    });
  }

  /** Copies the latest values of what a slot approximates. */
  private guess(slot: Slot): Sweep[] {
    const latest = this.closures.latestLike(slot);
    const region = this.physical(slot.field).map(({ last }, axis) => {
      const [below, above] = this.overhang(slot.field, axis);
      return rangeOf(0 - below, last.offset + above);
    });
    return latest
      ? [{ kind: "sweep", region, assignments: [{ array: slot.array, value: this.slots.here(latest) }] }]
      : [];
  }

  private sidesOf(axis: number): Side[] {
    return this.closures.sides.filter((side) => side.axis === axis);
  }

  private piecesInDomain(definitions: readonly Definition[]): Piece[] {
    return (
      boxPieces(definitions, this.scheme, this.slots, this.closures) ??
      definitions.flatMap((each) => [this.interior(each), ...this.nodes(each.slot, this.axes, this.axes)])
    );
  }

  private interior({ slot, equation }: Definition): Piece {
    return { slot, equation, region: this.own(slot) };
  }

  /**
   * An equation within one cell, as in a box scheme, holds once per cell. It is therefore for the node downstream:
   * away from the end with a given value or, if both have one, the node with the larger weight.
   */
  private oriented(definition: Definition): Definition {
    const anchor = this.axes.map((axis) => {
      const left = cellOf(definition, axis);
      if (left === undefined) return 0;
      const [low, high] = this.sidesOf(axis).map((side) => this.closures.claimed(definition.slot, side) > 0);
      if (!(low && high)) return low ? left + 1 : high ? left : 0;
      const [atLeft, atRight] = weightsInCell(definition, definition.slot, axis, this.scheme).map(Math.abs);
      return atLeft > atRight ? left : left + 1;
    });
    return anchoredAt(definition, anchor, this.slots);
  }

  private demandOf(field: Field): Demand[] {
    return (
      this.demands.get(field) ??
      this.axes.map(() => ({ first: Number.POSITIVE_INFINITY, last: Number.NEGATIVE_INFINITY }))
    );
  }

  private addDemands({ equation, region }: Piece): void {
    for (const value of expr.gridValuesOf(residualOf(equation))) {
      const { field } = this.slots.named(value.field);
      const demand = this.demandOf(field);
      this.demands.set(field, demand);
      for (const [axis, offset] of offsetsOf(value).entries()) {
        const { first, last } = region[axis];
        if (!first.fromEnd) demand[axis].first = Math.min(demand[axis].first, first.offset + offset);
        if (last.fromEnd) demand[axis].last = Math.max(demand[axis].last, last.offset + offset);
      }
    }
  }

  /** How many ghosts of a field are read below and above the domain. */
  private overhang(field: Field, axis: number): [below: number, above: number] {
    const { first, last } = this.demandOf(field)[axis];
    return [Math.max(0, -first), Math.max(0, last - this.physical(field)[axis].last.offset)];
  }

  private wraps({ array, field }: Slot): Wrap[] {
    return this.axes.flatMap((axis) => {
      const [below, above] = this.overhang(field, axis);
      return this.sidesOf(axis).length === 0 && below + above > 0
        ? [{ kind: "wrap", array, axis, below, above } as const]
        : [];
    });
  }

  /** The claimed points at the ends of some axes. A corner belongs to the axis that comes last in `order`. */
  private nodes(slot: Slot, axes: readonly number[], order: readonly number[]): Piece[] {
    if (this.free.has(slot)) return [];
    const [own, whole] = [this.own(slot), this.physical(slot.field)];
    return axes.flatMap((axis) => {
      const across = own.map((each, k) => (order.slice(0, order.indexOf(axis)).includes(k) ? whole[k] : each));
      return this.sidesOf(axis).flatMap((side) =>
        range(this.closures.claimed(slot, side)).map((depth) => this.pieceAt(slot, side, depth, across)),
      );
    });
  }

  /** The ghosts at the ends of some axes, one axis after another, so that the corners are filled too. */
  private ghostPieces(slot: Slot, axes: readonly number[]): Piece[] {
    if (this.free.has(slot)) return [];
    const whole = this.physical(slot.field);
    const across = this.own(slot).map((each, axis) => (axes.includes(axis) ? whole[axis] : each));
    return axes.flatMap((axis) => {
      const counts = this.overhang(slot.field, axis);
      const pieces = this.sidesOf(axis).flatMap((side, end) =>
        range(counts[end]).map((k) => this.pieceAt(slot, side, -1 - k, across)),
      );
      if (pieces.length > 0) across[axis] = rangeOf(0 - counts[0], whole[axis].last.offset + counts[1]);
      return pieces;
    });
  }

  private pieceAt(slot: Slot, side: Side, depth: number, across: Region): Piece {
    const bound = new Line(side, slot.field.position).bound(depth);
    const region = across.with(side.axis, { first: bound, last: bound });
    return { ...this.closures.rule(slot, side, depth), slot, region };
  }

  /** An axis's boundary points are unknowns of a system if it couples points along it, or its arrays end differently. */
  private isInSystem(axis: number, interiors: readonly Piece[]): boolean {
    const arrays = interiors.map(({ slot }) => slot.array);
    const values = expr.gridValuesOf(...interiors.map(({ equation }) => residualOf(equation)));
    const isCoupled = values.some((value) => arrays.includes(value.field) && offsetsOf(value)[axis] !== 0);
    return isCoupled || new Set(interiors.map(({ region }) => JSON.stringify(region[axis]))).size > 1;
  }

  private sweepOf({ slot, region, equation }: Piece): Sweep {
    const here = this.slots.here(slot);
    const isSolved = equation.left === here && !expr.nodesOf(equation.right).includes(here);
    const value = isSolved ? equation.right : isolate(equation, here);
    if (!value) throw unsolvable(equation);
    return { kind: "sweep", region, assignments: [{ array: slot.array, value }] };
  }
}

function unsolvable({ span }: Equation): InputError {
  return new InputError(
    "the boundary value cannot be computed directly from this",
    span,
    "Write it with that value alone on the left.",
  );
}

/** The pieces of one array, each after those at its own side whose points it reads. */
function inOrder(pieces: readonly Piece[]): Piece[] {
  const reads = (piece: Piece, other: Piece): boolean =>
    piece.region.some(({ first, last }, axis) => {
      const theirs = other.region[axis];
      const isSameSide = first === last && theirs.first === theirs.last && first.fromEnd === theirs.first.fromEnd;
      return (
        isSameSide && ownValues(piece).some((value) => first.offset + offsetsOf(value)[axis] === theirs.first.offset)
      );
    });
  const waiting = [...pieces];
  return pieces.map(() => {
    const next = waiting.findIndex((piece) => waiting.every((other) => other === piece || !reads(piece, other)));
    if (next < 0) throw unsolvable(waiting[0].equation);
    return waiting.splice(next, 1)[0];
  });
}
