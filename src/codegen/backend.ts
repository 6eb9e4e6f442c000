/**
 * What runs loops. All data lie in one block of memory: arrays and scalars as doubles, and a list of commands as 32-bit
 * words. A command says which loop to run, over which indices of the outer axis, and where its data are.
 */
import type { Loop } from "./loop.js";

/** The position of each word in a command. One word per array of the loop follows: the place of its point 0. */
export const COMMAND = { length: 0, loop: 1, first: 2, end: 3, lag: 4, scalars: 5, arrays: 6 } as const;

/**
 * The commands between two words, run as a wave. Its front moves along the outer axis from `from` to `to`, `width`
 * indices at a time, and at each stop every command computes that many indices, `lag` behind the front.
 */
export interface Pass {
  readonly start: number;
  readonly stop: number;
  readonly from: number;
  readonly to: number;
  readonly width: number;
}

export interface Engine {
  readonly buffer: ArrayBufferLike;
  /** Runs passes that do not depend on each other. */
  run(passes: readonly Pass[]): void;
  /** Frees what the garbage collector cannot. */
  close?(): void;
}

export interface Backend {
  readonly name: string;
  /** How many passes it runs at the same time. */
  readonly threads: number;
  /** Compiles the loops, and allocates at least this much memory, filled with zeros. */
  load(loops: readonly Loop[], bytes: number): Engine;
}

/** Runs a command's loop over the outer indices first…end − 1. */
export type LoopFunction = (command: number, first: number, end: number) => void;

export function runPass(
  words: Int32Array,
  loops: readonly LoopFunction[],
  { start, stop, from, to, width }: Pass,
): void {
  for (let front = from; front < to; front += width) {
    for (let command = start; command < stop; command += words[command + COMMAND.length]) {
      const behind = front - words[command + COMMAND.lag];
      const first = Math.max(words[command + COMMAND.first], behind);
      const end = Math.min(words[command + COMMAND.end], behind + width);
      if (first < end) loops[words[command + COMMAND.loop]](command, first, end);
    }
  }
}

/** Commands lie in the first words of the memory. */
export function wordsOf(buffer: ArrayBufferLike): Int32Array {
  return new Int32Array(buffer, 0, Math.min(buffer.byteLength / 4, 2 ** 28));
}
