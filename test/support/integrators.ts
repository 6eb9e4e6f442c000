import { type Integrator, readIntegrator } from "../../src/model/integrators/read-integrator.js";
import { openInput } from "../../src/verbs/open.js";

/** The integrator of a catalogue name or a text. */
export function integratorOf(source: string, set: Record<string, string | number> = {}): Integrator {
  return readIntegrator(openInput(source, { set }, new Set()));
}
