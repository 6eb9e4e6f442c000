/**
 * One thread's share of a transport stage. Every thread runs the same code, and each number is computed by the same
 * operations whichever thread has it, so a team's result is that of one thread, bit for bit.
 */
import { combineVectors } from "../../ode/stages.js";
import type { SparseSum } from "../../ode/system.js";
import { keepingFactors } from "../factor-cache.js";
import { strideOf } from "../mesh.js";
import { type Sampler, type Sampling, samplerFrom } from "../sampling.js";
import { Barrier } from "./barrier.js";
import { type StageArrays, TransportCells, type TransportMesh, transportShape } from "./cells.js";
import { LineMarch } from "./line-march.js";

/** What a thread is started with. With more than one, the arrays lie in shared memory. */
export interface TeamPlan extends TransportMesh {
  readonly threads: number;
  readonly source?: { readonly sampling: Sampling; readonly values: Float64Array };
  readonly correction: Float64Array;
  /** The task, as `ORDER` lays it out. */
  readonly order: Float64Array;
  /** The terms of a sum, whose columns are numbers of vectors. */
  readonly sum: SparseSum;
  /** For each thread, its largest correction and its largest stage value. */
  readonly reports: Float64Array;
  readonly barrier: ArrayBufferLike;
}

export const TASKS = { march: 0, iterate: 1, combine: 2, sample: 3 } as const;
/** `known` and `result` are numbers of vectors. `count` is the terms of a sum, or 1 if a stage carries an image. */
export const ORDER = {
  task: 0,
  result: 1,
  count: 2,
  known: 3,
  mass: 4,
  weight: 5,
  time: 6,
  vectors: 7,
  length: 8,
} as const;
/** A barrier takes about as long as this many cells. */
const BARRIER_COST = 50;

/**
 * The rows that the wavefront takes between two barriers, and the number n of such blocks. With W cells and p threads
 * a stage takes W/p·(1 + (p − 1)/n) + n·BARRIER_COST, which is least at this n.
 */
export function blocksOf(columns: number, rows: number, threads: number): { size: number; count: number } {
  const best = Math.sqrt((columns * rows * (threads - 1)) / (threads * BARRIER_COST));
  const size = Math.ceil(rows / Math.max(1, Math.round(best)));
  return { size, count: Math.ceil(rows / size) };
}

export class Member {
  readonly cells: TransportCells;
  readonly barrier: Barrier;
  private readonly vectors: Float64Array[] = [];
  private ones = new Float64Array();
  private readonly inverses: (mass: number, weight: number) => Float64Array;
  private readonly marches: (mass: number, weight: number) => LineMarch[];
  private readonly sampler?: Sampler;
  private readonly shape: readonly number[];
  /** The axes with a speed, the last first. */
  private readonly moving: readonly number[];

  constructor(
    private readonly plan: TeamPlan,
    private readonly rank: number,
    /** Gives the vector with a number, each once and in order. */
    private readonly receive: (index: number) => Float64Array,
  ) {
    const { axes, absorption } = plan;
    const shape = transportShape(plan);
    const moving = [...axes.keys()].filter((axis) => axes[axis].speed > 0).toReversed();
    this.cells = new TransportCells(plan, plan.source !== undefined);
    this.barrier = new Barrier(plan.barrier, plan.threads);
    this.inverses = keepingFactors((mass, weight) => this.cells.inverses(mass, weight));
    this.marches = keepingFactors((mass, weight) =>
      moving.map((axis) => new LineMarch(axes[axis], mass + (absorption * weight) / moving.length, weight)),
    );
    this.sampler = plan.source && samplerFrom(plan.source.sampling);
    this.shape = shape;
    this.moving = moving;
  }

  /** Waits for the order, does its share, and waits for the others. */
  work(): void {
    const { vectors } = this;
    const { order } = this.plan;
    this.barrier.wait();
    while (vectors.length < order[ORDER.vectors]) vectors.push(this.receive(vectors.length));
    const task = order[ORDER.task];
    if (task === TASKS.sample) this.sample(order[ORDER.time]);
    else if (task === TASKS.combine) this.combine(vectors[order[ORDER.result]], order[ORDER.count]);
    else if (task === TASKS.march) this.march(this.stageArrays(), order[ORDER.mass], order[ORDER.weight]);
    else this.iterate(this.stageArrays(), order[ORDER.mass], order[ORDER.weight]);
    this.barrier.wait();
  }

  private stageArrays(): StageArrays {
    const { order, source } = this.plan;
    const [known, result] = [this.vectors[order[ORDER.known]], this.vectors[order[ORDER.result]]];
    const size = order[ORDER.count] > 0 ? result.length / 2 : result.length;
    const carried = size < result.length ? result.subarray(size) : undefined;
    return { known, slope: result.subarray(0, size), source: source?.values, carried };
  }

  private sample(time: number): void {
    const { source, threads } = this.plan;
    if (source) this.sampler?.(time, source.values, this.rank, threads);
  }

  private combine(result: Float64Array, count: number): void {
    const { vectors, rank } = this;
    const { columns, weights } = this.plan.sum;
    if (this.ones.length < vectors.length) this.ones = new Float64Array(vectors.length).fill(1);
    const [from, to] = [this.firstOf(result.length, rank), this.firstOf(result.length, rank + 1)];
    combineVectors({ columns: columns.subarray(0, count), weights }, vectors, this.ones, result, from, to);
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
    const { size, count } = blocksOf(cells.columns, cells.rows, threads);
    for (let phase = 0; phase < count + threads - 1; phase++) {
      const end = Math.min((phase - rank + 1) * size, cells.rows);
      for (let row = Math.max(0, phase - rank) * size; row < end; row++) {
        cells.march(arrays, mass, weight, inverses, row, from, to);
      }
      this.barrier.wait();
    }
  }

  /** slope ← slope + (B_z⊗B_y⊗B_x)⁻¹·residual. The rows, and then the lines of each axis, are shared out. */
  private iterate(arrays: StageArrays, mass: number, weight: number): void {
    const { cells, rank, shape } = this;
    const { correction } = this.plan;
    for (let row = this.firstOf(cells.rows, rank), end = this.firstOf(cells.rows, rank + 1); row < end; row++) {
      cells.residual(arrays, mass, weight, row, correction);
    }
    this.barrier.wait();
    for (const [k, march] of this.marches(mass, weight).entries()) {
      const axis = this.moving[k];
      const lines = correction.length / shape[axis];
      march.solve(correction, strideOf(shape, axis), this.firstOf(lines, rank), this.firstOf(lines, rank + 1));
      this.barrier.wait();
    }
    this.correct(arrays, weight);
  }

  /** Adds the correction, and reports its largest entry and that of the stage. */
  private correct({ known, slope }: StageArrays, weight: number): void {
    const { rank } = this;
    const { correction, reports } = this.plan;
    let change = 0;
    let size = 0;
    for (let i = this.firstOf(slope.length, rank), end = this.firstOf(slope.length, rank + 1); i < end; i++) {
      slope[i] += correction[i];
      change = Math.max(change, Math.abs(correction[i]));
      size = Math.max(size, Math.abs(known[i] + weight * slope[i]));
    }
    reports[2 * rank] = change;
    reports[2 * rank + 1] = size;
  }
}
