import { analyzeIntegrator } from "../../analysis/integrators/analyze.js";
import { CLAIM_SUBJECTS } from "../../analysis/integrators/claims.js";
import { InputError } from "../../language/errors.js";
import { readClaims, wholeArgument } from "../../model/claims.js";
import type { Input } from "../../model/input.js";
import { verifyIntegrator } from "../../verify/ode/verify.js";
import { type Verification, withClaims } from "../../verify/result.js";
import type { VerifyOptions } from "../options.js";
import { integratorIn } from "./read.js";

/** The numbers of steps of a refinement study, ascending. */
export function stepCounts(cells: readonly number[] | undefined): number[] | undefined {
  if (!cells) return undefined;
  const counts = [...new Set(cells)].sort((a, b) => a - b);
  if (counts.length > 1 && counts.every((count) => Number.isInteger(count) && count > 0)) return counts;
  throw new InputError(
    "a refinement study needs two or more numbers of steps",
    undefined,
    "For example --cells 32,64.",
  );
}

export async function verify(input: Input, { cells }: VerifyOptions): Promise<Verification> {
  const [integrator, claims] = [integratorIn(input), readClaims(input, CLAIM_SUBJECTS)];
  const order = claims.find(({ subject, negated }) => subject === "order" && !negated);
  const checked = claims.length > 0 ? analyzeIntegrator(integrator, claims, input.warn).claims : [];
  return withClaims(
    await verifyIntegrator(input, integrator, order && wholeArgument(order), stepCounts(cells)),
    checked,
  );
}
