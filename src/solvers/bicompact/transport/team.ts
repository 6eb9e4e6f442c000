/** The main thread's side of a team that solves transport stages. It also keeps and adds the vectors of the integrator. */
import { sizeOf } from "../../../codegen/layout.js";
import type { BicompactMethod } from "../../../model/bicompact/bicompact.js";
import type { SparseSum, VectorStore } from "../../ode/system.js";
import type { Stage } from "../linear.js";
import type { Sampling } from "../sampling.js";
import { Barrier } from "./barrier.js";
import { type TransportMesh, transportShape } from "./cells.js";
import { Member, ORDER, TASKS, type TeamPlan } from "./member.js";

/** The worker threads, which live as long as the run. */
export interface Workers {
  share(vector: Float64Array): void;
  close(): void;
}

const MOST_TERMS = 1024;

export class Team implements VectorStore {
  readonly plan: TeamPlan;
  readonly member: Member;
  private readonly vectors: Float64Array[] = [];
  private readonly numbers = new Map<ArrayBufferLike, number>();
  private workers?: Workers;

  constructor(
    mesh: TransportMesh,
    { threads, solver }: Pick<BicompactMethod, "threads" | "solver">,
    sampling?: Sampling,
  ) {
    const size = sizeOf(transportShape(mesh));
    const arrayOf = (length: number): Float64Array => new Float64Array(bufferFor(threads, 8 * length));
    this.plan = {
      ...mesh,
      threads,
      source: sampling && { sampling, values: arrayOf(size) },
      correction: arrayOf(solver === "marching" ? 0 : size),
      order: arrayOf(ORDER.length),
      sum: { columns: new Int32Array(bufferFor(threads, 4 * MOST_TERMS)), weights: arrayOf(MOST_TERMS) },
      reports: arrayOf(2 * threads),
      barrier: bufferFor(threads, Barrier.bytes),
    };
    this.member = new Member(this.plan, 0, (index) => this.vectors[index]);
  }

  /** Comes before any vector is allocated. */
  async start(): Promise<void> {
    if (this.plan.threads > 1) this.workers = await (await import("./workers.node.js")).startWorkers(this.plan);
  }

  close(): void {
    this.workers?.close();
  }

  allocate(size: number): Float64Array {
    const vector = new Float64Array(bufferFor(this.plan.threads, 8 * size));
    this.numbers.set(vector.buffer, this.vectors.length);
    this.plan.order[ORDER.vectors] = this.vectors.push(vector);
    this.workers?.share(vector);
    return vector;
  }

  combine(
    { columns, weights }: SparseSum,
    vectors: readonly Float64Array[],
    scales: Float64Array,
    result: Float64Array,
  ): void {
    const { sum } = this.plan;
    for (let k = 0; k < columns.length; k++) {
      sum.columns[k] = this.numberOf(vectors[columns[k]]);
      sum.weights[k] = weights[k] * scales[columns[k]];
    }
    this.command(TASKS.combine, result, columns.length);
  }

  /** Fills the values of the source. */
  sample(time: number): void {
    this.plan.order[ORDER.task] = TASKS.sample;
    this.plan.order[ORDER.time] = time;
    this.member.work();
  }

  march(stage: Stage): void {
    this.commandStage(TASKS.march, stage);
  }

  /** One factorised iteration. Gives the largest correction of the slope, and the largest value of the stage. */
  iterate(stage: Stage): { change: number; size: number } {
    const { reports } = this.plan;
    this.commandStage(TASKS.iterate, stage);
    let [change, size] = [0, 0];
    for (let at = 0; at < reports.length; at += 2) {
      change = Math.max(change, reports[at]);
      size = Math.max(size, reports[at + 1]);
    }
    return { change, size };
  }

  private commandStage(task: number, { known, slope, carried, mass, weight }: Stage): void {
    const { order } = this.plan;
    order[ORDER.known] = this.numberOf(known);
    order[ORDER.mass] = mass;
    order[ORDER.weight] = weight;
    this.command(task, slope, carried ? 1 : 0);
  }

  private command(task: number, result: Float64Array, count: number): void {
    const { order } = this.plan;
    order[ORDER.task] = task;
    order[ORDER.result] = this.numberOf(result);
    order[ORDER.count] = count;
    this.member.work();
  }

  private numberOf({ buffer }: Float64Array): number {
    const number = this.numbers.get(buffer);
    if (number === undefined) throw new RangeError("the team does not hold this vector");
    return number;
  }
}

function bufferFor(threads: number, bytes: number): ArrayBufferLike {
  return threads > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
}
