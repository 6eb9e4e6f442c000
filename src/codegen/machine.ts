/** Arrays on one grid, with compiled sweeps over them. Any solver whose step is a list of sweeps can run on it. */
import { range } from "../algebra/combinatorics.js";
import { gcd } from "../algebra/integer.js";
import { checkDeadline, LimitError } from "../algebra/limits.js";
import { type Backend, COMMAND, type Engine, type Pass, wordsOf } from "./backend.js";
import type { Sweep, Wrap } from "./kernel.js";
import { type Layout, LINE, wholeLines } from "./layout.js";
import { type Loop, loopOf } from "./loop.js";
import { type Call, inSequence, inTiles, lagsOf, MOST_STEPS, type Phase, stepsPerWave } from "./tiling.js";

export interface MachineDesign {
  readonly layout: Layout;
  readonly arrays: readonly string[];
  /** The symbols of the formulas, apart from the coordinates x, y and z. */
  readonly scalars: readonly string[];
  /** All that it will be asked to run. */
  readonly statements: readonly (Sweep | Wrap)[];
}

/** A step that `repeat` runs many times. */
export interface Cycle {
  readonly statements: readonly (Sweep | Wrap)[];
  /** The arrays whose storage is passed down after each step, as `rotate` does. */
  readonly rotations: readonly (readonly string[])[];
  /** Writes the scalars of step number `step`, if they vary. */
  readonly update?: (step: number, scalars: Float64Array) => void;
}

interface Commands {
  readonly words: Int32Array;
  readonly passes: readonly Pass[][];
}

/** Places are 32-bit words. */
const MOST_DOUBLES = 2 ** 31;
/** Arrays begin at different places within a page of this many doubles, so that they do not evict each other. */
const PAGE = 512;
const STAGGER = 33 * LINE;
const FAR = 2 ** 29;

/** The memory that a machine takes. */
export function bytesOf({ layout, arrays }: Pick<MachineDesign, "layout" | "arrays">): number {
  return 8 * arrays.length * spacingOf(layout);
}

function spacingOf({ size }: Layout): number {
  return Math.ceil(size / PAGE) * PAGE + STAGGER;
}

export class Machine {
  readonly layout: Layout;
  /** The value of each scalar, in the order of the design. Write to it before running. */
  readonly scalars: Float64Array;
  private readonly engine: Engine;
  private readonly memory: Float64Array;
  private readonly words: Int32Array;
  private readonly loops: ReadonlyMap<Sweep | Wrap, Loop>;
  private readonly numbers: ReadonlyMap<Loop, number>;
  private readonly starts: Map<string, number>;
  /** The place of the scalars. Those for the further steps of a wave follow. */
  private readonly frames: number;
  /** For the lists that have been run since storage last moved. */
  private encoded?: WeakMap<readonly (Sweep | Wrap)[], Commands>;

  constructor(
    design: MachineDesign,
    private readonly backend: Backend,
  ) {
    const { layout, arrays, scalars, statements } = design;
    this.layout = layout;
    this.loops = new Map(statements.map((statement) => [statement, loopOf(statement, layout, scalars)]));
    const loops = [...this.loops.values()];
    this.numbers = new Map(loops.map((loop, number) => [loop, number]));
    const wordsPerStep = statements.reduce(
      (total, each) => total + COMMAND.arrays + this.loopOf(each).arrays.length,
      0,
    );
    this.frames = wholeLines(((2 * backend.threads + 1) * MOST_STEPS * wordsPerStep) / 2);
    const header = wholeLines(this.frames + MOST_STEPS * scalars.length);
    const bytes = 8 * header + bytesOf(design);
    if (bytes > 8 * MOST_DOUBLES) throw new LimitError("the grid needs more than the limit of 16 GiB; use fewer cells");
    this.engine = backend.load(loops, bytes);
    this.memory = new Float64Array(this.engine.buffer);
    this.words = wordsOf(this.engine.buffer);
    this.scalars = this.memory.subarray(this.frames, this.frames + scalars.length);
    this.starts = new Map(arrays.map((name, k) => [name, header + k * spacingOf(layout)]));
  }

  /** The storage that the name stands for at present. The layout says where its points are. */
  array(name: string): Float64Array {
    return this.memory.subarray(this.startOf(name), this.startOf(name) + this.layout.size);
  }

  /** Runs statements once, in order. A statement may be named only once. The same list is quicker to run again. */
  run(statements: readonly (Sweep | Wrap)[]): void {
    this.encoded ??= new WeakMap();
    const commands = this.encoded.get(statements) ?? this.commandsOf(statements);
    this.encoded.set(statements, commands);
    this.words.set(commands.words);
    for (const phase of commands.passes) this.engine.run(phase);
    checkDeadline();
  }

