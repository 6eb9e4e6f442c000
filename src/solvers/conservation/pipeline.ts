/**
 * Turns formulas at one cell into sweeps. A scheme says which values to keep in arrays, and reads them at its
 * neighbours; the range of each sweep, the depth of the ghosts and the reuse of arrays follow from that.
 */
import type { Expr } from "../../algebra/expression.js";
import * as expr from "../../algebra/expression.js";
import { Rational } from "../../algebra/rational.js";
import { type Assignment, offsetsOf, rangeOf, type Sweep, valueAt } from "../../codegen/kernel.js";
import type { Grid } from "./grid.js";

/** How far below the first cell and above the last an array is read, by axis. */
type Reach = readonly (readonly [below: number, above: number])[];

export interface Sweeps {
  readonly sweeps: readonly Sweep[];
  /** The arrays that hold intermediate values. */
  readonly scratch: readonly string[];
  /** The layers of ghost cells that are read. */
  readonly ghosts: number;
}

export class Pipeline {
  private readonly groups: Assignment[][] = [];
  private readonly kept = new Map<Expr, Expr>();

  constructor(readonly grid: Grid) {}

  /** An array's value at the current cell. */
  valueOf(array: string): Expr {
    return valueAt(
      array,
      this.grid.map(() => 0),
    );
  }

  /** The same values, computed once per cell in one sweep. What costs no more than a load stays a formula. */
  keep(values: readonly Expr[]): Expr[] {
    const group: Assignment[] = [];
    for (const value of values) {
      if (this.kept.has(value) || isCheap(value)) continue;
      const array = `#kept${this.kept.size}`;
      this.kept.set(value, this.valueOf(array));
      group.push({ array, value });
    }
    this.groups.push(group);
    return values.map((value) => this.kept.get(value) ?? value);
  }

  /** The values a whole number of cells further along an axis. */
  shift(values: readonly Expr[], axis: number, by: number): Expr[] {
    const { axis: name, step } = this.grid[axis];
    const move = expr.memoized<Expr>((node, self) => {
      if (node === expr.symbol(name)) return expr.sum(node, expr.number(by * step));
      if (node.kind !== "grid") return expr.withArguments(node, expr.argumentsOf(node).map(self));
      return expr.grid({ ...node, offsets: node.offsets.with(axis, node.offsets[axis].add(Rational.of(by))) });
    });
    return values.map((value) => move(value));
  }

  /** The sweeps that give these arrays in all cells of the domain. */
  finish(outputs: readonly Assignment[]): Sweeps {
    const reaches = new Map<string, Reach>(outputs.map(({ array }) => [array, this.grid.map(() => [0, 0])]));
    const sweeps: Sweep[] = [];
    for (const group of [...this.groups, outputs].toReversed()) {
      const assignments = group.filter(({ array }) => reaches.has(array));
      if (assignments.length === 0) continue;
      const reach = assignments.flatMap(({ array }) => [reaches.get(array) ?? []]).reduce(union);
      sweeps.unshift({ kind: "sweep", region: reach.map(([below, above]) => rangeOf(-below, above - 1)), assignments });
      for (const value of readsOf(assignments)) {
        const needed: Reach = offsetsOf(value).map((offset, k) => [reach[k][0] - offset, reach[k][1] + offset]);
        reaches.set(value.field, union(reaches.get(value.field) ?? needed, needed));
      }
    }
    return { ...withArraysReused(sweeps), ghosts: Math.max(...[...reaches.values()].flat(2)) };
  }
}

function isCheap(value: Expr): boolean {
  const isLeaf = (node: Expr): boolean => node.kind === "number" || node.kind === "grid";
  return isLeaf(value) || (value.kind === "product" && value.args.length === 2 && value.args.every(isLeaf));
}

function union(a: Reach, b: Reach): Reach {
  return a.map(([below, above], k) => [Math.max(below, b[k][0]), Math.max(above, b[k][1])]);
}

function readsOf(assignments: readonly Assignment[]): expr.ExprOf<"grid">[] {
  return expr.gridValuesOf(...assignments.map(({ value }) => value));
}

/** An array passes to another value after the last sweep that reads it. */
function withArraysReused(sweeps: readonly Sweep[]): Pick<Sweeps, "sweeps" | "scratch"> {
  const lastRead = new Map(
    sweeps.flatMap(({ assignments }, k) => readsOf(assignments).map(({ field }) => [field, k] as const)),
  );
  const names = new Map<string, string>();
  const scratch: string[] = [];
  const free: string[] = [];
  for (const [k, { assignments }] of sweeps.entries()) {
    for (const { array } of assignments.filter((each) => lastRead.has(each.array))) {
      if (free.length === 0) free.push(scratch[scratch.push(`#scratch${scratch.length}`) - 1]);
      names.set(array, free.pop() as string);
    }
    for (const [array, name] of names) if (lastRead.get(array) === k) free.push(name);
  }
  const rename = expr.memoized<Expr>((node, self) =>
    node.kind === "grid"
      ? expr.grid({ ...node, field: names.get(node.field) ?? node.field })
      : expr.withArguments(node, expr.argumentsOf(node).map(self)),
  );
  const renamed = sweeps.map((sweep) => ({
    ...sweep,
    assignments: sweep.assignments.map(({ array, value }) => ({
      array: names.get(array) ?? array,
      value: rename(value),
    })),
  }));
  return { sweeps: renamed, scratch };
}
