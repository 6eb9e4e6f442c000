/** The equation for each point at or beyond a boundary, for each array. */
import { evaluate } from "../../algebra/evaluate.js";
import type { Expr, GridValue } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { formatGridValue } from "../../algebra/format-expression.js";
import { Rational } from "../../algebra/rational.js";
import { InputError } from "../../language/errors.js";
import { spaceOrderOf } from "../../model/continuous.js";
import { type Equation, mapSides, residualOf } from "../../model/equation.js";
import { jetOf } from "../../model/jets.js";
import { isDefinedAt } from "../../model/problem/solution.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { coordinateAt, shifted } from "../../model/scheme/shift.js";
import { boundedSides, type Side } from "../../model/scheme/sides.js";
import { type Bound, type Region, valueAt } from "../kernel.js";
import { type ClosureRow, closureRows, holdsRate } from "./closure-rows.js";
import { assignConditions, type Condition, conditionsFor, ghostValue, oneSided } from "./conditions.js";
import { type Discretized, withFormulas } from "./discretize.js";
import { Line } from "./line.js";
import type { KernelOptions } from "./options.js";
import { type Slot, type Slots, wholeOffsets } from "./slots.js";
import type { Task } from "./tasks.js";
import { declaredTrackings, probedTrackings, type Tracking } from "./tracking.js";

/** The equation for the current point. */
export interface Rule {
  readonly equation: Equation;
  /** It holds only for the level that a step computes. */
  readonly evolves?: boolean;
}

/** An equation with the points at which it holds. */
export interface Piece extends Rule {
  readonly slot: Slot;
  readonly region: Region;
}

/** How far outside the domain, as a share of its length, a known solution must be defined to give ghost values. */
const OVERHANG = 0.1;

export class Closures {
  /** The ends of the axes that are not periodic. */
  readonly sides: readonly Side[];
  private readonly trackings: Map<Slot, Tracking>;
  private readonly rows = new Map<Side, ClosureRow[]>();
  private readonly conditions = new Map<Side, Condition[]>();
  private readonly usedRows = new Set<ClosureRow>();
  /** The degree of plain extrapolation. */
  private readonly degree: number;
  /** The task that computes each slot. */
  private readonly turns = new Map<Slot, number>();

  constructor(
    private readonly scheme: Scheme,
    discrete: Discretized,
    private readonly slots: Slots,
    private readonly options: KernelOptions,
  ) {
    const { problem } = options;
    const order = Math.max(2, options.order ?? 2);
    this.degree = order - 1 + (discrete.form === "operator" ? spaceOrderOf(scheme.continuous) : 0);
    this.sides = problem ? boundedSides(problem) : [];
    this.trackings = declaredTrackings(scheme, slots, discrete.time?.stepper);
    for (const side of this.sides) {
      this.rows.set(side, closureRows(scheme, discrete, side, order));
      this.conditions.set(side, assignConditions(this.conditionsOf(side), scheme.continuous.unknowns, side));
    }
  }

  private conditionsOf(side: Side): Equation[] {
    const { unknowns, equations } = this.scheme.continuous;
    const typed = side.boundary.conditions.filter((each) => !holdsRate(each, unknowns));
    if (side.boundary.word !== "exact" || typed.length > 0) return typed;
    const span = side.boundary.span ?? equations[0].span;
    return [...(this.options.problem?.exact ?? [])].map(([name, right]) => ({ left: expr.symbol(name), right, span }));
  }

  /** Whether the boundary gives an array values, whatever way the step computes it. */
  appliesTo(slot: Slot): boolean {
    const isTracked = this.trackings.has(slot) && !this.trackings.get(slot)?.isSlope;
    return this.sides.some(
      (side) => isTracked || this.rowsFor(slot, side).some(({ target }) => target.field === slot.field.name),
    );
  }

  /** Learns the order of the tasks, and what the typed stages in their systems approximate. */
  adopt(tasks: readonly Task[]): void {
    for (const [turn, { definitions }] of tasks.entries())
      for (const { slot } of definitions) this.turns.set(slot, turn);
    const solved = tasks.flatMap(({ explicit, definitions }) => (explicit ? [] : definitions.map(({ slot }) => slot)));
    const unknown = solved.filter((slot) => !this.trackings.has(slot));
    if (this.sides.length === 0 || unknown.length === 0) return;
    for (const [slot, tracking] of probedTrackings(this.scheme, this.slots, tasks)) {
      if (unknown.includes(slot)) this.trackings.set(slot, tracking);
    }
  }

