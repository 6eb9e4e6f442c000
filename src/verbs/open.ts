/** From what a caller passes to the input that models are read from. */

import { catalogFile, findInCatalog } from "../catalog/catalog.js";
import { coordinateNotes } from "../language/coordinates.js";
import { decodeText } from "../language/decode.js";
import { readDocument, withEntry } from "../language/document.js";
import { InputError } from "../language/errors.js";
import { withOwnNames } from "../language/own-names.js";
import { parseExpression } from "../language/parse.js";
import { type Source, wholeSpan } from "../language/source.js";
import type { Input, Setting } from "../model/input.js";
import type { CommonOptions, SchemeSource, Value } from "./options.js";

export function openInput(given: SchemeSource, options: CommonOptions, warnings: Set<string>): Input {
  const source = sourceOf(given);
  let document = readDocument(source);
  for (const key of ["pde", "scheme"] as const) {
    const text = options[key];
    if (text !== undefined) document = withEntry(document, key, { name: `--${key}`, text });
  }
  document = withOwnNames(document);
  return {
    document,
    settings: Object.entries(options.set ?? {}).map(([name, value]) => settingOf(name, value, document.source)),
    load: (name, span) => {
      const bytes = findInCatalog(name) ? undefined : options.readFile?.(name, source.name);
      return bytes ? { name, text: decodeText(bytes, name) } : catalogFile(name, span);
    },
    readFile: (path, span) => {
      const bytes = options.readFile?.(path, source.name);
      if (!bytes) throw new InputError(`there is no file ${path}`, span);
      return bytes;
    },
    warn: (message) => warnings.add(message),
  };
}

/** For a result that does not begin with how the input was read: a coordinate under another name is then a warning. */
export function openWithoutReading(given: SchemeSource, options: CommonOptions, warnings: Set<string>): Input {
  const input = openInput(given, options, warnings);
  for (const note of coordinateNotes(input.document.source)) input.warn(note);
  return input;
}

function sourceOf(given: SchemeSource): Source {
  if (typeof given === "string") return /^[\w.-]+$/.test(given) ? catalogFile(given) : { name: "input", text: given };
  if (typeof given?.text !== "string") throw new InputError("a source must be a string or an object with a text");
  return { name: given.name ?? "input", text: given.text };
}

function settingOf(name: string, value: Value, source: Source): Setting {
  const whole = wholeSpan({ ...source, name: "--set", text: `${name}=${value}` });
  const span = { ...whole, end: name.length };
  // The parser gives the name its one spelling: ν is nu, and Δt is dt.
  const parsed = parseExpression(span, { dialect: "formula" });
  if (parsed.kind !== "name") throw new InputError("expected a name before the =", span, "For example --set nu=1/2.");
  return { name: parsed.name, span, value: { ...whole, start: name.length + 1 } };
}