  /** Each array takes over the storage of the next, and the last that of the first. */
  rotate(names: readonly string[]): void {
    this.encoded = undefined;
    const starts = names.map((name) => this.startOf(name));
    for (const [k, name] of names.entries()) this.starts.set(name, starts[(k + 1) % names.length]);
  }

  /** Runs a number of steps. On a large grid, several are computed in each pass through the memory. */
  repeat(cycle: Cycle, count: number): void {
    const period = Number(
      cycle.rotations.reduce((all, { length }) => (all * BigInt(length)) / gcd(all, BigInt(length)), 1n),
    );
    const tiled = this.stepsPerWave(cycle);
    const most = tiled || MOST_STEPS;
    const batch = Math.min(count, most < period ? most : most - (most % period));
    let passes: Pass[][] = [];
    for (let done = 0; done < count; done += batch) {
      const steps = Math.min(batch, count - done);
      // After a whole number of periods every array has its storage again, so the same commands serve.
      if (done === 0 || steps < batch || batch % period !== 0) {
        const calls = this.callsOf(cycle, steps);
        passes = this.encode(tiled ? inTiles(calls, this.layout, this.backend.threads) : inSequence(calls));
      }
      for (let step = 0; cycle.update && step < steps; step++) {
        const frame = this.frames + step * this.scalars.length;
        cycle.update(done + step, this.memory.subarray(frame, frame + this.scalars.length));
      }
      for (const phase of passes) this.engine.run(phase);
      checkDeadline();
    }
  }

  close(): void {
    this.engine.close?.();
  }

  /** How many steps one pass through the memory computes; 0 on a grid that stays in the cache. */
  stepsPerWave(cycle: Cycle): number {
    const loops = cycle.statements.map((statement) => this.loopOf(statement));
    const arrays = new Set(loops.flatMap((loop) => loop.arrays)).size;
    if (stepsPerWave(this.layout, arrays, 1, 1) === 0) return 0;
    const calls = loops.map((loop) => ({ loop, arrays: loop.arrays.map((name) => this.startOf(name)), scalars: 0 }));
    const lag = Math.max(...lagsOf(calls)) + this.layout.axes[this.layout.axes.length - 1].ghosts;
    return stepsPerWave(this.layout, arrays, lag, this.backend.threads);
  }

  private commandsOf(statements: readonly (Sweep | Wrap)[]): Commands {
    const cycle = { statements, rotations: [] };
    const calls = this.callsOf(cycle, 1);
    const passes = this.encode(
      this.stepsPerWave(cycle) ? inTiles(calls, this.layout, this.backend.threads) : inSequence(calls),
    );
    return { passes, words: this.words.slice(0, Math.max(0, ...passes.flat().map(({ stop }) => stop))) };
  }

  /** The calls of some steps. It leaves the arrays as they are after them. */
  private callsOf({ statements, rotations, update }: Cycle, steps: number): Call[] {
    return range(steps).flatMap((step) => {
      const scalars = this.frames + (update ? step * this.scalars.length : 0);
      const calls = statements.map((statement) => {
        const loop = this.loopOf(statement);
        return { loop, arrays: loop.arrays.map((name) => this.startOf(name) + this.layout.origin), scalars };
      });
      for (const names of rotations) this.rotate(names);
      return calls;
    });
  }

  private encode(phases: readonly Phase[]): Pass[][] {
    let next = 0;
    return phases.map((waves) =>
      waves.map(({ commands, width }) => {
        const start = next;
        for (const { loop, first, end, lag, scalars, arrays } of commands) {
          const length = COMMAND.arrays + arrays.length;
          this.words.set([length, this.numbers.get(loop) ?? 0, first, end, lag, scalars, ...arrays], next);
          next += length;
        }
        if (width === undefined) return { start, stop: next, from: -FAR, to: 1, width: 3 * FAR };
        const from = Math.min(...commands.map(({ first, lag }) => first + lag));
        const to = Math.max(...commands.map(({ end, lag }) => end + lag));
        return { start, stop: next, from, to, width };
      }),
    );
  }

  private startOf(name: string): number {
    const start = this.starts.get(name);
    if (start === undefined) throw new RangeError(`no array ${name}`);
    return start;
  }

  private loopOf(statement: Sweep | Wrap): Loop {
    const loop = this.loops.get(statement);
    if (!loop) throw new RangeError("the statement is not in the machine's design");
    return loop;
  }
}
