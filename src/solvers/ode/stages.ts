/** The stages of one step, for every family of methods. */
import { range } from "../../algebra/combinatorics.js";
import { coupledGroups } from "../../model/integrators/methods.js";
import { ImplicitStages } from "./implicit-stages.js";
import type { SparseSum, Term, VectorStore } from "./system.js";

/** A stage is Σ weights[k]·scales[k]·vectors[k], where the vectors are the inputs of the step and then the slopes. */
export interface NumericStage {
  readonly part: number;
  readonly time: number;
  readonly weights: readonly number[];
}

export function sparseSum(weights: readonly number[], without: readonly number[] = []): SparseSum {
  const columns = range(weights.length).filter((k) => weights[k] !== 0 && !without.includes(k));
  return { columns: Int32Array.from(columns), weights: Float64Array.from(columns, (k) => weights[k]) };
}

/** The entries from…to − 1 of a sum. Three vectors are added in each pass; `result` may be the first of them. */
export function combineVectors(
  { columns, weights }: SparseSum,
  vectors: readonly Float64Array[],
  scales: Float64Array,
  result: Float64Array,
  from = 0,
  to = result.length,
): void {
  const count = columns.length;
  if (count === 0) {
    result.fill(0, from, to);
    return;
  }
  let total = vectors[columns[0]];
  let factor = weights[0] * scales[columns[0]];
  let k = 1;
  for (; k + 1 < count; k += 2, total = result, factor = 1) {
    const first = vectors[columns[k]];
    const second = vectors[columns[k + 1]];
    const a = weights[k] * scales[columns[k]];
    const b = weights[k + 1] * scales[columns[k + 1]];
    for (let i = from; i < to; i++) result[i] = factor * total[i] + (a * first[i] + b * second[i]);
  }
  if (k < count) {
    const last = vectors[columns[k]];
    const a = weights[k] * scales[columns[k]];
    for (let i = from; i < to; i++) result[i] = factor * total[i] + a * last[i];
  } else if (count === 1) for (let i = from; i < to; i++) result[i] = factor * total[i];
}

export const PLAIN_STORE: VectorStore = { allocate: (size) => new Float64Array(size), combine: combineVectors };

/** Stages that must be solved for together. */
interface Block {
  readonly members: readonly number[];
  /** What is known of each member before the block is solved. */
  readonly known: readonly SparseSum[];
  readonly implicit: boolean;
  readonly newton: ImplicitStages | undefined;
}

export class Stages {
  /** The inputs of the step, which the caller sets, and then the slopes. */
  readonly vectors: Float64Array[];
  /** The factor on each vector: 1 on a value and dt on a slope, say. */
  readonly scales: Float64Array;
  private readonly blocks: readonly Block[];
  private readonly state: Float64Array;

  constructor(
    private readonly stages: readonly NumericStage[],
    inputs: readonly Float64Array[],
    private readonly terms: readonly Term[],
    private readonly store = PLAIN_STORE,
  ) {
    const size = inputs[0].length;
    this.vectors = [...inputs, ...stages.map(() => store.allocate(size))];
    this.scales = new Float64Array(this.vectors.length).fill(1);
    this.state = store.allocate(size);
    const matrix = stages.map(({ weights }) => weights.slice(inputs.length));
    this.blocks = coupledGroups(matrix).map((members) => {
      const implicit = members.length > 1 || matrix[members[0]][members[0]] !== 0;
      const own = members.map((i) => terms[stages[i].part]);
      const needsNewton = implicit && (members.length > 1 || !own[0].solveStage);
      const coupling = members.map((i) => members.map((j) => matrix[i][j]));
      const columns = members.map((j) => inputs.length + j);
      const known = members.map((i) => sparseSum(stages[i].weights, columns));
      return { members, known, implicit, newton: needsNewton ? new ImplicitStages(own, coupling, size) : undefined };
    });
  }

  /** Computes the slopes, except those that `given` marks. */
  evaluate(t: number, dt: number, given?: Uint8Array): void {
    const { stages, vectors, scales, blocks } = this;
    const offset = vectors.length - stages.length;
    for (let b = 0; b < blocks.length; b++) {
      const { members, known, implicit, newton } = blocks[b];
      const first = members[0];
      if (given?.[first]) continue;
      if (newton) {
        this.solveTogether(blocks[b], newton, t, dt);
        continue;
      }
      const { part, time, weights } = stages[first];
      const column = offset + first;
      const state = this.stateOf(known[0]);
      if (implicit)
        this.terms[part].solveStage?.(t + time * dt, weights[column] * scales[column], state, vectors[column]);
      else this.terms[part].rate(t + time * dt, state, vectors[column]);
    }
  }

  /** Gives the vectors from this one on a factor. On so few entries a loop is quicker than `fill`. */
  scaleFrom(first: number, factor: number): void {
    for (let k = first; k < this.scales.length; k++) this.scales[k] = factor;
  }

  /** result ← the sum. */
  combine(sum: SparseSum, result: Float64Array): void {
    this.store.combine(sum, this.vectors, this.scales, result);
  }

  private solveTogether({ members, known }: Block, newton: ImplicitStages, t: number, dt: number): void {
    const { stages, vectors, scales } = this;
    const offset = vectors.length - stages.length;
    for (const [k, i] of members.entries()) {
      this.combine(known[k], newton.known[k]);
      newton.times[k] = t + stages[i].time * dt;
    }
    const slopes = members.map((i) => vectors[offset + i]);
    newton.solve(scales[offset + members[0]], vectors[0], slopes);
  }

  /** The sum as an array; an input that it merely repeats is not copied. */
  private stateOf(sum: SparseSum): Float64Array {
    const column = sum.columns[0];
    if (sum.columns.length === 1 && sum.weights[0] * this.scales[column] === 1) return this.vectors[column];
    this.combine(sum, this.state);
    return this.state;
  }
}
