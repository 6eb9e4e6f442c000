import { InputError } from "../language/errors.js";
import type { AnalyzeOptions } from "./options.js";

/** For a kind of input that has neither a modified equation nor waves on a grid. */
export function refuseWaveOptions(options: AnalyzeOptions, noun: string, hint?: string): void {
  const stray = (["derivatives", "wavenumber"] as const).find((name) => options[name] !== undefined);
  if (stray) throw new InputError(`--${stray} does not apply to ${noun}`, undefined, hint);
}
