import { LimitError } from "../../algebra/limits.js";
import { analyzeScheme, type SchemeAnalysis } from "../../analysis/scheme/analysis.js";
import { NotApplicableError } from "../../model/errors.js";
import type { Input } from "../../model/input.js";
import { readScheme } from "../../model/scheme/read-scheme.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { schemeReport } from "../../report/results/scheme.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";

export async function analyze(
  input: Input,
  { derivatives, wavenumber }: AnalyzeOptions,
): Promise<Outcome<SchemeAnalysis>> {
  const options = { derivatives, wavenumber: wavenumber === undefined ? undefined : [wavenumber].flat().map(String) };
  const scheme = readScheme(input);
  const isLattice = scheme.form === "semi-discrete" || scheme.time !== undefined;
  const interior = {
    ...analyzeScheme(scheme, input, options),
    ...(isLattice && (await import("../../analysis/invariants/summary.js")).quickInvariants(scheme)),
  };
  const result = input.document.entries.has("boundary") ? await withBoundaries(interior, scheme, input) : interior;
  return {
    result,
    report: () => schemeReport(result),
    failed: result.claims.some(({ holds }) => holds === false),
    incomplete: result.stoppedByLimit,
  };
}

async function withBoundaries(result: SchemeAnalysis, scheme: Scheme, input: Input): Promise<SchemeAnalysis> {
  const { analyzeBoundaries } = await import("../../solvers/grid/boundaries.js");
  const { readGridProblem } = await import("../../solvers/grid/plan.js");
  try {
    const boundaries = analyzeBoundaries(scheme, readGridProblem(input, scheme));
    if (boundaries?.spectrum?.growth === "spurious" && result.stability?.verdict !== "unstable") {
      input.warn(
        "the stability verdict is for the interior; with its boundaries and its step the scheme has a growing mode",
      );
    }
    return { ...result, boundaries };
  } catch (error) {
    if (!(error instanceof NotApplicableError || error instanceof LimitError)) throw error;
    const reason = error instanceof NotApplicableError ? error.reason : error.message;
    const stopped = error instanceof LimitError ? { stoppedByLimit: true } : {};
    return { ...result, ...stopped, missing: { ...result.missing, "boundary analysis": reason } };
  }
}
