import { type LatticeSummary, summarizeLattice } from "../../analysis/invariants/summary.js";
import type { Input } from "../../model/input.js";
import { readLattice } from "../../model/lattice/read-lattice.js";
import { latticeReport } from "../../report/results/invariants.js";
import type { Outcome } from "../kind.js";

export function derive(input: Input): Outcome<LatticeSummary> {
  const result = summarizeLattice(readLattice(input));
  return { result, report: () => latticeReport(result) };
}

export const analyze = derive;
