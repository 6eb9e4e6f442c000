import type { Designable } from "../../design/designable.js";
import { designableIntegrator } from "../../design/subjects/integrator.js";
import type { Input } from "../../model/input.js";
import { readIntegrator } from "../../model/integrators/read-integrator.js";
import { checkSettings, readPlainParameters } from "../../model/parameters.js";

export function designable(input: Input): Designable {
  const integrator = readIntegrator(input);
  checkSettings(input, integrator.names);
  return designableIntegrator(integrator, readPlainParameters(input));
}