  /** How many points of the domain at this side have an equation of their own, in place of the scheme's. */
  claimed(slot: Slot, side: Side): number {
    const line = new Line(side, slot.field.position);
    const rows = this.rowsFor(slot, side);
    const depths = rows.map((row) => depthOf(row, line));
    if (line.isNodal && this.ownConditions(slot, side).some(({ order }) => order === 0)) depths.push(0);
    const inside = depths.filter((depth) => depth >= 0).sort((a, b) => a - b);
    const misfit = inside.findIndex((depth, k) => depth !== k);
    if (misfit < 0) return inside.length;
    const row = rows.find((each) => depthOf(each, line) === inside[misfit]);
    const reason =
      inside[misfit] < misfit
        ? "this point has two boundary equations"
        : "a point between this row and the boundary has no row";
    throw new InputError(reason, row?.equation.span, "Indices run from 0 to N.");
  }

  /** The equation for the point of a slot at a depth that is claimed, or negative. */
  rule(slot: Slot, side: Side, depth: number): Rule {
    const line = new Line(side, slot.field.position);
    const row = this.rowsFor(slot, side).find((each) => depthOf(each, line) === depth);
    if (row) return this.ruleOfRow(row, slot);
    const own = (at: number): Expr => valueAt(slot.array, line.offsets(at, line.bound(depth)));
    const conditions = this.ownConditions(slot, side).map((condition) => ({
      ...condition,
      equation: mapSides(condition.equation, (formula) => this.onBoundary(formula, slot, line, depth)),
    }));
    const fixed = conditions.find(({ order }) => order === 0);
    if (fixed && depth === 0) {
      const value = new Map([[fixed.unknown, own(0)]]);
      return { equation: mapSides(fixed.equation, (formula) => expr.substitute(formula, value)) };
    }
    const right = this.knownGhost(slot, side) ?? ghostValue(line, depth, conditions, this.degree, own);
    return { equation: { left: own(depth), right, span: side.boundary.span ?? this.scheme.equations[0].span } };
  }

  /** The row or the conditions of a slot as equations at the boundary node, with one-sided differences. */
  atNode(slot: Slot, side: Side): Equation[] {
    const line = new Line(side, slot.field.position);
    const row = this.rowsFor(slot, side).find((each) => depthOf(each, line) === 0);
    if (row) return [this.ruleOfRow(row, slot).equation];
    return this.ownConditions(slot, side).map(({ equation, unknown }) =>
      mapSides(equation, (formula) =>
        expr.rewrite(this.onBoundary(formula, slot, line, 0), (node) => {
          const jet = node.kind === "symbol" ? jetOf(node.name, [unknown]) : undefined;
          return jet && this.derivativeAt(slot, side, jet.variables.length, line.bound(0));
        }),
      ),
    );
  }

  /** The newest given level of what a slot approximates, if it has the same points. */
  latestLike(slot: Slot): Slot | undefined {
    const meaning = (each: Slot): string => {
      const tracking = this.trackings.get(each);
      return tracking ? `${tracking.unknown} ${tracking.rate} ${each.field.position}` : each.field.id;
    };
    return this.slots.all.findLast((each) => !each.computed && meaning(each) === meaning(slot));
  }

  /** Refuses a row that is for nothing that the scheme computes. */
  checkRowsUsed(): void {
    for (const [side, rows] of this.rows) {
      const stray = rows.find((row) => !this.slots.all.some((slot) => this.rowsFor(slot, side).includes(row)));
      if (stray && !rows.some((row) => row.equation.span === stray.equation.span && this.usedRows.has(row))) {
        throw new InputError(`the scheme computes no ${this.shown(stray.target)}`, stray.equation.span);
      }
    }
  }

  private shown(value: GridValue): string {
    return formatGridValue(value, this.scheme.indexLetters);
  }

  private ownConditions(slot: Slot, side: Side): Condition[] {
    const tracking = this.trackings.get(slot);
    const conditions = tracking
      ? conditionsFor(tracking, this.conditions.get(side) ?? [], this.scheme.continuous.unknowns)
      : [];
    const isOverruled = side.boundary.word === "exact" && this.rowsFor(slot, side).length > 0;
    return isOverruled ? [] : conditions;
  }

  /** A row for one name at one level also holds for the stages that stand for that name. */
  private rowsFor(slot: Slot, side: Side): ClosureRow[] {
    const tracking = this.trackings.get(slot);
    return (this.rows.get(side) ?? []).filter(({ target, evolves, equation }) => {
      if (`${target.offsets.map((offset) => offset.fractionalPart())}` !== `${slot.field.position}`) return false;
      if (target.field === slot.field.name)
        return !evolves || slot.field.role === "state" || `${slot.level}` === `${target.level}`;
      const isPlain = expr.gridValuesOf(residualOf(equation)).every(({ field }) => field === target.field);
      return !evolves && isPlain && tracking?.unknown === target.field && tracking.rate === 0;
    });
  }

