/** A helper thread: it runs passes on the memory that it shares with the main one. */
import { workerData } from "node:worker_threads";
import { PassQueue } from "./pass-queue.js";
import { attach, type SharedCode } from "./shared-code.node.js";

const { code, queue } = workerData as { code: SharedCode; queue: SharedArrayBuffer };
new PassQueue(queue).serve(attach(code));
