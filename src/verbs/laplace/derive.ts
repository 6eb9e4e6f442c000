import { type ClosedForm, closedFormOf } from "../../expansions/laplace/closed-form.js";
import type { Input } from "../../model/input.js";
import { readLinearOde } from "../../model/linear-ode.js";
import { closedFormReport } from "../../report/results/closed-form.js";
import type { Outcome } from "../kind.js";
import type { AnalyzeOptions } from "../options.js";
import { refuseWaveOptions } from "../stray-options.js";

export async function derive(input: Input, options: AnalyzeOptions): Promise<Outcome<ClosedForm>> {
  refuseWaveOptions(options, "the Laplace method");
  const ode = readLinearOde(input);
  const result = await closedFormOf(ode);
  if (ode.free.length > 0 && result.pieces) {
    input.warn(
      `the closed form holds for the values of ${ode.free.join(", ")} at which none of its denominators is zero`,
    );
  }
  return { result, report: () => closedFormReport(result) };
}

export const analyze = derive;
