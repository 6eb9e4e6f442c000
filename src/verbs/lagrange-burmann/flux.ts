import { deriveFlux, type LagrangeBurmannFlux } from "../../expansions/lagrange-burmann/flux.js";
import type { Input } from "../../model/input.js";
import { fluxReport } from "../../report/results/lagrange-burmann-flux.js";
import type { Outcome } from "../kind.js";

export function derive(input: Input): Outcome<LagrangeBurmannFlux> {
  const result = deriveFlux(input);
  return { result, report: () => fluxReport(result) };
}

export const analyze = derive;
