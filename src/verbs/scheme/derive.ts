import { deriveScheme, type SchemeDerivation } from "../../analysis/accuracy/derivation.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import { derivationReport } from "../../report/results/accuracy.js";
import type { Outcome } from "../kind.js";
import type { DeriveOptions } from "../options.js";

export function derive(input: Input, { derivatives }: DeriveOptions): Outcome<SchemeDerivation> {
  const result = deriveScheme(readScheme(input), derivatives, input.warn);
  return { result, report: () => derivationReport(result) };
}
