/** The back ends that need Node: native code, and either kind of code on several threads. */
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Backend, Engine } from "../backend.js";
import { withLibrary } from "./native.node.js";
import { PassQueue } from "./pass-queue.js";
import { attach, type SharedCode } from "./shared-code.node.js";
import { MOST_PAGES, PAGE_BYTES } from "./wasm-encoding.js";
import { allocatePages, compileModule } from "./webassembly.js";

export { availableParallelism };

export interface ThreadOptions {
  readonly native: boolean;
  readonly threads: number;
  /** The built worker script, if it is not beside this module. */
  readonly script?: URL;
}

export function nodeBackend({
  native,
  threads,
  script = new URL("./passes.worker.node.js", import.meta.url),
}: ThreadOptions): Backend {
  return {
    name: native ? "native" : "WebAssembly",
    threads,
    load(loops, bytes) {
      if (native)
        return withLibrary(loops, (library) => engineOf({ library, buffer: sharedBuffer(bytes) }, threads, script));
      return engineOf({ module: compileModule(loops, true), memory: allocatePages(bytes, true) }, threads, script);
    },
  };
}

/** WebAssembly's memory is aligned to pages, which a plain buffer is not. */
function sharedBuffer(bytes: number): ArrayBufferLike {
  return bytes <= MOST_PAGES * PAGE_BYTES ? allocatePages(bytes, true).buffer : new SharedArrayBuffer(bytes);
}

function engineOf(code: SharedCode, threads: number, script: URL): Engine {
  const run = attach(code);
  const queue = PassQueue.forPasses(threads);
  const helpers = Array.from({ length: threads - 1 }, () => {
    const helper = new Worker(script, { workerData: { code, queue: queue.buffer } });
    // The main thread does the work of a helper that cannot start.
    helper.on("error", () => undefined).unref();
    return helper;
  });
  return {
    buffer: "module" in code ? code.memory.buffer : code.buffer,
    run: (passes) => (passes.length > 1 ? queue.runAll(passes, run) : passes.forEach(run)),
    close() {
      for (const helper of helpers) void helper.terminate();
    },
  };
}
