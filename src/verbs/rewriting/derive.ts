import { type Rewriting, rewriteEquations } from "../../design/rewriting/rewriting.js";
import type { Input } from "../../model/input.js";
import { rewritingReport } from "../../report/results/rewriting.js";
import type { Outcome } from "../kind.js";

export function derive(input: Input): Outcome<Rewriting> {
  if (input.document.entries.has("claim")) input.warn("claims are passed on to each scheme, and are not checked here");
  const result = rewriteEquations(input);
  return { result, report: () => rewritingReport(result), incomplete: !result.complete };
}

export const analyze = derive;
