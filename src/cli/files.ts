/** All file access of the command line. */
import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { constants } from "node:os";
import { basename, dirname, extname, join, resolve } from "node:path";
import { catalogFile } from "../catalog/catalog.js";
import { decodeText, MAX_FILE_BYTES } from "../language/decode.js";
import { InputError } from "../language/errors.js";
import type { Source } from "../language/source.js";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EISDIR: "it is a folder",
  ENOENT: "the folder does not exist",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EROFS: "the file system is read-only",
};

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

function fileError(action: string, path: string, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(`cannot ${action} ${path}: ${CAUSES[code] ?? message}`);
}

function exists(path: string): boolean {
  try {
    return !statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The real paths of the files that this command has read. */
const inputs = new Set<string>();

/** A file, `-` for standard input, or a catalogue name. */
export function readSource(argument: string): Source {
  if (argument !== "-" && !exists(argument)) return catalogFile(argument);
  const name = argument === "-" ? "stdin" : argument;
  try {
    const descriptor = argument === "-" ? 0 : openSync(argument, "r");
    if (fstatSync(descriptor).isFile() && descriptor !== 0) inputs.add(realpathSync(argument));
    const bytes = readUpTo(descriptor, MAX_FILE_BYTES + 1);
    if (descriptor !== 0) closeSync(descriptor);
    return { name, text: decodeText(bytes, name) };
  } catch (error) {
    throw error instanceof Error && "code" in error ? fileError("read", name, error) : error;
  }
}

/** Stops at the limit, so that an endless stream is refused like a file that is too long. */
function readUpTo(descriptor: number, limit: number): Uint8Array {
  const stats = fstatSync(descriptor);
  const buffer = Buffer.allocUnsafe(stats.isFile() ? Math.min(stats.size, limit) : limit);
  let length = 0;
  for (let count = -1; count !== 0 && length < buffer.length; length += Math.max(count, 0)) {
    try {
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    } catch (error) {
      // A pipe that is not ready yet.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
      count = -1;
    }
  }
  return buffer.subarray(0, length);
}

/** A file that a source names, relative to that source. */
export function readNamedFile(path: string, from: string): Uint8Array | undefined {
  const full = resolve(dirname(from), path);
  try {
    if (!exists(full) || !statSync(full).isFile()) return undefined;
    inputs.add(realpathSync(full));
    return readFileSync(full);
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** The extension of an output file, checked before any work starts, as is its folder. */
export function outputFormat<Format extends string>(path: string, formats: readonly Format[]): Format {
  const format = formats.find((each) => extname(path).toLowerCase() === `.${each}`);
  if (!format)
    throw new InputError(
      `cannot tell the format of ${path}`,
      undefined,
      `End the name in ${formats.map((each) => `.${each}`).join(", ")}.`,
    );
  try {
    statSync(dirname(path));
  } catch (error) {
    throw fileError("write", path, error);
  }
  return format;
}

type Content = string | Uint8Array | Iterable<string | Uint8Array>;

/** Writes the whole file or nothing. A link is followed, and a device or a pipe is written to as it is. */
export function writeWhole(path: string, content: Content): void {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats && !stats.isFile()) writePieces(path, content);
    else replaceFile(stats ? realpathSync(path) : path, content, stats?.mode);
  } catch (error) {
    throw error instanceof Error && "code" in error ? fileError("write", path, error) : error;
  }
}

/** The content goes to a neighbour first, which then takes the name. */
function replaceFile(path: string, content: Content, mode?: number): void {
  if (inputs.has(path))
    throw new InputError(`the output would replace the input ${basename(path)}`, undefined, "Choose another name.");
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.part`);
  // With a listener, a signal waits for the event loop instead of ending the process between the two steps.
  const leave = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.once(signal, leave);
  try {
    writePieces(draft, content, mode);
    renameSync(draft, path);
  } finally {
    if (exists(draft)) rmSync(draft);
    setImmediate(() => {
      for (const signal of SIGNALS) process.off(signal, leave);
    });
  }
}

function writePieces(path: string, content: Content, mode?: number): void {
  const descriptor = openSync(path, "w", mode);
  try {
    for (const piece of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
      writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}
