/** Picks the back end for a run. */
import * as expr from "../algebra/expression.js";
import { isNode } from "../algebra/platform.js";
import type { Backend } from "../codegen/backend.js";
import { javaScriptBackend } from "../codegen/backends/javascript.js";
import { portableBackend, withFallback } from "../codegen/backends/webassembly.js";
import { formulasOf, type Statement } from "../codegen/kernel.js";
import { type Layout, shapeOf, sizeOf } from "../codegen/layout.js";
import { InputError } from "../language/errors.js";

/** About what WebAssembly takes for one node of a formula at one point. */
const SECONDS_PER_NODE = 6e-11;
/** A run must be longer than this to repay compiling, and starting threads. */
const WORTH_SECONDS = { native: 0.5, threads: 0.25 };
/** Memory is the limit long before more threads than this help. */
const MOST_THREADS = 16;
const NAMES = ["javascript", "webassembly", "native"];

/** A rough estimate of what the sweeps of some steps take in WebAssembly. */
export function secondsOf(step: readonly Statement[], layout: Layout, steps: number): number {
  const nodesPerStep = step.reduce((total, statement) => {
    const points = statement.kind === "sweep" ? sizeOf(shapeOf(layout.boxOf(statement.region))) : 0;
    return total + points * expr.nodesOf(...formulasOf(statement)).length;
  }, 0);
  return SECONDS_PER_NODE * nodesPerStep * steps;
}

/**
 * The fastest back end for a run of about this length. One that turns out not to work gives way to the next.
 * `secondsToCompile` is for kernels so large that the C compiler takes longer than usual.
 * The environment variables SCHEMESCOPE_BACKEND and SCHEMESCOPE_THREADS overrule the choice.
 */
export async function chooseBackend(seconds: number, secondsToCompile = 0): Promise<Backend> {
  if (!isNode()) return portableBackend;
  const { SCHEMESCOPE_BACKEND: name, SCHEMESCOPE_THREADS: count } = process.env;
  if (name && !NAMES.includes(name)) throw new InputError(`SCHEMESCOPE_BACKEND must be one of ${NAMES.join(", ")}`);
  if (count && !/^[1-9]\d?$/.test(count))
    throw new InputError("SCHEMESCOPE_THREADS must be a whole number from 1 to 99");
  if (name === "javascript") return javaScriptBackend;
  if (!name && !count && seconds < WORTH_SECONDS.threads) return portableBackend;
  const { availableParallelism, nodeBackend } = await import("../codegen/backends/threads.node.js");
  const threads = count
    ? Number(count)
    : seconds < WORTH_SECONDS.threads
      ? 1
      : Math.min(MOST_THREADS, availableParallelism());
  const webAssembly = withFallback(nodeBackend({ native: false, threads }), javaScriptBackend);
  const wantsNative = name ? name === "native" : seconds >= WORTH_SECONDS.native + secondsToCompile;
  return wantsNative ? withFallback(nodeBackend({ native: true, threads }), webAssembly) : webAssembly;
}
