import { parentPort, workerData } from "node:worker_threads";
import { LimitError } from "../algebra/limits.js";
import { InputError } from "../language/errors.js";
import { callHere } from "./calls.js";
import type { RunOptions } from "./options.js";
import { fileKey, type ThreadJob, type ThreadMessage } from "./thread-messages.js";

const { name, source, options, files, hearsProgress } = workerData as ThreadJob;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);

const callbacks: RunOptions = {
  onProgress: hearsProgress ? (...progress) => post({ progress }) : undefined,
  readFile:
    files &&
    ((path, from) => {
      if (!files.has(fileKey(path, from))) post({ needs: [path, from] });
      return files.get(fileKey(path, from));
    }),
};

try {
  const { result, report } = await callHere(name as "run", source as string, { ...options, ...callbacks });
  post({ answer: { result, report: report() } });
} catch (error) {
  if (error instanceof InputError) post({ badInput: { ...error, message: error.message } });
  else if (error instanceof LimitError) post({ limit: error.message });
  else throw error;
}
