import { existsSync } from "node:fs";
import { Worker } from "node:worker_threads";
import { LimitError, TimeLimitError } from "../algebra/limits.js";
import { InputError } from "../language/errors.js";
import type { Outcome } from "./kind.js";
import type { RunOptions } from "./options.js";
import { fileKey, type ThreadJob, type ThreadMessage } from "./thread-messages.js";

type Callbacks = Pick<RunOptions, "signal" | "readFile" | "onProgress">;

/** Runs a verb in a thread that ends when the signal is raised. Undefined where a bundler has left the thread's script out. */
export function callInThread(name: string, source: unknown, given: Callbacks): Promise<Outcome<object>> | undefined {
  const script = new URL("./call.worker.node.js", import.meta.url);
  if (!existsSync(script)) return undefined;
  const { signal, readFile, onProgress, ...options } = given;
  const files = readFile && new Map<string, Uint8Array | undefined>();

  const attempt = async (): Promise<Outcome<object>> => {
    const message = await lastMessage(
      script,
      { name, source, options, files, hearsProgress: onProgress !== undefined },
      given,
    );
    if ("needs" in message) {
      files?.set(fileKey(...message.needs), readFile?.(...message.needs));
      return attempt();
    }
    if ("badInput" in message) throw Object.assign(new InputError(message.badInput.reason), message.badInput);
    if ("limit" in message) throw new LimitError(message.limit);
    return { result: message.answer.result, report: () => message.answer.report };
  };
  return attempt();
}

type Ending = Exclude<ThreadMessage, { progress: unknown }>;

async function lastMessage(script: URL, workerData: ThreadJob, { signal, onProgress }: Callbacks): Promise<Ending> {
  const cancelled = new TimeLimitError("the computation was cancelled");
  if (signal?.aborted) throw cancelled;
  const worker = new Worker(script, { workerData, execArgv: [] });
  const finished = new AbortController();
  try {
    return await new Promise<Ending>((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(cancelled), { signal: finished.signal });
      worker.on("error", reject);
      worker.on("message", (message: ThreadMessage) =>
        "progress" in message ? onProgress?.(...message.progress) : resolve(message),
      );
    });
  } finally {
    finished.abort();
    await worker.terminate();
  }
}
