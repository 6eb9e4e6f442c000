/** The verbs by name, for the public API and for the thread that serves it. */
import { isNode } from "../algebra/platform.js";
import { type CallName, checkOptions } from "./check-options.js";
import type { WeightsOptions, WenoOptions } from "./options.js";
import { analyze, derive, design, generate, plot, run, verify } from "./verbs.js";

const CALLS = {
  analyze,
  derive,
  plot,
  verify,
  generate,
  run,
  design,
  weights: async (_: undefined, options: WeightsOptions) => (await import("./weights.js")).weights(options),
  wenoWeights: async (_: undefined, options: WenoOptions) => (await import("./weights.js")).wenoWeights(options),
};

type Calls = typeof CALLS;

export function callHere<Name extends CallName>(name: Name, ...args: Parameters<Calls[Name]>): ReturnType<Calls[Name]> {
  return (CALLS[name] as (...given: unknown[]) => ReturnType<Calls[Name]>)(...args);
}

/** Exact algebra never yields to the event loop, so a call that can be aborted runs in a thread of its own where there is one. */
export async function call<Name extends CallName>(
  name: Name,
  ...args: Parameters<Calls[Name]>
): Promise<Awaited<ReturnType<Calls[Name]>>> {
  const [source, options] = args;
  checkOptions(name, options ?? {});
  const away =
    options?.signal && isNode()
      ? (await import("./interruptible.node.js")).callInThread(name, source, options)
      : undefined;
  return (await (away ?? callHere(name, ...args))) as Awaited<ReturnType<Calls[Name]>>;
}
