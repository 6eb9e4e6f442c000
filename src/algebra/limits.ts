/** A stated limit was reached: time, size or memory. The command line answers with exit status 3. */
export class LimitError extends Error {
  override readonly name: string = "LimitError";
}

/** The time allowed for a computation ran out, or its caller cancelled it. */
export class TimeLimitError extends LimitError {
  override readonly name: string = "TimeLimitError";
}

/** When to give up: a time on the `performance.now()` clock, and the caller's signal. */
export interface Deadline {
  readonly at: number;
  readonly signal?: AbortSignal | undefined;
}

let current: Deadline = { at: Number.POSITIVE_INFINITY };

export function deadlineIn(seconds: number, signal?: AbortSignal): Deadline {
  return { at: performance.now() + 1000 * seconds, signal };
}

/** Runs synchronous work under a deadline. Deadlines nest: the earliest one counts. */
export function withDeadline<T>(deadline: Deadline, work: () => T): T {
  const outer = current;
  current = { at: Math.min(outer.at, deadline.at), signal: deadline.signal ?? outer.signal };
  try {
    return work();
  } finally {
    current = outer;
  }
}

let queue: Promise<unknown> = Promise.resolve();

/** Runs asynchronous work under a time limit. Such jobs take turns, so that each sees only its own deadline. */
export function runJob<T>(seconds: number, signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
  const job = queue.then(async () => {
    current = deadlineIn(seconds, signal);
    try {
      checkDeadline();
      return await work();
    } finally {
      current = { at: Number.POSITIVE_INFINITY };
    }
  });
  queue = job.catch(() => undefined);
  return job;
}

/** Lets signals and messages in, then checks the deadline. A long run awaits it a few times a second. */
export async function pause(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve));
  checkDeadline();
}

/** Throws once the deadline in force has passed. Every loop that can run long calls it. */
export function checkDeadline(): void {
  if (current.signal?.aborted) throw new TimeLimitError("the computation was cancelled");
  if (performance.now() > current.at) {
    throw new TimeLimitError("the time limit was reached; raise it with --time-limit SECONDS");
  }
}

export function secondsLeft(): number {
  return (current.at - performance.now()) / 1000;
}

/** The result of work that may take `seconds` at most, or undefined if it hit a limit and the caller can still go on. */
export function attempt<T>(seconds: number, work: () => T): T | undefined {
  try {
    return withDeadline(deadlineIn(seconds), work);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    checkDeadline();
    return undefined;
  }
}
