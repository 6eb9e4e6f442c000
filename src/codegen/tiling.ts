/**
 * Runs many loops while their data are in the cache, and on several threads, by split tiling along the outer axis.
 * The axis is cut into parts. In each part, every loop first computes all that depends on no other part: a range that
 * shrinks with the loop's lag, swept as a wave. Then the gaps round the cuts are filled, and those at the two ends.
 */
import { range } from "../algebra/combinatorics.js";
import type { Layout } from "./layout.js";
import type { Loop } from "./loop.js";

/** A loop with its data. */
export interface Call {
  readonly loop: Loop;
  /** The place of point 0 of each of its arrays. */
  readonly arrays: readonly number[];
  /** The place of the scalars. */
  readonly scalars: number;
}

/** A call narrowed to the outer indices first…end − 1. */
export interface Command extends Call {
  readonly first: number;
  readonly end: number;
  readonly lag: number;
}

/** Commands that one thread runs in order, `width` outer indices at a time or, without a width, whole. */
export interface Wave {
  readonly commands: readonly Command[];
  readonly width?: number;
}

/** The waves of a phase are independent. */
export type Phase = readonly Wave[];

/** Arrays that take less than this are taken to stay in the cache. */
const CACHE_BYTES = 2 ** 20;
/** What a wave tries to keep in use: the cache of one core or, if single rows are too large for that, the shared one. */
const WAVE_BYTES = [2 ** 19, 2 ** 23];
/** The points of one array that a command computes at a time, unless one outer index has more. */
const WAVE_POINTS = 1024;
const FEWEST_STEPS = 4;
/** A part is at least this many times as long as the largest lag, so that the gaps stay small. */
const LAGS_PER_PART = 6;
export const MOST_STEPS = 32;

function narrowed(call: Call, first: number, end: number, lag = 0): Command[] {
  const [low, high] = call.loop.box[call.loop.box.length - 1];
  const command = { ...call, first: Math.max(first, low), end: Math.min(end, high + 1), lag };
  return command.first < command.end ? [command] : [];
}

export function inSequence(calls: readonly Call[]): Phase[] {
  return [[{ commands: calls.flatMap((call) => narrowed(call, Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY)) }]];
}

/** One call at a time, with a slice of it for each thread. */
function inSlices(calls: readonly Call[], cells: number, threads: number): Phase[] {
  const cuts = range(threads + 1).map((k) =>
    k === 0 ? Number.NEGATIVE_INFINITY : k === threads ? Number.POSITIVE_INFINITY : Math.round((k * cells) / threads),
  );
  return calls.map((call) =>
    range(threads)
      .map((k) => ({ commands: narrowed(call, cuts[k], cuts[k + 1]) }))
      .filter(({ commands }) => commands.length > 0),
  );
}

/** How far each call must stay behind the first, so that it reads only what is computed and overwrites only what is read. */
export function lagsOf(calls: readonly Call[]): number[] {
  const [written, read] = [new Map<number, number>(), new Map<number, number>()];
  return calls.map(({ loop, arrays }) => {
    const outputs = loop.outputs.map(({ slot }) => arrays[slot]);
    const inputs = arrays.map((array, slot) => ({ array, reach: loop.reach[slot] })).filter(({ reach }) => reach >= 0);
    const isAtEnd = loop.box[loop.box.length - 1][0] === loop.box[loop.box.length - 1][1];
    if (isAtEnd) return 0;
    const lag = Math.max(
      ...inputs.map(({ array, reach }) => (written.has(array) ? (written.get(array) ?? 0) + reach : 0)),
      ...outputs.map((array) => Math.max(written.get(array) ?? 0, read.get(array) ?? 0)),
    );
    for (const { array, reach } of inputs) read.set(array, Math.max(read.get(array) ?? 0, lag + reach));
    for (const array of outputs) written.set(array, lag);
    return lag;
  });
}

/** How many steps to run in one wave, given the lag that one step adds; 0 if tiling gains nothing. */
export function stepsPerWave(layout: Layout, arrays: number, lagPerStep: number, threads: number): number {
  if (8 * layout.size * arrays <= CACHE_BYTES) return 0;
  const bytesPerStep = 8 * arrays * layout.strides[layout.strides.length - 1] * Math.max(1, lagPerStep);
  const fitting = WAVE_BYTES.map((bytes) => Math.floor(bytes / bytesPerStep));
  const longest = layout.axes[layout.axes.length - 1].cells / (LAGS_PER_PART * threads * Math.max(1, lagPerStep));
  return Math.max(
    1,
    Math.min(MOST_STEPS, Math.floor(longest), fitting.find((steps) => steps >= FEWEST_STEPS) ?? FEWEST_STEPS),
  );
}

/** The two phases for this many threads, if the axis is long enough for them. */
export function inTiles(calls: readonly Call[], layout: Layout, threads: number): Phase[] {
  const { cells, ghosts } = layout.axes[layout.axes.length - 1];
  const lags = lagsOf(calls);
  const margin = ghosts + Math.max(0, ...calls.map(({ loop }) => depthOf(loop, cells))) + 1;
  const widest = Math.max(...lags) + Math.max(...calls.flatMap(({ loop }) => loop.reach)) + margin;
  if (cells <= 2 * widest * threads + 2 * margin) return inSlices(calls, cells, threads);
  const cuts = range(threads + 1).map((k) => margin + Math.round((k * (cells - 2 * margin)) / threads));
  const width = Math.ceil(WAVE_POINTS / layout.strides[layout.strides.length - 1]);
  const wave = (pieces: (call: Call, lag: number) => Command[]): Wave => ({
    commands: calls.flatMap((call, k) => pieces(call, lags[k])),
  });
  const inside = range(threads).map((k) => ({
    ...wave((call, lag) => narrowed(call, cuts[k] + lag, cuts[k + 1] - lag, lag)),
    width,
  }));
  const gaps = cuts.slice(1, -1).map((cut) => wave((call, lag) => narrowed(call, cut - lag, cut + lag)));
  const ends = wave((call, lag) => [
    ...narrowed(call, Number.NEGATIVE_INFINITY, cuts[0] + lag),
    ...narrowed(call, cuts[threads] - lag, Number.POSITIVE_INFINITY),
  ]);
  return [inside, [ends, ...gaps]];
}

/** How far into the domain a loop at one end of the outer axis reads and writes. The waves leave that zone alone. */
function depthOf({ box, reach }: Loop, cells: number): number {
  const [first, last] = box[box.length - 1];
  return first === last ? Math.min(first, cells - first) + Math.max(...reach, 0) : 0;
}
