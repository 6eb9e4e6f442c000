import type { Pass } from "../backend.js";
import { attachLibrary } from "./native.node.js";
import { attachModule } from "./webassembly.js";

/** Compiled loops with their memory, in a form that can be sent to another thread. */
export type SharedCode =
  | { readonly module: WebAssembly.Module; readonly memory: WebAssembly.Memory }
  | { readonly library: string; readonly buffer: ArrayBufferLike };

export function attach(code: SharedCode): (pass: Pass) => void {
  return "module" in code ? attachModule(code.module, code.memory) : attachLibrary(code.library, code.buffer);
}