  private ruleOfRow(row: ClosureRow, slot: Slot): Rule {
    const { equation, target, evolves } = row;
    this.usedRows.add(row);
    const isBorrowed = target.field !== slot.field.name;
    const tracked = evaluate(this.trackings.get(slot)?.time ?? expr.zero);
    const own = isBorrowed && slot.level ? slot.level.add(Rational.fromNumber(tracked || 0)) : slot.level;
    const level = own?.sub(target.level ?? Rational.zero) ?? null;
    const slotOf = (value: GridValue): Slot => {
      const position = `${value.offsets.map((offset) => offset.fractionalPart())}`;
      const namesakes = this.slots.all.filter(
        ({ field }) => field.name === value.field && `${field.position}` === position,
      );
      const found = isBorrowed ? slot : namesakes.find((each) => `${each.level}` === `${value.level ?? slot.level}`);
      if (found && (!slot.computed || this.isReady(found, slot))) return found;
      if (!slot.computed) return slot;
      throw new InputError(`the scheme does not have ${this.shown(value)} when this row needs it`, equation.span);
    };
    const offsets = wholeOffsets(target).map((offset) => Rational.of(-offset));
    const lower = (formula: Expr): Expr => {
      const moved = shifted(withFormulas(formula, this.scheme, this.options), this.scheme.axes, { offsets, level });
      return this.slots.lower(moved, slotOf);
    };
    const isMixed = expr.gridValuesOf(residualOf(equation)).some(({ field }) => field !== target.field);
    return { equation: mapSides(equation, lower), evolves: evolves || isMixed };
  }

  /** Whether a slot has its values by the time another is computed. */
  private isReady(slot: Slot, other: Slot): boolean {
    return (this.turns.get(slot) ?? -1) <= (this.turns.get(other) ?? -1);
  }

  /** A side of a condition at the boundary, with the other unknowns taken from their arrays. */
  private onBoundary(formula: Expr, slot: Slot, line: Line, depth: number): Expr {
    const { side } = line;
    const { axes, continuous } = this.scheme;
    const end = expr.number(side.isHigh ? side.interval.high : side.interval.low);
    const place = new Map(
      axes.map((axis, k) => [axis, k === side.axis ? end : coordinateAt(axis, slot.field.position[k])]),
    );
    const others = continuous.unknowns.filter((name) => name !== this.trackings.get(slot)?.unknown);
    return expr.rewrite(expr.substitute(withFormulas(formula, this.scheme, this.options), place), (node) => {
      const jet = node.kind === "symbol" ? jetOf(node.name, others) : undefined;
      if (!jet) return undefined;
      return this.derivativeAt(this.partnerOf(slot, jet.unknown, side), side, jet.variables.length, line.bound(depth));
    });
  }

  /** A derivative of a slot across the boundary, for an equation at the index `from`. */
  private derivativeAt({ array, field }: Slot, side: Side, order: number, from: Bound): Expr {
    const line = new Line(side, field.position);
    return oneSided(line, order, this.degree + 1 + order, (depth) => valueAt(array, line.offsets(depth, from)));
  }

  /** The array of another unknown that is nearest in time to a slot and ready for it. */
  private partnerOf(slot: Slot, unknown: string, { boundary }: Side): Slot {
    const timeOf = (each: Slot): number => evaluate(this.trackings.get(each)?.time ?? expr.zero) || 0;
    const isFit = (each: Slot): boolean => {
      const tracking = this.trackings.get(each);
      const isSame = tracking?.unknown === unknown && tracking.rate === this.trackings.get(slot)?.rate;
      return isSame && this.isReady(each, slot);
    };
    const distance = (each: Slot): number => Math.abs(timeOf(each) - timeOf(slot));
    const [partner] = this.slots.all.filter(isFit).sort((a, b) => distance(a) - distance(b));
    if (!partner)
      throw new InputError(`the scheme has no values of ${unknown} when this condition needs them`, boundary.span);
    return partner;
  }

  /** The known solution at a ghost, where the boundary takes its values from it and it is defined there. */
  private knownGhost(slot: Slot, side: Side): Expr | undefined {
    const tracking = this.trackings.get(slot);
    const { problem } = this.options;
    const exact = side.boundary.word === "exact" && tracking ? problem?.exact?.get(tracking.unknown) : undefined;
    const { axis, low, high } = side.interval;
    const outside = side.isHigh ? high + OVERHANG * (high - low) : low - OVERHANG * (high - low);
    if (!problem || !exact || !tracking || !isDefinedAt(exact, problem, axis, outside)) return undefined;
    return shifted(tracking.of(exact), this.scheme.axes, { offsets: slot.field.position, level: null });
  }
}

function depthOf({ target }: ClosureRow, line: Line): number {
  return line.depthOf(wholeOffsets(target)[line.side.axis]);
}
