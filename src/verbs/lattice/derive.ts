import { type LatticeSummary, summarizeLattice } from "../../analysis/invariants/summary.js";
import type { Input } from "../../model/input.js";
import { readLattice } from "../../model/lattice/read-lattice.js";
import { latticeReport } from "../../report/results/invariants.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function derive(input: Input, options: AnalyzeOptions): Outcome<LatticeSummary> {
  refuseWaveOptions(options, "a lattice", "Set the limits of a search in derive.");
  const result = summarizeLattice(readLattice(input));
  return { result, report: () => latticeReport(result) };
}

export const analyze = derive;
