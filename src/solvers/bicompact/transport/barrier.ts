/** A barrier for a team of threads, in shared memory. */

const [ARRIVED, PHASE, BROKEN, CROWDED] = [0, 1, 2, 3];
/** Looks at the phase before a thread sleeps. It must outlast a waking, or the threads take turns to sleep at every barrier. */
const SPINS = 60_000;

export class Barrier {
  static readonly bytes = 16;
  private readonly words: Int32Array;

  constructor(
    buffer: ArrayBufferLike,
    private readonly threads: number,
  ) {
    this.words = new Int32Array(buffer);
  }

  /** Returns when every thread has called it. */
  wait(): void {
    const { words, threads } = this;
    if (threads === 1) return;
    const phase = Atomics.load(words, PHASE);
    if (Atomics.load(words, BROKEN)) throw new Error("a worker thread failed");
    if (Atomics.add(words, ARRIVED, 1) === threads - 1) {
      Atomics.store(words, ARRIVED, 0);
      this.release();
    }
    const spins = words[CROWDED] ? 0 : SPINS;
    for (let spin = 0; Atomics.load(words, PHASE) === phase; spin++)
      if (spin >= spins) Atomics.wait(words, PHASE, phase);
    if (Atomics.load(words, BROKEN)) throw new Error("a worker thread failed");
  }

  /** With more threads than cores, a thread that spins keeps another from its work. */
  sleepAtOnce(): void {
    Atomics.store(this.words, CROWDED, 1);
  }

  /** Makes the others fail instead of waiting for this thread. */
  abandon(): void {
    Atomics.store(this.words, BROKEN, 1);
    this.release();
  }

  private release(): void {
    Atomics.add(this.words, PHASE, 1);
    Atomics.notify(this.words, PHASE);
  }
}
