import { deriveScheme } from "../../analysis/accuracy/derivation.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { derivationReport } from "../../report/results/accuracy.js";
import type { Outcome } from "../kind.js";
import type { DeriveOptions } from "../options.js";
import type { Derivation } from "../results.js";

export async function derive(input: Input, { derivatives }: DeriveOptions): Promise<Outcome<Derivation>> {
  if (input.document.entries.has("derive"))
    return (await import("../lattice/derive.js")).derive(input, { derivatives });
  const result = deriveScheme(readScheme(input), derivatives, input.warn);
  return { result, report: () => derivationReport(result) };
}
