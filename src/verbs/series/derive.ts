import { describeFit, FUNCTION, fitApproximant, type SeriesApproximant } from "../../expansions/approximant.js";
import { InputError } from "../../language/errors.js";
import type { Input } from "../../model/input.js";
import { readSeries } from "../../model/series.js";
import { approximantBlock } from "../../report/results/perturbation.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export function derive(input: Input, options: AnalyzeOptions): Outcome<SeriesApproximant> {
  refuseWaveOptions(options, "a series");
  const { name, reference, variable, coefficients, degree } = readSeries(input);
  if (variable === FUNCTION) {
    throw new InputError(
      `${FUNCTION} names the sum of the series`,
      input.document.entries.get("series")?.span,
      "Call the variable z.",
    );
  }
  const fit = fitApproximant(coefficients, variable, degree);
  const approximant = fit ? describeFit(fit, FUNCTION) : null;
  return {
    result: { kind: "approximant", name, reference, approximant },
    report: () => ({ title: name, subtitle: reference, blocks: [approximantBlock(approximant)] }),
  };
}

export const analyze = derive;
