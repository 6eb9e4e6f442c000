import { once } from "node:events";
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { checkDeadline, secondsLeft } from "../../algebra/limits.js";
import { PrecisionError } from "../../numerics/ball.js";
import { inThisThread, type TaskInput, type TaskName, type TaskOutput, type TaskRunner } from "./tasks.js";

const POLL_MILLISECONDS = 100;
const NERDAMER_SECONDS = 4;

/** Runs work whose tasks go to at most `most` threads. Without the built worker file they stay in this one. */
export async function withThreads<T>(
  most: number,
  exactly: boolean,
  work: (run: TaskRunner) => Promise<T>,
): Promise<T> {
  const script = new URL("./laplace.worker.node.js", import.meta.url);
  const count = exactly ? most : Math.min(most, availableParallelism());
  if (count < 2 || !existsSync(script)) return work(inThisThread);
  const workers = Array.from({ length: count }, () => new Worker(script));
  const expired = new AbortController();
  const watch = setInterval(() => {
    try {
      checkDeadline();
    } catch (error) {
      expired.abort(error);
    }
  }, POLL_MILLISECONDS);
  try {
    return await work((name, inputs) => share(workers, name, inputs, expired.signal));
  } catch (error) {
    throw expired.signal.aborted ? expired.signal.reason : error;
  } finally {
    clearInterval(watch);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}

/** Each thread takes the next task as soon as it is free. */
async function share<Name extends TaskName>(
  workers: readonly Worker[],
  name: Name,
  inputs: readonly TaskInput<Name>[],
  signal: AbortSignal,
): Promise<TaskOutput<Name>[]> {
  const outputs: TaskOutput<Name>[] = [];
  const queue = inputs.entries();
  let imprecise: string | undefined;
  const serve = async (worker: Worker): Promise<void> => {
    for (const [index, input] of queue) {
      worker.postMessage({ name, input });
      const [reply] = await once(worker, "message", { signal });
      outputs[index] = reply.output;
      imprecise ??= reply.imprecise;
    }
  };
  await Promise.all(workers.map(serve));
  if (imprecise) throw new PrecisionError(imprecise);
  return outputs;
}

/** What nerdamer gives for an integral. It runs in a thread of its own, which is the only way to stop it. */
export async function antiderivativeOf(integrand: string, variable: string): Promise<string | undefined> {
  const script = new URL("./antiderivative.worker.node.js", import.meta.url);
  if (!existsSync(script)) return undefined;
  const worker = new Worker(script, { workerData: `integrate(${integrand}, ${variable})` });
  try {
    const signal = AbortSignal.timeout(Math.ceil(1000 * Math.max(0, Math.min(NERDAMER_SECONDS, secondsLeft()))));
    const answer = once(worker, "message", { signal });
    return await answer.then(
      ([text]) => text,
      () => undefined,
    );
  } finally {
    await worker.terminate();
  }
}
