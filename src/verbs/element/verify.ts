import { analyzeElement } from "../../analysis/elements/analysis.js";
import { readElement } from "../../model/element/read-element.js";
import { readStructure } from "../../model/element/structure.js";
import type { Input } from "../../model/input.js";
import { orderedCells } from "../../verify/elements/study.js";
import { verifyElement } from "../../verify/elements/verify.js";
import type { Verification } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";

export async function verify(input: Input, options: VerifyOptions): Promise<Verification> {
  const { element, reader } = readElement(input);
  const result = await refine(input, options, { element, reader });
  if (!input.document.entries.has("claim")) return result;
  const { claims } = analyzeElement(element, reader, {});
  return { ...result, passed: result.passed && claims.every(({ holds }) => holds !== false), claims };
}

/** The refinement study alone. */
export function refine(
  input: Input,
  { cells, onProgress }: VerifyOptions,
  { element, reader } = readElement(input),
): Promise<Verification> {
  return verifyElement(element, readStructure(reader, element.axes, element.fields), orderedCells(cells), onProgress);
}
