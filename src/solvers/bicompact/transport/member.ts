/**
 * One thread's share of a transport stage. Every thread runs the same code, and each number is computed by the same
 * operations whichever thread has it, so a team's result is that of one thread, bit for bit.
 */
import { keepingFactors } from "../factor-cache.js";
import { lineStarts, strideOf } from "../mesh.js";
import { Barrier } from "./barrier.js";
import { type StageArrays, TransportCells, type TransportMesh, transportShape } from "./cells.js";
import { LineMarch } from "./line-march.js";

/** What a thread is started with. With more than one, the arrays lie in shared memory. */
export interface TeamPlan extends TransportMesh {
  readonly threads: number;
  readonly arrays: StageArrays;
  readonly correction: Float64Array;
  /** The task, its mass and its weight; then, for each thread, its largest correction and its largest stage value. */
  readonly board: Float64Array;
  readonly barrier: ArrayBufferLike;
}

export const TASKS = { march: 0, iterate: 1 } as const;
export const BOARD_HEAD = 3;
/** Enough to keep the pipeline full, and few enough to make the barriers cheap. */
const BLOCKS_PER_THREAD = 32;

/** The rows that the wavefront takes between two barriers. */
export function rowsPerBlock(rows: number, threads: number): number {
  return Math.ceil(rows / (BLOCKS_PER_THREAD * threads));
}

export class Member {
  readonly cells: TransportCells;
  readonly barrier: Barrier;
  private readonly inverses: (mass: number, weight: number) => Float64Array;
  private readonly marches: (mass: number, weight: number) => LineMarch[];
  /** Of the axes with a speed, the last first. */
  private readonly lines: readonly { readonly starts: Int32Array; readonly stride: number }[];

  constructor(
    private readonly plan: TeamPlan,
    private readonly rank: number,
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

  /** Waits for the task on the board, does its share, and waits for the others. */
  work(arrays: StageArrays = this.plan.arrays): void {
    const { board } = this.plan;
    this.barrier.wait();
    if (board[0] === TASKS.march) this.march(arrays, board[1], board[2]);
    else this.iterate(arrays, board[1], board[2]);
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
    const { correction, board } = this.plan;
    const { known, slope } = arrays;
    for (let row = this.firstOf(cells.rows, rank), end = this.firstOf(cells.rows, rank + 1); row < end; row++) {
      cells.residual(arrays, mass, weight, row, correction);
    }
    this.barrier.wait();
    for (const [k, march] of this.marches(mass, weight).entries()) {
      const { starts, stride } = this.lines[k];
      for (
        let line = this.firstOf(starts.length, rank), end = this.firstOf(starts.length, rank + 1);
        line < end;
        line++
      ) {
        march.solve(correction, starts[line], stride);
      }
      this.barrier.wait();
    }
    let [change, size] = [0, 0];
    for (let i = this.firstOf(slope.length, rank), end = this.firstOf(slope.length, rank + 1); i < end; i++) {
      slope[i] += correction[i];
      change = Math.max(change, Math.abs(correction[i]));
      size = Math.max(size, Math.abs(known[i] + weight * slope[i]));
    }
    board[BOARD_HEAD + 2 * rank] = change;
    board[BOARD_HEAD + 2 * rank + 1] = size;
  }
}
