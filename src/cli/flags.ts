/** The flags that commands share, and their conversion to the library's options. */
import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../language/errors.js";
import type { Source } from "../language/source.js";
import type { CommonOptions } from "../verbs/options.js";
import { readNamedFile, readSource } from "./files.js";

export interface FormatFlags {
  readonly json?: boolean;
  readonly latex?: boolean;
  readonly timeLimit?: number;
}

export interface CommonFlags extends FormatFlags {
  readonly set?: Record<string, string>;
  readonly pde?: string;
  readonly scheme?: string;
}

export function withFormatFlags(command: Command): Command {
  return command
    .option("--json", "print one JSON object")
    .option("--latex", "print LaTeX")
    .option("--time-limit <seconds>", "stop with status 3 after this long", positiveNumber);
}

export function withCommonFlags(command: Command): Command {
  return withFormatFlags(command)
    .option("--set <name=value>", "give a parameter, step or group an exact value (repeatable)", assignment)
    .option("--pde <equation>", "the continuous problem, in place of the source's")
    .option("--scheme <equations>", "the scheme, in place of the source's");
}

export function commonOptions({ set, pde, scheme, timeLimit }: CommonFlags): CommonOptions {
  return { set, pde, scheme, timeLimit, readFile: readNamedFile };
}

/** The sources named on the command line; an empty one if `--scheme` stands in for them. */
export function sourcesOf(names: readonly (string | undefined)[], { scheme }: CommonFlags): Source[] {
  const given = names.filter((name) => name !== undefined);
  if (given.length > 0) return given.map(readSource);
  if (scheme !== undefined) return [{ name: "scheme", text: "" }];
  throw new InputError(
    "no source was given",
    undefined,
    "Name a file or a catalogue entry, or give --pde and --scheme.",
  );
}

/** Collects `name=value`, also several with commas between them. */
export function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const pairs = text.split(/,(?=[^,()=]+=)/).map((part) => {
    const match = /^([^=]+)=(.+)$/s.exec(part);
    if (!match) throw new InvalidArgumentError("Write it as name=value.");
    return [match[1].trim(), match[2]];
  });
  const twice = pairs.find(([name]) => Object.hasOwn(earlier, name));
  if (twice) throw new InvalidArgumentError(`${twice[0]} is given twice.`);
  return { ...earlier, ...Object.fromEntries(pairs) };
}

/** Splits at the commas that are outside brackets. */
export function commaList(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items.map((item) => item.trim());
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text.trim())) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function wholeNumbers(text: string): number[] {
  return commaList(text).map(wholeNumber);
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError("It must be a positive number.");
  return Number(text);
}
