import { parentPort } from "node:worker_threads";
import { PrecisionError } from "../../numerics/ball.js";
import { runTask, type TaskInput, type TaskName } from "./tasks.js";

parentPort?.on("message", ({ name, input }: { name: TaskName; input: TaskInput<TaskName> }) => {
  try {
    parentPort?.postMessage({ output: runTask(name, input) });
  } catch (error) {
    if (!(error instanceof PrecisionError)) throw error;
    parentPort?.postMessage({ imprecise: error.message });
  }
});
