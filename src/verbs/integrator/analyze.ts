import { analyzeIntegrator } from "../../analysis/integrators/analyze.js";
import { CLAIM_SUBJECTS } from "../../analysis/integrators/claims.js";
import type { IntegratorAnalysis } from "../../analysis/integrators/result.js";
import { InputError } from "../../language/errors.js";
import { readClaims } from "../../model/claims.js";
import type { Input } from "../../model/input.js";
import { statesOdeProblem } from "../../model/integrators/matching.js";
import { integratorReport } from "../../report/results/integrator.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { integratorIn } from "./read.js";

export async function analyze(
  input: Input,
  { derivatives, wavenumber }: AnalyzeOptions,
): Promise<Outcome<IntegratorAnalysis>> {
  if (wavenumber !== undefined) throw new InputError("a time integrator has no wavenumber");
  const integrator = integratorIn(input);
  const problem = statesOdeProblem(input.document) && (await import("./spectrum.js")).spectrumIn(input, integrator);
  const analysis = analyzeIntegrator(integrator, readClaims(input, CLAIM_SUBJECTS), input.warn, derivatives);
  const result = { ...analysis, ...(problem && { problem }) };
  return { result, report: () => integratorReport(result), failed: result.claims.some(({ holds }) => holds === false) };
}
