import type { Document } from "../language/document.js";
import { InputError } from "../language/errors.js";
import type { Source, Span } from "../language/source.js";

/** One `--set name=value`. The value is kept as text until the model knows its context. */
export interface Setting {
  readonly name: string;
  readonly span: Span;
  readonly value: Span;
}

/** Everything that a model is read from. */
export interface Input {
  readonly document: Document;
  readonly settings: readonly Setting[];
  /** The catalogue entry or the file that an entry such as `time:` names. */
  readonly load: (name: string, span: Span) => Source;
  /** The content of a file that is not a `.scheme` file, such as a mesh. */
  readonly readFile: (path: string, span: Span) => Uint8Array;
  /** Readers and analyses add what the user should know; the result lists it. */
  readonly warn: (message: string) => void;
}

/** Refuses an entry that a kind of input has no use for. */
export function checkKeys({ document }: Input, keys: readonly string[], noun: string): void {
  const stray = [...document.entries.values()].find(({ key }) => !keys.includes(key));
  if (!stray) return;
  throw new InputError(
    `${noun} has no use for ${stray.key}`,
    stray.keySpan,
    `Its keys are ${[...new Set(keys)].join(", ")}.`,
  );
}
