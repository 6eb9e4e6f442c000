import type { IntegratorAnalysis } from "../../src/analysis/integrators/result.js";
import { type Integrator, readIntegrator } from "../../src/model/integrators/read-integrator.js";
import { openInput } from "../../src/verbs/open.js";
import type { Envelope } from "../../src/verbs/results.js";
import { analyze } from "../../src/verbs/verbs.js";

/** The integrator of a catalogue name or a text. */
export function integratorOf(source: string, set: Record<string, string | number> = {}): Integrator {
  return readIntegrator(openInput(source, { set }, new Set()));
}

export async function analysisOf(
  source: string,
  set: Record<string, string | number> = {},
): Promise<IntegratorAnalysis & Envelope> {
  const { result } = await analyze(source, { set });
  if (result.kind !== "integrator") throw new Error(`the source was read as a ${result.kind}`);
  return result;
}
