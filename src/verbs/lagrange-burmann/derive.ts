import { expandInPhi, type LagrangeBurmannExpansion } from "../../expansions/lagrange-burmann/expand.js";
import type { Input } from "../../model/input.js";
import { lagrangeBurmannReport } from "../../report/results/lagrange-burmann.js";
import type { Outcome } from "../kind.js";

const KEYS = ["name", "reference", "expand", "let", "ode", "scheme", "tableau", "nystrom", "assume"];

export function derive(input: Input): Outcome<LagrangeBurmannExpansion> {
  for (const key of input.document.entries.keys())
    if (!KEYS.includes(key)) input.warn(`the entry "${key}" is not used here`);
  const result = expandInPhi(input);
  return { result, report: () => lagrangeBurmannReport(result) };
}

export const analyze = derive;
