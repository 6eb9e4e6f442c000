/** The default back end: WebAssembly with vector instructions. */
import { type Backend, type LoopFunction, type Pass, runPass, wordsOf } from "../backend.js";
import type { Loop } from "../loop.js";
import { javaScriptBackend } from "./javascript.js";
import { encodeModule, MOST_PAGES, PAGE_BYTES } from "./wasm-encoding.js";
import { MATH_IMPORTS, procedureOf } from "./wasm-loops.js";

export function compileModule(loops: readonly Loop[], shared: boolean): WebAssembly.Module {
  return new WebAssembly.Module(encodeModule(MATH_IMPORTS, loops.map(procedureOf), shared));
}

/** Throws a `RangeError` beyond 4 GiB. */
export function allocatePages(bytes: number, shared: boolean): WebAssembly.Memory {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  return new WebAssembly.Memory({ initial: pages, maximum: Math.min(pages, MOST_PAGES), shared });
}

export function attachModule(module: WebAssembly.Module, memory: WebAssembly.Memory): (pass: Pass) => void {
  const math = Object.fromEntries(MATH_IMPORTS.map(({ name }) => [name, Math[name as "sin"]]));
  const functions = Object.values(
    new WebAssembly.Instance(module, { env: { memory }, math }).exports,
  ) as LoopFunction[];
  const words = wordsOf(memory.buffer);
  return (pass) => runPass(words, functions, pass);
}

export const webAssemblyBackend: Backend = {
  name: "WebAssembly",
  threads: 1,
  load(loops, bytes) {
    const memory = allocatePages(bytes, false);
    const run = attachModule(compileModule(loops, false), memory);
    return { buffer: memory.buffer, run: (passes) => passes.forEach(run) };
  },
};

/** A back end that gives way to another where it cannot compile or allocate. */
export function withFallback(first: Backend, second: Backend): Backend {
  return {
    ...first,
    load(loops, bytes) {
      try {
        return first.load(loops, bytes);
      } catch {
        return second.load(loops, bytes);
      }
    },
  };
}

/** WebAssembly, or JavaScript where that is missing or the grid takes more than 4 GiB. */
export const portableBackend: Backend = withFallback(webAssemblyBackend, javaScriptBackend);
