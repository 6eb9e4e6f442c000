/**
 * One thread's share of a transport stage. Every thread runs the same code, and each number is computed by the same
 * operations whichever thread has it, so a team's result is that of one thread, bit for bit.
 */
import { combineVectors } from "../../ode/stages.js";
import type { SparseSum } from "../../ode/system.js";
import { keepingFactors } from "../factor-cache.js";
import { lineStarts, strideOf } from "../mesh.js";
import { Barrier } from "./barrier.js";
import { type StageArrays, TransportCells, type TransportMesh, transportShape } from "./cells.js";
import { LineMarch } from "./line-march.js";

/** What a thread is started with. With more than one, the arrays lie in shared memory. */
export interface TeamPlan extends TransportMesh {
  readonly threads: number;
  readonly source?: Float64Array;
  readonly correction: Float64Array;
  /** The task, as `ORDER` lays it out. */
  readonly order: Float64Array;
  /** The terms of a sum, whose columns are numbers of vectors. */
  readonly sum: SparseSum;
  /** For each thread, its largest correction and its largest stage value. */
  readonly reports: Float64Array;
  readonly barrier: ArrayBufferLike;
}

export const TASKS = { march: 0, iterate: 1, combine: 2 } as const;
/** `known` and `result` are numbers of vectors. `count` is the terms of a sum, or 1 if a stage carries an image. */
export const ORDER = { task: 0, result: 1, count: 2, known: 3, mass: 4, weight: 5, vectors: 6, length: 7 } as const;
/** Enough to keep the pipeline full, and few enough to make the barriers cheap. */
const BLOCKS_PER_THREAD = 32;

/** The rows that the wavefront takes between two barriers. */
export function rowsPerBlock(rows: number, threads: number): number {
  return Math.ceil(rows / (BLOCKS_PER_THREAD * threads));
}

export class Member {
  readonly cells: TransportCells;
  readonly barrier: Barrier;
  private readonly vectors: Float64Array[] = [];
  private ones = new Float64Array();
  private readonly inverses: (mass: number, weight: number) => Float64Array;
  private readonly marches: (mass: number, weight: number) => LineMarch[];
  /** Of the axes with a speed, the last first. */
  private readonly lines: readonly { readonly starts: Int32Array; readonly stride: number }[];

  constructor(
    private readonly plan: TeamPlan,
    private readonly rank: number,
    /** Gives the vector with a number, each once and in order. */
    private readonly receive: (index: number) => Float64Array,
  ) {
    const { axes, absorption } = plan;
    const shape = transportShape(plan);
    const moving = [...axes.keys()].filter((axis) => axes[axis].speed > 0).toReversed();
    this.cells = new TransportCells(plan);
    this.barrier = new Barrier(plan.barrier, plan.threads);
    this.inverses = keepingFactors((mass, weight) => this.cells.inverses(mass, weight));
    this.marches = keepingFactors((mass, weight) =>
      moving.map((axis) => new LineMarch(axes[axis], mass + (absorption * weight) / moving.length, weight)),
    );
    this.lines = moving.map((axis) => ({ starts: lineStarts(shape, axis), stride: strideOf(shape, axis) }));
  }

  /** Waits for the order, does its share, and waits for the others. */
  work(): void {
    const { vectors, rank } = this;
    const { order, sum, source } = this.plan;
    this.barrier.wait();
    while (vectors.length < order[ORDER.vectors]) vectors.push(this.receive(vectors.length));
    if (this.ones.length < vectors.length) this.ones = new Float64Array(vectors.length).fill(1);
    const [result, count] = [vectors[order[ORDER.result]], order[ORDER.count]];
    if (order[ORDER.task] === TASKS.combine) {
      const terms = { columns: sum.columns.subarray(0, count), weights: sum.weights };
      combineVectors(
        terms,
        vectors,
        this.ones,
        result,
        this.firstOf(result.length, rank),
        this.firstOf(result.length, rank + 1),
      );
    } else {
      const size = count > 0 ? result.length / 2 : result.length;
      const carried = count > 0 ? result.subarray(size) : undefined;
      const arrays = { known: vectors[order[ORDER.known]], slope: result.subarray(0, size), source, carried };
      if (order[ORDER.task] === TASKS.march) this.march(arrays, order[ORDER.mass], order[ORDER.weight]);
      else this.iterate(arrays, order[ORDER.mass], order[ORDER.weight]);
    }
    this.barrier.wait();
  }

  /** Where the share of a thread begins, among `count` items. */
  private firstOf(count: number, rank: number): number {
    return Math.floor((count * rank) / this.plan.threads);
  }

  /** The pipelined wavefront: each thread has a strip of columns, and in phase s thread r marches block s − r of rows. */
  private march(arrays: StageArrays, mass: number, weight: number): void {
    const { cells, rank } = this;
    const { threads } = this.plan;
    const inverses = this.inverses(mass, weight);
    const [from, to] = [this.firstOf(cells.columns, rank), this.firstOf(cells.columns, rank + 1)];
    const block = rowsPerBlock(cells.rows, threads);
    for (let phase = 0; phase < Math.ceil(cells.rows / block) + threads - 1; phase++) {
      const end = Math.min((phase - rank + 1) * block, cells.rows);
      for (let row = Math.max(0, phase - rank) * block; row < end; row++) {
        cells.march(arrays, mass, weight, inverses, row, from, to);
      }
      this.barrier.wait();
    }
  }

  /** slope ← slope + (B_z⊗B_y⊗B_x)⁻¹·residual. The rows, and then the lines of each axis, are shared out. */
  private iterate(arrays: StageArrays, mass: number, weight: number): void {
    const { cells, rank } = this;
    const { correction, reports } = this.plan;
    const { known, slope } = arrays;
    for (let row = this.firstOf(cells.rows, rank), end = this.firstOf(cells.rows, rank + 1); row < end; row++) {
      cells.residual(arrays, mass, weight, row, correction);
    }
    this.barrier.wait();
    for (const [k, march] of this.marches(mass, weight).entries()) {
      const { starts, stride } = this.lines[k];
      const end = this.firstOf(starts.length, rank + 1);
      for (let line = this.firstOf(starts.length, rank); line < end; line++)
        march.solve(correction, starts[line], stride);
      this.barrier.wait();
    }
    let [change, size] = [0, 0];
    for (let i = this.firstOf(slope.length, rank), end = this.firstOf(slope.length, rank + 1); i < end; i++) {
      slope[i] += correction[i];
      change = Math.max(change, Math.abs(correction[i]));
      size = Math.max(size, Math.abs(known[i] + weight * slope[i]));
    }
    reports[2 * rank] = change;
    reports[2 * rank + 1] = size;
  }
}
