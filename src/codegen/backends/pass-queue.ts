/** Passes on offer in shared memory. Any thread takes the next one, so a helper that is late or missing delays nothing. */
import type { Pass } from "../backend.js";

const [WAITING, FINISHED, FAILED, PASSES] = [0, 1, 2, 3];
const PASS_WORDS = 5;

export class PassQueue {
  private readonly words: Int32Array;

  constructor(readonly buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
  }

  static forPasses(count: number): PassQueue {
    return new PassQueue(new SharedArrayBuffer(4 * (PASSES + PASS_WORDS * count)));
  }

  /** Offers passes, takes part in running them, and returns when all are done. */
  runAll(passes: readonly Pass[], run: (pass: Pass) => void): void {
    const { words } = this;
    words.set(
      passes.flatMap(({ start, stop, from, to, width }) => [start, stop, from, to, width]),
      PASSES,
    );
    Atomics.store(words, FINISHED, 0);
    Atomics.store(words, WAITING, passes.length);
    Atomics.notify(words, WAITING);
    this.runWaiting(run);
    for (let done = Atomics.load(words, FINISHED); done < passes.length; done = Atomics.load(words, FINISHED)) {
      Atomics.wait(words, FINISHED, done);
    }
    if (Atomics.load(words, FAILED)) throw new Error("a worker thread failed");
  }

  /** What a helper does until its thread is ended. */
  serve(run: (pass: Pass) => void): never {
    for (;;) {
      Atomics.wait(this.words, WAITING, 0);
      this.runWaiting(run);
    }
  }

  private runWaiting(run: (pass: Pass) => void): void {
    const { words } = this;
    for (let left = Atomics.load(words, WAITING); left > 0; left = Atomics.load(words, WAITING)) {
      if (Atomics.compareExchange(words, WAITING, left, left - 1) !== left) continue;
      const [start, stop, from, to, width] = words.subarray(PASSES + PASS_WORDS * (left - 1));
      try {
        run({ start, stop, from, to, width });
      } catch (error) {
        Atomics.store(words, FAILED, 1);
        throw error;
      } finally {
        Atomics.add(words, FINISHED, 1);
        Atomics.notify(words, FINISHED);
      }
    }
  }
}
