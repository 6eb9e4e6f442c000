/** Loops compiled by the system's C compiler, and called through koffi on memory that JavaScript owns. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Pass } from "../backend.js";
import type { Loop } from "../loop.js";
import { librarySource } from "./c-loops.js";

interface Koffi {
  load(path: string): { func(prototype: string): (...args: (Float64Array | number)[]) => void };
}

/** None of these changes a value. The last two let the compiler vectorise square roots and choices. */
const FLAGS = ["-O3", "-shared", "-fPIC", "-fno-math-errno", "-fno-trapping-math"];
/**
 * Tried in turn, since not every compiler has them. Where several results make the same choice, GCC would join the
 * choices into one branch and move the arithmetic into it, and the loop would stay scalar.
 */
const TUNINGS = [["-march=native", "-fno-tree-sink", "-fno-thread-jumps"], ["-march=native"], []];
const COMPILER_MILLISECONDS = 60_000;

function loadKoffi(): Koffi {
  return createRequire(import.meta.url)("koffi") as Koffi;
}

/**
 * Builds a library and hands its path to `use`, after which the file is removed. A library that the process has loaded
 * can still be opened under that path. Throws if there is no compiler or no koffi.
 */
export function withLibrary<T>(loops: readonly Loop[], use: (path: string) => T): T {
  loadKoffi();
  const folder = mkdtempSync(join(tmpdir(), "schemescope-"));
  try {
    const path = join(folder, "loops.so");
    const options = { input: librarySource(loops), timeout: COMPILER_MILLISECONDS };
    const compiles = (tuning: readonly string[]): boolean => {
      const args = [...FLAGS, ...tuning, "-x", "c", "-", "-o", path, "-lm"];
      const { status, signal } = spawnSync(process.env.CC || "cc", args, options);
      if (signal) throw new Error("the C compiler took too long");
      return status === 0;
    };
    if (!TUNINGS.some(compiles)) throw new Error("the C compiler is missing or failed");
    return use(path);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function attachLibrary(path: string, buffer: ArrayBufferLike): (pass: Pass) => void {
  const library = loadKoffi().load(path);
  const memory = new Float64Array(buffer);
  library.func("void prepare_memory(double *memory, size_t bytes)")(memory, buffer.byteLength);
  const run = library.func("void run_pass(double *memory, int start, int stop, int from, int to, int width)");
  return ({ start, stop, from, to, width }) => run(memory, start, stop, from, to, width);
}
