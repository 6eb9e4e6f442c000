import { analyzeElement } from "../../analysis/elements/analysis.js";
import type { ElementAnalysis } from "../../analysis/elements/result.js";
import { readElement } from "../../model/element/read-element.js";
import { readStructure } from "../../model/element/structure.js";
import type { Input } from "../../model/input.js";
import { elementReport } from "../../report/results/element.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";

export function analyze(input: Input, { derivatives, wavenumber }: AnalyzeOptions): Outcome<ElementAnalysis> {
  const { element, reader } = readElement(input);
  // No analysis needs the domain or the supports, but a mistake in them is reported all the same.
  readStructure(reader, element.axes, element.fields);
  const options = { derivatives, wavenumber: wavenumber === undefined ? undefined : [wavenumber].flat().map(String) };
  const result = analyzeElement(element, reader, options);
  return {
    result,
    report: () => elementReport(result),
    failed: result.claims.some(({ holds }) => holds === false),
    incomplete: result.stoppedByLimit,
  };
}
