import { deriveElement } from "../../analysis/elements/derivation.js";
import type { ElementDerivation } from "../../analysis/elements/result.js";
import { readElement } from "../../model/element/read-element.js";
import type { Input } from "../../model/input.js";
import { elementDerivationReport } from "../../report/results/element.js";
import type { Outcome } from "../kind.js";
import type { DeriveOptions } from "../options.js";

export function derive(input: Input, { derivatives }: DeriveOptions): Outcome<ElementDerivation> {
  const result = deriveElement(readElement(input).element, derivatives);
  return { result, report: () => elementDerivationReport(result), incomplete: result.stoppedByLimit };
}
