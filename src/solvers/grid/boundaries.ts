/** The boundaries' part of `analyze`. It lives here because the spectrum comes from running the kernel. */

import { LimitError } from "../../algebra/limits.js";
import { closuresOf } from "../../analysis/boundaries/closures.js";
import type { BoundaryAnalysis } from "../../analysis/boundaries/result.js";
import { kernelOf } from "../../codegen/build-kernel.js";
import { InputError } from "../../language/errors.js";
import type { Problem } from "../../model/problem.js";
import type { Scheme } from "../../model/scheme/scheme.js";
import { boundedSides } from "../../model/scheme/sides.js";
import { evolves, orderToKeep } from "./plan.js";
import { spectrumOf } from "./spectrum.js";

/** Undefined for a periodic problem. */
export function analyzeBoundaries(scheme: Scheme, problem: Problem): BoundaryAnalysis | undefined {
  if (boundedSides(problem).length === 0) return undefined;
  const order = orderToKeep(scheme);
  // Closures that no run could use are refused here too.
  kernelOf(scheme, { problem, order });
  const closures = closuresOf(scheme, problem, order);
  try {
    return { closures, ...(evolves(scheme) ? { spectrum: spectrumOf(scheme, problem, order) } : {}) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof LimitError)) throw error;
    return { closures, noSpectrum: error instanceof InputError ? error.reason : error.message };
  }
}
