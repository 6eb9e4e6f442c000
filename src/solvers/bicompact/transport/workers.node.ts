import { once } from "node:events";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { LimitError } from "../../../algebra/limits.js";
import { Barrier } from "./barrier.js";
import type { TeamPlan } from "./member.js";
import type { Workers } from "./team.js";

/** Starts a worker for each rank but the first. */
export async function startWorkers(plan: TeamPlan): Promise<Workers> {
  if (plan.threads > availableParallelism()) new Barrier(plan.barrier, plan.threads).sleepAtOnce();
  const script = new URL("./transport.worker.node.js", import.meta.url);
  const workers = Array.from({ length: plan.threads - 1 }, (_, k) =>
    // A failure in a task reaches the main thread through the barrier.
    new Worker(script, { workerData: { plan, rank: k + 1 } }).on("error", () => undefined),
  );
  const close = (): void => {
    for (const worker of workers) void worker.terminate();
  };
  try {
    await Promise.all(workers.map((worker) => once(worker, "message")));
  } catch (error) {
    close();
    throw new LimitError(`a worker thread did not start (${(error as Error).message}); run with threads = 1`);
  }
  const share = (vector: Float64Array): void => {
    for (const worker of workers) worker.postMessage(vector);
  };
  return { share, close };
}
